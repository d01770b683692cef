using System.Globalization;
using System.Text;

namespace Ripen.Analyses.Writing.Drawings;

/// <summary>
/// A drawing as SVG whose text stays text, to be searched, read aloud and edited.
/// It uses no style sheet, so that it can stand inside any page.
/// </summary>
internal sealed class SvgFormat
{
    private readonly StringBuilder svg = new();

    public static string Write(Drawing drawing, string title)
    {
        var writer = new SvgFormat();
        string width = Number(drawing.Width);
        string height = Number(drawing.Height);
        string size = $"""width="{width}" height="{height}" """;
        writer.Add($"""<svg xmlns="http://www.w3.org/2000/svg" {size}viewBox="0 0 {width} {height}" role="img" """);
        writer.Add($"""font-family="{Font.Families}" stroke-linejoin="round"><title>{Markup.Escape(title)}</title>""");
        writer.Add($"<rect {size}fill=\"#FFFFFF\"/>\n");
        writer.Add(drawing.Shapes);
        return writer.svg.Append("</svg>\n").ToString();
    }

    private static string Paint(string attribute, Ink ink)
    {
        string opacity = ink.Opacity < 1 ? $" {attribute}-opacity=\"{Number(ink.Opacity)}\"" : "";
        return $"{attribute}=\"#{ink.Hex}\"{opacity}";
    }

    // To a hundredth. Whole numbers are far quicker to write than fractions, and a chart has thousands of them.
    private static string Number(double value)
    {
        long hundredths = (long)Math.Round(100 * Math.Abs(value));
        string sign = value < 0 && hundredths > 0 ? "-" : "";
        return hundredths % 100 == 0
            ? string.Create(CultureInfo.InvariantCulture, $"{sign}{hundredths / 100}")
            : string.Create(CultureInfo.InvariantCulture, $"{sign}{hundredths / 100}.{hundredths / 10 % 10}{hundredths % 10}");
    }

    private void Add(string text) => svg.Append(text);

    private void Add(IReadOnlyList<Shape> shapes)
    {
        foreach (Shape shape in shapes)
        {
            Add(shape);
            svg.Append('\n');
        }
    }

    private void Add(Shape shape)
    {
        switch (shape)
        {
            case Stroke line:
                Add($"<polyline fill=\"none\" {Paint("stroke", line.Ink)} stroke-width=\"{Number(line.Width)}\"");
                if (line.Dashes is { } dashes)
                    Add($" stroke-dasharray=\"{string.Join(' ', dashes.Select(length => Number(length)))}\"");
                Close(line.Points);
                break;
            case Area area:
                Add($"<polygon {Paint("fill", area.Ink)}");
                Close(area.Points);
                break;
            case Dots dots:
                Add($"<g {Paint("fill", dots.Ink)}>");
                foreach (Point centre in dots.Centres)
                    Add($"""<circle cx="{Number(centre.X)}" cy="{Number(centre.Y)}" r="{Number(dots.Radius)}"/>""");
                Add("</g>");
                break;
            case Label label:
                AddText(label);
                break;
            case Clipped clipped:
                AddClipped(clipped);
                break;
            case Inset inset:
                Add($"""<g transform="{Moved(inset.At)} scale({Words.Exact(inset.Scale)})">""");
                Add(inset.Drawing.Shapes);
                Add("</g>");
                break;
        }
    }

    private static string Moved(Point to) => $"translate({Number(to.X)},{Number(to.Y)})";

    private void AddText(Label label)
    {
        string place = label.Upright
            ? $"transform=\"{Moved(label.At)} rotate(-90)\""
            : $"x=\"{Number(label.At.X)}\" y=\"{Number(label.At.Y)}\"";
        string weight = label.Font.Bold ? " font-weight=\"bold\"" : "";
        string type = $"font-size=\"{Number(label.Font.Size)}\"{weight} text-anchor=\"{Words.Key(label.Anchor)}\"";
        Add($"<text {place} {type} {Paint("fill", label.Ink)}>{Markup.Escape(label.Text)}</text>");
    }

    // The box names its clip, so charts that share a page can only share a name by sharing the box too.
    private void AddClipped(Clipped clipped)
    {
        Box box = clipped.Box;
        string name = $"clip{Number(box.Left)}_{Number(box.Top)}_{Number(box.Width)}_{Number(box.Height)}";
        Add($"<clipPath id=\"{name}\"><polygon");
        Close(box.Corners);
        Add($"</clipPath><g clip-path=\"url(#{name})\">");
        Add(clipped.Shapes);
        Add("</g>");
    }

    // Ends an element with its points.
    private void Close(IReadOnlyList<Point> points)
    {
        svg.Append(" points=\"");
        for (int i = 0; i < points.Count; i++)
            svg.Append(i == 0 ? "" : " ").Append(Number(points[i].X)).Append(',').Append(Number(points[i].Y));
        svg.Append("\"/>");
    }
}
