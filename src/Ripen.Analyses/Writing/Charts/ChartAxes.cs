using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Writing.Charts;

/// <summary>Chooses a chart's two axes from what it draws.</summary>
internal static class ChartAxes
{
    /// <summary>The horizontal and the vertical axis.</summary>
    /// <param name="chart">The chart.</param>
    /// <param name="markers">Its markers, as they will be drawn.</param>
    /// <param name="barReach">How far a bar reaches on each side of its x.</param>
    public static (Axis Across, Axis Up) Of(Chart chart, IReadOnlyList<Marker> markers, double barReach)
    {
        IEnumerable<double> markedAcross = markers.Select(marker => marker.X ?? double.NaN);
        if (chart.Categories is { Count: int count })
        {
            IEnumerable<double> values = Values(chart, _ => true).Concat(markedAcross);
            double[] places = [.. Enumerable.Range(0, count).Select(place => (double)place)];
            var categories = new Axis(Math.Max(count, 1) - 0.4, -0.6, false, places);
            return (Axis.Over(values, chart.XRange, chart.LogX, padded: true, chart.XInMonths), categories);
        }

        double[] xs = [.. chart.Series.SelectMany(series => Places(series, barReach))];
        bool hasPoints = chart.Series.Any(series => series.Kind == SeriesKind.Points);
        var across = Axis.Over(xs.Concat(markedAcross), chart.XRange, chart.LogX, hasPoints, chart.XInMonths);
        bool countsWholeNumbers = barReach >= 0.5 && xs.All(x => double.IsInteger(2 * x));
        if (chart.AtRisk is [RiskRow row, ..])
            across = across with { Ticks = [.. row.Times.Where(across.Holds)] };
        else if (countsWholeNumbers)
            across = across with { Ticks = [.. across.Ticks.Where(double.IsInteger)] };

        IEnumerable<double> markedUp = markers.Select(marker => marker.Y ?? double.NaN);
        IEnumerable<double> heights = Values(chart, across.Holds).Concat(markedUp);
        return (across, Axis.Over(heights, chart.YRange, chart.LogY, padded: true, inMonths: false));
    }

    private static IEnumerable<double> Places(Series series, double barReach) =>
        series.Kind == SeriesKind.Bars ? series.X.SelectMany(x => new[] { x - barReach, x + barReach }) : series.X;

    private static IEnumerable<double> Values(Chart chart, Func<double, bool> isInView)
    {
        foreach (Series series in chart.Series)
        {
            if (series.Kind == SeriesKind.Bars || (series.Kind == SeriesKind.Area && series.Lower is null))
                yield return 0;
            for (int i = 0; i < series.X.Length; i++)
            {
                if (!isInView(series.X[i]))
                    continue;
                yield return series.Y[i];
                yield return series.Lower?[i] ?? double.NaN;
                yield return series.Upper?[i] ?? double.NaN;
            }
        }
    }
}
