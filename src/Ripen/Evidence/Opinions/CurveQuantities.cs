using Ripen.Curves;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Evidence;

/// <summary>
/// Summaries of a curve on fixed grids, and so smooth in its parameters, for use inside a log density.
/// </summary>
internal static class CurveQuantities
{
    // Panels of a restricted mean, in the root of time over the horizon.
    private static readonly double[] RootEdges = [0, 0.03, 0.08, 0.15, 0.25, 0.4, 0.6, 0.8, 1];

    // Panels of a mean, in the log of time over the typical time. A difference stops sooner, where its rounding would
    // start to outweigh any true area.
    private static readonly double[] DifferenceEdges = [-20, -8, -4, -2, -1, 0, 1, 2, 3, 4, 5, 7, 10, 14, 20, 24];
    private static readonly double[] MeanEdges = [.. DifferenceEdges, 34, 48, 60];

    /// <summary>
    /// ∫ S(t) dt up to the horizon, with t = horizon·u², which smooths a hazard that is infinite at 0.
    /// </summary>
    public static Expr RestrictedMean(Curve curve, double horizon)
    {
        IEnumerable<double> breaks = curve.Breaks
            .Where(time => time < horizon)
            .Select(time => Math.Sqrt(time / horizon));
        (double[] roots, double[] weights) = GaussRule.OnPanels(Sorting.Distinct([.. RootEdges, .. breaks]));
        Expr times = horizon * (Expr)roots * roots;
        Expr widths = 2 * horizon * (Expr)roots * weights;
        return curve.At(times.Values!).Survival.Dot(widths.Values!);
    }

    /// <summary>
    /// The mean, or its excess over another curve's, by quadrature over log time. Survival is subtracted before it is
    /// integrated, so curves that level off together have a finite difference. An infinite mean comes out
    /// astronomically large, where no opinion has any density.
    /// </summary>
    public static Expr Mean(Curve curve, Curve? less, double typicalTime) =>
        Area(curve, less, typicalTime, EdgesFor(less));

    /// <summary>
    /// Whether so much of that mean lies in the furthest panel that it is infinite, or as good as infinite. The curves
    /// must be constants.
    /// </summary>
    public static bool MeanRunsOff(Curve curve, Curve? less, double typicalTime)
    {
        const double NegligibleShare = 0.01;
        double furthest = Math.Abs(Area(curve, less, typicalTime, EdgesFor(less)[^2..]).Values![0]);
        double whole = Math.Abs(Mean(curve, less, typicalTime).Values![0]);
        return !(furthest < NegligibleShare * (typicalTime + whole));
    }

    /// <summary>
    /// The time at which H = log 2, by cubic Hermite interpolation of log t in log H between the two times of a grid
    /// that lie on either side. Past the grid it goes on as a line.
    /// </summary>
    public static Expr Median(Curve curve, double typicalTime)
    {
        const double Step = 0.15;
        const int FirstStep = -40;
        const int Steps = 96;
        Expr logTimes = Enumerable.Range(FirstStep, Steps).Select(i => Math.Log(typicalTime) + i * Step).ToArray();
        Hazard hazard = curve.At(Expr.Exp(logTimes).Values!);

        // Each of these is a pair, for the two sides.
        Expr excess = hazard.Cumulative - Special.Ln2;
        Expr logCumulative = Expr.Log(hazard.Cumulative.AtCrossing(excess));
        Expr logTime = logTimes.AtCrossing(excess);

        // d log t/d log H = H/(h·t), here per whole rise in log H.
        Expr rise = logCumulative.Take(1) - logCumulative.Take(0);
        Expr slopes = rise * Expr.Exp(logCumulative - hazard.Log.AtCrossing(excess) - logTime);
        Expr share = (Math.Log(Special.Ln2) - logCumulative.Take(0)) / rise;
        Expr s = Expr.Min(Expr.Max(share, 0), 1);
        Expr bend = s * (1 - s) * ((1 - s) * (slopes.Take(0) - Step) - s * (slopes.Take(1) - Step));
        return Expr.Exp(logTime.Take(0) + Step * share + bend);
    }

    private static double[] EdgesFor(Curve? less) => less is null ? MeanEdges : DifferenceEdges;

    // ∫ [S(t) − the other S(t)]·t d log t.
    private static Expr Area(Curve curve, Curve? less, double typicalTime, double[] logEdges)
    {
        IEnumerable<double> breaks = curve.Breaks.Concat(less?.Breaks ?? [])
            .Select(time => Math.Log(time / typicalTime))
            .Where(log => log > logEdges[0] && log < logEdges[^1]);
        (double[] logs, double[] weights) = GaussRule.OnPanels(Sorting.Distinct([.. logEdges, .. breaks]));
        Expr times = typicalTime * Expr.Exp(logs);
        Expr survival = curve.At(times.Values!).Survival - (less?.At(times.Values!).Survival ?? 0);
        return survival.Dot((times * weights).Values!);
    }
}
