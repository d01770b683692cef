using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>
/// A sheet that grows downwards, and whose rows may grow to the right, so that a cell's address is known as soon as it
/// is added.
/// </summary>
internal sealed class SheetDraft
{
    private readonly List<List<object?>> rows = [];

    /// <summary>The place of the next row.</summary>
    public int Next => rows.Count;

    public static object?[] Headings(params IEnumerable<string> texts) =>
        [.. texts.Select(text => new HeadingCell(text))];

    /// <summary>Adds a row, and gives its place.</summary>
    public int Add(params object?[] cells)
    {
        rows.Add([.. cells]);
        return rows.Count - 1;
    }

    /// <summary>Adds a cell to the end of a row, and gives its column.</summary>
    public int Append(int row, object? cell)
    {
        rows[row].Add(cell);
        return rows[row].Count - 1;
    }

    public Sheet Finish(string name, string description) =>
        new(name, description, [.. rows.Select(row => row.ToArray())]);
}
