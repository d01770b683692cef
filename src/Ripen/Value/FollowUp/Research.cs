using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Value;

/// <summary>How the value of further follow-up is computed.</summary>
public enum EvsiMethod
{
    /// <summary>A penalised regression of net benefit on summaries of the new data, which their likelihood chooses.</summary>
    Regression,

    /// <summary>Each simulated data set's exact posterior, by quadrature or by reweighting draws.</summary>
    Nested,

    /// <summary>Each simulated data set's posterior by Hamiltonian Monte Carlo and bridge sampling: a slow cross-check.</summary>
    Mcmc,
}

/// <summary>More patients, split evenly between the arms and entering evenly from now.</summary>
/// <param name="Patients">Their total number.</param>
/// <param name="Over">How long recruitment takes.</param>
public sealed record Recruitment(int Patients, double Over);

/// <summary>What further follow-up involves, and whom it would serve. Times and rates are in the trial's unit.</summary>
public sealed record Research
{
    /// <summary>How its value is computed.</summary>
    public EvsiMethod Method { get; init; }

    /// <summary>The rate at which patients drop out; none by default.</summary>
    public Distribution Dropout { get; init; } = 0;

    /// <summary>Rates of drop-out for some arms by name, in place of <see cref="Dropout"/>.</summary>
    public IReadOnlyDictionary<string, Distribution>? DropoutByArm { get; init; }

    /// <summary>
    /// How long before the latest data cut some endpoints' data were cut; any other has the latest. By default the gaps
    /// are judged from the lengths of follow-up.
    /// </summary>
    public IReadOnlyDictionary<Endpoint, double>? CutEarlierBy { get; init; }

    /// <summary>Further recruitment, if any.</summary>
    public Recruitment? Recruitment { get; init; }

    /// <summary>Whether only the recruits are observed, as in a wholly new trial.</summary>
    public bool NewTrial { get; init; }

    /// <summary>The patients whom the decision affects. Without them there is a value per patient, but no verdict.</summary>
    public Population? Population { get; init; }

    /// <summary>What the research costs.</summary>
    public ResearchCost Cost { get; init; } = new();

    /// <summary>The time from the data cut to the new decision.</summary>
    public double Lag { get; init; }

    /// <summary>The lag where the control is kept meanwhile, in place of <see cref="Lag"/>.</summary>
    public double? LagOnlyInResearch { get; init; }

    /// <summary>The probability that an approval with research can be withdrawn at the review.</summary>
    public double Reversal { get; init; } = 1;

    /// <summary>
    /// Under approval with research, the rebate on the priced items for patients who start before the new decision. It
    /// replaces the items' own.
    /// </summary>
    public double? InterimRebate { get; init; }

    /// <summary>The times from now, rising, at which a plan may decide for good. The last one decides.</summary>
    public IReadOnlyList<double> Looks { get; init; } = [];

    /// <summary>
    /// Numbers of recruits, in place of that in <see cref="Recruitment"/>; one may be 0. The best number is sought from
    /// the least to the greatest.
    /// </summary>
    public IReadOnlyList<int> RecruitsToCompare { get; init; } = [];

    /// <summary>
    /// While simulation error could change the verdict, fresh draws are made from the same fits, up to this many. By
    /// default none are.
    /// </summary>
    public int MostDraws { get; init; }

    internal double LagUnder(ResearchPolicy policy) =>
        policy == ResearchPolicy.OnlyInResearch ? LagOnlyInResearch ?? Lag : Lag;

    /// <summary>The same research with one number of recruits.</summary>
    internal Research WithRecruits(int patients) => this with
    {
        Recruitment = patients == 0 ? null : Recruitment! with { Patients = patients },
        RecruitsToCompare = [],
    };

    internal Distribution DropoutIn(string arm) => DropoutByArm?.GetValueOrDefault(arm) ?? Dropout;

    /// <summary>Whether other research would watch the same patients in the same way, whatever it costs.</summary>
    internal bool ObservesAs(Research other, Trial trial) =>
        Recruitment == other.Recruitment && NewTrial == other.NewTrial
        && Array.TrueForAll(Endpoints.All, endpoint => StatedGap(endpoint) == other.StatedGap(endpoint))
        && trial.Arms.All(arm => DropoutIn(arm.Name).IsSameAs(other.DropoutIn(arm.Name)));

    /// <summary>How many have been recruited by this time from now.</summary>
    internal double RecruitedBy(double time)
    {
        if (Recruitment is not { } more)
            return 0;
        return time >= more.Over ? more.Patients : more.Patients * time / more.Over;
    }

    private double? StatedGap(Endpoint endpoint) => CutEarlierBy?.GetValueOrDefault(endpoint);
}
