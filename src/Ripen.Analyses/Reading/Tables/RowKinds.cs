namespace Ripen.Analyses.Reading.Tables;

/// <summary>Tells the rows that are not data: comments, rules, labels and footnotes.</summary>
internal static class RowKinds
{
    private const int RowsCompared = 100;
    private const string FootnoteOpenings = "source sources note notes footnote generated exported printed";

    // "#" alone heads a column of numbers, and "#12", "#N/A" or "####" may start a row of data.
    public static bool IsComment(Grid grid, int row)
    {
        ReadOnlySpan<byte> cell = grid.Cell(row, 0);
        return cell switch
        {
            [(byte)'/', (byte)'/', ..] or [(byte)'`', (byte)'`', ..] => true,
            [not (byte)'#', ..] or [] => false,
            [_] => grid.Separator == ' ' || grid.Extent(row) == 1,
            _ when Cells.IsError(cell) => cell[^1] == '#' && RowShape.Of(grid, row).Values == 0,
            [_, (byte)' ' or (byte)'#', ..] => true,
            _ when Cells.IsMissing(cell) => false,
            _ => grid.Extent(row) == 1 || cell.Contains((byte)'='),
        };
    }

    /// <summary>A line of dashes or the like, as under the header of a printed table.</summary>
    public static bool IsRule(Grid grid, int row)
    {
        ReadOnlySpan<byte> line = grid.Line(row);
        return line.Length > 2 && line.Trim("-=+|:,;\" \t"u8).IsEmpty;
    }

    /// <summary>
    /// Whether a row under the header holds units, symbols or descriptions. It has words where the first row of data
    /// has values, and shares no cell with the rows below.
    /// </summary>
    public static bool IsLabels(Grid grid, int row, int firstData)
    {
        bool labelled = false;
        for (int column = 0; column < grid.Width(row); column++)
        {
            ReadOnlySpan<byte> cell = grid.Cell(row, column);
            if (cell.IsEmpty)
                continue;
            bool faultyNumber = cell[0] is (>= (byte)'0' and <= (byte)'9') or (byte)'<' or (byte)'>' or (byte)'#';
            bool isLegend = cell.Contains((byte)'=');
            bool isWord = !Cells.IsMissing(cell) && (!faultyNumber || isLegend);
            labelled |= isWord && Cells.IsValue(grid.Cell(firstData, column));
            for (int below = firstData; below < Math.Min(grid.Rows, row + RowsCompared); below++)
            {
                if (grid.Cell(below, column).SequenceEqual(cell))
                    return false;
            }
        }
        return labelled;
    }

    /// <summary>Whether a row beneath the table is a sentence about it.</summary>
    public static bool IsFootnote(Grid grid, int row, int top)
    {
        if (row <= top)
            return false;
        int column = grid.FirstFilled(row);
        string text = grid.Text(row, column);
        RowShape shape = RowShape.Of(grid, row);
        int width = RowShape.Of(grid, top).Filled;
        bool fullOfData = shape.Values > 0 && shape.Filled >= width && !text.Contains(' ') && !text.Contains(':');
        if (Spelling.WordsOf(text) is [var opening, ..] && Spelling.IsAmong(opening, FootnoteOpenings) && !fullOfData)
            return true;
        if (shape.Values > 0)
            return false;

        bool sentence = text.Contains(' ') && text.Any(char.IsLetter);
        bool apart = grid.Extent(row - 1) == 0;
        bool narrow = shape.Filled == 1 && width > 1;
        bool legend = text.Contains('=');
        return legend || (sentence && (narrow || apart)) || (narrow && apart);
    }
}
