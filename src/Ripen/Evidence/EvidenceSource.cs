using Ripen.Curves;
using Ripen.Trials;

namespace Ripen.Evidence;

/// <summary>
/// Evidence from outside the trial. It speaks of an arm's whole curve, background mortality and waning included, and it
/// works with any model under either kind of inference.
/// </summary>
public abstract class EvidenceSource
{
    /// <summary>The name under which results list the trial among the sources.</summary>
    internal const string TrialName = "trial";

    private protected EvidenceSource() { }

    /// <summary>Its name in results; by default its kind.</summary>
    public string? Name { get; init; }

    /// <summary>
    /// The arm that it describes. The default is the control or, for a ratio or difference, the only other arm.
    /// </summary>
    public string? Arm { get; init; }

    /// <summary>
    /// What its log density is multiplied by: 1 takes it at face value, 0.5 as half as much, and 0 leaves it out.
    /// </summary>
    public double Weight { get; init; } = 1;

    internal abstract string Kind { get; }

    /// <summary>Each source's name in results. Unnamed sources of one kind are numbered.</summary>
    internal static string[] Names(IReadOnlyList<EvidenceSource> sources)
    {
        var names = new string[sources.Count];
        for (int i = 0; i < names.Length; i++)
        {
            string kind = sources[i].Kind;
            bool Alike(EvidenceSource other) => other.Name is null && other.Kind == kind;
            string byDefault = sources.Count(Alike) > 1 ? $"{kind} {sources.Take(i + 1).Count(Alike)}" : kind;
            string name = sources[i].Name ?? byDefault;
            if (name == TrialName || names.Contains(name))
                throw new InputException($"The name \"{name}\" is taken. Give each piece of evidence its own name.");
            names[i] = name;
        }
        return names;
    }

    /// <summary>
    /// The sources that have any weight, as weighted terms of a log density that is to be sampled or maximised.
    /// </summary>
    internal static EvidenceTerm[] Terms(
        IReadOnlyList<EvidenceSource> sources, Trial trial, MatchedPopulation? population, bool isBayesian)
    {
        string[] names = Names(sources);
        List<EvidenceTerm> terms = [];
        for (int i = 0; i < names.Length; i++)
        {
            EvidenceSource source = sources[i];
            if (Require.NotNegative(source.Weight, $"The weight of the evidence \"{names[i]}\"") > 0)
                terms.Add(source.Weigh(source.Bind(names[i], trial, population), isBayesian));
        }
        return [.. terms];
    }

    /// <summary>The evidence at face value, as a term of the log density for this trial.</summary>
    internal abstract EvidenceTerm Bind(string name, Trial trial, MatchedPopulation? population);

    /// <summary>The term as it enters a fit.</summary>
    private protected virtual EvidenceTerm Weigh(EvidenceTerm term, bool isBayesian) => term.Times(Weight);

    private protected int ArmIn(Trial trial) => Arm is null ? 0 : trial.IndexOf(Arm);
}
