using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using Ripen.Fitting;
using Ripen.Numerics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;
using WideFloats = System.Runtime.Intrinsics.Vector512<float>;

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

    /// <summary>The events seen within a follow-up, and the time at risk.</summary>
    public void Count(double followUp, out float events, out float exposure)
    {
        Span<Floats> waits = Singles.AsLanes(Waits);
        Span<Floats> delays = Singles.AsLanes(Cohort.Delays)[..waits.Length];
        Span<Floats> dropouts = Singles.AsLanes(DropoutTimes)[..waits.Length];
        Floats end = Vector256.Create((float)followUp);
        Floats time = Floats.Zero;
        Vector256<int> count = Vector256<int>.Zero;
        int done = 0;
        if (Avx512F.IsSupported)
            done = CountWide(waits, delays, dropouts, (float)followUp, out count, out time);
        for (int i = done; i < waits.Length; i++)
        {
            Floats watched = Singles.Min(Singles.Max(end - delays[i], Floats.Zero), dropouts[i]);
            count -= Vector256.LessThan(waits[i], watched).AsInt32();
            time += Singles.Min(waits[i], watched);
        }
        events = Vector256.Sum(count);
        exposure = Vector256.Sum(time);
    }

    // The same for sixteen members at a time. It gives the number of vectors that it has done.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountWide(
        Span<Floats> waits, Span<Floats> delays, Span<Floats> dropouts, float end, out Vector256<int> count, out Floats time)
    {
        Span<WideFloats> wait = MemoryMarshal.Cast<Floats, WideFloats>(waits);
        Span<WideFloats> delay = MemoryMarshal.Cast<Floats, WideFloats>(delays)[..wait.Length];
        Span<WideFloats> dropout = MemoryMarshal.Cast<Floats, WideFloats>(dropouts)[..wait.Length];
        Vector512<int> counts = Vector512<int>.Zero;
        WideFloats times = WideFloats.Zero;
        for (int i = 0; i < wait.Length; i++)
        {
            WideFloats watched = Avx512F.Min(Avx512F.Max(Vector512.Create(end) - delay[i], WideFloats.Zero), dropout[i]);
            counts -= Vector512.LessThan(wait[i], watched).AsInt32();
            times += Avx512F.Min(wait[i], watched);
        }
        count = counts.GetLower() + counts.GetUpper();
        time = times.GetLower() + times.GetUpper();
        return 2 * wait.Length;
    }
}
