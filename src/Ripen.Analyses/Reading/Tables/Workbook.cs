using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Reading.Tables;

/// <summary>Chooses among the sheets of an Excel workbook, of any age.</summary>
internal sealed class Workbook
{
    private readonly InputFile file;
    private readonly string? wanted;
    private readonly List<string> names = [];
    private readonly List<Grid> sheets = [];
    private long bytes;

    private Workbook(InputFile file, string? wanted)
    {
        this.file = file;
        this.wanted = wanted;
    }

    public static bool Holds(ReadOnlySpan<byte> content) =>
        content is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>The sheet with this name, or with none every visible sheet that is not empty.</summary>
    public static List<Grid> Sheets(InputFile file, string? wanted)
    {
        var book = new Workbook(file, wanted);
        try
        {
            if (file.Content[0] == 'P')
                book.ReadXml();
            else
                book.ReadBinary();
        }
        // A damaged archive can fail anywhere, with any exception.
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw new InputException($"{file.Name} cannot be read as an Excel workbook ({error.Message.TrimEnd('.')}). "
                + "Remove any password, and save it again as xlsx or CSV.", error);
        }
        return book.sheets.Count > 0 ? book.sheets : throw NoSheet(file.Name, wanted, book.names);
    }

    public static InputException NoSheet(string file, string? wanted, List<string> names) => new(wanted is null
        ? $"{file} has no rows of data. Check that it is the right file."
        : $"{file} has no sheet named \"{wanted}\".{Spelling.Suggest(wanted, names)} "
            + $"Its sheets are {Spelling.QuoteAll(names)}.");

    private bool IsWanted(string name, bool hidden)
    {
        names.Add(name);
        if (wanted is null)
            return !hidden;
        return sheets.Count == 0 && name.Trim().Equals(wanted, StringComparison.OrdinalIgnoreCase);
    }

    private void Add(GridWriter cells, string name, int hiddenRows)
    {
        bytes += cells.Bytes;
        Limits.Check(bytes, Limits.UnpackedWorkbookBytes, file.Name, "bytes when unpacked", GridWriter.Remedy);
        if (cells.Bytes > 0 || wanted is not null)
            sheets.Add(cells.ToGrid($"{file.Name}, sheet {name}", name, hiddenRows));
    }

    private void ReadXml()
    {
        using var archive = new ZipArchive(new MemoryStream(file.Content, writable: false));
        // The archive reader never gives more bytes than an entry declares.
        long unpacked = 0;
        foreach (ZipArchiveEntry entry in archive.Entries)
            unpacked += Math.Min(entry.Length, int.MaxValue);
        Limits.Check(unpacked, Limits.UnpackedWorkbookBytes, file.Name, "bytes when unpacked", GridWriter.Remedy);
        if (!XmlWorkbook.IsIn(archive))
        {
            bool isSpreadsheet = (archive.GetEntry("content.xml") ?? archive.GetEntry("xl/workbook.bin")) is not null;
            throw new InputException(isSpreadsheet
                ? $"{file.Name} is an OpenDocument or xlsb file, which is not read. Save it as xlsx or CSV."
                : $"{file.Name} is a zip archive or a document, not an Excel workbook. Take the table out of it.");
        }

        var book = new XmlWorkbook(archive);
        foreach (XmlWorkbook.Sheet sheet in book.Sheets)
        {
            if (!IsWanted(sheet.Name, sheet.Hidden))
                continue;
            var cells = new GridWriter(file.Name);
            int hiddenRows = book.Read(sheet, cells);
            Add(cells, sheet.Name, hiddenRows);
        }
    }

    private void ReadBinary()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var content = new MemoryStream(file.Content, writable: false);
        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(content);
        var errors = new XlsErrors(file.Content);
        do
        {
            if (!IsWanted(reader.Name, reader.VisibleState is "hidden" or "veryhidden"))
                continue;
            long size = (long)reader.RowCount * reader.FieldCount;
            Limits.Check(size, Limits.Cells, file.Name, "cells", GridWriter.Remedy);
            var cells = new GridWriter(file.Name);
            for (int row = 0; reader.Read(); row++)
            {
                for (int column = 0; column < reader.FieldCount; column++)
                    cells.Put(row, column, Text(reader.GetValue(column)) ?? errors.At(names.Count - 1, row, column));
            }
            Add(cells, reader.Name, hiddenRows: 0);
        }
        while (reader.NextResult());
    }

    private static string? Text(object? cell) => cell switch
    {
        null => null,
        string text => GridWriter.Quoted(text),
        DateTime date => GridWriter.Date(date),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
    };
}
