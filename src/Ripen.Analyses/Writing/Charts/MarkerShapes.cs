using Ripen.Analyses.Reports;
using Ripen.Analyses.Writing.Drawings;

namespace Ripen.Analyses.Writing.Charts;

/// <summary>Draws a chart's markers, and puts each label where it covers least.</summary>
internal static class MarkerShapes
{
    private const double Gap = 6;

    // Covering another label is as bad as covering this many points of a line.
    private const int LabelClash = 1000;

    // The distance between the points at which a line is looked for.
    private const double ProbeSpacing = 3;

    private static readonly Font Font = new(11.5);
    private static readonly double Height = Font.Size + 2;

    // How far along its line a label may stand, in order of preference.
    private static readonly double[] Shares = [0, 1, 0.1, 0.9, 0.2, 0.8, 0.35, 0.65, 0.5];

    public static List<Shape> Of(IEnumerable<Marker> markers, Frame frame, IEnumerable<Shape> marks)
    {
        var shapes = new List<Shape>();
        var labelled = new List<(Marker Marker, Point At)>();
        Box plot = frame.Box;
        foreach (Marker marker in markers)
        {
            double left = marker.X is { } x ? frame.Left(x) : plot.Left;
            double top = marker.Y is { } y ? frame.Top(y) : plot.Top;
            var at = new Point(left, top);
            if (!plot.Grown(0.5).Holds(at))
                continue;
            Point farEnd = marker.X is null ? new(plot.Right, at.Y) : new(at.X, plot.Bottom);
            if (marker is { X: not null, Y: not null })
                shapes.AddRange([new Dots([at], Ink.Text, 5.5), new Dots([at], Ink.White, 3)]);
            else
                shapes.Add(new Stroke([at, farEnd], Ink.Quiet, 1, [3, 3]));
            if (marker.Label is not null)
                labelled.Add((marker, at));
        }
        if (labelled.Count == 0)
            return shapes;

        List<Point> inked = [.. marks.Concat(shapes).SelectMany(Inked).Where(plot.Holds)];
        var taken = new List<Box>();
        foreach ((Marker marker, Point at) in labelled)
        {
            string text = Font.Fit(marker.Label!, 0.6 * plot.Width);
            IEnumerable<Box> places = Places(marker, at, plot, Font.Width(text)).Select(place => Inside(place, plot));
            Box best = places.MinBy(place => LabelClash * taken.Count(place.Meets) + inked.Count(place.Grown(2).Holds));
            taken.Add(best);
            shapes.Add(new Label(text, new(best.Left, best.Bottom - 3), Font, Ink.Text));
        }
        return shapes;
    }

    // In order of preference.
    private static IEnumerable<Box> Places(Marker marker, Point at, Box plot, double width)
    {
        double[] sides = [at.X + Gap, at.X - Gap - width];
        if (marker is { X: not null, Y: not null })
        {
            double[] around = [at.Y - 1.5 * Gap - Height, at.Y + 1.5 * Gap, at.Y - 4 * Gap - Height, at.Y + 4 * Gap];
            double[] beside = [at.X - width / 2, .. sides];
            return around.SelectMany(top => beside.Select(left => new Box(left, top, width, Height)));
        }
        if (marker.X is not null)
        {
            double fall = plot.Height - Height - Gap;
            IEnumerable<double> tops = Shares.Select(share => plot.Top + Gap / 2 + share * fall);
            return tops.SelectMany(top => sides.Select(left => new Box(left, top, width, Height)));
        }
        double[] levels = [at.Y - Gap / 2 - Height, at.Y + Gap / 2];
        double run = plot.Width - width - 2 * Gap;
        IEnumerable<double> lefts = Shares.Select(share => plot.Right - Gap - width - share * run);
        return lefts.SelectMany(left => levels.Select(top => new Box(left, top, width, Height)));
    }

    private static Box Inside(Box place, Box plot) => place with
    {
        Left = Math.Clamp(place.Left, plot.Left + 3, plot.Right - place.Width),
        Top = Math.Clamp(place.Top, plot.Top, plot.Bottom - place.Height - 2),
    };

    private static IEnumerable<Point> Inked(Shape shape) => shape switch
    {
        Stroke line => Along(line.Points),
        Area area => Along(area.Points),
        Dots dots => dots.Centres,
        _ => [],
    };

    private static IEnumerable<Point> Along(IReadOnlyList<Point> path)
    {
        for (int next = 1; next < path.Count; next++)
        {
            Point from = path[next - 1];
            Point to = path[next];
            double steps = 1 + Math.Floor(double.Hypot(to.X - from.X, to.Y - from.Y) / ProbeSpacing);
            for (int i = 0; i < steps; i++)
                yield return new(double.Lerp(from.X, to.X, i / steps), double.Lerp(from.Y, to.Y, i / steps));
        }
    }
}
