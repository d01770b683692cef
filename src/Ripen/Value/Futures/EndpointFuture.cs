using System.Numerics;
using System.Runtime.CompilerServices;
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
    private readonly double[] targets = new double[cohort.Starts.Length];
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
        Span<double> level = levels, pace = paces;
        level[0] = 0;
        for (int k = 0; k < edges.Length - 1; k++)
        {
            double gain = Cohort.Gain(cumulative[k], cumulative[k + 1]);
            (level[k + 1], pace[k]) = (level[k] + gain, (edges[k + 1] - edges[k]) / gain);
        }
        if (!cohort.StartsTogether)
        {
            ReadOnlySpan<int> first = cohort.StartCells;
            for (int i = 0; i < starts.Length; i++)
                targets[i] = level[first[i]] + (starts[i] - edges[first[i]]) / pace[first[i]] + shocks[i];
            shocks = targets;
        }
        Invert(shocks[..starts.Length]);
    }

    /// <summary>The events seen within a follow-up, and the time at risk, when each patient would leave after a stay of their own.</summary>
    public void Summarise(double followUp, ReadOnlySpan<double> stays, out double events, out double atRisk)
    {
        ReadOnlySpan<Lanes> waits = Simd.ReadLanes(Waits), delays = Simd.ReadLanes(cohort.Delays)[..waits.Length], limits = Simd.ReadLanes(stays)[..waits.Length];
        Lanes end = Simd.All(followUp), time = Lanes.Zero;
        Vector256<long> count = Vector256<long>.Zero;
        for (int i = 0; i < waits.Length; i++)
        {
            Lanes window = Window(end, delays[i], limits[i]);
            count -= Vector256.LessThan(waits[i], window).AsInt64();
            time += Simd.Min(waits[i], window);
        }
        (events, atRisk) = (Vector256.Sum(count), Vector256.Sum(time));
    }

    /// <summary>When those events come: the sum of the square roots of their times since randomisation.</summary>
    public double Timing(double followUp, ReadOnlySpan<double> stays)
    {
        ReadOnlySpan<Lanes> waits = Simd.ReadLanes(Waits), delays = Simd.ReadLanes(cohort.Delays), limits = Simd.ReadLanes(stays), starts = Simd.ReadLanes(cohort.Starts);
        Lanes sum = Lanes.Zero;
        for (int i = 0; i < waits.Length; i++)
            sum += Vector256.Sqrt(starts[i] + waits[i]) & Vector256.LessThan(waits[i], Window(Simd.All(followUp), delays[i], limits[i]));
        return Vector256.Sum(sum);
    }

    /// <summary>The deaths in each cell within a follow-up, and then the time at risk in each.</summary>
    public void Tally(double followUp, ReadOnlySpan<double> stays, Span<double> tally)
    {
        int count = cohort.Cells;
        ReadOnlySpan<double> edges = cohort.Edges, starts = cohort.Starts, delays = cohort.Delays, waits = Waits;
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
    private static Lanes Window(Lanes followUp, Lanes delays, Lanes stays) => Simd.Min(Simd.Max(followUp - delays, Lanes.Zero), stays);

    // Finds when the cumulative hazard reaches each target: a binary search without branches, four patients at a time so that their loads overlap.
    private void Invert(ReadOnlySpan<double> goals)
    {
        ref double level = ref levels[0], pace = ref paces[0], edge = ref cohort.Edges[0];
        ReadOnlySpan<Lanes> wanted = Simd.ReadLanes(goals), starts = Simd.ReadLanes(cohort.Starts)[..wanted.Length];
        Span<Lanes> waits = Simd.AsLanes(Waits)[..wanted.Length];
        ref Vector128<int> found = ref Unsafe.As<int, Vector128<int>>(ref cells[0]);
        nint half = levels.Length >> 1;
        for (int i = 0; i < wanted.Length; i++)
        {
            // Doubles of one sign are ordered as their bits are.
            ref long table = ref Unsafe.As<double, long>(ref level), bits = ref Unsafe.As<Lanes, long>(ref Unsafe.AsRef(in wanted[i]));
            nint a = 0, b = 0, c = 0, d = 0;
            for (nint step = half; step > 0; step >>= 1)
            {
                ref long ahead = ref Unsafe.Add(ref table, step);
                a += step & (nint)((Unsafe.Add(ref ahead, a) - bits) >> 63);
                b += step & (nint)((Unsafe.Add(ref ahead, b) - Unsafe.Add(ref bits, 1)) >> 63);
                c += step & (nint)((Unsafe.Add(ref ahead, c) - Unsafe.Add(ref bits, 2)) >> 63);
                d += step & (nint)((Unsafe.Add(ref ahead, d) - Unsafe.Add(ref bits, 3)) >> 63);
            }
            Unsafe.Add(ref found, i) = Vector128.Create((int)a, (int)b, (int)c, (int)d);
            waits[i] = Simd.Max(Simd.MulAdd(wanted[i] - Pick(ref level, a, b, c, d), Pick(ref pace, a, b, c, d), Pick(ref edge, a, b, c, d) - starts[i]), Lanes.Zero);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Pick(ref double table, nint a, nint b, nint c, nint d) =>
        Vector256.Create(Unsafe.Add(ref table, a), Unsafe.Add(ref table, b), Unsafe.Add(ref table, c), Unsafe.Add(ref table, d));
}
