using Ripen.Curves;
using Ripen.Evidence;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>What every fit of one extrapolation shares.</summary>
internal sealed class FitContext
{
    public FitContext(Trial trial, IReadOnlyList<EvidenceSource> evidence, FitOptions options, Execution execution)
    {
        (Trial, Options, Execution) = (trial, options, execution);
        Population = options.Background is null ? null : new(options.Background, trial);
        Evidence = [.. EvidenceSource.Names(evidence).Select((name, i) => evidence[i].Bind(name, trial, Population))];
        Waning = trial.Arms.Count > 1 ? options.Waning : null;
    }

    public Trial Trial { get; }

    public FitOptions Options { get; }

    public Execution Execution { get; }

    public MatchedPopulation? Population { get; }

    /// <summary>Null where there is no control to wane towards.</summary>
    public Waning? Waning { get; }

    public IReadOnlyList<EvidenceTerm> Evidence { get; }

    public bool IsBayesian => Options.Inference == InferenceMethod.Bayes;

    /// <summary>Whether evidence depends on more than one arm's parameters, so that the arms must be fitted together.</summary>
    public bool LinksArms => Evidence.Any(term => term.Arms.Length > 1 || (Waning is not null && term.Arms[0] > 0));

    /// <summary>The population whose hazard is part of each patient's likelihood, if any.</summary>
    public MatchedPopulation? ExcessOver => Population?.Use == BackgroundUse.Likelihood ? Population : null;
}
