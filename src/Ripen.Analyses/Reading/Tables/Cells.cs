using System.Text;

namespace Ripen.Analyses.Reading.Tables;

/// <summary>What kind of thing a cell holds.</summary>
internal static class Cells
{
    /// <summary>Stands for a workbook's formula that was saved without its value.</summary>
    public const string Uncalculated = "#UNCALCULATED!";

    private const int LongestMissing = 16;

    public static bool IsNumber(ReadOnlySpan<byte> cell) => Numbers.TryParse(cell, DecimalMark.Point, out _);

    /// <summary>Whether it looks like data rather than a label: a number, a date, or a count such as 50 (8).</summary>
    public static bool IsValue(ReadOnlySpan<byte> cell) =>
        IsNumber(cell) || Dates.LooksLikeOne(cell) || IsNumber(BeforeBrackets(cell));

    /// <summary>The 50 of "50 (8)", as journals print numbers at risk; empty for a cell of any other form.</summary>
    public static ReadOnlySpan<byte> BeforeBrackets(ReadOnlySpan<byte> cell)
    {
        if (cell is not [>= (byte)'0' and <= (byte)'9', .., (byte)')' or (byte)']'])
            return default;
        int open = cell.IndexOfAny((byte)'(', (byte)'[');
        bool onlyNumbers = open > 0 && cell[open..].Trim("()[]0123456789.,;/% "u8).IsEmpty;
        return onlyNumbers ? cell[..open].TrimEnd((byte)' ') : default;
    }

    /// <summary>Empty, or missing as R, SAS, Stata, SPSS, Excel, a database or a cancer registry writes it.</summary>
    public static bool IsMissing(ReadOnlySpan<byte> cell)
    {
        if (cell.IsEmpty)
            return true;
        if (cell.Length > LongestMissing || char.IsAsciiDigit((char)cell[^1]))
            return false;
        return Encoding.UTF8.GetString(cell).ToUpperInvariant() is "NA" or "N/A" or "#N/A" or "<NA>" or "NAN"
            or "NULL" or "#NULL!" or "." or ".." or "-" or "--" or "'--" or "–" or "—" or "?" or "\\N" or "MISSING"
            or "[NOT AVAILABLE]" or "[NOT APPLICABLE]";
    }

    /// <summary>A spreadsheet's error, such as #REF! or #NAME?, or the #### of a column that was too narrow.</summary>
    public static bool IsError(ReadOnlySpan<byte> cell) =>
        cell is [(byte)'#', >= (byte)'A' and <= (byte)'Z', .., (byte)'!' or (byte)'?']
            ? !IsMissing(cell)
            : cell.Length > 2 && !cell.ContainsAnyExcept((byte)'#');
}
