namespace Ripen.Analyses.Writing.Drawings;

/// <summary>A chart or a page, laid out once and then written as SVG, PNG or PDF. The origin is at the top left.</summary>
internal sealed record Drawing(double Width, double Height, IReadOnlyList<Shape> Shapes);

internal readonly record struct Point(double X, double Y);

internal readonly record struct Box(double Left, double Top, double Width, double Height)
{
    public double Right => Left + Width;

    public double Bottom => Top + Height;

    public Point[] Corners => [new(Left, Top), new(Right, Top), new(Right, Bottom), new(Left, Bottom)];

    public bool Holds(Point point) => point.X >= Left && point.X <= Right && point.Y >= Top && point.Y <= Bottom;

    public bool Meets(Box other) =>
        Left < other.Right && other.Left < Right && Top < other.Bottom && other.Top < Bottom;

    public Box Grown(double margin) => new(Left - margin, Top - margin, Width + 2 * margin, Height + 2 * margin);
}

/// <summary>A colour as 0xRRGGBB, and how much it covers.</summary>
internal readonly record struct Ink(int Rgb, double Opacity = 1)
{
    public static Ink Text => new(0x1F2933);

    public static Ink Quiet => new(0x52606D);

    public static Ink Rule => new(0xE1E5EA);

    public static Ink White => new(0xFFFFFF);

    public string Hex => Rgb.ToString("X6", System.Globalization.CultureInfo.InvariantCulture);
}

internal abstract record Shape(Ink Ink);

/// <summary>An open line; <paramref name="Dashes"/> are the lengths drawn and skipped in turn.</summary>
internal sealed record Stroke(IReadOnlyList<Point> Points, Ink Ink, double Width, float[]? Dashes = null) : Shape(Ink);

internal sealed record Area(IReadOnlyList<Point> Points, Ink Ink) : Shape(Ink);

internal sealed record Dots(IReadOnlyList<Point> Centres, Ink Ink, double Radius) : Shape(Ink);

internal enum Anchor
{
    Start,
    Middle,
    End,
}

/// <summary>One line of text, placed by its baseline. Upright text reads upwards.</summary>
internal sealed record Label(
    string Text, Point At, Font Font, Ink Ink, Anchor Anchor = Anchor.Start, bool Upright = false) : Shape(Ink);

/// <summary>Shapes that show only inside a box.</summary>
internal sealed record Clipped(Box Box, IReadOnlyList<Shape> Shapes) : Shape(default(Ink));

/// <summary>Another drawing, scaled and then moved.</summary>
internal sealed record Inset(Drawing Drawing, Point At, double Scale) : Shape(default(Ink));
