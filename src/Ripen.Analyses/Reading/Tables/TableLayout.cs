using System.Text;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Reading.Tables;

/// <summary>Finds the table in a grid: its header, and its rows among titles, comments, gaps and footnotes. What it leaves out, it notes.</summary>
internal static class TableLayout
{
    private const int RowsSearched = 100;

    /// <summary>The header's row, or −1.</summary>
    /// <param name="grid">The cells.</param>
    /// <param name="stems">Stems of headers that the caller expects, separated by spaces; the row with most of them is the header.</param>
    public static int HeaderRow(Grid grid, string stems)
    {
        int[] rows = FirstRows(grid);
        int width = UsualWidth(grid, rows), best = -1, mostKnown = 1, plain = -1;
        for (int i = 0, data = 0; i < rows.Length && data < 20; i++)
        {
            RowShape shape = RowShape.Of(grid, rows[i]);
            if (2 * shape.Values >= shape.Filled || (shape.Values > 0 && plain >= 0))
            {
                data += IsFull(shape, width) ? 1 : 0;
                continue;
            }
            int known = stems.Length == 0 ? 0 : Known(grid, rows[i], stems);
            if (known > mostKnown)
                (best, mostKnown) = (rows[i], known);
            bool overData = i + 1 == rows.Length || RowShape.Of(grid, rows[i + 1]).Values > 0;
            if (plain < 0 && data < 3 && overData && 4 * shape.Values < shape.Filled && 2 * shape.Filled >= width && grid.Extent(rows[i]) >= Math.Min(width, 2))
                plain = rows[i];
        }
        return best >= 0 ? best : plain;
    }

    /// <summary>How many cells of a row are among the stems.</summary>
    public static int Known(Grid grid, int row, string stems)
    {
        int known = 0;
        for (int column = 0; column < Math.Min(grid.Width(row), 1000); column++)
            known += Spelling.IsAmong(Column.StemOf(grid.Text(row, column)), stems) ? 1 : 0;
        return known;
    }

    /// <summary>The table under a header, or with none the table that starts at the first full row.</summary>
    public static InputTable Table(Grid grid, int header, Setting options, Report report)
    {
        int first = header >= 0 ? header + 1 : FirstFullRow(grid), last = grid.Rows - 1, width = 0;
        List<int> rows = [], skipped = [];
        for (int row = 0; header < 0 && row < first; row++)
        {
            if (RowShape.Of(grid, row).Values > 0)
                skipped.Add(row);
        }
        while (last >= first && (grid.Extent(last) == 0 || IsComment(grid, last) || IsFootnote(grid, last, header >= 0 ? header : first)))
            last--;
        for (int row = first; row < grid.Rows; row++)
        {
            if (grid.Extent(row) is not (> 0 and int extent))
                continue;
            if (row > last || IsComment(grid, row) || IsRule(grid, row) || (header >= 0 && (Repeats(grid, row, header) || (row == first && IsLabels(grid, row)))))
            {
                skipped.Add(row);
                continue;
            }
            rows.Add(row);
            width = Math.Max(width, extent);
        }
        if (rows.Count == 0)
            throw new InputException($"{grid.Name} has no rows of data. Check that it is the right file.");
        if (skipped.Count > 0)
            report.Add(Skipped(grid, skipped));
        Limits.Check(Math.Max(width, header < 0 ? 0 : grid.Extent(header)), Limits.Columns, grid.Name, "columns", "Keep only those that the analysis needs.");
        string[] headers = Headers(grid, header, rows, width);
        Limits.Check((long)headers.Length * rows.Count, Limits.Cells, grid.Name, "cells", "Keep only the rows and columns that the analysis needs.");
        CheckQuotes(grid, rows, headers.Length);
        return new(grid, header, headers, [.. rows], options, report);
    }

    private static Note Skipped(Grid grid, List<int> rows) => Note.Repair(
        $"{grid.Name}: left out {Words.Count(rows.Count, "row")} of comments, labels or totals: "
        + $"{Spelling.Few(rows.Select(row => $"row {row + 1} ({Spelling.Quote(Encoding.UTF8.GetString(grid.Line(row)).TrimEnd(',', ';'))})"), 5)}.");

    private static string[] Headers(Grid grid, int header, List<int> rows, int width)
    {
        if (header < 0)
            return [.. Enumerable.Repeat("", width)];
        // R's write.table gives the row names no header cell.
        int shift = width == grid.Width(header) + 1 && HasRowNames(grid, rows, width) ? 1 : 0, cells = grid.Width(header) + shift;
        foreach (int row in rows)
        {
            // In aligned text a missing cell moves the rest to the left.
            if (grid.Extent(row) > cells || (grid.Separator == ' ' && grid.Extent(row) < cells))
            {
                throw new InputException($"{grid.Name}, row {row + 1} has {Words.Count(grid.Extent(row), "cell")}, "
                    + $"but the header in row {header + 1} has {grid.Width(header)}: "
                    + $"{Spelling.Quote(Encoding.UTF8.GetString(grid.Line(row)))}. "
                    + "Put quotes around any name or number that holds the separator, and give every column a header.");
            }
        }
        string[] headers = new string[Math.Max(width, grid.Extent(header) + shift)];
        for (int i = 0; i < headers.Length; i++)
            headers[i] = i < shift ? "" : grid.Text(header, i - shift);
        return headers;
    }

    // Row names are quoted, or else whole numbers that rise; an unquoted decimal comma would also add a cell to every row.
    private static bool HasRowNames(Grid grid, List<int> rows, int width)
    {
        double last = -1;
        foreach (int row in rows)
        {
            bool named = grid.Line(row)[0] == '"' || !Numbers.TryParse(grid.Cell(row, 0), DecimalMark.Point, out double number)
                || (double.IsInteger(number) && last < (last = number));
            if (grid.Width(row) != width || !named)
                return false;
        }
        return true;
    }

    // Two stray quotes make one cell of all that lies between them. Each line of such a "cell" has a whole row's separators.
    private static void CheckQuotes(Grid grid, List<int> rows, int width)
    {
        foreach (int row in rows)
        {
            ReadOnlySpan<byte> line = grid.Line(row);
            int breaks = line.IndexOfAny((byte)'\n', (byte)'\r') < 0 ? 0 : Math.Max(line.Count((byte)'\n'), line.Count((byte)'\r'));
            if (breaks > 0 && grid.Sheet is null && line.Count(grid.Separator) >= (breaks + 1) * (width - 1))
                throw new InputException($"{grid.Name}, row {row + 1}: a quotation mark opens here and closes {Words.Count(breaks, "line")} later, "
                    + "which would hide rows. Remove it.");
        }
    }

    private static int[] FirstRows(Grid grid)
    {
        List<int> rows = [];
        for (int row = 0; row < grid.Rows && rows.Count < RowsSearched; row++)
        {
            if (grid.Extent(row) > 0 && !IsComment(grid, row) && !IsRule(grid, row))
                rows.Add(row);
        }
        return [.. rows];
    }

    // The most filled cells in any of the last few rows that hold values, which are past any title.
    private static int UsualWidth(Grid grid, int[] rows)
    {
        int width = 0;
        for (int i = rows.Length - 1, seen = 0; i >= 0 && seen < 10; i--)
        {
            if (RowShape.Of(grid, rows[i]) is { Values: > 0 } shape)
                (width, seen) = (Math.Max(width, shape.Filled), seen + 1);
        }
        return width;
    }

    private static bool IsFull(RowShape shape, int width) => shape.Filled >= Math.Min(width, Math.Max(2, width - 1));

    private static int FirstFullRow(Grid grid)
    {
        int[] rows = FirstRows(grid);
        int width = UsualWidth(grid, rows);
        for (int i = 0; i < rows.Length; i++)
        {
            if (IsFull(RowShape.Of(grid, rows[i]), width))
                return rows[i];
        }
        return grid.Rows;
    }

    // "#" alone heads a column of numbers, and "#12" or "#N/A" may start a row of data.
    private static bool IsComment(Grid grid, int row) => grid.Cell(row, 0) switch
    {
        [(byte)'#', (byte)' ' or (byte)'#', ..] or [(byte)'/', (byte)'/', ..] or [(byte)'`', (byte)'`', ..] => true,
        [(byte)'#'] => grid.Separator == ' ' || grid.Extent(row) == 1,
        [(byte)'#', .., not ((byte)'!' or (byte)'?')] and var cell => grid.Extent(row) == 1 && !cell.SequenceEqual("#N/A"u8),
        _ => false,
    };

    private static bool IsRule(Grid grid, int row) => grid.Line(row) is { Length: > 2 } line && line.Trim("-=+|:,;\" \t"u8).IsEmpty;

    private static bool Repeats(Grid grid, int row, int header) => grid.Line(row).SequenceEqual(grid.Line(header));

    // A second header row, of units or descriptions, has no value where the next row has one, and shares no cell with the rows below.
    private static bool IsLabels(Grid grid, int row)
    {
        if (row + 1 == grid.Rows || RowShape.Of(grid, row).Values > 0 || RowShape.Of(grid, row + 1).Values == 0)
            return false;
        bool labelled = false;
        for (int column = 0; column < grid.Width(row); column++)
        {
            ReadOnlySpan<byte> cell = grid.Cell(row, column);
            labelled |= cell is [(byte)'(' or (byte)'[' or (byte)'%', ..] or [not (byte)'#', _, _, _, ..]
                && Numbers.TryParse(grid.Cell(row + 1, column), DecimalMark.Point, out _);
            for (int below = row + 1; !cell.IsEmpty && below < Math.Min(grid.Rows, row + RowsSearched); below++)
            {
                if (grid.Cell(below, column).SequenceEqual(cell))
                    return false;
            }
        }
        return labelled;
    }

    // Beneath the table: a summary row, or a sentence that starts in the table's first column.
    private static bool IsFootnote(Grid grid, int row, int top)
    {
        int column = 0;
        while (grid.Cell(row, column).IsEmpty)
            column++;
        string text = grid.Text(row, column);
        if (Spelling.IsAmong(Spelling.Bare(text), "total totals grandtotal sum mean average median sd stdev min max"))
            return true;
        RowShape shape = RowShape.Of(grid, row);
        bool sentence = text.Contains(' ') && text.Any(char.IsLetter) && !Dates.LooksLikeOne(grid.Cell(row, column)), apart = row > 0 && grid.Extent(row - 1) == 0;
        bool narrow = shape.Filled == 1 && RowShape.Of(grid, top).Filled > 1;
        return row > top && (Spelling.WordsOf(text) is ["source" or "sources" or "note" or "notes" or "generated" or "exported" or "printed", ..]
            || (shape.Values == 0 && ((sentence && (narrow || apart)) || (narrow && apart))));
    }
}
