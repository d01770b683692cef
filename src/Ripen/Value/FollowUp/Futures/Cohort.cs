using System.Runtime.CompilerServices;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Value.Futures;

/// <summary>
/// The patients of one arm who will be observed for one endpoint, and the short cells of time that cover their futures. Within a cell a drawn
/// curve's hazard is taken at its average, so every model simulates alike, and the deaths and exposure by cell are all that new data can say.
/// </summary>
internal sealed class Cohort
{
    // A cell in which the cumulative hazard gains this much leaves nobody alive.
    private const double MostGain = 500;
    private const double LeastGain = 1e-14;

    // Past this cumulative hazard, differences have lost their digits, and nobody is alive.
    private const double MostCumulative = 1e12;

    /// <param name="block">The draws of this arm's curve.</param>
    /// <param name="starts">Each patient's time so far.</param>
    /// <param name="delays">How long from now each comes under observation; infinite for one who never does.</param>
    /// <param name="followUps">The lengths of further follow-up, rising.</param>
    public Cohort(DrawBlock block, double[] starts, double[] delays, double[] followUps)
    {
        FollowUps = followUps;
        double[] observed = [.. starts.Where((_, i) => double.IsFinite(delays[i])).DefaultIfEmpty(0)];
        Edges = EdgesFor(observed, followUps, block.Breaks);
        // Padding patients never arrive.
        int padding = -starts.Length & (Singles.Width - 1);
        Starts = [.. starts.Select((start, i) => double.IsFinite(delays[i]) ? start : Edges[0]), .. Enumerable.Repeat(Edges[0], padding)];
        Delays = [.. delays, .. Enumerable.Repeat(double.PositiveInfinity, padding)];
        StartCells = Array.ConvertAll(Starts, CellOf);
        StartsTogether = observed.Max() == Edges[0];
        Readers = block.Readers(Edges);
    }

    public double[] FollowUps { get; }

    public double[] Edges { get; }

    public int Cells => Edges.Length - 1;

    /// <summary>Padded to whole vectors, as is <see cref="Delays"/>.</summary>
    public double[] Starts { get; }

    public double[] Delays { get; }

    public int[] StartCells { get; }

    /// <summary>Whether every patient starts at the first edge.</summary>
    public bool StartsTogether { get; }

    /// <summary>Readers of the drawn cumulative hazard at the edges.</summary>
    public Func<CurveReader> Readers { get; }

    /// <summary>What the cumulative hazard gains between two edges, kept above zero and below overflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Gain(double from, double to) => to - from is var gain && gain < MostGain && from < MostCumulative ? (gain > LeastGain ? gain : LeastGain) : MostGain;

    /// <inheritdoc cref="Gain(double, double)"/>
    public static Expr Gain(Expr from, Expr to) =>
        Expr.WherePositive(MostCumulative - from, Expr.Max(Expr.Min(to - from, MostGain), LeastGain), MostGain);

    /// <summary>The cell that holds a time; one on an edge belongs to the earlier cell.</summary>
    public int CellOf(double time) => Math.Clamp(Sorting.CountBelow(Edges, time) - 1, 0, Cells - 1);

    // Where most patients stand at one time, the ends of their follow-ups are edges, which makes the counts of events exact.
    // The widest cell on a square-root scale is then halved until there are enough.
    private static double[] EdgesFor(double[] starts, double[] followUps, IEnumerable<double> breaks)
    {
        double[] sorted = Sorting.Sorted(starts);
        double low = sorted[0], high = sorted[^1] + followUps[^1], middle = sorted[sorted.Length / 2];
        bool together = low == sorted[^1];
        double[] edges = Sorting.Distinct([low, high, middle, .. followUps.Select(time => middle + time), .. breaks.Where(time => time > low && time < high)]);
        for (int wanted = Math.Max(together && low > 0 ? 32 : 64, edges.Length + 12); edges.Length < wanted;)
        {
            int widest = 0;
            for (int i = 1; i < edges.Length - 1; i++)
                widest = Root(i + 1) - Root(i) > Root(widest + 1) - Root(widest) ? i : widest;
            double root = (Root(widest) + Root(widest + 1)) / 2;
            edges = [.. edges.AsSpan(0, widest + 1), root * root + 0.9 * low, .. edges.AsSpan(widest + 1)];
        }
        return edges;

        double Root(int edge) => Math.Sqrt(edges[edge] - 0.9 * low);
    }
}
