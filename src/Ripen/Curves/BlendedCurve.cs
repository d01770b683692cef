using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Curves;

/// <summary>
/// A curve whose hazard at each time is a blend of two curves' hazards. Its integral has no closed form, so what the
/// two cumulative hazards gain is blended over short fixed cells. That is exact wherever the blend is one of the two,
/// and of second order elsewhere.
/// </summary>
/// <param name="first">One curve.</param>
/// <param name="second">The other.</param>
/// <param name="edges">The cells' rising edges, from 0; the last cell has no end.</param>
internal abstract class BlendedCurve(Curve first, Curve second, double[] edges) : Curve
{
    public IReadOnlyList<double> Edges => edges;

    public override IEnumerable<double> Breaks => first.Breaks.Concat(second.Breaks);

    // H(t) = the gains of the whole cells before t + the gain from the last edge to t.
    public override Hazard At(double[] times)
    {
        var cells = new int[times.Length];
        for (int i = 0; i < times.Length; i++)
            cells[i] = Sorting.CountBelow(edges, times[i]) - 1;
        int wholeCells = Math.Max(1, cells.Max());
        double[] used = edges[..(wholeCells + 1)];

        Expr firstAtEdges = first.CumulativeAt(used);
        Expr secondAtEdges = second.CumulativeAt(used);
        Expr ofWholeCells = Gain(Steps(firstAtEdges), Steps(secondAtEdges), used[..^1], used[1..]);

        Hazard firstAtTimes = first.At(times);
        Hazard secondAtTimes = second.At(times);
        Expr firstSinceEdge = Bounded(firstAtTimes.Cumulative - firstAtEdges.Take(cells));
        Expr secondSinceEdge = Bounded(secondAtTimes.Cumulative - secondAtEdges.Take(cells));
        Expr sinceEdge = Gain(firstSinceEdge, secondSinceEdge, ((Expr)used).Take(cells), times);

        Expr cumulative = ofWholeCells.RunningSum().Take(cells) + sinceEdge;
        return new(LogHazard(firstAtTimes.Log, secondAtTimes.Log, times), cumulative);

        Expr Steps(Expr atEdges) => Bounded(atEdges.Slice(1, wholeCells) - atEdges.Slice(0, wholeCells));
    }

    /// <summary>The log hazard, from the two curves' at these times.</summary>
    protected abstract Expr LogHazard(Expr logFirst, Expr logSecond, Expr times);

    /// <summary>What the cumulative hazard gains in each of some cells, from what the two curves' gain.</summary>
    protected abstract Expr Gain(Expr ofFirst, Expr ofSecond, Expr starts, Expr ends);

    // Keeps a gain's log finite.
    private static Expr Bounded(Expr gain) => Expr.Max(Expr.Min(gain, Hazard.Ceiling), 1 / Hazard.Ceiling);
}
