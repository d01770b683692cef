using Ripen.Numerics;

namespace Ripen.Trials;

/// <summary>The Kaplan-Meier estimate of an arm's survival, with late entry, as R's survival package gives it.</summary>
public sealed class KaplanMeier
{
    private readonly RiskSet risk;
    private readonly double[] times;
    private readonly double[] survival;
    private readonly double[] cumulativeHazard;

    // Each time's share of Greenwood's variance of log survival.
    private readonly double[] greenwood;

    private KaplanMeier(RiskSet risk)
    {
        this.risk = risk;
        times = Sorting.Distinct(risk.Deaths);
        (survival, cumulativeHazard, greenwood) = (new double[times.Length], new double[times.Length], new double[times.Length]);
        double[] lower = new double[times.Length], upper = new double[times.Length];
        double alive = 1, hazard = 0, variance = 0;
        for (int i = 0; i < times.Length; i++)
        {
            double atRisk = risk.AtRisk(times[i]), deaths = risk.DeathsAt(times[i]);
            survival[i] = alive *= (atRisk - deaths) / atRisk;
            cumulativeHazard[i] = hazard += deaths / atRisk;
            variance += greenwood[i] = deaths < atRisk ? deaths / (atRisk * (atRisk - deaths)) : 0;
            double factor = alive > 0 ? Math.Exp(Special.Z95 * Math.Sqrt(variance)) : double.NaN;
            (lower[i], upper[i]) = (alive / factor, Math.Min(1, alive * factor));
        }
        (Lower, Upper) = (lower, upper);
    }

    /// <summary>The different times of death, in order.</summary>
    public IReadOnlyList<double> Times => times;

    /// <summary>Survival from each of <see cref="Times"/> until the next.</summary>
    public IReadOnlyList<double> Survival => survival;

    /// <summary>Lower 95% limits of <see cref="Survival"/>, by Greenwood's formula on the log scale; NaN where survival is 0.</summary>
    public IReadOnlyList<double> Lower { get; }

    /// <summary>The upper limits that go with <see cref="Lower"/>.</summary>
    public IReadOnlyList<double> Upper { get; }

    /// <summary>The Nelson-Aalen cumulative hazard at each of <see cref="Times"/>.</summary>
    public IReadOnlyList<double> CumulativeHazard => cumulativeHazard;

    /// <summary>The last time observed, of a death or not. The estimate says nothing of later times.</summary>
    public double LastTime => risk.LastTime;

    /// <summary>The first time with survival of a half or less, or the middle of a step at exactly a half; NaN if it is not reached.</summary>
    public double Median
    {
        get
        {
            const double Tolerance = 1.5e-8;
            for (int i = 0; i < times.Length; i++)
            {
                if (survival[i] < 0.5 + Tolerance)
                    return survival[i] > 0.5 - Tolerance && i + 1 < times.Length ? (times[i] + times[i + 1]) / 2 : times[i];
            }
            return double.NaN;
        }
    }

    /// <summary>Estimates the survival of an arm's patients.</summary>
    public static KaplanMeier Of(Arm arm) => new(new RiskSet(arm.Patients));

    /// <summary>The probability of outliving this time. Beyond <see cref="LastTime"/> it keeps its last value.</summary>
    public double SurvivalAt(double time) => StepsBy(time) is > 0 and int steps ? survival[steps - 1] : 1;

    /// <summary>The probability that a patient alive at one time outlives a later one; NaN beyond <see cref="LastTime"/>.</summary>
    public double ConditionalSurvival(double from, double to)
    {
        Require.NotNegative(to - from, "The later time minus the earlier");
        return to <= LastTime ? SurvivalAt(to) / SurvivalAt(from) : double.NaN;
    }

    /// <summary>The number of patients under observation just before this time.</summary>
    public int AtRisk(double time) => risk.AtRisk(time);

    /// <summary>The area under the curve up to the horizon. Beyond <see cref="LastTime"/> the curve keeps its last value.</summary>
    public double RestrictedMean(double horizon) => Area(horizon).Mean;

    /// <summary>The standard error of <see cref="RestrictedMean"/>.</summary>
    public double RestrictedMeanStandardError(double horizon) => Math.Sqrt(Area(horizon).Variance);

    private int StepsBy(double time) => Sorting.CountBelow(times, Math.BitIncrement(time));

    private (double Mean, double Variance) Area(double horizon)
    {
        double end = Require.Positive(horizon, "The horizon"), area = 0, variance = 0;
        for (int i = StepsBy(horizon) - 1; i >= 0; i--)
        {
            area += survival[i] * (end - times[i]);
            variance += area * area * greenwood[i];
            end = times[i];
        }
        return (area + end, variance);
    }
}
