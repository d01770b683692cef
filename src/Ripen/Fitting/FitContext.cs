using Ripen.Curves;
using Ripen.Evidence;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>What every fit of one extrapolation shares.</summary>
internal sealed record FitContext
{
    public FitContext(Trial trial, IReadOnlyList<EvidenceSource> evidence, FitOptions options, Execution execution)
    {
        Trial = Adjustments.WithComparators(trial, options.Comparators);
        Options = options;
        Execution = execution;
        Adjustments = new(Trial, options);
        Evidence = EvidenceSource.Terms(evidence, Trial, Population, IsBayesian);
        foreach (EvidenceTerm term in Evidence)
            RequirePatients(term);
        WanedEvidence = [.. Evidence.Where(ReadsWanedCurve)];
    }

    /// <summary>The trial, with an arm for each comparator.</summary>
    public Trial Trial { get; init; }

    /// <summary>
    /// While a tail is fitted to a trial on a restarted clock, the Kaplan-Meier curve before it, by arm.
    /// </summary>
    public KaplanMeierHead?[]? Heads { get; init; }

    public FitOptions Options { get; init; }

    public Execution Execution { get; }

    public Adjustments Adjustments { get; }

    public MatchedPopulation? Population => Adjustments.Population;

    /// <inheritdoc cref="Adjustments.Waning"/>
    public Waning? Waning => Adjustments.Waning;

    public IReadOnlyList<EvidenceTerm> Evidence { get; }

    /// <summary>The evidence that speaks of an arm after its effect has begun to wane.</summary>
    public IReadOnlyList<EvidenceTerm> WanedEvidence { get; }

    /// <summary>
    /// The evidence that depends on more than one arm's parameters, so that they must be fitted together.
    /// </summary>
    public IEnumerable<EvidenceTerm> LinkingEvidence => Evidence.Where(term =>
        term.Arms.Length > 1
        || (WanedEvidence.Contains(term) && Adjustments.FittedArmsBehind(term.Arms[0]).Length > 1));

    public bool LinksArms => LinkingEvidence.Any();

    public bool IsBayesian => Options.Inference == InferenceMethod.Bayes;

    /// <summary>The population whose hazard is part of each patient's likelihood, if any.</summary>
    public MatchedPopulation? ExcessOver => Population?.Use == BackgroundUse.Likelihood ? Population : null;

    /// <summary>Whether the same trial and evidence have the same log density in both, whatever the horizon.</summary>
    public bool FitsAs(FitContext other)
    {
        FitOptions theirs = other.Options;
        bool sameDraws = Options.Seed == theirs.Seed && Options.Draws == theirs.Draws;
        bool sameRun = sameDraws && Options.Inference == theirs.Inference;
        bool readsBackground = Evidence.Count > 0 || ExcessOver is not null || other.ExcessOver is not null;
        bool readsWaning = WanedEvidence.Count > 0 || other.WanedEvidence.Count > 0;
        bool sameWaning = Waning == other.Waning && Options.Comparators.SequenceEqual(theirs.Comparators);
        return sameRun
            && Trial.Control.Name == other.Trial.Control.Name
            && (!readsBackground || Options.Background == theirs.Background)
            && (!readsWaning || sameWaning);
    }

    private void RequirePatients(EvidenceTerm term)
    {
        if (term.Arms.Select(arm => Trial.Arms[arm]).FirstOrDefault(arm => !arm.HasPatients) is not { } comparator)
            return;
        throw new InputException($"The evidence \"{term.Name}\" speaks of the comparator \"{comparator.Name}\", "
            + "whose curve follows from its hazard ratio and is not fitted. "
            + "Put that knowledge into the ratio, or set the evidence's `arm` to an arm with patients.");
    }

    private bool ReadsWanedCurve(EvidenceTerm term)
    {
        if (Waning is null || term.Arms[^1] == 0)
            return false;
        var probe = new ProbeCurve();
        term.LogDensity([.. Trial.Arms.Select(_ => probe)]);
        return probe.LatestTime > Waning.From;
    }

    /// <summary>A unit hazard that notes the latest time at which it is read.</summary>
    private sealed class ProbeCurve : Curve
    {
        public double LatestTime { get; private set; }

        public override Hazard At(double[] times)
        {
            LatestTime = Math.Max(LatestTime, times.Max());
            return new(new double[times.Length], (Expr)times);
        }
    }
}
