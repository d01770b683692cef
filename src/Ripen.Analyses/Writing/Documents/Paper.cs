using Ripen.Analyses.Writing.Drawings;

namespace Ripen.Analyses.Writing.Documents;

/// <summary>A table, or a part of one, that fits across the page: with the widths of its columns and its size of type.</summary>
internal sealed record Panel(ShownTable Table, double[] Widths, Font Font)
{
    public Font HeaderFont => Font with { Bold = true };

    /// <summary>The space on each side of a cell's text.</summary>
    public double Padding => Font.Size - 4.5;

    /// <summary>The extra space before words that follow a number, which would otherwise all but touch it.</summary>
    public double Indent(int place) =>
        place > 0 && Table.Columns[place - 1].IsNumeric && !Table.Columns[place].IsNumeric ? 1.5 * Padding : 0;
}

/// <summary>An A4 page, measured in points, and how tables are made to fit it.</summary>
internal static class Paper
{
    public const double Width = 595.3;
    public const double Height = 841.9;
    public const double Margin = 56.7;
    public const double TextWidth = Width - 2 * Margin;
    public const double TableTypeSize = 8.5;

    private const double WidestText = 85;
    private const double MostSpare = 45;
    private const double CaptionRoom = 80;

    // The columns that name the rows may take this share of the width, in each part of a split table.
    private const double MostForKeys = 0.55;

    // A table of up to this many rows is never split between pages.
    private const int ShortTable = 14;
    private const string ContinuedMark = " (continued)";

    /// <summary>
    /// Fits a table by wrapping long text, then by slightly smaller type, and last by splitting it into parts
    /// that each repeat the columns that name the rows.
    /// </summary>
    public static List<Panel> Panels(ShownTable table)
    {
        IEnumerable<Panel> trials = new[] { TableTypeSize, 8, 7.5, 7 }.Select(size => Narrowest(table, size));
        Panel whole = trials.FirstOrDefault(panel => panel.Widths.Sum() <= TextWidth) ?? Narrowest(table, 8);
        List<Panel> panels = [];
        foreach (List<int> part in Parts(table, whole.Widths))
        {
            string title = panels.Count == 0 ? table.Title : Continued(table.Title);
            ShownTable own = table with { Title = title, Columns = [.. part.Select(i => table.Columns[i])] };
            panels.Add(Stretched(new(own, [.. part.Select(i => whole.Widths[i])], whole.Font)));
        }
        return panels;
    }

    /// <summary>The scale at which a chart fits the page, leaving room for its caption.</summary>
    public static double Scale(Figure figure)
    {
        Drawing chart = figure.Shown.Drawing;
        double room = figure.MostHeight ?? Height - 2 * Margin - CaptionRoom;
        return Math.Min(0.95 * TextWidth / chart.Width, room / chart.Height);
    }

    /// <summary>
    /// Whether a row must share a page with the next: a short table stays whole, and a long one keeps its first rows with its heading.
    /// </summary>
    public static bool StaysWithNext(ShownTable table, int row) =>
        row < (table.RowCount <= ShortTable ? table.RowCount - 1 : 3);

    public static string Continued(string title) =>
        title.EndsWith(ContinuedMark, StringComparison.Ordinal) ? title : title + ContinuedMark;

    // The places of the columns of each part. The parts are of about equal width.
    private static List<List<int>> Parts(ShownTable table, double[] widths)
    {
        int keys = 1;
        const double KeysRoom = MostForKeys * TextWidth;
        while (keys < widths.Length && table.Columns[keys].NamesRows && widths[..(keys + 1)].Sum() < KeysRoom)
            keys++;
        double rest = widths[keys..].Sum();
        double room = TextWidth - widths[..keys].Sum() + 1e-6;
        double even = rest / Math.Ceiling(rest / room);

        List<List<int>> parts = [[.. Enumerable.Range(0, keys)]];
        double used = 0;
        for (int i = keys; i < widths.Length; i++)
        {
            if (used > 0 && (used + widths[i] > room || used >= even))
            {
                parts.Add([.. Enumerable.Range(0, keys)]);
                used = 0;
            }
            parts[^1].Add(i);
            used += widths[i];
        }
        return parts;
    }

    private static Panel Narrowest(ShownTable table, double size)
    {
        var panel = new Panel(table, [], new(size));
        double Least(ShownColumn column, int place) =>
            Math.Min(column.IsNumeric ? 2 * WidestText : WidestText + panel.Indent(place), NaturalWidth(place, panel));
        return panel with { Widths = [.. table.Columns.Select(Least)] };
    }

    // A heading may wrap between its words; the extra point allows for Word's rounding.
    private static double NaturalWidth(int place, Panel panel)
    {
        ShownColumn column = panel.Table.Columns[place];
        double heading = column.Name.Split(' ').Max(panel.HeaderFont.Width);
        return Math.Max(heading, column.Cells.Max(panel.Font.Width)) + 2 * panel.Padding + panel.Indent(place) + 1;
    }

    // Spare width goes first to the columns that wrap.
    private static Panel Stretched(Panel panel)
    {
        IEnumerable<double> natural = panel.Widths.Select((_, i) => Math.Min(TextWidth, NaturalWidth(i, panel)));
        double[] wanted = [.. natural.Select((width, i) => width - panel.Widths[i])];
        double spare = TextWidth - panel.Widths.Sum();
        double granted = wanted.Sum() > spare ? Math.Max(spare, 0) / Math.Max(wanted.Sum(), 1e-9) : 1;
        double extra = Math.Min(MostSpare, (spare - granted * wanted.Sum()) / wanted.Length);
        return panel with { Widths = [.. panel.Widths.Select((width, i) => width + granted * wanted[i] + extra)] };
    }
}
