using Ripen.Analyses.Reports;
using Ripen.Analyses.Writing.Drawings;

namespace Ripen.Analyses.Writing.Charts;

/// <summary>
/// Lays a chart out from top to bottom: legend, plot, numbers at risk. The legend stands outside the plot, so it hides nothing.
/// </summary>
internal sealed class ChartLayout
{
    public const double Width = 660;

    private const double Edge = 10;
    private const double RightMargin = 30;
    private const double PlotHeight = 290;
    private const double KeyWidth = 22;
    private const double KeyGap = 6;
    private const double TickLength = 4;
    private const double WidestCategory = 320;
    private const double WidestRiskLabel = 130;

    // With more bars than this they touch, as in a histogram.
    private const int FewBars = 15;

    private static readonly Font TitleFont = new(15, Bold: true);
    private static readonly Font AxisFont = new(12.5);
    private static readonly Font SmallFont = new(11.5);

    private readonly Chart chart;
    private readonly List<StyledSeries> series;

    // The series that stand side by side at one place.
    private readonly List<StyledSeries> slotted;
    private readonly List<Marker> markers;
    private readonly List<Shape> shapes = [];
    private double top = Edge;

    private ChartLayout(Chart chart)
    {
        this.chart = chart;
        series = StyledSeries.Of(chart);
        bool TakesSlot(SeriesKind kind) => kind == SeriesKind.Bars || (IsTurned && kind == SeriesKind.Points);
        slotted = series.FindAll(each => TakesSlot(each.Series.Kind));
        static Marker Turned(Marker marker) => new(marker.Label, marker.Y ?? marker.X);
        markers = [.. IsTurned ? chart.Markers.Select(Turned) : chart.Markers];
    }

    private bool IsTurned => chart.Categories is not null;

    /// <summary>Draws the chart without its title.</summary>
    public static Drawing Draw(Chart chart)
    {
        var layout = new ChartLayout(chart);
        layout.Plot();
        return new(Width, Math.Ceiling(layout.top + Edge), layout.shapes);
    }

    /// <summary>A chart beneath its title.</summary>
    public static Drawing WithTitle(Drawing chart, string title)
    {
        List<string> lines = TitleFont.Wrap(title, Width - 2 * Edge);
        IEnumerable<Shape> labels = lines.Select((line, i) =>
            new Label(line, new(Edge, Edge + TitleFont.Size + i * TitleFont.LineHeight), TitleFont, Ink.Text));
        double height = Math.Ceiling(Edge + lines.Count * TitleFont.LineHeight);
        return new(Width, height + chart.Height, [.. labels, new Inset(chart, new(0, height), 1)]);
    }

    private void Plot()
    {
        (Axis across, Axis up) = ChartAxes.Of(chart, markers, slotted.Count > 0 ? Spacing() / 2 : 0);
        IEnumerable<string>? categories = chart.Categories?.Select(name => SmallFont.Fit(name, WidestCategory));
        string[] upTexts = [.. categories ?? up.Ticks.Select(up.Text)];
        double categoryHeight = Math.Max(22, 11 * slotted.Count + 8);
        double height = IsTurned ? Math.Max(110, upTexts.Length * categoryHeight) : PlotHeight;
        List<string> upTitle = !IsTurned && chart.YLabel.Length > 0 ? AxisFont.Wrap(chart.YLabel, height) : [];
        double tickWidth = upTexts.Select(SmallFont.Width).DefaultIfEmpty().Max();
        double riskWidth = chart.AtRisk.Select(row => SmallFont.Width(RiskLabel(row)) + 38).DefaultIfEmpty().Max();
        double left = Math.Ceiling(Edge + Math.Max(upTitle.Count * AxisFont.LineHeight + tickWidth + 14, riskWidth));

        Legend(IsTurned ? Edge : left);
        var plot = new Box(left, Math.Ceiling(top + 6), Width - left - RightMargin, height);
        for (int i = 0; i < upTitle.Count; i++)
        {
            double x = left - tickWidth - 18 - (upTitle.Count - 1 - i) * AxisFont.LineHeight;
            var middle = new Point(x, plot.Top + height / 2);
            shapes.Add(new Label(upTitle[i], middle, AxisFont, Ink.Text, Anchor.Middle, Upright: true));
        }
        var frame = new Frame(plot, across, up, IsTurned);
        Rules(frame, upTexts);
        Data(frame);

        top = plot.Bottom + 25;
        foreach (string line in AxisFont.Wrap(chart.XLabel, plot.Width))
            Line(line, left + plot.Width / 2, AxisFont, Anchor.Middle);
        RiskTable(frame);
    }

    // The least distance between two bars' places.
    private double Spacing()
    {
        double[] places = [.. slotted.SelectMany(each => each.Series.X).Where(double.IsFinite).Distinct().Order()];
        return IsTurned || places.Length < 2 ? 1 : places.Zip(places[1..], (before, after) => after - before).Min();
    }

    private void Legend(double left)
    {
        double x = left;
        IEnumerable<StyledSeries> labelled = series.Where(each => each.Series.Label is not null);
        foreach (StyledSeries each in labelled.DistinctBy(each => each.Series.Label))
        {
            string text = SmallFont.Fit(each.Series.Label!, Width - Edge - left - KeyWidth - KeyGap);
            double width = KeyWidth + KeyGap + SmallFont.Width(text);
            if (x > left && x + width > Width - Edge)
            {
                x = left;
                top += SmallFont.LineHeight + 2;
            }
            shapes.AddRange(each.Key(new(x, top + 2.5, KeyWidth, 10)));
            shapes.Add(new Label(text, new(x + KeyWidth + KeyGap, top + SmallFont.Size), SmallFont, Ink.Text));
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
            if (!IsTurned)
                shapes.Add(GridLine(new(box.Left, y), new(box.Right, y), tick));
            shapes.Add(new Stroke([new(box.Left - TickLength, y), new(box.Left, y)], Ink.Quiet, 1));
            shapes.Add(new Label(text, new(box.Left - 7, y + 4), SmallFont, Ink.Text, Anchor.End));
        }
        foreach (double tick in frame.Across.Ticks)
        {
            double x = frame.Left(tick);
            if (IsTurned || tick == 0)
                shapes.Add(GridLine(new(x, box.Top), new(x, box.Bottom), tick));
            shapes.Add(new Stroke([new(x, box.Bottom), new(x, box.Bottom + TickLength)], Ink.Quiet, 1));
            shapes.Add(new Label(frame.Across.Text(tick), new(x, box.Bottom + 17), SmallFont, Ink.Text, Anchor.Middle));
        }
        Point[] axes = [new(box.Left, box.Top), new(box.Left, box.Bottom), new(box.Right, box.Bottom)];
        shapes.Add(new Stroke(axes, Ink.Quiet, 1));

        static Stroke GridLine(Point from, Point to, double tick) =>
            new([from, to], tick == 0 ? Ink.Quiet with { Opacity = 0.6 } : Ink.Rule, 0.8);
    }

    private void Data(Frame frame)
    {
        bool barsTouch = !IsTurned && slotted.Exists(each => each.Series.X.Length > FewBars);
        double slot = Spacing() * (barsTouch ? 1 : 0.8) / Math.Max(slotted.Count, 1);
        List<Shape> marks = [];
        // The heavier a line, the later it is drawn.
        foreach (StyledSeries each in series.OrderBy(each => each.Series.Emphasis ?? 1))
        {
            int place = slotted.IndexOf(each);
            double shift = place < 0 ? 0 : slot * (place - (slotted.Count - 1) / 2.0);
            marks.AddRange(each.Marks(frame, shift, slot));
        }
        shapes.Add(new Clipped(frame.Box.Grown(1), [.. series.SelectMany(each => each.Band(frame)), .. marks]));
        shapes.AddRange(MarkerShapes.Of(markers, frame, marks));
    }

    private void RiskTable(Frame frame)
    {
        if (chart.AtRisk.Count > 0)
            Line("Number at risk", Edge, SmallFont with { Bold = true }, Anchor.Start);
        foreach (RiskRow row in chart.AtRisk)
        {
            if (series.Find(each => each.Series.Label == row.Label) is { } drawn)
                shapes.Add(new Area(new Box(Edge, top + 3.5, 8, 8).Corners, drawn.Ink));
            var cells = row.Times.Zip(row.AtRisk).Where(cell => frame.Across.Holds(cell.First));
            foreach ((double time, int count) in cells)
            {
                var at = new Point(frame.Left(time), top + SmallFont.Size);
                shapes.Add(new Label(Words.Number(count), at, SmallFont, Ink.Text, Anchor.Middle));
            }
            Line(RiskLabel(row), Edge + 12, SmallFont, Anchor.Start);
        }
    }

    private static string RiskLabel(RiskRow row) => SmallFont.Fit(row.Label, WidestRiskLabel);

    private void Line(string text, double x, Font font, Anchor anchor)
    {
        shapes.Add(new Label(text, new(x, top + font.Size), font, Ink.Text, anchor));
        top += font.LineHeight;
    }
}
