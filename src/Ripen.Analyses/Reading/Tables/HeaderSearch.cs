namespace Ripen.Analyses.Reading.Tables;

/// <summary>Finds where a table starts, among the titles above it.</summary>
internal static class HeaderSearch
{
    private const int RowsSearched = 100;
    private const int CellsSearched = 1000;

    // Once this many rows of data have passed, no header follows; one without known words must come sooner.
    private const int DataBeforeKnownHeader = 20;
    private const int DataBeforePlainHeader = 3;
    private const int RowsForWidth = 10;

    /// <summary>The header's row, or −1.</summary>
    /// <param name="grid">The cells.</param>
    /// <param name="stems">Stems of the headers expected, between spaces; the row with most is the header.</param>
    /// <param name="keepSummaries">Whether rows labelled median, upper and so on are the data.</param>
    public static int HeaderRow(Grid grid, string stems, bool keepSummaries = false)
    {
        if (grid.Labels.Count > 0)
            return 0;
        // A block of summaries above the table has a header of its own, which is then over no data.
        List<int> rows = FirstRows(grid);
        if (!keepSummaries)
            rows.RemoveAll(row => SummaryRows.IsLabelled(grid, row) && RowShape.Of(grid, row).Values > 0);
        int width = UsualWidth(grid, rows);
        int best = -1;
        int mostKnown = 1;
        int plain = -1;
        int data = 0;
        for (int i = 0; i < rows.Count && data < DataBeforeKnownHeader; i++)
        {
            RowShape shape = RowShape.Of(grid, rows[i]);
            if (2 * shape.Values >= shape.Filled || (shape.Values > 0 && plain >= 0))
            {
                data += IsFull(shape, width) ? 1 : 0;
                continue;
            }
            int known = stems.Length == 0 ? 0 : Known(grid, rows[i], stems);
            if (known > mostKnown)
            {
                best = rows[i];
                mostKnown = known;
            }
            bool overData = i + 1 == rows.Count || RowShape.Of(grid, rows[i + 1]).Values > 0;
            bool wordy = 4 * shape.Values < shape.Filled;
            bool wide = 2 * shape.Filled >= width && grid.Extent(rows[i]) >= Math.Min(width, 2);
            if (plain < 0 && data < DataBeforePlainHeader && overData && wordy && wide)
                plain = IsUnitsUnderHeader(grid, rows[i]) ? rows[i] - 1 : rows[i];
        }
        return best >= 0 ? best : plain;
    }

    /// <summary>How many cells of a row are among the stems.</summary>
    public static int Known(Grid grid, int row, string stems)
    {
        int known = 0;
        for (int column = 0; column < Math.Min(grid.Width(row), CellsSearched); column++)
            known += Spelling.IsAmong(Column.StemOf(grid.Text(row, column)), stems) ? 1 : 0;
        return known;
    }

    /// <summary>Where a table with no header starts.</summary>
    public static int FirstFullRow(Grid grid)
    {
        List<int> rows = FirstRows(grid);
        int width = UsualWidth(grid, rows);
        int first = rows.FindIndex(row => IsFull(RowShape.Of(grid, row), width));
        return first < 0 ? grid.Rows : rows[first];
    }

    private static bool IsUnitsUnderHeader(Grid grid, int row)
    {
        if (row == 0 || RowShape.Of(grid, row - 1).Filled < RowShape.Of(grid, row).Filled)
            return false;
        for (int column = 0; column < grid.Width(row); column++)
        {
            string text = grid.Text(row, column);
            bool isUnit = text is ['(' or '[', .., ')' or ']'] or "GBP" or "EUR" or "USD" || !text.Any(char.IsLetter);
            if (!isUnit)
                return false;
        }
        return RowShape.Of(grid, row - 1).Values == 0;
    }

    private static List<int> FirstRows(Grid grid)
    {
        List<int> rows = [];
        for (int row = 0; row < grid.Rows && rows.Count < RowsSearched; row++)
        {
            if (grid.Extent(row) > 0 && !RowKinds.IsComment(grid, row) && !RowKinds.IsRule(grid, row))
                rows.Add(row);
        }
        return rows;
    }

    // The most filled cells in any of the last few rows that hold values, which are past any title.
    private static int UsualWidth(Grid grid, List<int> rows)
    {
        int width = 0;
        int seen = 0;
        for (int i = rows.Count - 1; i >= 0 && seen < RowsForWidth; i--)
        {
            RowShape shape = RowShape.Of(grid, rows[i]);
            if (shape.Values == 0)
                continue;
            width = Math.Max(width, shape.Filled);
            seen++;
        }
        return width;
    }

    private static bool IsFull(RowShape shape, int width) => shape.Filled >= Math.Min(width, Math.Max(2, width - 1));
}
