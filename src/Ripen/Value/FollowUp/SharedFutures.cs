using Ripen.Economics;
using Ripen.Numerics;
using Ripen.Value.Futures;

namespace Ripen.Value;

/// <summary>
/// Keeps simulated futures for the analyses that follow. A future depends on the curves, the research and the seed, but
/// not on costs, utilities, thresholds or the population, so scenarios that change only those share theirs. It holds
/// the futures of one set of curves at a time, and analyses of those may run side by side.
/// </summary>
internal sealed class SharedFutures
{
    private const long UsualRoom = 250_000_000;

    // With more draws, too small a share of the futures would fit to be worth its memory.
    private const int MostDraws = 250_000;

    private readonly Lock gate = new();
    private readonly long wholeRoom;
    private readonly List<Study> studies = [];
    private readonly Dictionary<(int Count, ulong Stream), EndpointDraws> redrawn = [];
    private EndpointDraws? curves;
    private Allowance room = new(0);

    /// <param name="bytes">The most that it may keep. What does not fit is simulated again, to the same result.</param>
    public SharedFutures(long bytes = UsualRoom) => wholeRoom = bytes;

    /// <summary>For an analysis that stands alone.</summary>
    public static SharedFutures None => new(bytes: 0);

    /// <summary>Starts an analysis, and lets go of any futures of other curves.</summary>
    public void Begin(EndpointDraws todays)
    {
        using Lock.Scope alone = gate.EnterScope();
        if (todays == curves)
            return;
        curves = todays;
        studies.Clear();
        redrawn.Clear();
        room = new(todays.Overall.Count <= MostDraws ? wholeRoom : 0);
    }

    /// <summary>The study of some arms, with whatever earlier analyses have seen of its futures.</summary>
    public Study StudyOf(int[] arms, EndpointDraws draws, Research research, double[] followUps, RandomSource random)
    {
        using Lock.Scope alone = gate.EnterScope();
        if (studies.Find(each => each.Is(arms, draws, research, followUps, random)) is { } known)
            return known;
        var study = new Study(arms, draws, research, followUps, random, room);
        if (!room.IsSpent)
            studies.Add(study);
        return study;
    }

    /// <summary>So many fresh draws of today's curves, from one source of random numbers.</summary>
    public EndpointDraws Redrawn(int count, RandomSource random, Func<EndpointDraws> draw)
    {
        using Lock.Scope alone = gate.EnterScope();
        if (redrawn.TryGetValue((count, random.Stream), out EndpointDraws? known))
            return known;
        EndpointDraws fresh = draw();
        long numbers = fresh.All.SelectMany(each => each.Posteriors).Sum(block => (long)block.Points.Values.Length);
        if (room.TryTake(sizeof(double) * numbers))
            redrawn[(count, random.Stream)] = fresh;
        return fresh;
    }
}

/// <summary>A number of bytes, to be handed out until none are left.</summary>
internal sealed class Allowance(long bytes)
{
    private long left = bytes;

    public bool IsSpent => Volatile.Read(ref left) <= 0;

    public bool TryTake(long wanted) => Interlocked.Add(ref left, -wanted) >= 0;
}
