using Ripen.Analyses.Reports;
using Ripen.Analyses.Writing.Drawings;

namespace Ripen.Analyses.Writing.Charts;

/// <summary>A series with its colour and dashes, and the shapes that draw it.</summary>
internal sealed record StyledSeries(Series Series, Ink Ink, float[]? Dashes)
{
    private const double BandOpacity = 0.16;
    private const double AreaOpacity = 0.42;
    private const double UsualWidth = 1.8;
    private const double ThinnestWidth = 0.9;
    private const double BoldestWidth = 3;
    private const int MostDots = 5000;

    // A line that turns more often than this, as a trace of draws does, would be a blot at the usual width.
    private const int FewTurns = 120;

    // Points closer than any printer shows are left out, so that a huge trial makes a small file.
    private const double Resolution = 0.2;

    // Okabe and Ito's colours without their yellow, which is too pale for a line, then three of Paul Tol's.
    // Both sets were made for the colour-blind.
    private static readonly int[] Colours =
        [0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x332288, 0x882255, 0x999933];

    private bool IsLine => Series.Kind is SeriesKind.Line or SeriesKind.Step;

    private double LineWidth => Series.Emphasis is { } emphasis
        ? double.Lerp(ThinnestWidth, BoldestWidth, Math.Sqrt(Math.Clamp(emphasis, 0, 1)))
        : UsualWidth;

    public static List<StyledSeries> Of(Chart chart)
    {
        var taken = chart.Series.Select(series => series.Colour).ToHashSet();
        var free = new Queue<int>(Enumerable.Range(0, chart.Series.Count).Where(colour => !taken.Contains(colour)));
        return [.. chart.Series.Select(series => Style(series, series.Colour ?? free.Dequeue()))];
    }

    /// <summary>Its sample in the legend.</summary>
    public IEnumerable<Shape> Key(Box box)
    {
        double middle = box.Top + box.Height / 2;
        if (IsLine && Series.Lower is not null)
            yield return new Area(box.Corners, Ink with { Opacity = BandOpacity });
        yield return Series.Kind switch
        {
            _ when IsLine => new Stroke([new(box.Left, middle), new(box.Right, middle)], Ink, LineWidth, Dashes),
            SeriesKind.Points => new Dots([new(box.Left + box.Width / 2, middle)], Ink, 3.5),
            SeriesKind.Area => new Area(box.Corners, Ink with { Opacity = AreaOpacity }),
            _ => new Area(box.Corners, Ink),
        };
    }

    /// <summary>What lies behind every line: its limits, or its solid area.</summary>
    public IEnumerable<Shape> Band(Frame frame)
    {
        if (Series.Kind == SeriesKind.Area)
            return Between(frame, Series.Lower ?? new double[Series.X.Length], Series.Y, AreaOpacity);
        if (IsLine && Series is { Lower: { } lower, Upper: { } upper })
            return Between(frame, lower, upper, BandOpacity);
        return [];
    }

    /// <summary>Its line, points or bars. Bars, and points in categories, stand in a slot that is measured along the series' x.</summary>
    public IEnumerable<Shape> Marks(Frame frame, double shift, double slot)
    {
        if (IsLine)
            return [.. Lines(frame), .. Ticks(frame)];
        int stride = (Series.X.Length - 1) / MostDots + 1;
        int[] shown = [.. Enumerable.Range(0, Series.X.Length).Where(i => i % stride == 0 && IsDrawn(frame, i))];
        return Series.Kind switch
        {
            SeriesKind.Area => [],
            SeriesKind.Spans => shown.Select(i => Bar(frame, Series.X[i], slot, Series.Lower![i], Series.Y[i])),
            SeriesKind.Bars => Bars(frame, shown, shift, slot),
            _ => Points(frame, shown, shift),
        };
    }

    // Once the colours run out, they come round again dotted.
    private static StyledSeries Style(Series series, int colour)
    {
        var ink = new Ink(colour == Series.Neutral ? 0x323F4B : Colours[colour % Colours.Length]);
        float[]? dashes = (colour >= Colours.Length, series.Dashed) switch
        {
            (true, true) => [7, 3, 2, 3],
            (true, false) => [2, 2.5f],
            (false, true) => [6, 4],
            _ => null,
        };
        return new(series, ink, dashes);
    }

    private bool IsDrawn(Frame frame, int i) => frame.CanDraw(Series.X[i], Series.Y[i]);

    private IEnumerable<Shape> Between(Frame frame, double[] lower, double[] upper, double opacity)
    {
        bool HasLimits(int i) => double.IsFinite(frame.Across.Share(Series.X[i])) && !double.IsNaN(lower[i] + upper[i]);
        foreach (List<int> places in Stretches(HasLimits))
        {
            List<Point> back = Path(frame, places, lower);
            back.Reverse();
            yield return new Area([.. Path(frame, places, upper), .. back], Ink with { Opacity = opacity });
        }
    }

    private IEnumerable<Shape> Lines(Frame frame)
    {
        double width = Series.Kind == SeriesKind.Line && Turns() > FewTurns ? 0.6 : LineWidth;
        foreach (List<int> places in Stretches(i => IsDrawn(frame, i)))
        {
            List<Point> path = Path(frame, places, Series.Y);
            yield return path.Count > 1 ? new Stroke(path, Ink, width, Dashes) : new Dots(path, Ink, 3);
        }
    }

    // Each stands on the last value at or before its place.
    private IEnumerable<Shape> Ticks(Frame frame)
    {
        const double HalfLength = 3.5;
        const double LeastGap = 1;
        double lastLeft = double.NegativeInfinity;
        int before = 0;
        foreach (double x in Series.TicksAt.Order())
        {
            while (before + 1 < Series.X.Length && Series.X[before + 1] <= x)
                before++;
            Point at = frame.At(x, Series.Y[before]);
            if (!IsDrawn(frame, before) || !(at.X - lastLeft >= LeastGap))
                continue;
            lastLeft = at.X;
            yield return new Stroke([new(at.X, at.Y - HalfLength), new(at.X, at.Y + HalfLength)], Ink, 0.9);
        }
    }

    private int Turns()
    {
        double[] y = Series.Y;
        return Enumerable.Range(0, y.Length).Count(i => i > 1 && (y[i] - y[i - 1]) * (y[i - 1] - y[i - 2]) < 0);
    }

    private IEnumerable<Shape> Bars(Frame frame, int[] shown, double shift, double slot)
    {
        double floor = frame.Values.IsLog ? frame.Values.Low : 0;
        IEnumerable<Shape> bars = shown.Select(i => Bar(frame, Series.X[i] + shift, slot, floor, Series.Y[i]));
        return bars.Concat(shown.SelectMany(i => ErrorBar(frame, i, shift, Ink.Text)));
    }

    private Area Bar(Frame frame, double x, double slot, double from, double to)
    {
        double half = 0.46 * slot;
        double left = x - half;
        double right = x + half;
        return new([frame.At(left, from), frame.At(left, to), frame.At(right, to), frame.At(right, from)], Ink);
    }

    private IEnumerable<Shape> Points(Frame frame, int[] shown, double shift)
    {
        (double radius, double opacity) = shown.Length switch
        {
            > 400 => (1.6, 0.3),
            > 40 => (2.2, 0.65),
            _ => (3.5, 1),
        };
        Point[] centres = [.. shown.Select(i => frame.At(Series.X[i] + shift, Series.Y[i]))];
        var dots = new Dots(centres, Ink with { Opacity = opacity }, radius);
        return [.. shown.SelectMany(i => ErrorBar(frame, i, shift, Ink)), dots];
    }

    private IEnumerable<Shape> ErrorBar(Frame frame, int i, double shift, Ink ink)
    {
        const double HalfCap = 3;
        const double Width = 1.2;
        if (Series is not { Lower: { } lower, Upper: { } upper } || !(upper[i] > lower[i]))
            return [];
        Point[] ends = [Limit(frame, Series.X[i] + shift, lower[i]), Limit(frame, Series.X[i] + shift, upper[i])];
        Point cap = frame.IsTurned ? new(0, HalfCap) : new(HalfCap, 0);
        Stroke Cap(Point end) =>
            new([new(end.X - cap.X, end.Y - cap.Y), new(end.X + cap.X, end.Y + cap.Y)], ink, Width);
        return [new Stroke(ends, ink, Width), .. ends.Select(Cap)];
    }

    // A limit of zero or less runs off the foot of a logarithmic axis.
    private static Point Limit(Frame frame, double x, double value) =>
        frame.At(x, frame.Values.IsLog ? Math.Max(value, 0) : value);

    private List<Point> Path(Frame frame, List<int> places, double[] values)
    {
        var path = new List<Point>();
        foreach (int i in places)
        {
            Point point = Limit(frame, Series.X[i], values[i]);
            bool isBetween = path.Count > 0 && i != places[^1];
            if (isBetween && Math.Abs(point.X - path[^1].X) < Resolution && Math.Abs(point.Y - path[^1].Y) < Resolution)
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
