using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ripen.Fitting;
using Ripen.Numerics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Ripen.Value.Futures;

/// <summary>One simulated future of a cohort. One thread at a time may use it, and it allocates nothing once made.</summary>
internal sealed class EndpointFuture(Cohort cohort)
{
    private readonly CurveReader reader = cohort.Readers();
    private readonly HazardTable table = new(cohort.Edges);

    // Each patient's start as a time since the first edge, and their delay.
    private readonly float[] offsets = Array.ConvertAll(cohort.Starts, start => (float)(start - cohort.Edges[0]));
    private readonly float[] arrivals = Array.ConvertAll(cohort.Delays, static delay => (float)delay);
    private readonly float[] goals = new float[cohort.Starts.Length];
    private readonly int[] cells = new int[cohort.Starts.Length];

    public Cohort Cohort => cohort;

    /// <summary>For each patient, the time under observation until the event, which may be beyond any follow-up.</summary>
    public float[] Waits { get; } = new float[cohort.Starts.Length];

    /// <summary>Draws each patient's wait from a row's curve, given that they have come so far.</summary>
    /// <param name="row">The draw.</param>
    /// <param name="shocks">A unit exponential for each patient: the cumulative hazard that they will survive.</param>
    public void Simulate(int row, float[] shocks)
    {
        reader.Read(row);
        table.Fill(reader.Cumulative(0));
        for (int i = 0; !cohort.StartsTogether && i < goals.Length; i++)
            goals[i] = table.At(cohort.StartCells[i], offsets[i]) + shocks[i];
        Span<Floats> waits = Singles.AsLanes(Waits), starts = Singles.AsLanes(offsets);
        table.Invert(Singles.AsLanes(cohort.StartsTogether ? shocks : goals), waits, MemoryMarshal.Cast<int, Vector256<int>>(cells.AsSpan()));
        for (int i = 0; i < waits.Length; i++)
            waits[i] = Singles.Max(waits[i] - starts[i], Floats.Zero);
    }

    /// <summary>The events seen within a follow-up, and the time at risk, when each patient would leave after a stay of their own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Summarise(double followUp, float[] stays, out float events, out float atRisk)
    {
        Span<Floats> waits = Singles.AsLanes(Waits), delays = Singles.AsLanes(arrivals)[..waits.Length], limits = Singles.AsLanes(stays)[..waits.Length];
        Floats end = Vector256.Create((float)followUp), time = Floats.Zero;
        Vector256<int> count = Vector256<int>.Zero;
        for (int i = 0; i < waits.Length; i++)
        {
            Floats window = Window(end, delays[i], limits[i]);
            count -= Vector256.LessThan(waits[i], window).AsInt32();
            time += Singles.Min(waits[i], window);
        }
        (events, atRisk) = (Vector256.Sum(count), Vector256.Sum(time));
    }

    /// <summary>When those events come: the sum of the square roots of their times since randomisation.</summary>
    public float Timing(double followUp, float[] stays)
    {
        Span<Floats> waits = Singles.AsLanes(Waits), delays = Singles.AsLanes(arrivals), limits = Singles.AsLanes(stays), starts = Singles.AsLanes(offsets);
        Floats end = Vector256.Create((float)followUp), origin = Vector256.Create((float)cohort.Edges[0]), sum = Floats.Zero;
        for (int i = 0; i < waits.Length; i++)
            sum += Vector256.Sqrt(origin + starts[i] + waits[i]) & Vector256.LessThan(waits[i], Window(end, delays[i], limits[i]));
        return Vector256.Sum(sum);
    }

    /// <summary>The deaths in each cell within a follow-up, and then the time at risk in each.</summary>
    public void Tally(double followUp, float[] stays, Span<double> tally)
    {
        int count = cohort.Cells;
        ReadOnlySpan<double> edges = cohort.Edges, starts = cohort.Starts, delays = cohort.Delays;
        float[] waits = Waits;
        Span<double> deaths = tally[..count], exposure = tally.Slice(count, count);
        Span<int> leaving = stackalloc int[count];
        tally[..(2 * count)].Clear();
        double lastEnd = double.NaN;
        for (int i = 0, lastCell = 0; i < starts.Length; i++)
        {
            double open = followUp - delays[i], window = open < stays[i] ? open : stays[i];
            if (window <= 0)
                continue;
            bool dies = waits[i] < window;
            double end = starts[i] + (dies ? waits[i] : window);
            // Patients who stand together end together, which spares the search.
            if (!dies && end != lastEnd)
                (lastEnd, lastCell) = (end, cohort.CellOf(end));
            int cell = dies ? Math.Min(cells[i], count - 1) : lastCell;
            deaths[cell] += dies ? 1 : 0;
            exposure[cell] += end - edges[cell];
            leaving[cell]++;
            if (cohort.StartsTogether)
                continue;
            int first = cohort.StartCells[i];
            exposure[first] -= starts[i] - edges[first];
            leaving[first]--;
        }
        for (int k = count - 1, passing = 0; k >= 0; passing += leaving[k--])
            exposure[k] += passing * (edges[k + 1] - edges[k]);
    }

    // How long each patient is watched.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Window(Floats followUp, Floats delays, Floats stays) => Singles.Min(Singles.Max(followUp - delays, Floats.Zero), stays);
}
