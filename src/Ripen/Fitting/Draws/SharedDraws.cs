using Ripen.Numerics;

namespace Ripen.Fitting;

/// <summary>
/// Makes one extrapolation's draws. The same models, number and seed always give the same draws, so any that are still
/// in use are handed out again, which saves their time and memory.
/// </summary>
internal sealed class SharedDraws
{
    private readonly List<WeakReference<ModelBlock>> made = [];

    /// <summary>Draws of one group of arms, whose source of random numbers must be the same at every call.</summary>
    public ModelBlock Of(IReadOnlyList<Candidate> candidates, int count, RandomSource random, Execution execution)
    {
        lock (made)
        {
            made.RemoveAll(static reference => !reference.TryGetTarget(out _));
            foreach (WeakReference<ModelBlock> reference in made)
            {
                if (reference.TryGetTarget(out ModelBlock? known) && known.Count == count && IsOf(known, candidates))
                    return known;
            }
        }
        ModelBlock block = ModelBlock.Draw(candidates, count, random, execution);
        lock (made)
            made.Add(new(block));
        return block;
    }

    private static bool IsOf(ModelBlock block, IReadOnlyList<Candidate> candidates)
    {
        IEnumerable<ModelFit> drawn = block.Candidates.SelectMany(candidate => candidate.Fits);
        IEnumerable<ModelFit> wanted = candidates.SelectMany(candidate => candidate.Fits);
        return drawn.SequenceEqual<object>(wanted, ReferenceEqualityComparer.Instance);
    }
}
