using Ripen.Analyses.Writing.Drawings;

namespace Ripen.Analyses.Writing.Documents;

/// <summary>A part of a table that fits across the page, with the widths of its columns.</summary>
internal sealed record Panel(ShownTable Table, double[] Widths);

/// <summary>What Word and PDF share: an A4 page, measured in points, and how tables are made to fit it.</summary>
internal static class Paper
{
    public const double Width = 595.3;
    public const double Height = 841.9;
    public const double Margin = 56.7;
    public const double TextWidth = Width - 2 * Margin;
    public const double CellPadding = 4;

    private const double WidestText = 150;

    public static Font CellFont { get; } = new(8.5);

    public static Font HeaderFont { get; } = new(8.5, Bold: true);

    /// <summary>Splits a table that is too wide into parts, each of which repeats the columns that name the rows. Type is never shrunk.</summary>
    public static List<Panel> Panels(ShownTable table)
    {
        double[] widths = [.. table.Columns.Select(NaturalWidth)];
        int keys = Math.Max(1, table.Columns.Take(2).TakeWhile(column => !column.IsNumeric).Count());
        if (widths.Sum() > TextWidth)
        {
            // Wrapping long names is kinder than splitting.
            double[] narrow = [.. widths.Select((width, i) => table.Columns[i].IsNumeric ? width : Math.Min(width, 0.55 * WidestText))];
            double spare = Math.Max(0, TextWidth - narrow.Sum()) / (widths.Sum() - narrow.Sum());
            widths = narrow.Sum() <= TextWidth ? [.. narrow.Zip(widths, (least, most) => double.Lerp(least, most, spare))] : narrow;
        }

        double keyWidth = widths.Take(keys).Sum(), rest = widths.Sum() - keyWidth, room = TextWidth - keyWidth + 1e-6;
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
        return [.. parts.Select((part, place) => new Panel(
            new(place == 0 ? table.Title : Continued(table.Title), [.. part.Select(i => table.Columns[i])], table.RowCount),
            Stretched([.. part.Select(i => widths[i])])))];
    }

    /// <summary>The scale at which a chart fits the page, leaving room for its caption.</summary>
    public static double Scale(Drawing chart) => Math.Min(0.95 * TextWidth / chart.Width, (Height - 2 * Margin - 80) / chart.Height);

    /// <summary>Whether a row must share a page with the next: a short table stays whole, and a long one keeps its first rows with its heading.</summary>
    public static bool StaysWithNext(ShownTable table, int row) => row < (table.RowCount <= 14 ? table.RowCount - 1 : 3);

    public static string Continued(string title) => title.EndsWith(" (continued)", StringComparison.Ordinal) ? title : title + " (continued)";

    // A heading may wrap between its words; the extra point allows for Word's rounding.
    private static double NaturalWidth(ShownColumn column) =>
        Math.Min(WidestText, Math.Max(column.Name.Split(' ').Max(HeaderFont.Width), column.Cells.Max(CellFont.Width)) + 2 * CellPadding + 1);

    private static double[] Stretched(double[] widths)
    {
        double extra = Math.Min(45, (TextWidth - widths.Sum()) / widths.Length);
        return [.. widths.Select(width => width + extra)];
    }
}
