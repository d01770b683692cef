using Ripen.Numerics;

namespace Ripen.Trials;

/// <summary>
/// An arm's hazard without a model: at each time, a log-linear hazard fitted to the deaths and time at risk nearby (local likelihood),
/// which stays positive and does not sag at the ends. It stops where fewer than ten patients remain.
/// </summary>
public sealed class SmoothedHazard
{
    internal const int FewestAtRisk = 10;

    private const int Bins = 200;
    private const int Points = 81;
    private const int FewestDeaths = 5;

    private SmoothedHazard(double[] times, double[] hazard, double[] lower, double[] upper) => (Times, Hazard, Lower, Upper) = (times, hazard, lower, upper);

    /// <summary>Evenly spaced times; none if the arm has fewer than five deaths while ten or more are at risk.</summary>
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
        var risk = new RiskSet(arm.Patients);
        double start = risk.FirstEntry, end = risk.LastTimeWith(FewestAtRisk), width = (end - start) / Bins;
        int total = risk.DeathsBy(end);
        if (total < FewestDeaths)
            return new([], [], [], []);
        double[] deaths = new double[Bins], exposure = new double[Bins];
        for (int bin = 0; bin < Bins; bin++)
        {
            double from = start + bin * width, to = bin == Bins - 1 ? end : start + (bin + 1) * width;
            (deaths[bin], exposure[bin]) = (risk.DeathsBy(to) - risk.DeathsBy(from), risk.ExposureBy(to) - risk.ExposureBy(from));
        }

        // The window shrinks at the usual rate for a second-order smoother, and widens smoothly where deaths are few.
        double narrowest = 0.5 * Bins * Math.Pow(total, -0.2), wanted = Math.Min(0.5 * total, Math.Pow(total, 0.6));
        double[] times = new double[Points], hazard = new double[Points], lower = new double[Points], upper = new double[Points];
        for (int i = 0; i < Points; i++)
        {
            double centre = (double)i * Bins / (Points - 1);
            double Shortfall(double reach) => WeightedSum(deaths, centre, reach) - wanted;
            double reach = Shortfall(narrowest) >= 0 ? narrowest : Roots.Between(Shortfall, narrowest, 2 * Bins);
            (double logHazard, double error) = FitLocally(deaths, exposure, centre, reach);
            (times[i], hazard[i]) = (start + centre * width, Math.Exp(logHazard));
            (lower[i], upper[i]) = (Math.Exp(logHazard - Special.Z95 * error), Math.Exp(logHazard + Special.Z95 * error));
        }
        return new(times, hazard, lower, upper);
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

    private static (double LogHazard, double Error) FitLocally(double[] deaths, double[] exposure, double centre, double reach)
    {
        double level = Math.Log(WeightedSum(deaths, centre, reach) / WeightedSum(exposure, centre, reach)), slope = 0;
        for (int step = 0; step < 50; step++)
        {
            double byLevel = 0, bySlope = 0, h0 = 0, h1 = 0, h2 = 0, v0 = 0, v1 = 0, v2 = 0;
            for (int bin = 0; bin < Bins; bin++)
            {
                double x = (bin + 0.5 - centre) / reach, weight = Weight(x);
                if (weight == 0)
                    continue;
                double expected = weight * exposure[bin] * Math.Exp(level + slope * x), surplus = weight * deaths[bin] - expected;
                (byLevel, bySlope) = (byLevel + surplus, bySlope + surplus * x);
                (h0, h1, h2) = (h0 + expected, h1 + expected * x, h2 + expected * x * x);
                (v0, v1, v2) = (v0 + weight * expected, v1 + weight * expected * x, v2 + weight * expected * x * x);
            }
            double determinant = h0 * h2 - h1 * h1, levelStep = (h2 * byLevel - h1 * bySlope) / determinant, slopeStep = (h0 * bySlope - h1 * byLevel) / determinant;
            double size = Math.Abs(levelStep) + Math.Abs(slopeStep);
            if (size < 1e-8)
                return (level, Math.Sqrt(h2 * h2 * v0 - 2 * h2 * h1 * v1 + h1 * h1 * v2) / determinant);
            (level, slope) = (level + levelStep / Math.Max(1, size), slope + slopeStep / Math.Max(1, size));
        }
        return (double.NaN, double.NaN);
    }
}
