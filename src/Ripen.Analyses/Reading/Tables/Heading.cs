namespace Ripen.Analyses.Reading.Tables;

/// <summary>What the rows of a header say about one column.</summary>
/// <param name="Header">Its name; empty if it has none.</param>
/// <param name="Over">A label that spans it and its neighbours; empty if there is none.</param>
/// <param name="Labels">Its own cells in the header's other rows: units, symbols, descriptions or a legend.</param>
internal sealed record Heading(string Header, string Over, IReadOnlyList<string> Labels)
{
    /// <summary>The most columns that one label is taken to span.</summary>
    public const int WidestSpan = 12;

    public static Heading None { get; } = new("", "", []);

    /// <summary>The headings of a header row, with the text in the row above it and in the label rows below.</summary>
    public static Heading[] Of(Grid grid, int header, List<int> labelRows, int width)
    {
        RowShape above = header > 0 && !RowKinds.IsComment(grid, header - 1) ? RowShape.Of(grid, header - 1) : default;
        // A title fills the first cell alone.
        bool isHeaderToo = above.Values == 0 && above.Filled > 0
            && (above.Filled > 1 || grid.Cell(header - 1, 0).IsEmpty);
        bool labelsEach = isHeaderToo && above.Filled >= RowShape.Of(grid, header).Filled;

        var headings = new Heading[width];
        for (int column = 0; column < width; column++)
        {
            string name = grid.Text(header, column);
            string over = isHeaderToo && !labelsEach ? Spanning(grid, header - 1, column) : "";
            List<string> labels = [];
            foreach (int row in labelRows)
                labels.Add(grid.Text(row, column));
            if (labelsEach)
                labels.Add(grid.Text(header - 1, column));
            if (column < grid.Labels.Count)
                labels.Add(grid.Labels[column]);
            labels.RemoveAll(label => label.Length == 0);

            if (name.Length == 0 && labels.Count > 0)
            {
                over = labelRows.Count > 0 ? Spanning(grid, header, column) : over;
                name = labels[0];
                labels.RemoveAt(0);
            }
            else if (name.Length == 0 && isHeaderToo && !grid.Cell(header - 1, column).IsEmpty)
            {
                name = over;
                over = "";
            }
            headings[column] = new(name, over, labels);
        }
        return headings;
    }

    /// <summary>The text of a cell, or else of the nearest to its left, as merged cells are saved.</summary>
    public static string Spanning(Grid grid, int row, int column)
    {
        int start = column;
        while (start > Math.Max(0, column - WidestSpan) && grid.Cell(row, start).IsEmpty)
            start--;
        return grid.Text(row, start);
    }
}
