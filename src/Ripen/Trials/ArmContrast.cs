using Ripen.Numerics;

namespace Ripen.Trials;

/// <summary>
/// One arm against the control, on those two arms' patients alone: Cox's hazard ratio and the tests of R's survival
/// package. With case weights, the limits and the tests use robust variances.
/// </summary>
public sealed class ArmContrast
{
    private const double Significance = 0.05;
    private const double LeastVariance = 1e-14;

    private ArmContrast(Arm arm, Arm control)
    {
        var cox = new PartialLikelihood(arm, control);
        LogRankP = LogRank(cox);
        Mention own = Mention.Name(arm.Name);
        Mention other = Mention.Name(control.Name);
        if (WhyUnbounded(cox, arm, control) is { } reason)
        {
            Phrase subject = $"The hazard ratio of \"{own}\" against \"{other}\"";
            Notes = [Note.Warning($"{subject} cannot be estimated, because {reason}.")];
            return;
        }

        double logRatio = Roots.OfRising(beta => -cox.At(Math.Exp(beta)).Score, 0);
        HazardRatio = Math.Exp(logRatio);
        double information = cox.At(HazardRatio).Information;
        double scoreVariance = cox.IsWeighted ? cox.RobustVariance(HazardRatio) : information;
        double error = Math.Sqrt(scoreVariance) / information;
        Lower = Math.Exp(logRatio - Special.Z95 * error);
        Upper = Math.Exp(logRatio + Special.Z95 * error);
        ProportionalHazardsP = ProportionalHazards(cox, HazardRatio);
        (ResidualTimes, SchoenfeldResiduals) = Residuals(cox, [control, arm], HazardRatio, information);
        if (ProportionalHazardsP < Significance)
        {
            Phrase subject = $"The hazards of \"{own}\" and \"{other}\"";
            string finding = $"do not look proportional (p = {Words.Number(ProportionalHazardsP, 2)})";
            Notes = [Note.Warning($"{subject} {finding}, so one hazard ratio describes them poorly.")];
        }
    }

    /// <summary>
    /// Cox's hazard ratio, with Efron's treatment of ties; NaN where the partial likelihood has no maximum.
    /// </summary>
    public double HazardRatio { get; } = double.NaN;

    /// <summary>The lower 95% Wald limit of <see cref="HazardRatio"/>.</summary>
    public double Lower { get; } = double.NaN;

    /// <summary>The upper 95% Wald limit of <see cref="HazardRatio"/>.</summary>
    public double Upper { get; } = double.NaN;

    /// <summary>
    /// The two-sided p-value of the log-rank test; NaN where nobody died while both arms were at risk.
    /// </summary>
    public double LogRankP { get; }

    /// <summary>
    /// The p-value of the score test for a log hazard ratio that is linear in the pooled Kaplan-Meier estimate.
    /// </summary>
    public double ProportionalHazardsP { get; } = double.NaN;

    /// <summary>The time of each death in either arm, in order; none without a <see cref="HazardRatio"/>.</summary>
    public IReadOnlyList<double> ResidualTimes { get; } = [];

    /// <summary>
    /// Scaled Schoenfeld residuals at <see cref="ResidualTimes"/>. Their local mean estimates the log hazard ratio at
    /// that time.
    /// </summary>
    public IReadOnlyList<double> SchoenfeldResiduals { get; } = [];

    /// <summary>Reasons to doubt the hazard ratio.</summary>
    public IReadOnlyList<Note> Notes { get; } = [];

    /// <summary>Compares an arm with the control.</summary>
    public static ArmContrast Of(Arm arm, Arm control) => new(arm, control);

    // The partial likelihood has a maximum just if each arm has a death while the other is at risk.
    private static string? WhyUnbounded(PartialLikelihood cox, Arm arm, Arm control)
    {
        bool inArm = false;
        bool inControl = false;
        foreach (PartialLikelihood.Step step in cox.Steps)
        {
            inArm |= step.Arm.Died > 0 && step.Control.AtRisk > 0;
            inControl |= step.Control.Died > 0 && step.Arm.AtRisk > 0;
        }
        if (inArm && inControl)
            return null;
        Arm silent = inArm ? control : arm;
        return $"\"{silent.Name}\" has no events{(silent.Events > 0 ? " while the other arm is at risk" : "")}";
    }

    // Observed less expected deaths in the arm, with the hypergeometric variance d·p·(1 − p)·(n − d)/(n − 1).
    // That does not hold for weighted patients, who take Cox's robust score test in its place.
    private static double LogRank(PartialLikelihood cox)
    {
        if (cox.IsWeighted)
            return TwoSided(cox.At(1).Score, cox.RobustVariance(1));

        double excess = 0;
        double variance = 0;
        foreach (PartialLikelihood.Step step in cox.Steps)
        {
            double share = step.Arm.AtRisk / step.AtRisk;
            excess += step.Arm.Died - step.Died * share;
            variance += step.Died * share * (1 - share) * (step.AtRisk - step.Died) / Math.Max(1, step.AtRisk - 1);
        }
        return TwoSided(excess, variance);
    }

    // Grambsch and Therneau 1994: the score test of θ = 0 in log ratio(t) = β + θ·g(t), with g = 1 − KM(t−).
    // Centring g on its information-weighted mean allows for β having been estimated.
    private static double ProportionalHazards(PartialLikelihood cox, double ratio)
    {
        var shape = new double[cox.Steps.Length];
        double survival = 1;
        double information = 0;
        double weightedSum = 0;
        for (int i = 0; i < shape.Length; i++)
        {
            PartialLikelihood.Step step = cox.Steps[i];
            double variance = step.Moments(ratio).Variance;
            shape[i] = 1 - survival;
            information += variance;
            weightedSum += variance * shape[i];
            survival *= 1 - step.Died / step.AtRisk;
        }
        foreach (ref double value in shape.AsSpan())
            value -= weightedSum / information;

        (double score, double scoreVariance) = cox.At(ratio, shape);
        return TwoSided(score, cox.IsWeighted ? cox.RobustVariance(ratio, shape) : scoreVariance);
    }

    // For each death, log ratio + deaths·w·(x − x̄)/information, where x is the place of the patient's arm among the
    // sides.
    private static (double[] Times, double[] Residuals) Residuals(
        PartialLikelihood cox, Arm[] sides, double ratio, double information)
    {
        var means = new double[cox.Steps.Length];
        var nextPlace = new int[cox.Steps.Length];
        int deaths = 0;
        for (int i = 0; i < means.Length; i++)
        {
            means[i] = cox.Steps[i].Moments(ratio).Expected / cox.Steps[i].Died;
            nextPlace[i] = deaths;
            deaths += cox.Steps[i].Deaths;
        }

        var times = new double[deaths];
        var residuals = new double[deaths];
        for (int x = 0; x < sides.Length; x++)
        {
            foreach (Patient patient in sides[x].Patients)
            {
                double weight = cox.WeightOf(patient);
                if (!patient.Event || patient.Time == patient.Entry || weight == 0)
                    continue;
                int step = Sorting.CountBelow(cox.Times, patient.Time);
                int place = nextPlace[step]++;
                times[place] = patient.Time;
                residuals[place] = Math.Log(ratio) + deaths * weight * (x - means[step]) / information;
            }
        }
        return (times, residuals);
    }

    private static double TwoSided(double score, double variance)
    {
        double z = Math.Abs(score) / Math.Sqrt(variance);
        return variance > LeastVariance ? 2 * Math.Exp(Special.LogNormalTail(z)) : double.NaN;
    }
}
