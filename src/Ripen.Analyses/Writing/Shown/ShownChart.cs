using Ripen.Analyses.Reports;
using Ripen.Analyses.Writing.Charts;
using Ripen.Analyses.Writing.Drawings;
using Ripen.Trials;

namespace Ripen.Analyses.Writing;

/// <summary>A chart in people's units and labels. It is laid out and painted once, however many formats hold it.</summary>
internal sealed class ShownChart
{
    private readonly Lazy<Drawing> drawing;
    private readonly Lazy<Drawing> titled;
    private readonly Lazy<byte[]> png;

    public ShownChart(Chart chart, Display show)
    {
        Chart = Converted(chart, show);
        drawing = new(() => ChartLayout.Draw(Chart));
        titled = new(() => ChartLayout.WithTitle(Drawing, Chart.Title));
        png = new(() => Painter.Png(Titled));
    }

    public Chart Chart { get; }

    /// <summary>With no title, since a document's caption gives that.</summary>
    public Drawing Drawing => drawing.Value;

    /// <summary>The same beneath its title, for a file of its own.</summary>
    public Drawing Titled => titled.Value;

    /// <summary>A picture of <see cref="Titled"/>.</summary>
    public byte[] Png => png.Value;

    private static Chart Converted(Chart chart, Display show)
    {
        // Where categories run down the side, the X label describes the series' values.
        bool isTurned = chart.Categories is not null;
        double? toYears = ToYears(chart, show);
        double across = toYears ?? show.Factor(chart.XMeasure);
        double place = isTurned ? 1 : across;
        double value = isTurned ? across : show.Factor(chart.YMeasure);
        bool inMonths = toYears is null && chart.XMeasure == Measure.Time && show.Unit == TimeUnit.Months;
        RiskRow Risk(RiskRow row)
        {
            if (place == 1 || row.CountAt is not { } count)
                return new(show.Name(row.Label), Scaled(row.Times, place), row.AtRisk);
            double[] times = Ticks.Even(0, place * (chart.XRange?.High ?? row.Times[^1]), inMonths);
            return new(show.Name(row.Label), times, Array.ConvertAll(times, time => count(time / place)));
        }

        return chart with
        {
            XLabel = show.Heading(chart.XLabel, toYears is null ? chart.XMeasure : Measure.Years),
            YLabel = show.Heading(chart.YLabel, chart.YMeasure),
            XInMonths = inMonths,
            XRange = Scaled(chart.XRange, across),
            YRange = Scaled(chart.YRange, value),
            Categories = chart.Categories?.Select(show.Name).ToList(),
            Markers = [.. chart.Markers.Select(marker => marker with { X = marker.X * across, Y = marker.Y * value })],
            AtRisk = [.. chart.AtRisk.Select(Risk)],
            Series = [.. chart.Series.Select(series => series with
            {
                Label = series.Label is null ? null : show.Name(series.Label),
                X = Scaled(series.X, place),
                TicksAt = Scaled(series.TicksAt, place),
                Y = Scaled(series.Y, value),
                Lower = series.Lower is null ? null : Scaled(series.Lower, value),
                Upper = series.Upper is null ? null : Scaled(series.Upper, value),
            })],
        };
    }

    // An axis of time that runs for decades is in years. This gives the factor; null for any other axis.
    private static double? ToYears(Chart chart, Display show)
    {
        if (chart.XMeasure != Measure.Time || show.HasChosenUnit || show.Unit is not { } unit)
            return null;
        double factor = show.Factor(Measure.Time) / unit.PerYear();
        return chart.XRange?.High * factor > Display.ManyYears ? factor : null;
    }

    private static double[] Scaled(double[] values, double factor) =>
        factor == 1 ? values : Array.ConvertAll(values, value => factor * value);

    private static (double, double)? Scaled((double Low, double High)? range, double factor) =>
        range is { } ends ? (factor * ends.Low, factor * ends.High) : null;
}
