using System.Runtime.InteropServices;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Reading.Tables;

/// <summary>Opens the table that a key names, whatever its format. A workbook's name may end in <c>#Sheet</c>.</summary>
internal static class TableReader
{
    /// <summary>Reads a table, with its header if it has one.</summary>
    /// <param name="file">The key that names the file.</param>
    /// <param name="analysis">The analysis.</param>
    /// <param name="report">Takes the notes.</param>
    /// <param name="stems">Stems of the headers that are expected, separated by spaces; they pick out the header row and the sheet.</param>
    /// <param name="sheet">A key that may name the sheet.</param>
    public static InputTable Read(Setting file, AnalysisFile analysis, Report report, string stems = "", Setting? sheet = null) =>
        Table(OneGrid(file, analysis, report, stems, sheet), stems, analysis, report);

    /// <summary>Reads a table whose header, if any, counts as its first row, because it may hold numbers.</summary>
    public static InputTable ReadWithoutHeader(Setting file, AnalysisFile analysis, Report report, Setting? sheet = null) =>
        TableLayout.Table(OneGrid(file, analysis, report, "", sheet), -1, analysis.Settings["files"], report);

    public static InputTable Table(Grid grid, string stems, AnalysisFile analysis, Report report) =>
        TableLayout.Table(grid, TableLayout.HeaderRow(grid, stems), analysis.Settings["files"], report);

    /// <summary>A text file's grid, or the sheets of a workbook that could hold the table.</summary>
    public static List<Grid> Grids(Setting file, AnalysisFile analysis, Report report, string stems, Setting? sheet = null)
    {
        string name = file.Text();
        string? wanted = sheet is { Exists: true } ? sheet.Text() : null;
        if (name.LastIndexOf(".xls", StringComparison.OrdinalIgnoreCase) is > 0 and int ending && name.IndexOf('#', ending) is > 0 and int hash)
            (name, wanted) = (name[..hash], name[(hash + 1)..]);
        InputFile input = name == file.Source ? analysis.Files.Open(name) : file.Locate(() => analysis.Files.Open(name));
        if (input.Content is not ([(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..]))
            return [TextGrid(input, analysis, report)];
        List<Grid> sheets = Workbook.Sheets(input, wanted);
        List<Grid> known = sheets.FindAll(grid => TableLayout.HeaderRow(grid, stems) is >= 0 and int header && TableLayout.Known(grid, header, stems) > 1);
        List<Grid> numeric = sheets.FindAll(grid => Enumerable.Range(0, Math.Min(grid.Rows, 100)).Count(row => RowShape.Of(grid, row).Values > 0) > 2);
        return known.Count > 0 ? known : numeric.Count > 0 ? numeric : sheets;
    }

    private static Grid OneGrid(Setting file, AnalysisFile analysis, Report report, string stems, Setting? sheet)
    {
        List<Grid> grids = Grids(file, analysis, report, stems, sheet);
        if (grids.Count == 1)
            return grids[0];
        Reply[] replies = [.. grids.Select(grid => new Reply(grid.Sheet!, (sheet ?? file).Path, sheet is null ? $"{file.Text()}#{grid.Sheet}" : grid.Sheet!))];
        throw new Question($"Which sheet of {file.Text()} is meant?", replies).With(file.Error(
            $"Its sheets {Spelling.QuoteAll(grids.Select(grid => grid.Sheet!))} could each be meant. "
            + $"Name one{(sheet is null ? "" : $" in {sheet.Path}, or")} after the file, as in \"{file.Text()}#{grids[0].Sheet}\"."));
    }

    private static Grid TextGrid(InputFile file, AnalysisFile analysis, Report report)
    {
        MemoryMarshal.TryGetArray(Decoding.ToUtf8(file, analysis.Settings["files"]["encoding"], out bool guessed), out ArraySegment<byte> text);
        if (guessed)
            report.Add(Note.Repair($"{file.Name} is not Unicode, and is read as Windows-1252. If names look wrong, give its code page in files.encoding."));
        return new(file.Name, text, Separators.Of(text));
    }
}
