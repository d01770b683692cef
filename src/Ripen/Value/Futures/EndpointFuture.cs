using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Value.Futures;

/// <summary>One simulated future of a cohort. One thread at a time may use it, and it allocates nothing once made.</summary>
internal sealed class EndpointFuture(Cohort cohort)
{
    private readonly CurveReader reader = cohort.Readers();

    // The cumulative hazard at the edges, padded with infinity to a power of two; and each cell's time a unit of it.
    private readonly double[] levels = Linear.Filled((int)BitOperations.RoundUpToPowerOf2((uint)cohort.Edges.Length), double.PositiveInfinity);
    private readonly double[] paces = Linear.Filled(cohort.Edges.Length, 1e200);
    private readonly double[] rates = new double[cohort.Cells];
    private readonly int[] cells = new int[cohort.Starts.Length];

    public Cohort Cohort => cohort;

    /// <summary>For each patient, the time under observation until the event, which may be beyond any follow-up.</summary>
    public double[] Waits { get; } = new double[cohort.Starts.Length];

    /// <summary>Draws each patient's wait from a row's curve, given that they have come so far.</summary>
    /// <param name="row">The draw.</param>
    /// <param name="shocks">A unit exponential for each patient: the cumulative hazard that they will survive.</param>
    public void Simulate(int row, ReadOnlySpan<double> shocks)
    {
        reader.Read(row);
        ReadOnlySpan<double> cumulative = reader.Cumulative(0), edges = cohort.Edges, starts = cohort.Starts;
        Span<double> waits = Waits;
        Span<int> found = cells;
        levels[0] = 0;
        for (int k = 0; k < rates.Length; k++)
        {
            double gain = Cohort.Gain(cumulative[k], cumulative[k + 1]), width = edges[k + 1] - edges[k];
            (levels[k + 1], rates[k], paces[k]) = (levels[k] + gain, gain / width, width / gain);
        }
        for (int i = 0; i < waits.Length; i++)
        {
            int cell = cohort.StartCells[i];
            waits[i] = levels[cell] + rates[cell] * (starts[i] - edges[cell]) + shocks[i];
        }
        Search(waits, found, levels);
        for (int i = 0; i < waits.Length; i++)
            waits[i] = edges[found[i]] + (waits[i] - levels[found[i]]) * paces[found[i]] - starts[i];
    }

    /// <summary>The events seen within a follow-up, and the time at risk, when each patient would leave after a stay of their own.</summary>
    public void Summarise(double followUp, ReadOnlySpan<double> stays, out double events, out double atRisk)
    {
        ReadOnlySpan<Lanes> waits = Simd.ReadLanes(Waits), delays = Simd.ReadLanes(cohort.Delays)[..waits.Length], limits = Simd.ReadLanes(stays)[..waits.Length];
        Lanes count = Lanes.Zero, time = Lanes.Zero;
        for (int i = 0; i < waits.Length; i++)
        {
            Lanes window = Simd.Min(Simd.Max(Simd.All(followUp) - delays[i], Lanes.Zero), limits[i]);
            count += Simd.All(1) & Vector256.LessThan(waits[i], window) & Vector256.GreaterThan(window, Lanes.Zero);
            time += Simd.Min(waits[i], window);
        }
        (events, atRisk) = (Vector256.Sum(count), Vector256.Sum(time));
    }

    /// <summary>The deaths in each cell within a follow-up, and then the time at risk in each.</summary>
    public void Tally(double followUp, ReadOnlySpan<double> stays, Span<double> tally)
    {
        int count = cohort.Cells;
        ReadOnlySpan<double> edges = cohort.Edges, starts = cohort.Starts;
        Span<double> deaths = tally[..count], exposure = tally.Slice(count, count);
        Span<int> leaving = stackalloc int[count];
        tally[..(2 * count)].Clear();
        double lastEnd = double.NaN;
        for (int i = 0, lastCell = 0; i < starts.Length; i++)
        {
            double window = Math.Min(followUp - cohort.Delays[i], stays[i]);
            if (window <= 0)
                continue;
            bool dies = Waits[i] < window;
            double end = starts[i] + (dies ? Waits[i] : window);
            // Patients who stand together end together, which spares the search.
            if (!dies && end != lastEnd)
                (lastEnd, lastCell) = (end, cohort.CellOf(end));
            int cell = dies ? Math.Min(cells[i], count - 1) : lastCell, first = cohort.StartCells[i];
            deaths[cell] += dies ? 1 : 0;
            exposure[cell] += end - edges[cell];
            exposure[first] -= starts[i] - edges[first];
            leaving[cell]++;
            leaving[first]--;
        }
        for (int k = count - 1, passing = 0; k >= 0; passing += leaving[k--])
            exposure[k] += passing * (edges[k + 1] - edges[k]);
    }

    // Binary search without branches, four patients at a time so that their loads overlap.
    private static void Search(ReadOnlySpan<double> targets, Span<int> found, double[] levels)
    {
        // Doubles of one sign are ordered as their bits are.
        ReadOnlySpan<long> bits = MemoryMarshal.Cast<double, long>(targets);
        ref long table = ref Unsafe.As<double, long>(ref levels[0]);
        for (int i = 0; i < bits.Length; i += Simd.Width)
        {
            long a = 0, b = 0, c = 0, d = 0, first = bits[i], second = bits[i + 1], third = bits[i + 2], fourth = bits[i + 3];
            for (long step = levels.Length >> 1; step > 0; step >>= 1)
            {
                a += step & ((Unsafe.Add(ref table, (nint)(a + step)) - first) >> 63);
                b += step & ((Unsafe.Add(ref table, (nint)(b + step)) - second) >> 63);
                c += step & ((Unsafe.Add(ref table, (nint)(c + step)) - third) >> 63);
                d += step & ((Unsafe.Add(ref table, (nint)(d + step)) - fourth) >> 63);
            }
            (found[i], found[i + 1], found[i + 2], found[i + 3]) = ((int)a, (int)b, (int)c, (int)d);
        }
    }
}
