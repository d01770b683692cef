using Ripen.Curves;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Evidence;

/// <summary>Summaries of a curve on fixed grids, and so smooth in its parameters, for use inside a log density.</summary>
internal static class CurveQuantities
{
    private const double MedianStep = 0.15;

    // Logs of multiples of the typical time. A difference stops sooner, where its rounding would start to outweigh any true area.
    private static readonly double[] DifferenceEdges = [-20, -8, -4, -2, -1, 0, 1, 2, 3, 4, 5, 7, 10, 14, 20, 24];
    private static readonly double[] MeanEdges = [.. DifferenceEdges, 34, 48, 60];

    public static Expr RestrictedMean(Curve curve, double horizon)
    {
        double[] edges = Sorting.Distinct([0, 0.03, 0.08, 0.15, 0.25, 0.4, 0.6, 0.8, 1, .. curve.Breaks.Where(time => time < horizon).Select(time => Math.Sqrt(time / horizon))]);
        (double[] roots, double[] weights) = GaussRule.OnPanels(edges);
        Expr times = horizon * (Expr)roots * roots;
        return curve.At(times.Values!).Survival.Dot((2 * horizon * (Expr)roots * weights).Values!);
    }

    /// <summary>
    /// The mean, or its excess over another curve's, by quadrature over log time. Survival is subtracted before it is integrated, so curves
    /// that level off together have a finite difference. An infinite mean comes out astronomically large, where no opinion has any density.
    /// </summary>
    public static Expr Mean(Curve curve, Curve? less, double typicalTime) => Area(curve, less, typicalTime, less is null ? MeanEdges : DifferenceEdges);

    /// <summary>Whether so much of that mean lies in the furthest panel that it is infinite, or as good as infinite. The curves must be constants.</summary>
    public static bool MeanRunsOff(Curve curve, Curve? less, double typicalTime) =>
        !(Math.Abs(Area(curve, less, typicalTime, (less is null ? MeanEdges : DifferenceEdges)[^2..]).Values![0]) < 0.01 * (typicalTime + Math.Abs(Mean(curve, less, typicalTime).Values![0])));

    /// <summary>The median, by cubic Hermite interpolation of log time in the log cumulative hazard, continued as a line past the grid.</summary>
    public static Expr Median(Curve curve, double typicalTime)
    {
        Expr logTimes = Enumerable.Range(-40, 96).Select(i => Math.Log(typicalTime) + i * MedianStep).ToArray();
        Hazard hazard = curve.At(Expr.Exp(logTimes).Values!);
        Expr key = hazard.Cumulative - Special.Ln2, level = Expr.Log(hazard.Cumulative.AtCrossing(key));
        Expr x = logTimes.AtCrossing(key), rise = level.Take(1) - level.Take(0);
        Expr slopes = rise * Expr.Exp(level - hazard.Log.AtCrossing(key) - x);
        Expr place = (Math.Log(Special.Ln2) - level.Take(0)) / rise, s = Expr.Min(Expr.Max(place, 0), 1);
        Expr bend = s * (1 - s) * ((1 - s) * (slopes.Take(0) - MedianStep) - s * (slopes.Take(1) - MedianStep));
        return Expr.Exp(x.Take(0) + MedianStep * place + bend);
    }

    private static Expr Area(Curve curve, Curve? less, double typicalTime, double[] logEdges)
    {
        IEnumerable<double> breaks = curve.Breaks.Concat(less?.Breaks ?? []).Select(time => Math.Log(time / typicalTime)).Where(log => log > logEdges[0] && log < logEdges[^1]);
        (double[] logs, double[] weights) = GaussRule.OnPanels(Sorting.Distinct([.. logEdges, .. breaks]));
        Expr times = typicalTime * Expr.Exp(logs);
        return (curve.At(times.Values!).Survival - (less?.At(times.Values!).Survival ?? 0)).Dot((times * weights).Values!);
    }
}
