using Ripen.Numerics;

namespace Ripen.Inference;

/// <summary>What a sampler drew, and how it fared.</summary>
/// <param name="Draws">A row a draw, chain after chain.</param>
/// <param name="Count">The number of chains.</param>
/// <param name="Divergences">Draws whose trajectory blew up: a sign of a region that the sampler cannot enter.</param>
/// <param name="Saturated">Draws whose trajectory was stopped at the greatest length. They cost efficiency, not validity.</param>
/// <param name="Gradients">Evaluations of the density, warm-up included.</param>
internal sealed record Chains(Matrix Draws, int Count, int Divergences, int Saturated, long Gradients)
{
    /// <summary>The first row of a chain. Lengths differ by one at most.</summary>
    public static int Start(int chain, int chains, int draws) => (int)((long)chain * draws / chains);
}
