using Ripen.Numerics;

namespace Ripen.Analyses.Reports;

/// <summary>A cell that the spreadsheet calculates.</summary>
/// <param name="Text">In Excel's English syntax, without the equals sign. It never holds a user's text.</param>
/// <param name="Value">Ripen's own value, which shows until the spreadsheet recalculates.</param>
internal sealed record FormulaCell(string Text, double Value)
{
    /// <summary>Whether it works on whole ranges, as if entered with Ctrl+Shift+Enter.</summary>
    public bool IsArray { get; init; }
}

/// <summary>A number that formulas read, shaded to show that it may be changed.</summary>
internal sealed record InputCell(double Value);

/// <summary>The heading of a column or of a part of a sheet.</summary>
internal sealed record HeadingCell(string Text);

/// <summary>A sheet of the workbook. A cell is what a <see cref="Table"/> may hold, a <see cref="FormulaCell"/>, an <see cref="InputCell"/> or a <see cref="HeadingCell"/>.</summary>
/// <param name="Name">On its tab; the writer makes it safe and unique.</param>
/// <param name="Description">For the list of contents.</param>
/// <param name="Rows">From the first row down.</param>
internal sealed record Sheet(string Name, string Description, IReadOnlyList<object?[]> Rows)
{
    /// <summary>Whether the first row stays in view and offers filters.</summary>
    public bool IsTable { get; init; }

    /// <summary>Whether its numbers show few digits. They keep them all.</summary>
    public bool IsRounded { get; init; }

    /// <summary>Whether it is for programs, and has no tab.</summary>
    public bool IsHidden { get; init; }

    /// <summary>Rows of plain numbers that follow the others.</summary>
    public Matrix? Numbers { get; init; }

    public int RowCount => Rows.Count + (Numbers?.Rows ?? 0);

    /// <summary>A cell's address, such as B7, from places counted from 0.</summary>
    public static string Address(int row, int column) => Letters(column) + Words.Exact(row + 1);

    /// <summary>An address that stays the same when its formula is filled down or across.</summary>
    public static string FixedAddress(int row, int column) => $"${Letters(column)}${Words.Exact(row + 1)}";

    /// <summary>The fixed address of some rows of one column.</summary>
    public static string Range(int row, int count, int column) =>
        $"{FixedAddress(row, column)}:{FixedAddress(row + count - 1, column)}";

    /// <summary>A column's name, such as AB, from its place counted from 0.</summary>
    public static string Letters(int column) =>
        (column < 26 ? "" : Letters(column / 26 - 1)) + (char)('A' + column % 26);
}
