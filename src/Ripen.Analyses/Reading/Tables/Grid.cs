using System.Text;

namespace Ripen.Analyses.Reading.Tables;

/// <summary>
/// The cells of a text file or a sheet, numbered as a spreadsheet would show them.
/// It holds only where each cell ends, so it copies no text.
/// </summary>
internal sealed class Grid
{
    private readonly byte[] text;
    private readonly int origin;
    private readonly int[] cellEnds;
    private readonly int[] firstCells;

    public Grid(string name, ArraySegment<byte> content, byte separator)
    {
        Name = name;
        Separator = separator;
        text = content.Array!;
        origin = content.Offset;

        ReadOnlySpan<byte> all = content;
        int returns = all.Count((byte)'\r');
        int pairs = returns > 0 ? all.Count("\r\n"u8) : 0;
        int lines = all.Count((byte)'\n') + returns - pairs + 1;
        long cells = (long)lines + all.Count(separator) + (separator == ' ' ? all.Count((byte)'\t') : 0);
        Limits.Check(lines - 2, Limits.Rows, name, "rows", "Keep only the rows that the analysis needs.");
        Limits.Check(cells, Limits.Cells, name, "cells", Limits.KeepLess);
        cellEnds = GC.AllocateUninitializedArray<int>((int)cells);
        firstCells = new int[lines + 1];
        Rows = Split(text.AsSpan(0, origin + content.Count));
    }

    /// <summary>The file, and the sheet, for messages.</summary>
    public string Name { get; }

    public byte Separator { get; }

    /// <summary>The sheet's name, or null for a text file.</summary>
    public string? Sheet { get; init; }

    /// <summary>A description of each column, in a format that keeps them apart from its first row of names.</summary>
    public IReadOnlyList<string> Labels { get; init; } = [];

    /// <summary>How many rows with values a filter or the user has hidden.</summary>
    public int HiddenRows { get; init; }

    public int Rows { get; }

    /// <summary>The number of cells in a row, empty ones included.</summary>
    public int Width(int row) => firstCells[row + 1] - firstCells[row];

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Extent(int row)
    {
        int extent = Width(row);
        while (extent > 0 && Cell(row, extent - 1).IsEmpty)
            extent--;
        return extent;
    }

    /// <summary>The column of a row's first cell that is not empty.</summary>
    public int FirstFilled(int row)
    {
        int column = 0;
        while (column < Width(row) && Cell(row, column).IsEmpty)
            column++;
        return column;
    }

    /// <summary>A row as it stands in the file.</summary>
    public ReadOnlySpan<byte> Line(int row) =>
        Trim(text.AsSpan(Start(firstCells[row])..cellEnds[firstCells[row + 1] - 1]));

    /// <summary>A row as a person would read it.</summary>
    public string LineText(int row) => Encoding.UTF8.GetString(Line(row)).Replace("\"", "").TrimEnd(',', ';', '\t');

    /// <summary>A cell without its quotes and padding; empty beyond the end of its row.</summary>
    public ReadOnlySpan<byte> Cell(int row, int column)
    {
        if (column >= Width(row))
            return default;
        int index = firstCells[row] + column;
        int start = Start(index);
        ReadOnlySpan<byte> cell = Trim(text.AsSpan(start, cellEnds[index] - start));
        return cell switch
        {
            [(byte)'"', .. var inner, (byte)'"'] => Trim(inner),
            [(byte)'=', (byte)'"', .. var inner, (byte)'"'] => Trim(inner),
            _ => cell,
        };
    }

    public string Text(int row, int column) =>
        Encoding.UTF8.GetString(Cell(row, column)).Replace("\"\"", "\"").Replace('\u00A0', ' ');

    private int Start(int cell) => cell == 0 ? origin : cellEnds[cell - 1] + 1;

    // Besides spaces and control codes: the no-break space, the zero-width space and a stray byte-order mark.
    private static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> cell)
    {
        while (true)
        {
            int leading = cell switch
            {
                [<= 32, ..] => 1,
                [0xC2, 0xA0, ..] => 2,
                [0xE2, 0x80, 0x8B, ..] or [0xEF, 0xBB, 0xBF, ..] => 3,
                _ => 0,
            };
            cell = cell[leading..];
            int trailing = cell switch
            {
                [.., <= 32] => 1,
                [.., 0xC2, 0xA0] => 2,
                [.., 0xE2, 0x80, 0x8B] => 3,
                _ => 0,
            };
            if (leading + trailing == 0)
                return cell;
            cell = cell[..^trailing];
        }
    }

    private int Split(ReadOnlySpan<byte> all)
    {
        int rows = 0;
        int cells = 0;
        int at = origin;
        while (at < all.Length)
        {
            int end;
            do
            {
                end = EndOfCell(all, at);
                cellEnds[cells++] = end;
                at = end + 1;
            }
            while (!EndsLine(all, end));
            if (all[end..].StartsWith("\r\n"u8))
                at++;
            firstCells[++rows] = cells;
        }
        return rows;
    }

    private int EndOfCell(ReadOnlySpan<byte> all, int at)
    {
        at = SkipPadding(all, at);
        if (at < all.Length && all[at] == '"')
            at = AfterQuoted(all, at);
        byte separator = Separator;
        byte other = separator == ' ' ? (byte)'\t' : separator;
        while (!EndsLine(all, at) && all[at] != separator && all[at] != other)
            at++;
        if (separator != ' ')
            return at;
        // Spaces at the end of an aligned row start no further cell.
        int next = SkipPadding(all, at);
        return EndsLine(all, next) ? next : at;
    }

    /// <summary>The place after the closing quote. A stray quote is ordinary text, and swallows no rows.</summary>
    private int AfterQuoted(ReadOnlySpan<byte> all, int opening)
    {
        int at = opening;
        while (true)
        {
            int offset = all[(at + 1)..].IndexOf((byte)'"');
            if (offset < 0)
                return opening;
            at += offset + 2;
            bool doubled = at < all.Length && all[at] == '"';
            if (doubled)
                continue;
            int next = SkipPadding(all, at);
            bool endsCell = EndsLine(all, next) || all[next] == Separator || (Separator == ' ' && next > at);
            return endsCell ? at : opening;
        }
    }

    private int SkipPadding(ReadOnlySpan<byte> all, int at)
    {
        while (at < all.Length && (all[at] == ' ' || (all[at] == '\t' && Separator == ' ')))
            at++;
        return at;
    }

    private static bool EndsLine(ReadOnlySpan<byte> all, int at) =>
        at >= all.Length || all[at] is (byte)'\n' or (byte)'\r';
}
