using System.Runtime.CompilerServices;
using Ripen.Numerics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Ripen.Value.Futures;

/// <summary>
/// Counts the events and the time at risk of a cohort whose members all come under observation at once. One thread at a
/// time may use it.
/// </summary>
internal sealed class TotalsCounter
{
    // One pass over the members serves so many follow-ups.
    private const int AtOnce = 4;

    private readonly CohortFuture future;

    // By follow-up, for how long the members are watched.
    private readonly float[] spans;

    public TotalsCounter(CohortFuture future, double[] followUps)
    {
        this.future = future;
        double delay = future.Cohort.Stratum.Batches.Single().Delay;
        spans = new float[(followUps.Length + AtOnce - 1) / AtOnce * AtOnce];
        for (int look = 0; look < followUps.Length; look++)
            spans[look] = (float)Math.Max(followUps[look] - delay, 0);
        Events = new float[spans.Length];
        Exposure = new float[spans.Length];
    }

    /// <summary>By follow-up, the events in the future that was last counted.</summary>
    public float[] Events { get; }

    /// <summary>Likewise the time at risk.</summary>
    public float[] Exposure { get; }

    public void Count()
    {
        for (int first = 0; first < spans.Length; first += AtOnce)
            CountFrom(first);
    }

    private void CountFrom(int first)
    {
        Span<Floats> waits = Singles.AsLanes(future.Waits);
        Span<Floats> delays = Singles.AsLanes(future.Cohort.Delays)[..waits.Length];
        Span<Floats> dropouts = Singles.AsLanes(future.DropoutTimes)[..waits.Length];
        Floats never = Vector256.Create(float.PositiveInfinity);
        var a = new Tally(spans[first]);
        var b = new Tally(spans[first + 1]);
        var c = new Tally(spans[first + 2]);
        var d = new Tally(spans[first + 3]);
        for (int i = 0; i < waits.Length; i++)
        {
            // One who is never observed drops out at once.
            Floats dropout = dropouts[i] & Vector256.LessThan(delays[i], never);
            Floats stay = Singles.Min(waits[i], dropout);
            Floats seenAt = Singles.Where(Vector256.LessThan(waits[i], dropout), waits[i], never);
            a.Add(seenAt, stay);
            b.Add(seenAt, stay);
            c.Add(seenAt, stay);
            d.Add(seenAt, stay);
        }
        a.Write(out Events[first], out Exposure[first]);
        b.Write(out Events[first + 1], out Exposure[first + 1]);
        c.Write(out Events[first + 2], out Exposure[first + 2]);
        d.Write(out Events[first + 3], out Exposure[first + 3]);
    }

    // The totals of one follow-up, lane by lane.
    private struct Tally(float span)
    {
        private readonly Floats end = Vector256.Create(span);
        private Vector256<int> count;
        private Floats time;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Floats seenAt, Floats stay)
        {
            count -= Vector256.LessThan(seenAt, end).AsInt32();
            time += Singles.Min(stay, end);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Write(out float events, out float exposure)
        {
            events = Vector256.Sum(count);
            exposure = Vector256.Sum(time);
        }
    }
}
