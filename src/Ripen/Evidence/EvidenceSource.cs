using Ripen.Curves;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Evidence;

/// <summary>
/// Evidence from outside the trial. It speaks of an arm's whole curve, background mortality and waning included, and it works with
/// any model under either kind of inference.
/// </summary>
public abstract class EvidenceSource
{
    /// <summary>The name under which results list the trial among the sources.</summary>
    internal const string TrialName = "trial";

    private protected EvidenceSource() { }

    /// <summary>Its name in results; by default its kind.</summary>
    public string? Name { get; init; }

    /// <summary>The arm that it describes. The default is the control or, for a ratio or difference, the only other arm.</summary>
    public string? Arm { get; init; }

    internal abstract string Kind { get; }

    /// <summary>Each source's name in results. Unnamed sources of one kind are numbered.</summary>
    internal static string[] Names(IReadOnlyList<EvidenceSource> sources)
    {
        var names = new string[sources.Count];
        for (int i = 0; i < names.Length; i++)
        {
            EvidenceSource source = sources[i];
            bool Alike(EvidenceSource other) => other.Name is null && other.Kind == source.Kind;
            string name = source.Name ?? (sources.Count(Alike) > 1 ? $"{source.Kind} {sources.Take(i + 1).Count(Alike)}" : source.Kind);
            names[i] = name == TrialName || names.Contains(name) ? throw new InputException($"The name \"{name}\" is taken. Give each piece of evidence its own name.") : name;
        }
        return names;
    }

    /// <summary>The evidence as a term of the log density, for this trial.</summary>
    internal abstract EvidenceTerm Bind(string name, Trial trial, MatchedPopulation? population);

    private protected int ArmIn(Trial trial) => Arm is null ? 0 : trial.IndexOf(Arm);
}

/// <summary>One source's share of a log density.</summary>
/// <param name="Name">The source's name.</param>
/// <param name="Arms">The arms whose curves it reads; with more than one, it links them.</param>
/// <param name="LogDensity">Its log density, constants included, given the curves by arm.</param>
/// <param name="Best">The most that any curve could make of that.</param>
/// <param name="Observations">How many numbers it holds.</param>
internal sealed record EvidenceTerm(string Name, int[] Arms, Func<Curve[], Expr> LogDensity, double Best, int Observations)
{
    /// <summary>Simpler terms whose maxima lie near each of this one's, where it may have several.</summary>
    public IReadOnlyList<EvidenceTerm> Variants { get; init; } = [];

    /// <summary>Why it cannot speak of these curves, which are constants; null if it can.</summary>
    public Func<Curve[], string?> Objection { get; init; } = _ => null;

    public IReadOnlyList<Note> Notes { get; init; } = [];

    /// <summary>What it says of survival from time 0, for charts.</summary>
    public IReadOnlyList<SurvivalMark> Marks { get; init; } = [];
}

/// <summary>Survival to a time among those alive at an earlier one, with 95% limits.</summary>
internal sealed record SurvivalMark(double From, double Time, double Survival, double Lower, double Upper);
