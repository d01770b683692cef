using Ripen.Numerics;

namespace Ripen.Trials;

/// <summary>
/// The Kaplan-Meier estimate of an arm's survival, with late entry and case weights, as R's survival package gives it.
/// Weighted patients have a robust variance in place of Greenwood's.
/// </summary>
public sealed class KaplanMeier
{
    // Sums of weights that agree to this share are equal but for rounding.
    private const double Rounding = 1e-12;

    private readonly RiskSet risk;
    private readonly double[] times;
    private readonly double[] survival;
    private readonly double[] cumulativeHazard;

    // Each time's share of Greenwood's variance of log survival.
    private readonly double[] greenwood;
    private readonly KaplanMeierInfluence? influence;

    // With d deaths among n at risk: S = Π (1 − d/n), H = Σ d/n, and Greenwood's Var(log S) = Σ d/(n·(n − d)).
    private KaplanMeier(Arm arm)
    {
        risk = new RiskSet(arm);
        times = Sorting.Distinct(risk.Deaths);
        survival = new double[times.Length];
        cumulativeHazard = new double[times.Length];
        greenwood = new double[times.Length];
        var perSurvivor = new double[times.Length];
        var variances = new double[times.Length];
        double alive = 1;
        double hazard = 0;
        double variance = 0;
        for (int i = 0; i < times.Length; i++)
        {
            double atRisk = risk.WeightAtRisk(times[i]);
            double deaths = risk.WeightOfDeathsAt(times[i]);
            double survivors = deaths < atRisk * (1 - Rounding) ? atRisk - deaths : 0;
            greenwood[i] = survivors > 0 ? deaths / (atRisk * survivors) : 0;
            perSurvivor[i] = survivors > 0 ? 1 / survivors : 0;
            alive *= survivors / atRisk;
            hazard += deaths / atRisk;
            variance += greenwood[i];
            survival[i] = alive;
            cumulativeHazard[i] = hazard;
            variances[i] = variance;
        }
        influence = arm.IsWeighted ? new(arm, times, greenwood, perSurvivor) : null;
        VarianceOfLog = influence?.VariancesOfLogSurvival() ?? variances;
        Lower = Limits(-Special.Z95);
        Upper = Limits(Special.Z95);
    }

    /// <summary>The different times of death, in order.</summary>
    public IReadOnlyList<double> Times => times;

    /// <summary>Survival from each of <see cref="Times"/> until the next.</summary>
    public IReadOnlyList<double> Survival => survival;

    /// <summary>Lower 95% limits of <see cref="Survival"/>, on the log scale; NaN where survival is 0.</summary>
    public IReadOnlyList<double> Lower { get; }

    /// <summary>The upper limits that go with <see cref="Lower"/>.</summary>
    public IReadOnlyList<double> Upper { get; }

    /// <summary>The Nelson-Aalen cumulative hazard at each of <see cref="Times"/>.</summary>
    public IReadOnlyList<double> CumulativeHazard => cumulativeHazard;

    /// <summary>The last time observed, of a death or not. The estimate says nothing of later times.</summary>
    public double LastTime => risk.LastTime;

    /// <summary>
    /// The first time with survival of a half or less, or the middle of a step at exactly a half; NaN if it is not
    /// reached.
    /// </summary>
    public double Median
    {
        get
        {
            const double Tolerance = 1.5e-8;
            for (int i = 0; i < times.Length; i++)
            {
                if (survival[i] >= 0.5 + Tolerance)
                    continue;
                bool isFlatAtHalf = survival[i] > 0.5 - Tolerance && i + 1 < times.Length;
                return isFlatAtHalf ? (times[i] + times[i + 1]) / 2 : times[i];
            }
            return double.NaN;
        }
    }

    /// <summary>The variance of log survival from each of <see cref="Times"/>.</summary>
    internal double[] VarianceOfLog { get; }

    /// <summary>Estimates the survival of an arm's patients.</summary>
    public static KaplanMeier Of(Arm arm) => arm.HasPatients
        ? new(arm)
        : throw new InputException($"The arm \"{arm.Name}\" has no patients, and so no Kaplan-Meier curve.");

    /// <summary>
    /// The probability of outliving this time. Beyond <see cref="LastTime"/> it keeps its last value.
    /// </summary>
    public double SurvivalAt(double time)
    {
        int steps = StepsBy(time);
        return steps > 0 ? survival[steps - 1] : 1;
    }

    /// <summary>
    /// The probability that a patient alive at one time outlives a later one; NaN beyond <see cref="LastTime"/>.
    /// </summary>
    public double ConditionalSurvival(double from, double to)
    {
        Require.NotNegative(to - from, "The later time minus the earlier");
        return to <= LastTime ? SurvivalAt(to) / SurvivalAt(from) : double.NaN;
    }

    /// <summary>The number of patients under observation just before this time.</summary>
    public int AtRisk(double time) => risk.AtRisk(time);

    /// <summary>
    /// The area under the curve up to the horizon. Beyond <see cref="LastTime"/> the curve keeps its last value.
    /// </summary>
    public double RestrictedMean(double horizon) => Area(horizon).Mean;

    /// <summary>The standard error of <see cref="RestrictedMean"/>.</summary>
    public double RestrictedMeanStandardError(double horizon) => Math.Sqrt(Area(horizon).Variance);

    private int StepsBy(double time) => Sorting.CountBelow(times, Math.BitIncrement(time));

    private double[] Limits(double z)
    {
        var limits = new double[times.Length];
        for (int i = 0; i < limits.Length; i++)
        {
            double factor = Math.Exp(z * Math.Sqrt(VarianceOfLog[i]));
            limits[i] = survival[i] > 0 ? Math.Min(1, survival[i] * factor) : double.NaN;
        }
        return limits;
    }

    // A change in one step of log survival changes the mean by that much of the area after the step.
    private (double Mean, double Variance) Area(double horizon)
    {
        double end = Require.Positive(horizon, "The horizon");
        var areaAfter = new double[times.Length];
        double area = 0;
        double variance = 0;
        for (int i = StepsBy(horizon) - 1; i >= 0; i--)
        {
            area += survival[i] * (end - times[i]);
            areaAfter[i] = area;
            variance += area * area * greenwood[i];
            end = times[i];
        }
        return (area + end, influence?.VarianceOfSum(areaAfter) ?? variance);
    }
}
