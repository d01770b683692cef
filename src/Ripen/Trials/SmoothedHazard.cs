using Ripen.Numerics;

namespace Ripen.Trials;

/// <summary>
/// An arm's hazard without a model: at each time, a log-linear hazard fitted to the deaths and time at risk nearby
/// (local likelihood), which stays positive and does not sag at the ends. It stops where fewer than ten patients
/// remain.
/// </summary>
public sealed class SmoothedHazard
{
    internal const int FewestAtRisk = 10;

    private const int Bins = 200;
    private const int Points = 81;
    private const int FewestDeaths = 5;
    private const int MostNewtonSteps = 50;
    private const double Tolerance = 1e-8;

    private SmoothedHazard(double[] times, double[] hazard, double[] lower, double[] upper)
    {
        Times = times;
        Hazard = hazard;
        Lower = lower;
        Upper = upper;
    }

    /// <summary>
    /// Evenly spaced times; none if the arm has fewer than five deaths while ten or more are at risk.
    /// </summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The hazard at each of <see cref="Times"/>; NaN where the deaths nearby do not determine it.</summary>
    public IReadOnlyList<double> Hazard { get; }

    /// <summary>Pointwise lower 95% limits, which ignore the bias of smoothing.</summary>
    public IReadOnlyList<double> Lower { get; }

    /// <summary>The upper limits that go with <see cref="Lower"/>.</summary>
    public IReadOnlyList<double> Upper { get; }

    /// <summary>Smooths an arm's hazard.</summary>
    public static SmoothedHazard Of(Arm arm)
    {
        if (!arm.HasPatients)
            return new([], [], [], []);
        var risk = new RiskSet(arm);
        double start = risk.FirstEntry;
        double end = risk.LastTimeWith(FewestAtRisk);
        if (risk.DeathsBy(end) < FewestDeaths)
            return new([], [], [], []);

        double width = (end - start) / Bins;
        var deaths = new double[Bins];
        var exposure = new double[Bins];
        for (int bin = 0; bin < Bins; bin++)
        {
            double from = start + bin * width;
            double to = bin == Bins - 1 ? end : start + (bin + 1) * width;
            deaths[bin] = risk.WeightOfDeathsBy(to) - risk.WeightOfDeathsBy(from);
            exposure[bin] = risk.ExposureBy(to) - risk.ExposureBy(from);
        }

        var times = new double[Points];
        var hazard = new double[Points];
        var lower = new double[Points];
        var upper = new double[Points];
        for (int i = 0; i < Points; i++)
        {
            double centre = (double)i * Bins / (Points - 1);
            double reach = Reach(deaths, centre, risk.WeightOfDeathsBy(end));
            (double logHazard, double error) = FitLocally(deaths, exposure, centre, reach);
            times[i] = start + centre * width;
            hazard[i] = Math.Exp(logHazard);
            lower[i] = Math.Exp(logHazard - Special.Z95 * error);
            upper[i] = Math.Exp(logHazard + Special.Z95 * error);
        }
        return new(times, hazard, lower, upper);
    }

    // The window shrinks as deaths^(−1/5), the usual rate for a second-order smoother, and widens where deaths are few.
    private static double Reach(double[] deaths, double centre, double total)
    {
        double narrowest = 0.5 * Bins * Math.Pow(total, -0.2);
        double wanted = Math.Min(0.5 * total, Math.Pow(total, 0.6));
        double Shortfall(double reach) => WeightedSum(deaths, centre, reach) - wanted;
        return Shortfall(narrowest) >= 0 ? narrowest : Roots.Between(Shortfall, narrowest, 2 * Bins);
    }

    // The biweight kernel.
    private static double Weight(double x) => Math.Abs(x) < 1 ? (1 - x * x) * (1 - x * x) : 0;

    private static double WeightedSum(double[] values, double centre, double reach)
    {
        double sum = 0;
        for (int bin = 0; bin < Bins; bin++)
            sum += Weight((bin + 0.5 - centre) / reach) * values[bin];
        return sum;
    }

    // Newton's method on Σ K(x)·[deaths·η − exposure·exp(η)], with η = level + slope·x (Loader 1999, chapter 7).
    // The level's variance is the first element of J⁻¹·V·J⁻¹, where J = Σ K·expected·(1, x)(1, x)′ and V has K² for K.
    private static (double LogHazard, double Error) FitLocally(
        double[] deaths, double[] exposure, double centre, double reach)
    {
        double level = Math.Log(WeightedSum(deaths, centre, reach) / WeightedSum(exposure, centre, reach));
        double slope = 0;
        for (int step = 0; step < MostNewtonSteps; step++)
        {
            Moments score = default;
            Moments information = default;
            Moments variance = default;
            for (int bin = 0; bin < Bins; bin++)
            {
                double x = (bin + 0.5 - centre) / reach;
                double weight = Weight(x);
                if (weight == 0)
                    continue;
                double expected = weight * exposure[bin] * Math.Exp(level + slope * x);
                score = score.Plus(weight * deaths[bin] - expected, x);
                information = information.Plus(expected, x);
                variance = variance.Plus(weight * expected, x);
            }

            (double j0, double j1, double j2) = information;
            double determinant = j0 * j2 - j1 * j1;
            double levelStep = (j2 * score.Zeroth - j1 * score.First) / determinant;
            double slopeStep = (j0 * score.First - j1 * score.Zeroth) / determinant;
            double size = Math.Abs(levelStep) + Math.Abs(slopeStep);
            if (size < Tolerance)
            {
                double sandwich = j2 * j2 * variance.Zeroth - 2 * j2 * j1 * variance.First + j1 * j1 * variance.Second;
                return (level, Math.Sqrt(sandwich) / determinant);
            }
            level += levelStep / Math.Max(1, size);
            slope += slopeStep / Math.Max(1, size);
        }
        return (double.NaN, double.NaN);
    }

    /// <summary>Sums of a value times 1, x and x².</summary>
    private readonly record struct Moments(double Zeroth, double First, double Second)
    {
        public Moments Plus(double value, double x) => new(Zeroth + value, First + value * x, Second + value * x * x);
    }
}
