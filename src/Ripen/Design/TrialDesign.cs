using Ripen.Numerics;
using Ripen.Value;

namespace Ripen.Design;

/// <summary>Patients who leave a trial early.</summary>
/// <param name="share">The chance that a patient does.</param>
/// <param name="time">When such a patient leaves, unless death or the end of follow-up comes first.</param>
public sealed class Dropout(double share, Distribution time)
{
    /// <summary>The chance that a patient drops out.</summary>
    public double Share { get; } = Require.Between(share, 0, 1, "The share who drop out");

    /// <summary>When such a patient leaves, unless death or the end of follow-up comes first.</summary>
    public Distribution Time { get; } = Checked(time);

    private static Distribution Checked(Distribution time)
    {
        if (Positive.Fault(time) is { } fault)
            throw new InputException($"The time of drop-out is {time}. {fault}");
        return time;
    }
}

/// <summary>
/// A planned two-arm trial of survival and cost, in all but its size. Times, rates and willingness to pay share one
/// unit of time.
/// </summary>
public sealed record TrialDesign
{
    /// <summary>What is assumed of the control arm.</summary>
    public required ArmDesign Control { get; init; }

    /// <summary>What is assumed of the treatment arm.</summary>
    public required ArmDesign Treatment { get; init; }

    /// <summary>How the trial will be analysed.</summary>
    public AnalysisPlan Analysis { get; init; } = new();

    /// <summary>
    /// The model that generates the patients, to test an analysis that has the wrong cost distribution; by default the
    /// analysis's own.
    /// </summary>
    public CostModel? TrueModel { get; init; }

    /// <summary>Each patient's length of follow-up; null follows everyone until death.</summary>
    public Distribution? Censoring { get; init; }

    /// <summary>Patients who leave early, if any.</summary>
    public Dropout? Dropout { get; init; }

    /// <summary>The posterior probability of a positive incremental net benefit at which the trial succeeds.</summary>
    public double Threshold { get; init; } = 0.95;

    /// <summary>
    /// The power or assurance to search for, at sizes up to twice the largest listed; null for no search.
    /// </summary>
    public double? Target { get; init; }

    /// <summary>The number of simulated trials at each size.</summary>
    public int Trials { get; init; } = 2000;

    /// <summary>
    /// The patients whom the decision affects. With it, each size gets its expected net benefit of sampling.
    /// </summary>
    public Population? Population { get; init; }

    /// <summary>What the trial costs.</summary>
    public ResearchCost Cost { get; init; } = new();

    /// <summary>The time from the end of the trial to the new decision.</summary>
    public double Lag { get; init; }

    internal CostModel Simulated => TrueModel ?? Analysis.Model;

    internal bool IsFixed => Control.IsFixed && Treatment.IsFixed;

    /// <summary>How long the trial runs: until all but one patient in a thousand have had their follow-up.</summary>
    internal double Duration
    {
        get
        {
            if (Censoring is null)
                return double.PositiveInfinity;
            double longest = Censoring.Support.High;
            return double.IsFinite(longest) ? longest : Positive.Quantile(Censoring, 0.999);
        }
    }

    internal static string ArmName(int arm) => arm == 0 ? "control" : "treatment";

    internal ArmDesign Arm(int arm) => arm == 0 ? Control : Treatment;
}
