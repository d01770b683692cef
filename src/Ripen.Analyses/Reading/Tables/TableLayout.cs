using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Reading.Tables;

/// <summary>Sorts a grid's rows into header, data and the rest. Every row that is left out is noted.</summary>
internal sealed class TableLayout
{
    private const int MostLabelRows = 3;
    private const int MostProseLines = 200;
    private const int RowsQuoted = 5;

    private readonly List<int> labelRows = [];
    private readonly List<int> skipped = [];
    private readonly List<string> prose = [];

    /// <summary>Lays out the table under a header, or with none the one that starts at the first full row.</summary>
    /// <param name="grid">The cells.</param>
    /// <param name="header">The header's row, or −1.</param>
    /// <param name="keepSummaries">Whether rows labelled median, upper and so on are the data.</param>
    public TableLayout(Grid grid, int header, bool keepSummaries = false)
    {
        Grid = grid;
        HeaderRow = header;
        int first = header >= 0 ? header + 1 : HeaderSearch.FirstFullRow(grid);
        ReadTitles(header >= 0 ? header : first);
        if (header >= 0)
            FindLabelRows();
        FindData(first + labelRows.Count, header >= 0 ? header : first);
        if (!keepSummaries)
            skipped.AddRange(SummaryRows.Remove(grid, Rows));
        if (Rows.Count == 0)
            throw new InputException($"{grid.Name} has no rows of data. Check that it is the right file.");

        int width = 0;
        foreach (int row in Rows)
            width = Math.Max(width, grid.Extent(row));
        int widest = Math.Max(width, header < 0 ? 0 : grid.Extent(header));
        Limits.Check(widest, Limits.Columns, grid.Name, "columns", "Keep only those that the analysis needs.");
        Limits.Check((long)widest * Rows.Count, Limits.Cells, grid.Name, "cells", Limits.KeepLess);
        Headings = header < 0 ? [.. Enumerable.Repeat(Heading.None, width)] : ReadHeadings(width);
        CheckQuotes();
        Prose = new(prose, Headings);
    }

    public Grid Grid { get; }

    /// <summary>The header's place in the grid, or −1 if there is none.</summary>
    public int HeaderRow { get; }

    /// <summary>The places of the rows of data.</summary>
    public List<int> Rows { get; } = [];

    public Heading[] Headings { get; }

    public Prose Prose { get; }

    /// <summary>The table, with a note of the rows that it leaves out.</summary>
    public InputTable Table(Setting options, Report report)
    {
        if (labelRows.Count > 0)
            report.Add(Note.Assumption($"{Grid.Name}: the header goes on in {Quoted(labelRows)}."));
        skipped.Sort();
        if (skipped.Count > 0)
        {
            string count = Words.Count(skipped.Count, "row");
            report.Add(Note.Repair($"{Grid.Name}: left out {count} of comments, labels or totals: {Quoted(skipped)}."));
        }
        return new(this, [.. Rows], options, report);
    }

    private string Quoted(List<int> rows) =>
        Spelling.Few(rows.Select(row => $"row {row + 1} ({Spelling.Quote(Grid.LineText(row))})"), RowsQuoted);

    private void ReadTitles(int top)
    {
        for (int row = 0; row < top; row++)
        {
            RowShape shape = RowShape.Of(Grid, row);
            bool touchesHeader = row + 1 == HeaderRow && shape.Filled > 1 && !RowKinds.IsComment(Grid, row);
            bool isSentence = Grid.Separator == ' ' || Grid.LineText(row).Contains(", ");
            if (shape.Filled > 0 && (!touchesHeader || isSentence))
                AddProse(row);
            // A title may hold a year, but a row that is mostly values may be data that have strayed.
            if (shape.Values > 0 && (HeaderRow < 0 || (2 * shape.Values >= shape.Filled && shape.Filled > 1)))
                skipped.Add(row);
        }
    }

    private void AddProse(int row)
    {
        if (prose.Count < MostProseLines)
            prose.Add(Grid.LineText(row));
    }

    private void FindLabelRows()
    {
        int data = HeaderRow + 1;
        while (data < Grid.Rows && data <= HeaderRow + MostLabelRows && RowShape.Of(Grid, data).Values == 0)
            data++;
        for (int row = HeaderRow + 1; row < data && data < Grid.Rows; row++)
        {
            if (RowKinds.IsComment(Grid, row) || RowKinds.IsRule(Grid, row) || !RowKinds.IsLabels(Grid, row, data))
                return;
            labelRows.Add(row);
        }
    }

    private void FindData(int first, int top)
    {
        int last = Grid.Rows - 1;
        while (last >= first && IsAfterword(last))
            last--;
        for (int row = first; row < Grid.Rows; row++)
        {
            if (Grid.Extent(row) == 0)
                continue;
            bool isProse = row > last || RowKinds.IsComment(Grid, row);
            if (isProse)
                AddProse(row);
            bool isData = !isProse && !RowKinds.IsRule(Grid, row) && !RepeatsHeader(row);
            (isData ? Rows : skipped).Add(row);
        }

        bool IsAfterword(int row) =>
            Grid.Extent(row) == 0 || RowKinds.IsComment(Grid, row) || RowKinds.IsFootnote(Grid, row, top);
    }

    public bool RepeatsHeader(int row) => HeaderRow >= 0 && Grid.Line(row).SequenceEqual(Grid.Line(HeaderRow));

    private Heading[] ReadHeadings(int width)
    {
        int headed = Grid.Width(HeaderRow);
        foreach (int row in labelRows)
            headed = Math.Max(headed, Grid.Extent(row));
        // R's write.table gives the row names no header cell.
        int shift = width == headed + 1 && HasRowNames(width) ? 1 : 0;
        foreach (int row in Rows)
        {
            // In aligned text a missing cell moves the rest to the left.
            int extent = Grid.Extent(row);
            if (extent > headed + shift || (Grid.Separator == ' ' && extent < headed + shift))
            {
                throw new InputException($"{Grid.Name}, row {row + 1} has {Words.Count(extent, "cell")}, but the "
                    + $"header in row {HeaderRow + 1} has {headed}: {Spelling.Quote(Grid.LineText(row))}. Put quotes "
                    + "around any name or number that holds the separator, and give every column a header.");
            }
        }
        Heading[] headings = Heading.Of(Grid, HeaderRow, labelRows, Math.Max(width - shift, Grid.Extent(HeaderRow)));
        return shift == 0 ? headings : [Heading.None, .. headings];
    }

    // Row names are quoted, or else whole numbers that rise. An unquoted decimal comma also adds a cell to every row.
    private bool HasRowNames(int width)
    {
        double last = -1;
        foreach (int row in Rows)
        {
            if (Grid.Width(row) != width)
                return false;
            if (Grid.Line(row)[0] == '"' || !Numbers.TryParse(Grid.Cell(row, 0), DecimalMark.Point, out double number))
                continue;
            if (!double.IsInteger(number) || number <= last)
                return false;
            last = number;
        }
        return true;
    }

    // Two stray quotes make one cell of all between them. Each line of such a "cell" has a whole row's separators.
    private void CheckQuotes()
    {
        if (Grid.Sheet is not null)
            return;
        foreach (int row in Rows)
        {
            ReadOnlySpan<byte> line = Grid.Line(row);
            if (line.IndexOfAny((byte)'\n', (byte)'\r') < 0)
                continue;
            int breaks = Math.Max(line.Count((byte)'\n'), line.Count((byte)'\r'));
            if (line.Count(Grid.Separator) >= (breaks + 1) * (Headings.Length - 1))
            {
                throw new InputException($"{Grid.Name}, row {row + 1}: a quotation mark opens here and closes "
                    + $"{Words.Count(breaks, "line")} later, which would hide rows. Remove it.");
            }
        }
    }
}
