using Ripen.Curves;
using Ripen.Numerics.Formulas;

namespace Ripen.Evidence;

/// <summary>One source's share of a log density.</summary>
/// <param name="Name">The source's name.</param>
/// <param name="Arms">The arms whose curves it reads; with more than one, it links them.</param>
/// <param name="LogDensity">Its log density, constants included, given the curves by arm.</param>
/// <param name="Best">The most that any curve could make of that.</param>
/// <param name="Observations">How many numbers it holds.</param>
internal sealed record EvidenceTerm(
    string Name, int[] Arms, Func<Curve[], Expr> LogDensity, double Best, int Observations)
{
    /// <summary>Simpler terms whose maxima lie near each of this one's, where it may have several.</summary>
    public IReadOnlyList<EvidenceTerm> Variants { get; init; } = [];

    /// <summary>Why it cannot speak of these curves, which are constants; null if it can.</summary>
    public Func<Curve[], string?> Objection { get; init; } = _ => null;

    public IReadOnlyList<Note> Notes { get; init; } = [];

    /// <summary>What it says of survival from time 0, for charts.</summary>
    public IReadOnlyList<SurvivalMark> Marks { get; init; } = [];

    /// <summary>
    /// The source's own parameter, which <see cref="LogDensity"/> has maximised or integrated out; if it has one.
    /// </summary>
    public UncertainBias? Bias { get; init; }

    /// <summary>The term with its density raised to a power.</summary>
    public EvidenceTerm Times(double weight) => weight == 1 ? this : this with
    {
        LogDensity = curves => weight * LogDensity(curves),
        Best = weight * Best,
        Variants = [.. Variants.Select(variant => variant.Times(weight))],
    };
}

/// <summary>Survival to a time among those alive at an earlier one, with 95% limits.</summary>
internal sealed record SurvivalMark(double From, double Time, double Survival, double Lower, double Upper);
