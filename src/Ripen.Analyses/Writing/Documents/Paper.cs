using Ripen.Analyses.Writing.Drawings;

namespace Ripen.Analyses.Writing.Documents;

/// <summary>A table, or a part of one, that fits across the page: with the widths of its columns and its size of type.</summary>
internal sealed record Panel(ShownTable Table, double[] Widths, Font Font)
{
    public Font HeaderFont => Font with { Bold = true };

    /// <summary>The space on each side of a cell's text.</summary>
    public double Padding => Font.Size - 4.5;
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

    /// <summary>Fits a table by wrapping long text, then by slightly smaller type, and last by splitting it into parts that each repeat the columns that name the rows.</summary>
    public static List<Panel> Panels(ShownTable table)
    {
        Panel narrowest = new[] { TableTypeSize, 8, 7.5, 7 }.Select(size => Narrowest(table, size))
            .FirstOrDefault(panel => panel.Widths.Sum() <= TextWidth) ?? Narrowest(table, 8);
        double[] widths = narrowest.Widths;
        int keys = Math.Max(1, table.Columns
            .TakeWhile((column, i) => (!column.IsNumeric || column.Name == Terms.Heading("time")) && widths[..(i + 1)].Sum() < 0.55 * TextWidth).Count());
        double keyWidth = widths[..keys].Sum(), rest = widths.Sum() - keyWidth, room = TextWidth - keyWidth + 1e-6;
        double even = rest / Math.Ceiling(rest / room), used = 0;
        List<List<int>> parts = [[.. Enumerable.Range(0, keys)]];
        for (int i = keys; i < widths.Length; used += widths[i++])
        {
            if (used > 0 && (used + widths[i] > room || used >= even))
            {
                parts.Add([.. Enumerable.Range(0, keys)]);
                used = 0;
            }
            parts[^1].Add(i);
        }
        return [.. parts.Select((part, place) => Stretched(narrowest with
        {
            Table = table with { Title = place == 0 ? table.Title : Continued(table.Title), Columns = [.. part.Select(i => table.Columns[i])] },
            Widths = [.. part.Select(i => widths[i])],
        }))];
    }

    /// <summary>The scale at which a chart fits the page, leaving room for its caption.</summary>
    public static double Scale(Drawing chart) => Math.Min(0.95 * TextWidth / chart.Width, (Height - 2 * Margin - 80) / chart.Height);

    /// <summary>Whether a row must share a page with the next: a short table stays whole, and a long one keeps its first rows with its heading.</summary>
    public static bool StaysWithNext(ShownTable table, int row) => row < (table.RowCount <= 14 ? table.RowCount - 1 : 3);

    public static string Continued(string title) => title.EndsWith(" (continued)", StringComparison.Ordinal) ? title : title + " (continued)";

    private static Panel Narrowest(ShownTable table, double size)
    {
        var panel = new Panel(table, [], new(size));
        return panel with { Widths = [.. table.Columns.Select(column => Math.Min(column.IsNumeric ? 2 * WidestText : WidestText, NaturalWidth(column, panel)))] };
    }

    // A heading may wrap between its words; the extra point allows for Word's rounding.
    private static double NaturalWidth(ShownColumn column, Panel panel) =>
        Math.Max(column.Name.Split(' ').Max(panel.HeaderFont.Width), column.Cells.Max(panel.Font.Width)) + 2 * panel.Padding + 1;

    // Spare width goes first to the columns that wrap.
    private static Panel Stretched(Panel panel)
    {
        double[] wanted = [.. panel.Table.Columns.Select((column, i) => Math.Min(TextWidth, NaturalWidth(column, panel)) - panel.Widths[i])];
        double spare = TextWidth - panel.Widths.Sum(), share = wanted.Sum() > spare ? Math.Max(spare, 0) / Math.Max(wanted.Sum(), 1e-9) : 1;
        double extra = Math.Min(MostSpare, (spare - share * wanted.Sum()) / wanted.Length);
        return panel with { Widths = [.. panel.Widths.Select((width, i) => width + share * wanted[i] + extra)] };
    }
}
