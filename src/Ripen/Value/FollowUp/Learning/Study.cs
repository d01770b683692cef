using Ripen.Economics;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Value.Futures;

/// <summary>Something that a pass over simulated futures saw. While it is kept, it must not be changed.</summary>
internal interface IObserved
{
    long Bytes { get; }
}

/// <summary>
/// Further research on a group of arms: its plan, and what its futures have been seen to hold. None of this depends on
/// the economics.
/// </summary>
/// <param name="arms">The arms, by their places in the trial.</param>
/// <param name="curves">The draws of every endpoint.</param>
/// <param name="research">Recruitment and drop-out.</param>
/// <param name="followUps">The lengths of further follow-up, rising.</param>
/// <param name="random">The source of the futures.</param>
/// <param name="room">The memory in which it may keep what was seen.</param>
internal sealed class Study(
    int[] arms, EndpointDraws curves, Research research, double[] followUps, RandomSource random, Allowance room)
{
    private readonly Lock gate = new();
    private readonly List<Kept> kept = [];

    public int[] Arms => arms;

    public StudyPlan Plan { get; } = new(arms, curves, research, followUps, random);

    public Pilot Pilot => field ??= new(Plan);

    /// <summary>What progress calls the simulation of its futures.</summary>
    public string Stage => "Simulating futures" + (arms.Length == 1 ? $" of {Trial.Arms[arms[0]].Name}" : "");

    private Trial Trial => curves.Overall.Trial;

    /// <summary>Whether a study made from these would have the very same futures.</summary>
    public bool Is(int[] otherArms, EndpointDraws draws, Research other, double[] times, RandomSource source) =>
        otherArms.SequenceEqual(arms) && draws == curves && other.ObservesAs(research, Trial)
        && times.SequenceEqual(followUps) && source.Stream == random.Stream;

    /// <summary>What some futures show at some looks, which is simulated only if it has not been kept.</summary>
    public T Observe<T>(Range futures, int[] looks, Func<T> simulate) where T : class, IObserved
    {
        bool IsWanted(Kept each) => each.Seen is T && each.Futures.Equals(futures) && each.Looks.SequenceEqual(looks);
        using Lock.Scope alone = gate.EnterScope();
        if (kept.Find(IsWanted) is { } known)
            return (T)known.Seen;
        T seen = simulate();
        if (room.TryTake(seen.Bytes))
            kept.Add(new(futures, looks, seen));
        return seen;
    }

    /// <summary>Whether something that it gave is kept for later analyses.</summary>
    public bool Keeps(IObserved seen)
    {
        using Lock.Scope alone = gate.EnterScope();
        return kept.Exists(each => each.Seen == seen);
    }

    private sealed record Kept(Range Futures, int[] Looks, IObserved Seen);
}
