using Ripen.Fitting;
using Ripen.Numerics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Ripen.Value.Futures;

/// <summary>A cohort's times to the event, in one simulated future after another. One thread at a time may use it.</summary>
internal sealed class CohortFuture
{
    private readonly CurveReader reader;
    private readonly HazardTable table;

    // For each batch: its start as a time since the first edge, the cell of that, and the cumulative hazard there.
    private readonly float[] batchStarts;
    private readonly int[] batchCells;
    private readonly float[] batchLevels;
    private readonly float[] targets;

    /// <param name="cohort">The cohort.</param>
    /// <param name="dropoutTimes">Where its members' times to drop-out will be found.</param>
    public CohortFuture(Cohort cohort, float[] dropoutTimes)
    {
        Stratum stratum = cohort.Stratum;
        Cohort = cohort;
        DropoutTimes = dropoutTimes;
        reader = cohort.Readers();
        table = new(stratum.Edges);
        batchStarts = new float[stratum.Batches.Length];
        batchCells = new int[batchStarts.Length];
        batchLevels = new float[batchStarts.Length];
        for (int b = 0; b < batchStarts.Length; b++)
        {
            batchStarts[b] = (float)(stratum.Batches[b].Start - stratum.Edges[0]);
            batchCells[b] = stratum.CellOf(stratum.Batches[b].Start);
        }
        Starts = new float[dropoutTimes.Length];
        for (int i = 0; i < Starts.Length; i++)
            Starts[i] = batchStarts[stratum.BatchOf[i]];
        targets = new float[Starts.Length];
        Waits = new float[Starts.Length];
    }

    public Cohort Cohort { get; }

    /// <summary>Each member's start, as a time since the first edge.</summary>
    public float[] Starts { get; }

    /// <summary>Each member's time under observation until the event, which may be beyond any follow-up.</summary>
    public float[] Waits { get; }

    /// <summary>How long each member would stay under observation before dropping out.</summary>
    public float[] DropoutTimes { get; }

    /// <summary>
    /// Draws each wait from one draw's curve, given survival to the start: H(start + wait) = H(start) + a unit exponential.
    /// </summary>
    public void Simulate(int draw, float[] unitExponentials)
    {
        reader.Read(draw);
        table.Fill(reader.Cumulative(0));
        Span<Floats> waits = Singles.AsLanes(Waits);
        if (batchStarts.Length == 1)
        {
            table.Invert(Singles.AsLanes(unitExponentials), waits);
            return;
        }

        for (int b = 0; b < batchLevels.Length; b++)
            batchLevels[b] = table.At(batchCells[b], batchStarts[b]);
        int[] batchOf = Cohort.Stratum.BatchOf;
        for (int i = 0; i < batchOf.Length; i++)
            targets[i] = batchLevels[batchOf[i]] + unitExponentials[i];
        table.Invert(Singles.AsLanes(targets), waits);
        Span<Floats> starts = Singles.AsLanes(Starts);
        for (int i = 0; i < waits.Length; i++)
            waits[i] = Singles.Max(waits[i] - starts[i], Floats.Zero);
    }
}
