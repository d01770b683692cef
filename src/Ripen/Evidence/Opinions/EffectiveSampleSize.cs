using Ripen.Numerics;

namespace Ripen.Evidence;

/// <summary>
/// The size of the study that would be as sure as an expert (Cooney 2024, section 7.2.3). The first two measures count
/// patients and the last two deaths. All four apply to a survival probability; one that does not apply is NaN.
/// </summary>
public sealed class EffectiveSampleSize
{
    // The measures use 99% limits.
    private const double Tail = 0.005;

    // Outside these numbers of deaths the normal approximation is given, unrefined.
    private const double FewestDeaths = 0.01;
    private const double MostDeaths = 1e6;

    private EffectiveSampleSize() { }

    /// <summary>Patients, from the normal approximation to a proportion: m(1 − m)/sd².</summary>
    public double Normal { get; private init; } = double.NaN;

    /// <summary>Patients, as a + b of the beta distribution that fits the judgements.</summary>
    public double Beta { get; private init; } = double.NaN;

    /// <summary>
    /// Deaths under an exponential model. It applies to median and mean survival too, and to a hazard ratio between
    /// equal arms.
    /// </summary>
    public double Exponential { get; private init; } = double.NaN;

    /// <summary>Deaths under a Weibull model, by Bousquet's prior.</summary>
    public double Weibull { get; private init; } = double.NaN;

    internal static EffectiveSampleSize None { get; } = new();

    /// <summary>For one expert's opinion of a survival probability.</summary>
    internal static EffectiveSampleSize OfSurvival(Pool alone)
    {
        // The expert's own limits stand in wherever the judgements or their normal fit reach beyond 0 and 1.
        const double Inset = 1e-12;
        const double NearAnEnd = 1e-9;
        Expert expert = alone.Experts[0];
        double ownLow = Math.Clamp(alone.Quantile(Tail), Inset, 1 - 2 * Inset);
        double ownHigh = Math.Clamp(alone.Quantile(1 - Tail), ownLow + Inset, 1 - Inset);
        QuantileFit limits = new([Tail, 1 - Tail], [ownLow, ownHigh], null);
        QuantileFit judged = expert.Stated is null ? new(expert.Probabilities, expert.Values, expert.Mode) : limits;
        QuantileFit forBeta = judged.Allows(ExpertFit.Beta) ? judged : limits;
        Distribution beta = expert.Stated as BetaDistribution ?? forBeta.Of(ExpertFit.Beta);
        Distribution normal = expert.Stated is NormalDistribution { Mean: > 0 and < 1 }
            ? expert.Stated
            : judged.Of(ExpertFit.Normal);

        double low = normal.Quantile(Tail);
        double high = normal.Quantile(1 - Tail);
        if (!(low > NearAnEnd && high < 1 - NearAnEnd))
        {
            low = ownLow;
            high = ownHigh;
        }

        // An exponential rate is in proportion to −log S.
        double deaths = DeathsForRatio(Math.Log(low) / Math.Log(high));
        double mean = normal.Mean;
        double variance = normal.StandardDeviation * normal.StandardDeviation;
        bool isProbability = mean is > 0 and < 1;
        return new()
        {
            Normal = isProbability ? mean * (1 - mean) / variance : double.NaN,
            Beta = beta.Parameters[0] + beta.Parameters[1],
            Exponential = deaths,
            Weibull = isProbability ? WeibullDeaths(mean, low, high, deaths) : double.NaN,
        };
    }

    /// <summary>For a median or mean survival time, which is inversely proportional to an exponential rate.</summary>
    internal static EffectiveSampleSize OfTime(Pool alone) =>
        new() { Exponential = DeathsForRatio(alone.Quantile(1 - Tail) / alone.Quantile(Tail)) };

    /// <summary>For a hazard ratio, whose log has variance 4/deaths (Schoenfeld 1983).</summary>
    internal static EffectiveSampleSize OfHazardRatio(Pool alone)
    {
        double sd = Math.Log(alone.Quantile(0.975) / alone.Quantile(0.025)) / (2 * Special.Z95);
        return new() { Exponential = 4 / (sd * sd) };
    }

    // After n deaths a rate is Gamma(n), so the ratio of its limits depends on n alone. Its log has an sd near 1/√n.
    private static double DeathsForRatio(double ratio)
    {
        double rough = Math.Pow(2 * Special.NormalQuantile(1 - Tail) / Math.Log(ratio), 2);
        if (rough is not (> FewestDeaths and < MostDeaths))
            return rough;
        return Math.Exp(Roots.OfRising(LogExcess, Math.Log(rough + 0.5), 0.2));

        double LogExcess(double logDeaths)
        {
            var rate = new GammaDistribution(Math.Exp(logDeaths), 1);
            return Math.Log(ratio * rate.Quantile(Tail) / rate.Quantile(1 - Tail));
        }
    }

    // −log S ~ Gamma(n, rate 1/(mean^(−1/n) − 1)), which gives S its mean; n is fitted to the limits by least squares.
    private static double WeibullDeaths(double mean, double low, double high, double guess)
    {
        const double Reach = 2;
        const double Precision = 1e-6;
        const double Nudge = 1e-4;
        if (guess is not (> FewestDeaths and < MostDeaths))
            return guess;

        // Bisection on the sign of the loss's slope in log n.
        double left = Math.Log(guess) - Reach;
        double right = Math.Log(guess) + Reach;
        while (right - left > Precision)
        {
            double middle = (left + right) / 2;
            if (Loss(middle + Nudge) > Loss(middle - Nudge))
                right = middle;
            else
                left = middle;
        }
        return Math.Exp((left + right) / 2);

        double Loss(double logDeaths)
        {
            double n = Math.Exp(logDeaths);
            var cumulativeHazard = new GammaDistribution(n, 1 / Special.ExpM1(-Math.Log(mean) / n));
            double lowError = Math.Exp(-cumulativeHazard.Quantile(1 - Tail)) - low;
            double highError = Math.Exp(-cumulativeHazard.Quantile(Tail)) - high;
            return lowError * lowError + highError * highError;
        }
    }
}
