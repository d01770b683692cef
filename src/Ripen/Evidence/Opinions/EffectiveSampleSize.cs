using Ripen.Numerics;

namespace Ripen.Evidence;

/// <summary>
/// The size of the study that would be as sure as an expert (Cooney 2024, section 7.2.3). The first two measures count patients and the last two deaths.
/// All four apply to a survival probability; one that does not apply to the quantity is NaN.
/// </summary>
public sealed class EffectiveSampleSize
{
    private const double Tail = 0.005;

    private EffectiveSampleSize() { }

    /// <summary>Patients, from the normal approximation to a proportion: m(1 − m)/sd².</summary>
    public double Normal { get; private init; } = double.NaN;

    /// <summary>Patients, as a + b of the beta distribution that fits the judgements.</summary>
    public double Beta { get; private init; } = double.NaN;

    /// <summary>Deaths under an exponential model. It applies to median and mean survival too, and to a hazard ratio between equal arms.</summary>
    public double Exponential { get; private init; } = double.NaN;

    /// <summary>Deaths under a Weibull model, by Bousquet's prior.</summary>
    public double Weibull { get; private init; } = double.NaN;

    internal static EffectiveSampleSize None { get; } = new();

    /// <summary>For one expert's opinion of a survival probability.</summary>
    internal static EffectiveSampleSize OfSurvival(Pool alone)
    {
        // The expert's own 99% limits stand in wherever the judgements or their normal fit reach beyond a probability's range.
        Expert expert = alone.Experts[0];
        double ownLow = Math.Clamp(alone.Quantile(Tail), 1e-12, 1 - 2e-12), ownHigh = Math.Clamp(alone.Quantile(1 - Tail), ownLow + 1e-12, 1 - 1e-12);
        QuantileFit limits = new([Tail, 1 - Tail], [ownLow, ownHigh], null);
        QuantileFit judged = expert.Stated is null ? new(expert.Probabilities, expert.Values, expert.Mode) : limits;
        Distribution normal = expert.Stated is NormalDistribution { Mean: > 0 and < 1 } ? expert.Stated : judged.Of(ExpertFit.Normal);
        Distribution beta = expert.Stated as BetaDistribution ?? (judged.Allows(ExpertFit.Beta) ? judged : limits).Of(ExpertFit.Beta);
        double mean = normal.Mean, low = normal.Quantile(Tail), high = normal.Quantile(1 - Tail);
        (low, high) = low > 1e-9 && high < 1 - 1e-9 ? (low, high) : (ownLow, ownHigh);
        double deaths = DeathsForRatio(Math.Log(low) / Math.Log(high));
        return new()
        {
            Normal = mean is > 0 and < 1 ? mean * (1 - mean) / (normal.StandardDeviation * normal.StandardDeviation) : double.NaN,
            Beta = beta.Parameters[0] + beta.Parameters[1],
            Exponential = deaths,
            Weibull = mean is > 0 and < 1 ? WeibullDeaths(mean, low, high, deaths) : double.NaN,
        };
    }

    /// <summary>For a median or mean survival time, which is inversely proportional to an exponential rate.</summary>
    internal static EffectiveSampleSize OfTime(Pool alone) => new() { Exponential = DeathsForRatio(alone.Quantile(1 - Tail) / alone.Quantile(Tail)) };

    /// <summary>For a hazard ratio, whose log has variance 4/deaths (Schoenfeld 1983).</summary>
    internal static EffectiveSampleSize OfHazardRatio(Pool alone) =>
        new() { Exponential = Math.Pow(4 * Special.Z95 / Math.Log(alone.Quantile(0.975) / alone.Quantile(0.025)), 2) };

    // After n deaths a rate is Gamma(n), so the ratio of its 99% limits depends on n alone.
    private static double DeathsForRatio(double ratio)
    {
        double rough = Math.Pow(2 * Special.NormalQuantile(1 - Tail) / Math.Log(ratio), 2);
        return !(rough is > 0.01 and < 1e6) ? rough : Math.Exp(Roots.OfRising(log =>
        {
            var gamma = new GammaDistribution(Math.Exp(log), 1);
            return Math.Log(ratio * gamma.Quantile(Tail) / gamma.Quantile(1 - Tail));
        }, Math.Log(rough + 0.5), 0.2));
    }

    // −log S is Gamma(n) with the rate that gives S its mean; n is fitted to the limits by least squares.
    private static double WeibullDeaths(double mean, double low, double high, double guess)
    {
        double Loss(double log)
        {
            double n = Math.Exp(log);
            var hazard = new GammaDistribution(n, 1 / Special.ExpM1(-Math.Log(mean) / n));
            return Math.Pow(Math.Exp(-hazard.Quantile(1 - Tail)) - low, 2) + Math.Pow(Math.Exp(-hazard.Quantile(Tail)) - high, 2);
        }

        if (!(guess is > 0.01 and < 1e6))
            return guess;
        double left = Math.Log(guess) - 2, right = Math.Log(guess) + 2;
        while (right - left > 1e-6)
        {
            double middle = (left + right) / 2;
            (left, right) = Loss(middle + 1e-4) > Loss(middle - 1e-4) ? (left, middle) : (middle, right);
        }
        return Math.Exp((left + right) / 2);
    }
}
