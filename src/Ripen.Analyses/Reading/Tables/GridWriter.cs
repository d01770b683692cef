using System.Buffers;
using System.Globalization;
using System.Text;

namespace Ripen.Analyses.Reading.Tables;

/// <summary>
/// Rewrites a binary format's cells as text, so that one reader serves every file. Empty cells cost nothing.
/// </summary>
internal sealed class GridWriter(string file)
{
    public const string Remedy = "Copy the table into a file of its own, or save it as CSV.";

    private readonly ArrayBufferWriter<byte> text = new();
    private int row;
    private int column;

    public long Bytes => text.WrittenCount;

    /// <summary>A text as a cell that may hold separators and line ends.</summary>
    public static string Quoted(string value) => value.Length == 0 ? "" : $"\"{value.Replace("\"", "\"\"")}\"";

    public static string Date(DateTime date) => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    /// <summary>Adds a cell to the right of the last one, or in a later row.</summary>
    public void Put(int atRow, int atColumn, string cell)
    {
        if (cell.Length == 0)
            return;
        Limits.Check(atRow, Limits.Rows, file, "rows", Remedy);
        Limits.Check(atColumn, Limits.Columns, file, "columns", Remedy);
        bool isNext = atRow > row || (atRow == row && (atColumn > column || text.WrittenCount == 0));
        if (!isNext)
            throw new InvalidDataException("its cells are out of order");
        for (; row < atRow; row++)
        {
            text.Write("\n"u8);
            column = 0;
        }
        for (; column < atColumn; column++)
            text.Write("\t"u8);
        Encoding.UTF8.GetBytes(cell, text);
        // A workbook stores a repeated text once, so its sheets can outgrow it.
        Limits.Check(text.WrittenCount, Limits.UnpackedWorkbookBytes, file, "bytes when unpacked", Remedy);
    }

    public Grid ToGrid(string name, string sheet, int hiddenRows = 0, IReadOnlyList<string>? labels = null) =>
        new(name, text.WrittenSpan.ToArray(), (byte)'\t')
        {
            Sheet = sheet.Trim(),
            HiddenRows = hiddenRows,
            Labels = labels ?? [],
        };
}
