namespace Ripen.Analyses.Writing;

/// <summary>A table in letters of one width. Headings wrap, and a table that is still too wide is split.</summary>
internal static class TextGrid
{
    private const int LongestCell = 44;
    private const int MostHeadingLines = 4;
    private const string Gap = "  ";

    public static List<string> Lines(ShownTable table, int width)
    {
        // A column of sentences goes beneath its row, instead of widening the table.
        List<ShownColumn> beneath = [.. table.Columns.Skip(1).Where(column => Widest(column) > LongestCell)];
        List<ShownColumn> columns = [.. table.Columns.Except(beneath)];
        List<string> lines = [];
        foreach (List<ShownColumn> part in Parts(columns, width))
        {
            if (lines.Count > 0)
                lines.Add("");
            lines.AddRange(Part(part, lines.Count == 0 ? beneath : [], table.RowCount, width));
        }
        if (table.Remarks.Count > 0)
            lines.AddRange(TerminalFormat.Wrap("", string.Join(' ', table.Remarks), width));
        return lines;
    }

    private static List<List<ShownColumn>> Parts(List<ShownColumn> columns, int width)
    {
        int keys = Math.Clamp(columns.TakeWhile(column => column.NamesRows).Count(), 1, 3);
        List<List<ShownColumn>> parts = [[.. columns.Take(keys)]];
        foreach (ShownColumn column in columns.Skip(keys))
        {
            bool fits = Total(Widths([.. parts[^1], column], MostHeadingLines)) <= width;
            if (!fits && parts[^1].Count > keys)
                parts.Add([.. columns.Take(keys)]);
            parts[^1].Add(column);
        }
        return parts;
    }

    private static List<string> Part(List<ShownColumn> columns, List<ShownColumn> beneath, int rows, int width)
    {
        int depth = 1;
        while (depth < MostHeadingLines && Total(Widths(columns, depth)) > width)
            depth++;
        int[] widths = Widths(columns, depth);
        List<string>[] headings = [.. columns.Select((column, i) => TerminalFormat.Wrap("", column.Name, widths[i]))];

        List<string> lines = [];
        for (int above = headings.Max(heading => heading.Count); above > 0; above--)
            lines.Add(Line(i => above <= headings[i].Count ? headings[i][^above] : ""));
        lines.Add(Line(i => new('-', widths[i])));
        for (int row = 0; row < rows; row++)
        {
            lines.Add(Line(i => columns[i].Cells[row]));
            foreach (ShownColumn column in beneath.Where(column => column.Cells[row].Length > 0))
                lines.AddRange(TerminalFormat.Wrap($"  {column.Name}: ", column.Cells[row], width));
        }
        return lines;

        string Line(Func<int, string> text)
        {
            IEnumerable<string> cells = columns.Select((column, i) =>
                column.IsNumeric ? text(i).PadLeft(widths[i]) : text(i).PadRight(widths[i]));
            return string.Join(Gap, cells).TrimEnd();
        }
    }

    // The narrowest columns whose headings take no more than so many lines.
    private static int[] Widths(List<ShownColumn> columns, int depth) => [.. columns.Select(column =>
    {
        int width = Math.Max(Widest(column), column.Name.Split(' ').Max(word => word.Length));
        while (TerminalFormat.Wrap("", column.Name, width).Count > depth)
            width++;
        return width;
    })];

    private static int Total(int[] widths) => widths.Sum() + Gap.Length * (widths.Length - 1);

    private static int Widest(ShownColumn column) => column.Cells.Max(cell => cell.Length);
}
