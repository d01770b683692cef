using Ripen.Analyses.Reports;
using Ripen.Analyses.Writing.Drawings;

namespace Ripen.Analyses.Writing.Charts;

/// <summary>A series with its colour and dashes, and the shapes that draw it.</summary>
internal sealed record StyledSeries(Series Series, Ink Ink, float[]? Dashes)
{
    private const double BandOpacity = 0.16;
    private const int MostDots = 5000;

    // Okabe and Ito's colours without their yellow, which is too pale for a line, then three of Paul Tol's; both sets were made for the colour-blind.
    private static readonly int[] Colours = [0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x332288, 0x882255, 0x999933];

    public static List<StyledSeries> Of(Chart chart)
    {
        var taken = chart.Series.Select(series => series.Colour).ToHashSet();
        var free = new Queue<int>(Enumerable.Range(0, chart.Series.Count).Where(colour => !taken.Contains(colour)));
        return [.. chart.Series.Select(series => Style(series, series.Colour ?? free.Dequeue()))];
    }

    public static Ink Colour(int colour) => colour == Series.Neutral ? new(0x323F4B) : new(Colours[colour % Colours.Length]);

    public bool IsLine => Series.Kind is SeriesKind.Line or SeriesKind.Step;

    /// <summary>Its sample in the legend.</summary>
    public IEnumerable<Shape> Key(Box box)
    {
        double middle = box.Top + box.Height / 2;
        if (IsLine && Series.Lower is not null)
            yield return new Area(box.Corners, Ink with { Opacity = BandOpacity });
        yield return IsLine ? new Stroke([new(box.Left, middle), new(box.Right, middle)], Ink, 2, Dashes)
            : Series.Kind == SeriesKind.Points ? new Dots([new(box.Left + box.Width / 2, middle)], Ink, 3.5)
            : new Area(box.Corners, Ink);
    }

    public IEnumerable<Shape> Band(Frame frame) => !IsLine || Series is not { Lower: { } lower, Upper: { } upper } ? []
        : Stretches(i => double.IsFinite(frame.Across.Share(Series.X[i])) && !double.IsNaN(lower[i]) && !double.IsNaN(upper[i]))
            .Select(places => new Area([.. Path(frame, places, upper), .. Path(frame, places, lower).AsEnumerable().Reverse()], Ink with { Opacity = BandOpacity }));

    /// <summary>Its line, points or bars. Bars, and points in categories, stand in a slot that is measured along the series' x.</summary>
    public IEnumerable<Shape> Marks(Frame frame, double shift, double slot)
    {
        if (IsLine)
        {
            // A trace of a thousand draws would be a blot at the full width.
            double width = Series.Kind == SeriesKind.Line && Turns() > 40 ? 0.6 : 1.8;
            return Stretches(i => frame.CanDraw(Series.X[i], Series.Y[i])).Select(places => Path(frame, places, Series.Y))
                .Select(path => path.Count > 1 ? new Stroke(path, Ink, width, Dashes) : (Shape)new Dots(path, Ink, 3));
        }

        int stride = (Series.X.Length - 1) / MostDots + 1;
        int[] shown = [.. Enumerable.Range(0, Series.X.Length).Where(i => i % stride == 0 && frame.CanDraw(Series.X[i], Series.Y[i]))];
        if (Series.Kind == SeriesKind.Bars)
            return [.. shown.Select(i => Bar(frame, Series.X[i] + shift, slot, Series.Y[i])), .. shown.SelectMany(i => ErrorBar(frame, i, shift, Ink.Text))];
        (double radius, double opacity) = shown.Length switch { > 400 => (1.6, 0.3), > 40 => (2.2, 0.65), _ => (3.5, 1) };
        var dots = new Dots([.. shown.Select(i => frame.At(Series.X[i] + shift, Series.Y[i]))], Ink with { Opacity = opacity }, radius);
        return [.. shown.SelectMany(i => ErrorBar(frame, i, shift, Ink)), dots];
    }

    // Once the colours run out, they come round again dotted.
    private static StyledSeries Style(Series series, int colour) =>
        new(series, Colour(colour), colour >= Colours.Length ? (series.Dashed ? [7, 3, 2, 3] : [2, 2.5f]) : series.Dashed ? [6, 4] : null);

    private int Turns() => Enumerable.Range(0, Series.Y.Length).Count(i => i > 1 && (Series.Y[i] - Series.Y[i - 1]) * (Series.Y[i - 1] - Series.Y[i - 2]) < 0);

    private Area Bar(Frame frame, double x, double slot, double value)
    {
        double floor = frame.Values.IsLog ? frame.Values.Low : 0, half = 0.46 * slot;
        return new([frame.At(x - half, floor), frame.At(x - half, value), frame.At(x + half, value), frame.At(x + half, floor)], Ink);
    }

    private IEnumerable<Shape> ErrorBar(Frame frame, int i, double shift, Ink ink)
    {
        if (Series is not { Lower: { } lower, Upper: { } upper } || !(upper[i] > lower[i]))
            return [];
        Point[] ends = [Limit(frame, Series.X[i] + shift, lower[i]), Limit(frame, Series.X[i] + shift, upper[i])];
        (double dx, double dy) = frame.IsTurned ? (0, 3) : (3, 0);
        return [new Stroke(ends, ink, 1.2), .. ends.Select(end => new Stroke([new(end.X - dx, end.Y - dy), new(end.X + dx, end.Y + dy)], ink, 1.2))];
    }

    // A limit of zero or less runs off the foot of a logarithmic axis.
    private static Point Limit(Frame frame, double x, double value) => frame.At(x, frame.Values.IsLog ? Math.Max(value, 0) : value);

    private List<Point> Path(Frame frame, List<int> places, double[] values)
    {
        var path = new List<Point>();
        foreach (int i in places)
        {
            Point point = Limit(frame, Series.X[i], values[i]);
            // Points closer than any printer shows are left out, so that a huge trial makes a small file.
            if (path.Count > 0 && i != places[^1] && Math.Abs(point.X - path[^1].X) < 0.2 && Math.Abs(point.Y - path[^1].Y) < 0.2)
                continue;
            if (Series.Kind == SeriesKind.Step && path.Count > 0)
                path.Add(Limit(frame, Series.X[i], values[i - 1]));
            path.Add(point);
        }
        return path;
    }

    private IEnumerable<List<int>> Stretches(Func<int, bool> isDrawn)
    {
        var places = new List<int>();
        for (int i = 0; i <= Series.X.Length; i++)
        {
            if (i < Series.X.Length && isDrawn(i))
            {
                places.Add(i);
            }
            else if (places.Count > 0)
            {
                yield return places;
                places = [];
            }
        }
    }
}
