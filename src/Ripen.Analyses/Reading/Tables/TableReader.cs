using System.Runtime.InteropServices;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Reading.Tables;

/// <summary>
/// Opens the table that a key names, whatever its format. A workbook's name may end in <c>#Sheet</c>.
/// </summary>
internal static class TableReader
{
    /// <summary>Reads a table, with its header if it has one.</summary>
    /// <param name="file">The key that names the file.</param>
    /// <param name="analysis">The analysis.</param>
    /// <param name="report">Takes the notes.</param>
    /// <param name="stems">Stems of the headers expected, between spaces, to find the header row and the sheet.</param>
    /// <param name="sheet">A key that may name the sheet.</param>
    public static InputTable Read(
        Setting file, AnalysisFile analysis, Report report, string stems = "", Setting? sheet = null) =>
        Table(OneGrid(file, analysis, report, stems, sheet), stems, analysis, report);

    /// <summary>Reads a table whose header, if any, counts as its first row, because it may hold numbers.</summary>
    public static InputTable ReadWithoutHeader(Setting file, AnalysisFile analysis, Report report) =>
        Table(new TableLayout(OneGrid(file, analysis, report, "", null), -1), analysis, report);

    public static InputTable Table(Grid grid, string stems, AnalysisFile analysis, Report report) =>
        Table(new TableLayout(grid, HeaderSearch.HeaderRow(grid, stems)), analysis, report);

    public static InputTable Table(TableLayout layout, AnalysisFile analysis, Report report)
    {
        Grid grid = layout.Grid;
        if (grid.HiddenRows > 0)
        {
            report.Add(Note.Warning($"{grid.Name} has {Words.Count(grid.HiddenRows, "hidden row")}. Hidden and "
                + "filtered rows are read like the rest; to leave them out, copy the visible ones to a new sheet."));
        }
        return layout.Table(analysis.Settings["files"], report);
    }

    /// <summary>A text file's grid, or the sheets of a workbook that could hold the table.</summary>
    public static List<Grid> Grids(
        Setting file, AnalysisFile analysis, Report report, string stems, Setting? sheet = null)
    {
        (string name, string? wanted) = SplitSheet(file.Text());
        if (wanted is null && sheet is { Exists: true })
            wanted = sheet.Text();
        InputFile Open() => analysis.Files.Open(name);
        InputFile input = name == file.Source ? Open() : file.Locate(Open);
        Setting codePage = analysis.Settings["files"]["encoding"];
        if (SasTransport.Holds(input.Content))
            return Likeliest(new SasTransport(input, codePage).DataSets(wanted), stems);
        if (Workbook.Holds(input.Content))
            return Likeliest(Workbook.Sheets(input, wanted), stems);
        return [TextGrid(input, codePage, report)];
    }

    /// <summary>The one grid that could hold the table. Where several could, it asks which.</summary>
    public static Grid OneGrid(Setting file, AnalysisFile analysis, Report report, string stems, Setting? sheet)
    {
        List<Grid> grids = Grids(file, analysis, report, stems, sheet);
        if (grids.Count == 1)
            return grids[0];
        List<string> names = grids.ConvertAll(grid => grid.Sheet!);
        List<Reply> replies = names.ConvertAll(
            name => sheet is null ? new Reply(name, file.Path, $"{file.Text()}#{name}") : new(name, sheet.Path, name));
        string inKey = sheet is null ? "" : $" in {sheet.Path}, or";
        InputException error = file.Error($"Its sheets {Spelling.QuoteAll(names)} could each be meant. "
            + $"Name one{inKey} after the file, as in \"{file.Text()}#{names[0]}\".");
        throw new Question($"Which sheet of {file.Text()} is meant?", replies).With(error);
    }

    private static (string File, string? Sheet) SplitSheet(string name)
    {
        const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;
        int ending = Math.Max(name.LastIndexOf(".xls", AnyCase), name.LastIndexOf(".xpt", AnyCase));
        int hash = ending > 0 ? name.IndexOf('#', ending) : -1;
        return hash < 0 ? (name, null) : (name[..hash], name[(hash + 1)..]);
    }

    // The sheets with headers that are expected, or else those with rows of numbers.
    private static List<Grid> Likeliest(List<Grid> sheets, string stems)
    {
        const int RowsSearched = 100;
        List<Grid> known = sheets.FindAll(HasKnownHeader);
        if (known.Count > 0)
            return known;
        List<Grid> numeric = sheets.FindAll(HasNumbers);
        return numeric.Count > 0 ? numeric : sheets;

        bool HasKnownHeader(Grid grid)
        {
            int header = HeaderSearch.HeaderRow(grid, stems);
            return header >= 0 && HeaderSearch.Known(grid, header, stems) > 1;
        }

        static bool HasNumbers(Grid grid) =>
            Enumerable.Range(0, Math.Min(grid.Rows, RowsSearched)).Count(row => RowShape.Of(grid, row).Values > 0) > 2;
    }

    private static Grid TextGrid(InputFile file, Setting codePage, Report report)
    {
        OtherFormats.RefuseBinary(file);
        ReadOnlyMemory<byte> utf8 = Decoding.ToUtf8(file, codePage, out bool guessed);
        if (guessed)
        {
            report.Add(Note.Repair($"{file.Name} is not Unicode, and is read as Windows-1252.")
                .Advising("If names look wrong, give its code page in files.encoding."));
        }
        MemoryMarshal.TryGetArray(utf8, out ArraySegment<byte> text);
        return OtherFormats.FromMarkup(file.Name, utf8) ?? new(file.Name, text, Separators.Of(text));
    }
}
