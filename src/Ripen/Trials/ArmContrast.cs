using Ripen.Numerics;

namespace Ripen.Trials;

/// <summary>One arm against the control, on those two arms' patients alone: Cox's hazard ratio and the tests of R's survival package.</summary>
public sealed class ArmContrast
{
    private ArmContrast(Arm arm, Arm control)
    {
        Death[] deaths = Tabulate(new(arm.Patients), new(control.Patients));
        LogRankP = LogRank(deaths);
        if (WhyUnbounded(deaths, arm, control) is { } reason)
        {
            Notes = [Note.Warning($"The hazard ratio of \"{arm.Name}\" against \"{control.Name}\" cannot be estimated, because {reason}.")];
            return;
        }
        double logRatio = Roots.OfRising(beta => -Totals(deaths, Math.Exp(beta)).Score, 0);
        double error = 1 / Math.Sqrt(Totals(deaths, HazardRatio = Math.Exp(logRatio)).Information);
        (Lower, Upper) = (Math.Exp(logRatio - Special.Z95 * error), Math.Exp(logRatio + Special.Z95 * error));
        ProportionalHazardsP = ProportionalHazards(deaths, HazardRatio);
        (ResidualTimes, SchoenfeldResiduals) = Residuals(deaths, HazardRatio, error * error);
        if (ProportionalHazardsP < 0.05)
        {
            Notes = [Note.Warning($"The hazards of \"{arm.Name}\" and \"{control.Name}\" do not look proportional (p = {Words.Number(ProportionalHazardsP, 2)}), "
                + "so one hazard ratio describes them poorly.")];
        }
    }

    /// <summary>Cox's hazard ratio, with Efron's treatment of ties; NaN where the partial likelihood has no maximum.</summary>
    public double HazardRatio { get; } = double.NaN;

    /// <summary>The lower 95% Wald limit of <see cref="HazardRatio"/>.</summary>
    public double Lower { get; } = double.NaN;

    /// <summary>The upper 95% Wald limit of <see cref="HazardRatio"/>.</summary>
    public double Upper { get; } = double.NaN;

    /// <summary>The two-sided p-value of the log-rank test; NaN where nobody died while both arms were at risk.</summary>
    public double LogRankP { get; }

    /// <summary>The p-value of the score test for a log hazard ratio that is linear in the pooled Kaplan-Meier estimate.</summary>
    public double ProportionalHazardsP { get; } = double.NaN;

    /// <summary>The time of each death in either arm, in order; none without a <see cref="HazardRatio"/>.</summary>
    public IReadOnlyList<double> ResidualTimes { get; } = [];

    /// <summary>Scaled Schoenfeld residuals at <see cref="ResidualTimes"/>. Their local mean estimates the log hazard ratio at that time.</summary>
    public IReadOnlyList<double> SchoenfeldResiduals { get; } = [];

    /// <summary>Reasons to doubt the hazard ratio.</summary>
    public IReadOnlyList<Note> Notes { get; } = [];

    /// <summary>Compares an arm with the control.</summary>
    public static ArmContrast Of(Arm arm, Arm control) => new(arm, control);

    private static Death[] Tabulate(RiskSet arm, RiskSet control)
    {
        var all = new double[arm.Deaths.Length + control.Deaths.Length];
        Array.Copy(arm.Deaths, all, arm.Deaths.Length);
        Array.Copy(control.Deaths, 0, all, arm.Deaths.Length, control.Deaths.Length);
        double[] times = Sorting.Distinct(all);
        var deaths = new Death[times.Length];
        for (int i = 0; i < times.Length; i++)
            deaths[i] = new(times[i], arm.AtRisk(times[i]), arm.DeathsAt(times[i]), control.AtRisk(times[i]), control.DeathsAt(times[i]));
        return deaths;
    }

    // The partial likelihood has a maximum just if each arm has a death while the other is at risk.
    private static string? WhyUnbounded(Death[] deaths, Arm arm, Arm control)
    {
        bool inArm = false, inControl = false;
        foreach (Death death in deaths)
        {
            inArm |= death.InArm > 0 && death.ControlAtRisk > 0;
            inControl |= death.InControl > 0 && death.ArmAtRisk > 0;
        }
        Arm silent = inArm ? control : arm;
        return inArm && inControl ? null : $"\"{silent.Name}\" has no events{(silent.Events > 0 ? " while the other arm is at risk" : "")}";
    }

    private static double LogRank(Death[] deaths)
    {
        double excess = 0, variance = 0;
        foreach (Death death in deaths)
        {
            double share = death.ArmAtRisk / death.AtRisk;
            excess += death.InArm - death.Count * share;
            variance += death.Count * share * (1 - share) * (death.AtRisk - death.Count) / Math.Max(1, death.AtRisk - 1);
        }
        return TwoSided(excess, variance);
    }

    private static (double Score, double Information) Totals(Death[] deaths, double ratio)
    {
        double score = 0, information = 0;
        foreach (Death death in deaths)
        {
            (double expected, double variance) = death.Efron(ratio);
            (score, information) = (score + death.InArm - expected, information + variance);
        }
        return (score, information);
    }

    private static double ProportionalHazards(Death[] deaths, double ratio)
    {
        double survival = 1, score = 0, information = 0, cross = 0, square = 0;
        foreach (Death death in deaths)
        {
            (double expected, double variance) = death.Efron(ratio);
            double scale = 1 - survival;
            score += scale * (death.InArm - expected);
            (information, cross, square) = (information + variance, cross + scale * variance, square + scale * scale * variance);
            survival *= 1 - death.Count / death.AtRisk;
        }
        return TwoSided(score, square - cross * cross / information);
    }

    private static (double[] Times, double[] Residuals) Residuals(Death[] deaths, double ratio, double variance)
    {
        int count = 0, next = 0;
        foreach (Death death in deaths)
            count += death.Count;
        double[] times = new double[count], residuals = new double[count];
        foreach (Death death in deaths)
        {
            double mean = death.Efron(ratio).Expected / death.Count;
            for (int k = 0; k < death.Count; k++, next++)
                (times[next], residuals[next]) = (death.Time, Math.Log(ratio) + count * variance * ((k < death.InControl ? 0 : 1) - mean));
        }
        return (times, residuals);
    }

    private static double TwoSided(double score, double variance) =>
        variance > 1e-14 ? 2 * Math.Exp(Special.LogNormalTail(Math.Abs(score) / Math.Sqrt(variance))) : double.NaN;

    private readonly record struct Death(double Time, int ArmAtRisk, int InArm, int ControlAtRisk, int InControl)
    {
        public int Count => InArm + InControl;

        public double AtRisk => ArmAtRisk + ControlAtRisk;

        /// <summary>The mean and variance of the arm's deaths, each tied death leaving the risk set by degrees.</summary>
        public (double Expected, double Variance) Efron(double ratio)
        {
            double expected = 0, variance = 0;
            for (int k = 0; k < Count; k++)
            {
                double gone = (double)k / Count, weight = (ArmAtRisk - gone * InArm) * ratio;
                double share = weight / (weight + ControlAtRisk - gone * InControl);
                (expected, variance) = (expected + share, variance + share * (1 - share));
            }
            return (expected, variance);
        }
    }
}
