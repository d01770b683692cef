using Ripen.Analyses.Reports;
using Ripen.Economics;
using Ripen.Numerics;

namespace Ripen.Analyses.Running;

/// <summary>The charts of a decision with costs and effects.</summary>
internal static class DecisionCharts
{
    private const int MostPoints = 2000;

    public static Chart Plane(Outcomes outcomes, double wtp, string unit)
    {
        double[][] costs = Outcomes.MinusFirst(outcomes.Costs!), effects = Outcomes.MinusFirst(outcomes.Effects);
        int[] rows = SomeRows(outcomes.Draws, MostPoints / costs.Length);
        List<Series> series = [.. costs.Select((cost, d) => new Series($"{outcomes.Options[d + 1]} minus {outcomes.Options[0]}", SeriesKind.Points,
            [.. rows.Select(row => effects[d][row])], [.. rows.Select(row => cost[row])]) { Colour = d + 1 })];
        (double Low, double High) across = Span(series.SelectMany(points => points.X)), up = Span(series.SelectMany(points => points.Y));
        double[] ends = wtp > 0 ? [Math.Max(across.Low, up.Low / wtp), Math.Min(across.High, up.High / wtp)] : [across.Low, across.High];
        series.Add(new($"{Words.Number(wtp)} a {unit}", SeriesKind.Line, ends, [wtp * ends[0], wtp * ends[1]]) { Colour = Series.Neutral, Dashed = true });
        return new("cost-effectiveness-plane", "Cost-effectiveness plane", $"Incremental effect ({DecisionSummary.Plural(unit)})", "Incremental cost", series)
        {
            Caption = $"Each point is one of {Words.Number(rows.Length)} draws shown. Below the dashed line an option has more net benefit than {outcomes.Options[0]}.",
            XRange = across,
            YRange = up,
            Markers = [new(null, X: 0), new(null, Y: 0), .. costs.Select((cost, d) =>
                new Marker(costs.Length == 1 ? "Mean" : outcomes.Options[d + 1], Statistics.Mean(effects[d]), Statistics.Mean(cost)))],
        };
    }

    public static Chart Acceptability(Outcomes outcomes, double[] thresholds, string unit)
    {
        double[] grid = ThresholdGrid(outcomes, thresholds, 80);
        Decision[] decisions = [.. grid.Select(outcomes.Decide)];
        List<Series> series = [.. outcomes.Options.Select((option, d) =>
            new Series(option, SeriesKind.Line, grid, [.. decisions.Select(decision => decision.ProbabilityBest[d])]) { Colour = d })];
        series.Add(new("Frontier", SeriesKind.Line, grid, [.. decisions.Select(decision => decision.ProbabilityBest[decision.Best])]) { Colour = Series.Neutral, Dashed = true });
        return new("acceptability", "Cost-effectiveness acceptability", ThresholdLabel(unit), "Probability of being the best option", series)
        {
            Caption = "The frontier follows the option with the greatest expected net benefit, which is not always the one most likely to be best.",
            YRange = (0, 1),
            Markers = [new("Threshold", X: thresholds[0])],
        };
    }

    public static string ThresholdLabel(string unit) => $"Willingness to pay for a {unit}";

    /// <summary>Thresholds from 0 to twice the greatest given, with one on each side of every ICER, where the best option changes.</summary>
    public static double[] ThresholdGrid(Outcomes outcomes, double[] thresholds, int steps)
    {
        double[] icers = [.. outcomes.Increments.Select(row => row.Icer).Where(double.IsFinite)];
        double top = 2 * (thresholds.Max() > 0 ? thresholds.Max() : icers.Append(1).Max());
        return Sorting.Distinct([.. Enumerable.Range(0, steps + 1).Select(step => top * step / steps), .. thresholds,
            .. icers.Where(icer => icer < top).SelectMany(icer => new[] { icer * (1 - 1e-6), icer * (1 + 1e-6) })]);
    }

    /// <summary>Rows spread evenly through the draws, few enough to plot.</summary>
    public static int[] SomeRows(int draws, int most = MostPoints)
    {
        int count = Math.Min(draws, most);
        return [.. Enumerable.Range(0, count).Select(i => (int)((long)i * draws / count))];
    }

    // A range that holds the values and the origin, with a margin.
    private static (double Low, double High) Span(IEnumerable<double> values)
    {
        double[] all = [0, .. values];
        double low = all.Min(), high = all.Max(), margin = high > low ? 0.05 * (high - low) : 1;
        return (low - margin, high + margin);
    }
}
