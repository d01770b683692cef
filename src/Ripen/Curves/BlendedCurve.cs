using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Curves;

/// <summary>
/// A curve whose hazard at each time is a blend of two curves' hazards. Its integral has no closed form, so the two cumulative hazards
/// are blended over short fixed cells; that is exact wherever the blend is one of the two, and of second order elsewhere.
/// </summary>
/// <param name="first">One curve.</param>
/// <param name="second">The other.</param>
/// <param name="edges">The cells' rising edges, from 0; the last cell has no end.</param>
internal abstract class BlendedCurve(Curve first, Curve second, double[] edges) : Curve
{
    public IReadOnlyList<double> Edges => edges;

    public override IEnumerable<double> Breaks => first.Breaks.Concat(second.Breaks);

    public override Hazard At(double[] times)
    {
        var cells = new int[times.Length];
        for (int i = 0; i < times.Length; i++)
            cells[i] = Sorting.CountBelow(edges, times[i]) - 1;
        int whole = Math.Max(1, cells.Max());
        double[] used = edges[..(whole + 1)];
        Hazard a = first.At(times), b = second.At(times);
        Expr edgeA = first.CumulativeAt(used), edgeB = second.CumulativeAt(used);
        Expr wholeCells = Gain(Steps(edgeA), Steps(edgeB), ((Expr)used[1..] + used[..^1]) / 2);
        Expr lastCell = Gain(a.Cumulative - edgeA.Take(cells), b.Cumulative - edgeB.Take(cells), (((Expr)used).Take(cells) + times) / 2);
        return new(Blend(a.Log, b.Log, times), wholeCells.RunningSum().Take(cells) + lastCell);

        Expr Steps(Expr cumulative) => cumulative.Slice(1, whole) - cumulative.Slice(0, whole);
    }

    /// <summary>The log hazard, from the two curves' at these times.</summary>
    protected abstract Expr Blend(Expr logFirst, Expr logSecond, Expr times);

    private static Expr LogOf(Expr gain) => Expr.Log(Expr.Max(Expr.Min(gain, Hazard.Ceiling), 1 / Hazard.Ceiling));

    private Expr Gain(Expr ofFirst, Expr ofSecond, Expr middles) => Expr.Exp(Blend(LogOf(ofFirst), LogOf(ofSecond), middles));
}
