using System.Globalization;
using System.Text;

namespace Ripen.Analyses.Writing.Drawings;

/// <summary>A drawing as SVG whose text stays text, to be searched, read aloud and edited. It uses no style sheet, so that it can stand inside any page.</summary>
internal static class SvgFormat
{
    public static string Write(Drawing drawing, string title)
    {
        var svg = new StringBuilder();
        string width = Number(drawing.Width), height = Number(drawing.Height);
        svg.Append(CultureInfo.InvariantCulture, $"""<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" """)
            .Append(CultureInfo.InvariantCulture, $"""font-family="{Font.Families}" stroke-linejoin="round"><title>{Markup.Escape(title)}</title>""")
            .Append(CultureInfo.InvariantCulture, $"""<rect width="{width}" height="{height}" fill="#FFFFFF"/>""").Append('\n');
        return svg.Append(Elements(drawing.Shapes)).Append("</svg>\n").ToString();
    }

    private static string Elements(IEnumerable<Shape> shapes) => string.Concat(shapes.Select(shape => Element(shape) + "\n"));

    private static string Element(Shape shape) => shape switch
    {
        Stroke line => $"""<polyline fill="none" {Paint("stroke", line.Ink)} stroke-width="{Number(line.Width)}"{Dashes(line.Dashes)} points="{Points(line.Points)}"/>""",
        Area area => $"""<polygon {Paint("fill", area.Ink)} points="{Points(area.Points)}"/>""",
        Dots dots => $"<g {Paint("fill", dots.Ink)}>"
            + string.Concat(dots.Centres.Select(centre => $"""<circle cx="{Number(centre.X)}" cy="{Number(centre.Y)}" r="{Number(dots.Radius)}"/>""")) + "</g>",
        Label label => $"""<text {Place(label)} font-size="{Number(label.Font.Size)}"{(label.Font.Bold ? " font-weight=\"bold\"" : "")} """
            + $"""text-anchor="{Words.Key(label.Anchor)}" {Paint("fill", label.Ink)}>{Markup.Escape(label.Text)}</text>""",
        Clipped clipped => Clip(clipped.Box, Elements(clipped.Shapes)),
        Inset inset => $"""<g transform="translate({Points([inset.At])}) scale({Words.Exact(inset.Scale)})">{Elements(inset.Drawing.Shapes)}</g>""",
        _ => throw new ArgumentOutOfRangeException(nameof(shape)),
    };

    // The box names its clip, so charts that share a page can only share a name by sharing the box too.
    private static string Clip(Box box, string content)
    {
        string name = $"clip{Number(box.Left)}_{Number(box.Top)}_{Number(box.Width)}_{Number(box.Height)}";
        return $"""<clipPath id="{name}"><polygon points="{Points(box.Corners)}"/></clipPath><g clip-path="url(#{name})">{content}</g>""";
    }

    private static string Place(Label label) =>
        label.Upright ? $"transform=\"translate({Points([label.At])}) rotate(-90)\"" : $"x=\"{Number(label.At.X)}\" y=\"{Number(label.At.Y)}\"";

    private static string Paint(string attribute, Ink ink) => $"{attribute}=\"#{ink.Hex}\"" + (ink.Opacity < 1 ? $" {attribute}-opacity=\"{Number(ink.Opacity)}\"" : "");

    private static string Dashes(float[]? dashes) => dashes is null ? "" : $" stroke-dasharray=\"{string.Join(' ', dashes.Select(length => Number(length)))}\"";

    private static string Points(IEnumerable<Point> points) => string.Join(' ', points.Select(point => $"{Number(point.X)},{Number(point.Y)}"));

    private static string Number(double value) => Words.Exact(Math.Round(value, 2));
}
