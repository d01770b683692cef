using Ripen.Numerics;

namespace Ripen.Economics;

/// <summary>The outcomes of draws of curves.</summary>
/// <param name="Curves">The draws that were valued, with the endpoints coupled.</param>
/// <param name="Outcomes">With every uncertain quantity drawn.</param>
/// <param name="GivenCurves">
/// With the utilities and costs at their means, where that is possible. Net benefit is linear in each, and follow-up
/// cannot inform them. It is the same object as <paramref name="Outcomes"/> where none is uncertain.
/// </param>
internal sealed record Valuation(EndpointDraws Curves, Outcomes Outcomes, Outcomes GivenCurves)
{
    /// <summary>
    /// What <see cref="GivenCurves"/> would hold for other draws of one arm; null for an outside model.
    /// </summary>
    public Func<ArmCurves, Execution, ArmOutcomes>? Revaluation { get; init; }

    /// <summary>Whether each arm's outcomes in <see cref="GivenCurves"/> follow from its own curves alone.</summary>
    public bool FollowsFromCurves => Revaluation is not null;

    /// <summary>Pairs other draws of the endpoints in the way that these were paired.</summary>
    public Func<EndpointDraws, RandomSource, EndpointDraws> Couple { get; init; } = static (draws, _) => draws;

    public IReadOnlyList<Note> Notes { get; init; } = [];
}
