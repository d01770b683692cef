using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Reading.Tables;

/// <summary>The sheets of an Excel workbook, each rewritten as text so that one reader serves every file.</summary>
internal static class Workbook
{
    private const string Remedy = "Copy the table into a workbook of its own, or save it as CSV.";

    /// <summary>The sheet with this name, or with none every visible sheet that is not empty.</summary>
    public static List<Grid> Sheets(InputFile file, string? wanted)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        List<Grid> sheets = [];
        List<string> names = [];
        try
        {
            CheckUnpackedSize(file);
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(file.Content, writable: false));
            long cells = 0, bytes = 0;
            do
            {
                names.Add(reader.Name);
                bool unseen = reader.VisibleState is "hidden" or "veryhidden" || reader.FieldCount == 0;
                if (wanted is null ? unseen : !reader.Name.Trim().Equals(wanted, StringComparison.OrdinalIgnoreCase))
                    continue;
                Limits.Check(cells += (long)reader.RowCount * reader.FieldCount, Limits.Cells, file.Name, "cells", Remedy);
                sheets.Add(Read(reader, file.Name, ref bytes));
            }
            while (!(wanted is not null && sheets.Count > 0) && reader.NextResult());
        }
        // A damaged archive can fail anywhere in the library, with any exception.
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw new InputException($"{file.Name} cannot be read as an Excel workbook ({error.Message.TrimEnd('.')}). "
                + "Remove any password, and save it again as xlsx or CSV.", error);
        }
        return sheets.Count > 0 ? sheets : throw new InputException(wanted is null
            ? $"{file.Name} has no rows of data. Check that it is the right file."
            : $"{file.Name} has no sheet named \"{wanted}\".{Spelling.Suggest(wanted, names)} Its sheets are {Spelling.QuoteAll(names)}.");
    }

    // The archive reader never gives more bytes than an entry declares.
    private static void CheckUnpackedSize(InputFile file)
    {
        if (file.Content[0] != 'P')
            return;
        using var archive = new ZipArchive(new MemoryStream(file.Content, writable: false));
        Limits.Check(archive.Entries.Sum(entry => Math.Min(entry.Length, int.MaxValue)), Limits.UnpackedWorkbookBytes, file.Name, "bytes when unpacked", Remedy);
    }

    private static Grid Read(IExcelDataReader reader, string file, ref long bytes)
    {
        var text = new MemoryStream();
        using (var writer = new StreamWriter(text, leaveOpen: true))
        {
            while (reader.Read())
            {
                for (int column = 0; column < reader.FieldCount; column++)
                {
                    string cell = Text(reader.GetValue(column));
                    writer.Write(column > 0 ? "\t" : "");
                    writer.Write(cell);
                    // A workbook stores a repeated text once, so its sheets can outgrow it.
                    Limits.Check(bytes += Encoding.UTF8.GetByteCount(cell), Limits.UnpackedWorkbookBytes, file, "bytes when unpacked", Remedy);
                }
                writer.Write('\n');
            }
        }
        return new($"{file}, sheet {reader.Name}", new(text.GetBuffer(), 0, (int)text.Length), (byte)'\t') { Sheet = reader.Name.Trim() };
    }

    private static string Text(object? cell) => cell switch
    {
        null => "",
        string text => $"\"{text.Replace("\"", "\"\"")}\"",
        DateTime date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture)!,
    };
}
