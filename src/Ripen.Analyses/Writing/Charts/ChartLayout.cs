using Ripen.Analyses.Reports;
using Ripen.Analyses.Writing.Drawings;

namespace Ripen.Analyses.Writing.Charts;

/// <summary>Lays a chart out from top to bottom: title, legend, plot, numbers at risk. The legend stands outside the plot, so it hides nothing.</summary>
internal sealed class ChartLayout
{
    public const double Width = 660;

    private const double Edge = 10;
    private const double RightMargin = 26;
    private const double PlotHeight = 290;
    private const double KeyWidth = 22;
    private static readonly Font TitleFont = new(15, Bold: true);
    private static readonly Font AxisFont = new(12.5);
    private static readonly Font SmallFont = new(11.5);

    private readonly Chart chart;
    private readonly List<StyledSeries> series;
    private readonly List<Shape> shapes = [];
    private double top = Edge;

    private ChartLayout(Chart chart) => (this.chart, series) = (chart, StyledSeries.Of(chart));

    private IEnumerable<Marker> Markers => chart.Categories is null ? chart.Markers : chart.Markers.Select(marker => new Marker(marker.Label, marker.Y ?? marker.X));

    /// <summary>Draws the chart; a document leaves the title out, because its caption gives it.</summary>
    public static Drawing Draw(Chart chart, bool titled)
    {
        var layout = new ChartLayout(chart);
        foreach (string line in titled ? TitleFont.Wrap(chart.Title, Width - 2 * Edge) : [])
            layout.Line(line, Edge, TitleFont, Anchor.Start);
        layout.top += titled ? 6 : 0;
        layout.Plot();
        return new(Width, Math.Ceiling(layout.top + Edge), layout.shapes);
    }

    private void Plot()
    {
        (Axis across, Axis up) = Axes();
        string[] upTexts = chart.Categories is { } names ? [.. names.Select(name => SmallFont.Fit(name, 220))] : [.. up.Ticks.Select(up.Text)];
        double height = chart.Categories is null ? PlotHeight : Math.Max(110, upTexts.Length * Math.Max(22, 11 * Slotted().Count + 8));
        List<string> upTitle = chart.Categories is null && chart.YLabel.Length > 0 ? AxisFont.Wrap(chart.YLabel, height) : [];
        double tickWidth = upTexts.Select(SmallFont.Width).DefaultIfEmpty().Max();
        double riskWidth = chart.AtRisk.Select(row => SmallFont.Width(RiskLabel(row)) + 38).DefaultIfEmpty().Max();
        double left = Math.Ceiling(Edge + Math.Max(upTitle.Count * AxisFont.LineHeight + tickWidth + 14, riskWidth));

        Legend(left);
        var frame = new Frame(new(left, Math.Ceiling(top + 6), Width - left - RightMargin, height), across, up, chart.Categories is not null);
        for (int i = 0; i < upTitle.Count; i++)
        {
            var at = new Point(left - tickWidth - 18 - (upTitle.Count - 1 - i) * AxisFont.LineHeight, frame.Box.Top + height / 2);
            shapes.Add(new Label(upTitle[i], at, AxisFont, Ink.Text, Anchor.Middle, Upright: true));
        }
        Rules(frame, upTexts);
        Data(frame);

        top = frame.Box.Bottom + 25;
        foreach (string line in AxisFont.Wrap(chart.XLabel, frame.Box.Width))
            Line(line, left + frame.Box.Width / 2, AxisFont, Anchor.Middle);
        RiskTable(frame);
    }

    private (Axis Across, Axis Up) Axes()
    {
        IEnumerable<double> Values(Func<double, bool> inView) => chart.Series.SelectMany(each => new[] { each.Y, each.Lower ?? [], each.Upper ?? [] }
            .SelectMany(values => values.Where((_, i) => inView(each.X[i]))).Concat(each.Kind == SeriesKind.Bars ? [0] : []));

        if (chart.Categories is { Count: var count })
        {
            var values = Axis.Over(Values(_ => true).Concat(Markers.Select(marker => marker.X ?? double.NaN)), chart.XRange, chart.LogX, padded: true, inMonths: false);
            return (values, new(Math.Max(count, 1) - 0.4, -0.6, false, [.. Enumerable.Range(0, count).Select(place => (double)place)]));
        }

        double reach = Slotted().Count > 0 ? Spacing() / 2 : 0;
        IEnumerable<double> places = chart.Series.SelectMany(each => each.X.SelectMany(x => each.Kind == SeriesKind.Bars ? [x - reach, x + reach] : new[] { x }));
        var across = Axis.Over(places.Concat(Markers.Select(marker => marker.X ?? double.NaN)), chart.XRange, chart.LogX,
            padded: series.Exists(each => each.Series.Kind == SeriesKind.Points), chart.XLabel.EndsWith("months)", StringComparison.OrdinalIgnoreCase));
        if (chart.AtRisk is [var row, ..])
            across = across with { Ticks = [.. row.Times.Where(time => across.Share(time) is >= 0 and <= 1)] };
        else if (reach >= 0.5 && places.All(x => double.IsInteger(2 * x)))
            across = across with { Ticks = [.. across.Ticks.Where(double.IsInteger)] };
        IEnumerable<double> heights = Values(x => across.Share(x) is >= 0 and <= 1).Concat(Markers.Select(marker => marker.Y ?? double.NaN));
        return (across, Axis.Over(heights, chart.YRange, chart.LogY, padded: true, inMonths: false));
    }

    // The series that stand side by side at one place.
    private List<StyledSeries> Slotted() => series.FindAll(each => each.Series.Kind == SeriesKind.Bars || (chart.Categories is not null && !each.IsLine));

    private double Spacing()
    {
        double[] places = [.. Slotted().SelectMany(each => each.Series.X).Where(double.IsFinite).Distinct().Order()];
        return chart.Categories is not null || places.Length < 2 ? 1 : places.Zip(places[1..], (a, b) => b - a).Min();
    }

    private void Legend(double left)
    {
        double x = left;
        foreach (StyledSeries each in series.Where(each => each.Series.Label is not null).DistinctBy(each => each.Series.Label))
        {
            string text = SmallFont.Fit(each.Series.Label!, Width - Edge - left - KeyWidth - 6);
            double width = KeyWidth + 6 + SmallFont.Width(text);
            if (x > left && x + width > Width - Edge)
                (x, top) = (left, top + SmallFont.LineHeight + 2);
            shapes.AddRange(each.Key(new(x, top + 2.5, KeyWidth, 10)));
            shapes.Add(new Label(text, new(x + KeyWidth + 6, top + SmallFont.Size), SmallFont, Ink.Text));
            x += width + 16;
        }
        if (x > left)
            top += SmallFont.LineHeight + 4;
    }

    private void Rules(Frame frame, string[] upTexts)
    {
        Box box = frame.Box;
        foreach ((double tick, string text) in frame.Up.Ticks.Zip(upTexts))
        {
            double y = frame.Top(tick);
            if (!frame.IsTurned)
                shapes.Add(new Stroke([new(box.Left, y), new(box.Right, y)], tick == 0 ? Ink.Quiet with { Opacity = 0.6 } : Ink.Rule, 0.8));
            shapes.Add(new Stroke([new(box.Left - 4, y), new(box.Left, y)], Ink.Quiet, 1));
            shapes.Add(new Label(text, new(box.Left - 7, y + 4), SmallFont, Ink.Text, Anchor.End));
        }
        foreach (double tick in frame.Across.Ticks)
        {
            double x = frame.Left(tick);
            if (frame.IsTurned || tick == 0)
                shapes.Add(new Stroke([new(x, box.Top), new(x, box.Bottom)], tick == 0 ? Ink.Quiet with { Opacity = 0.6 } : Ink.Rule, 0.8));
            shapes.Add(new Stroke([new(x, box.Bottom), new(x, box.Bottom + 4)], Ink.Quiet, 1));
            shapes.Add(new Label(frame.Across.Text(tick), new(x, box.Bottom + 17), SmallFont, Ink.Text, Anchor.Middle));
        }
        shapes.Add(new Stroke([new(box.Left, box.Top), new(box.Left, box.Bottom), new(box.Right, box.Bottom)], Ink.Quiet, 1));
    }

    private void Data(Frame frame)
    {
        List<StyledSeries> slotted = Slotted();
        double slot = Spacing() * (slotted.Exists(each => each.Series.X.Length > 15) && !frame.IsTurned ? 1 : 0.8) / Math.Max(slotted.Count, 1);
        List<Shape> marks =
        [
            .. series.SelectMany(each => each.Marks(frame, slotted.IndexOf(each) is >= 0 and int place ? slot * (place - (slotted.Count - 1) / 2.0) : 0, slot)),
        ];
        shapes.Add(new Clipped(frame.Box.Grown(1), [.. series.SelectMany(each => each.Band(frame)), .. marks]));
        shapes.AddRange(MarkerShapes.Of(Markers, frame, marks));
    }

    private void RiskTable(Frame frame)
    {
        if (chart.AtRisk.Count > 0)
            Line("Number at risk", Edge, SmallFont with { Bold = true }, Anchor.Start);
        foreach (RiskRow row in chart.AtRisk)
        {
            if (series.Find(each => each.Series.Label == row.Label) is { } drawn)
                shapes.Add(new Area(new Box(Edge, top + 3.5, 8, 8).Corners, drawn.Ink));
            foreach ((double time, int count) in row.Times.Zip(row.AtRisk).Where(cell => frame.Across.Share(cell.First) is >= 0 and <= 1))
                shapes.Add(new Label(Words.Number(count), new(frame.Left(time), top + SmallFont.Size), SmallFont, Ink.Text, Anchor.Middle));
            Line(RiskLabel(row), Edge + 12, SmallFont, Anchor.Start);
        }
    }

    private static string RiskLabel(RiskRow row) => SmallFont.Fit(row.Label, 130);

    private void Line(string text, double x, Font font, Anchor anchor)
    {
        shapes.Add(new Label(text, new(x, top + font.Size), font, Ink.Text, anchor));
        top += font.LineHeight;
    }
}
