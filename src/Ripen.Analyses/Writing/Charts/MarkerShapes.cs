using Ripen.Analyses.Reports;
using Ripen.Analyses.Writing.Drawings;

namespace Ripen.Analyses.Writing.Charts;

/// <summary>Draws a chart's markers, and puts each label where it covers least.</summary>
internal static class MarkerShapes
{
    private const double Gap = 6;
    private static readonly Font Font = new(11.5);

    public static List<Shape> Of(IEnumerable<Marker> markers, Frame frame, IEnumerable<Shape> marks)
    {
        var shapes = new List<Shape>();
        var wishes = new List<(string Text, Box[] Places)>();
        Box plot = frame.Box;
        foreach (Marker marker in markers)
        {
            var at = new Point(marker.X is { } x ? frame.Left(x) : plot.Left, marker.Y is { } y ? frame.Top(y) : plot.Top);
            if (!plot.Grown(0.5).Holds(at))
                continue;
            if (marker is { X: not null, Y: not null })
                shapes.AddRange([new Dots([at], Ink.Text, 5.5), new Dots([at], Ink.White, 3)]);
            else
                shapes.Add(new Stroke([at, marker.X is null ? new(plot.Right, at.Y) : new(at.X, plot.Bottom)], Ink.Quiet, 1, [3, 3]));
            if (marker.Label is { } label && Font.Fit(label, 0.6 * plot.Width) is var text)
                wishes.Add((text, [.. Places(marker, at, plot, Font.Width(text), Font.Size + 2)]));
        }

        Point[] inked = [.. marks.Concat(shapes).SelectMany(shape => Inked(shape, plot))];
        var taken = new List<Box>();
        foreach ((string text, Box[] places) in wishes)
        {
            Box best = places.Select(place => Inside(place, plot)).MinBy(place => 1000 * taken.Count(place.Meets) + inked.Count(place.Grown(2).Holds));
            taken.Add(best);
            shapes.Add(new Label(text, new(best.Left, best.Bottom - 3), Font, Ink.Text));
        }
        return shapes;
    }

    // In order of preference.
    private static IEnumerable<Box> Places(Marker marker, Point at, Box plot, double width, double height)
    {
        double[] sides = [at.X + Gap, at.X - Gap - width], levels = [at.Y - Gap / 2 - height, at.Y + Gap / 2], shares = [0, 1, 0.1, 0.9, 0.2, 0.8, 0.35, 0.65, 0.5];
        return marker switch
        {
            { X: not null, Y: not null } => new[] { at.Y - 1.5 * Gap - height, at.Y + 1.5 * Gap, at.Y - 4 * Gap - height, at.Y + 4 * Gap }
                .SelectMany(top => sides.Prepend(at.X - width / 2).Select(left => new Box(left, top, width, height))),
            { X: not null } => shares.SelectMany(share => sides.Select(left => new Box(left, plot.Top + 3 + share * (plot.Height - height - 6), width, height))),
            _ => shares.SelectMany(share => levels.Select(top => new Box(plot.Right - Gap - width - share * (plot.Width - width - 2 * Gap), top, width, height))),
        };
    }

    private static Box Inside(Box place, Box plot) =>
        place with { Left = Math.Clamp(place.Left, plot.Left + 3, plot.Right - place.Width), Top = Math.Clamp(place.Top, plot.Top, plot.Bottom - place.Height - 2) };

    private static IEnumerable<Point> Inked(Shape shape, Box plot) => (shape switch
    {
        Stroke line => Along(line.Points),
        Area area => Along(area.Points),
        Dots dots => dots.Centres,
        _ => [],
    }).Where(plot.Holds);

    private static IEnumerable<Point> Along(IReadOnlyList<Point> path) => path.Zip(path.Skip(1)).SelectMany(piece =>
    {
        (Point from, Point to) = piece;
        int steps = 1 + (int)(double.Hypot(to.X - from.X, to.Y - from.Y) / 3);
        return Enumerable.Range(0, steps).Select(i => new Point(double.Lerp(from.X, to.X, (double)i / steps), double.Lerp(from.Y, to.Y, (double)i / steps)));
    });
}
