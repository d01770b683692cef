using System.Text;

namespace Ripen.Analyses.Reading.Tables;

/// <summary>The cells of a text file or a sheet, numbered as a spreadsheet would show them. It holds only where each cell ends, so it copies no text.</summary>
internal sealed class Grid
{
    private readonly byte[] text;
    private readonly int origin;
    private readonly int[] cellEnds;
    private readonly int[] firstCells;

    public Grid(string name, ArraySegment<byte> content, byte separator)
    {
        (Name, text, origin, Separator) = (name, content.Array!, content.Offset, separator);
        ReadOnlySpan<byte> all = content;
        int returns = all.Count((byte)'\r'), lines = all.Count((byte)'\n') + returns - (returns > 0 ? all.Count("\r\n"u8) : 0) + 1;
        long cells = (long)lines + all.Count(separator) + (separator == ' ' ? all.Count((byte)'\t') : 0);
        Limits.Check(lines - 2, Limits.Rows, name, "rows", "Keep only the rows that the analysis needs.");
        Limits.Check(cells, Limits.Cells, name, "cells", "Keep only the rows and columns that the analysis needs.");
        (cellEnds, firstCells) = (GC.AllocateUninitializedArray<int>((int)cells), new int[lines + 1]);
        Rows = Split(text.AsSpan(0, origin + content.Count));
    }

    /// <summary>The file, and the sheet, for messages.</summary>
    public string Name { get; }

    public byte Separator { get; }

    /// <summary>The sheet's name, or null for a text file.</summary>
    public string? Sheet { get; init; }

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

    /// <summary>A row as it stands in the file.</summary>
    public ReadOnlySpan<byte> Line(int row) => Trim(text.AsSpan(Start(firstCells[row])..cellEnds[firstCells[row + 1] - 1]));

    /// <summary>A cell without its quotes and padding; empty beyond the end of its row.</summary>
    public ReadOnlySpan<byte> Cell(int row, int column)
    {
        if (column >= Width(row))
            return default;
        int index = firstCells[row] + column, start = Start(index);
        ReadOnlySpan<byte> cell = Trim(text.AsSpan(start, cellEnds[index] - start));
        return cell switch
        {
            [(byte)'"', .. var inner, (byte)'"'] => Trim(inner),
            [(byte)'=', (byte)'"', .. var inner, (byte)'"'] => Trim(inner),
            _ => cell,
        };
    }

    public string Text(int row, int column) => Encoding.UTF8.GetString(Cell(row, column)).Replace("\"\"", "\"").Replace('\u00A0', ' ');

    private int Start(int cell) => cell == 0 ? origin : cellEnds[cell - 1] + 1;

    private static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> cell)
    {
        // Besides spaces and control codes: the no-break space, the zero-width space and a stray byte-order mark.
        while (cell switch { [<= 32, ..] => 1, [0xC2, 0xA0, ..] => 2, [0xE2, 0x80, 0x8B, ..] or [0xEF, 0xBB, 0xBF, ..] => 3, _ => 0 } is > 0 and int size)
            cell = cell[size..];
        while (cell switch { [.., <= 32] => 1, [.., 0xC2, 0xA0] => 2, [.., 0xE2, 0x80, 0x8B] => 3, _ => 0 } is > 0 and int size)
            cell = cell[..^size];
        return cell;
    }

    private int Split(ReadOnlySpan<byte> all)
    {
        int rows = 0, cells = 0, at = origin;
        while (at < all.Length)
        {
            int end;
            do
            {
                end = cellEnds[cells++] = EndOfCell(all, at);
                at = end + 1;
            }
            while (end < all.Length && !IsLineEnd(all[end]));
            at += all[end..].StartsWith("\r\n"u8) ? 1 : 0;
            firstCells[++rows] = cells;
        }
        return rows;
    }

    private int EndOfCell(ReadOnlySpan<byte> all, int at)
    {
        at = SkipPadding(all, at);
        if (at < all.Length && all[at] == '"' && AfterQuoted(all, at) is >= 0 and int after)
            at = after;
        byte separator = Separator, other = separator == ' ' ? (byte)'\t' : separator;
        while (at < all.Length && all[at] != separator && all[at] != other && !IsLineEnd(all[at]))
            at++;
        // Spaces at the end of an aligned row start no further cell.
        return separator == ' ' && SkipPadding(all, at) is var next && (next == all.Length || IsLineEnd(all[next])) ? next : at;
    }

    /// <summary>The place after the closing quote, or −1 if the quote is a stray one, which is then ordinary text and swallows no rows.</summary>
    private int AfterQuoted(ReadOnlySpan<byte> all, int at)
    {
        while (all[++at..].IndexOf((byte)'"') is >= 0 and int offset)
        {
            at += offset + 1;
            if (at < all.Length && all[at] == '"')
                continue;
            int next = SkipPadding(all, at);
            return next == all.Length || all[next] == Separator || IsLineEnd(all[next]) || (Separator == ' ' && next > at) ? at : -1;
        }
        return -1;
    }

    private int SkipPadding(ReadOnlySpan<byte> all, int at)
    {
        while (at < all.Length && (all[at] == ' ' || (all[at] == '\t' && Separator == ' ')))
            at++;
        return at;
    }

    private static bool IsLineEnd(byte code) => code is (byte)'\n' or (byte)'\r';
}
