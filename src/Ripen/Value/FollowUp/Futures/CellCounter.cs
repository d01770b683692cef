using System.Runtime.InteropServices;
using Ripen.Numerics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Ripen.Value.Futures;

/// <summary>All that a study has shown by one follow-up: the events and the time at risk in each cell.</summary>
internal sealed class CellData(int cells)
{
    public float[] Events { get; } = new float[cells];

    public float[] Exposure { get; } = new float[cells];
}

/// <summary>
/// Counts a cohort's future into cells, for every follow-up in one pass over its members. A member who leaves at time
/// t was exposed from the first edge to t, less the time from the first edge to their start. So it is enough to record
/// where each leaves, by an event, by drop-out or at the end of follow-up. One thread at a time may use it.
/// </summary>
internal sealed class CellCounter
{
    private const int LookupSteps = 512;

    private readonly CohortFuture future;
    private readonly int cells;
    private readonly int batches;
    private readonly float[] followUps;

    // Times count from the first edge. The lookup gives, for even steps of time, the cell in which each step begins.
    private readonly float[] edges;
    private readonly int[] lookup = new int[LookupSteps + 1];

    // By follow-up and batch: the cell in which follow-up ends, or −1 before entry, and how far into that cell.
    private readonly int[] endCells;
    private readonly float[] endOffsets;

    // By follow-up and cell: the time that passed before the members who have entered came under observation.
    private readonly float[] unwatched;

    // By member: when they leave for good, whether by an event, and the first follow-up that sees it.
    private readonly float[] exitTimes;
    private readonly float[] exitIsEvent;
    private readonly int[] exitLooks;
    private readonly int[] leavers;

    // Each holds events, leavers, and the leavers' time in the cell that they leave. The first is by follow-up and
    // cell; the others are by cell.
    private readonly Vector128<float>[] newExits;
    private readonly Vector128<float>[] exits;
    private readonly Vector128<float>[] survivors;
    private readonly int[] newExitsByBatch;
    private readonly int[] remaining;

    public CellCounter(CohortFuture future)
    {
        this.future = future;
        Stratum stratum = future.Cohort.Stratum;
        cells = stratum.Cells;
        batches = stratum.Batches.Length;
        int looks = stratum.FollowUps.Length;
        followUps = new float[looks];
        edges = new float[cells + 1];
        for (int k = 0; k < edges.Length; k++)
            edges[k] = (float)(stratum.Edges[k] - stratum.Edges[0]);
        for (int step = 1; step <= LookupSteps; step++)
            lookup[step] = stratum.CellOf(stratum.Edges[0] + edges[^1] * (step - 0.5) / LookupSteps);

        endCells = new int[looks * batches];
        endOffsets = new float[looks * batches];
        unwatched = new float[looks * cells];
        for (int look = 0; look < looks; look++)
        {
            followUps[look] = (float)stratum.FollowUps[look];
            for (int b = 0; b < batches; b++)
                Place(look, b);
        }

        exitTimes = new float[future.Waits.Length];
        exitIsEvent = new float[exitTimes.Length];
        exitLooks = new int[exitTimes.Length];
        leavers = new int[exitTimes.Length];
        newExits = new Vector128<float>[looks * cells];
        exits = new Vector128<float>[cells];
        survivors = new Vector128<float>[cells];
        newExitsByBatch = new int[looks * batches];
        remaining = new int[batches];
    }

    /// <summary>Writes the cohort's cells of the data at each follow-up.</summary>
    public void Count(CellData[] byLook)
    {
        FindExits();
        RecordExits();
        Array.Clear(exits);
        future.Cohort.AtRisk.CopyTo(remaining, 0);
        for (int look = 0; look < followUps.Length; look++)
        {
            RecordSurvivors(look);
            Write(look, byLook[look]);
        }
    }

    private void Place(int look, int b)
    {
        Stratum stratum = future.Cohort.Stratum;
        Batch batch = stratum.Batches[b];
        double watched = stratum.FollowUps[look] - batch.Delay;
        if ((float)stratum.FollowUps[look] <= (float)batch.Delay)
        {
            endCells[look * batches + b] = -1;
            return;
        }
        int cell = stratum.CellOf(batch.Start + watched);
        endCells[look * batches + b] = cell;
        endOffsets[look * batches + b] = (float)(batch.Start + watched - stratum.Edges[cell]);
        for (int k = 0; stratum.Edges[k] < batch.Start; k++)
        {
            double before = Math.Min(batch.Start, stratum.Edges[k + 1]) - stratum.Edges[k];
            unwatched[look * cells + k] += (float)(future.Cohort.AtRisk[b] * before);
        }
    }

    private void FindExits()
    {
        Span<Floats> waits = Singles.AsLanes(future.Waits);
        Span<Floats> dropouts = Singles.AsLanes(future.DropoutTimes);
        Span<Floats> delays = Singles.AsLanes(future.Cohort.Delays);
        Span<Floats> starts = Singles.AsLanes(future.Starts);
        Span<Floats> times = Singles.AsLanes(exitTimes);
        Span<Floats> isEvent = Singles.AsLanes(exitIsEvent);
        Span<Vector256<int>> looks = MemoryMarshal.Cast<int, Vector256<int>>(exitLooks.AsSpan());
        Floats lastEdge = Vector256.Create(edges[^1]);
        for (int i = 0; i < waits.Length; i++)
        {
            Floats stay = Singles.Min(waits[i], dropouts[i]);
            Floats delay = delays[i];
            Vector256<int> tooEarly = Vector256<int>.Zero;
            foreach (float followUp in followUps)
                tooEarly -= Vector256.LessThanOrEqual(Vector256.Create(followUp) - delay, stay).AsInt32();
            looks[i] = tooEarly;
            times[i] = Singles.Min(starts[i] + stay, lastEdge);
            isEvent[i] = Vector256.LessThan(waits[i], dropouts[i]) & Vector256.Create(1f);
        }
    }

    private void RecordExits()
    {
        int[] batchOf = future.Cohort.Stratum.BatchOf;
        float[] times = exitTimes;
        float[] isEvent = exitIsEvent;
        float[] edge = edges;
        int[] looks = exitLooks;
        int[] cellAt = lookup;
        int[] byBatch = newExitsByBatch;
        Vector128<float>[] byCell = newExits;
        float stepsPerTime = LookupSteps / edge[^1];
        Array.Clear(byCell);
        Array.Clear(byBatch);
        foreach (int i in MembersSeenToLeave())
        {
            float time = times[i];
            int cell = cellAt[float.ConvertToIntegerNative<int>(time * stepsPerTime)];

            // The first step is the only one that is often needed, and is taken without a branch.
            cell += time > edge[cell + 1] ? 1 : 0;
            while (time > edge[cell + 1])
                cell++;
            byCell[looks[i] * cells + cell] += Vector128.Create(isEvent[i], 1, time - edge[cell], 0);
            byBatch[looks[i] * batches + batchOf[i]]++;
        }
    }

    private Span<int> MembersSeenToLeave()
    {
        int[] looks = exitLooks;
        int[] members = leavers;
        int unseen = followUps.Length;
        int count = 0;
        for (int i = 0; i < looks.Length; i++)
        {
            members[count] = i;
            count += looks[i] < unseen ? 1 : 0;
        }
        return members.AsSpan(0, count);
    }

    private void RecordSurvivors(int look)
    {
        for (int b = 0; b < batches; b++)
        {
            int at = look * batches + b;
            remaining[b] -= newExitsByBatch[at];
            if (endCells[at] >= 0)
                survivors[endCells[at]] += Vector128.Create(0, 1, endOffsets[at], 0) * remaining[b];
        }
    }

    // Whoever leaves in a later cell has passed through the whole of this one.
    private void Write(int look, CellData data)
    {
        Span<float> events = data.Events.AsSpan(future.Cohort.Range.Start, cells);
        Span<float> exposure = data.Exposure.AsSpan(future.Cohort.Range.Start, cells);
        Span<Vector128<float>> added = newExits.AsSpan(look * cells, cells);
        Span<float> before = unwatched.AsSpan(look * cells, cells);
        Vector128<float>[] left = exits;
        Vector128<float>[] staying = survivors;
        float[] edge = edges;
        float passing = 0;
        for (int k = events.Length - 1; k >= 0; k--)
        {
            left[k] += added[k];
            Vector128<float> leaving = left[k] + staying[k];
            staying[k] = Vector128<float>.Zero;
            events[k] = leaving[0];
            exposure[k] = passing * (edge[k + 1] - edge[k]) + leaving[2] - before[k];
            passing += leaving[1];
        }
    }
}
