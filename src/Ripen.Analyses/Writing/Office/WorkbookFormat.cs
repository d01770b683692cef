using Ripen.Analyses.Reports;
using Ripen.Numerics;
using static Ripen.Analyses.Writing.Markup;

namespace Ripen.Analyses.Writing.Office;

/// <summary>
/// The results as an Excel workbook: the answer and a list of contents, every table in words, the sheets with live formulas,
/// and the draws. Each table is there once more on a hidden sheet, under the names that programs read.
/// </summary>
internal static class WorkbookFormat
{
    private const int MostColumns = 16_384;
    private const int LongestName = 31;

    // A larger table would make the workbook slow to open, so it gives only its first rows.
    // That also keeps it within a sheet's million rows.
    private const int MostCells = 400_000;
    private const int FirstRows = 1000;

    public static void Write(Report report, IReadOnlyList<Table> exports, Stream file)
    {
        // Programs and formulas refer to these by name, so they choose their names first.
        var names = new UniqueNames(LongestName, " -_+,.()");
        Sheet Named(Sheet sheet) => sheet with { Name = names.For(sheet.Name) };
        string first = names.For("Contents");
        List<Table> tables = report.AllTables();
        List<Sheet> tidy = [.. tables.Select(table => Named(Tidy(table) with { IsHidden = true }))];
        List<Sheet> live = [.. report.Sheets.SelectMany(make => make()).Concat(exports.Select(Tidy)).Select(Named)];

        Table notes = report.NotesTable(report.Show.Say);
        List<Table> filled = [.. report.Tables.Prepend(notes).Where(table => table.Rows.Count > 0)];
        IEnumerable<Table> body = Outline.Body.SelectMany(section => Outline.InOrder(filled, section.Tables));
        List<Sheet> shown = [.. body.Union(filled).Select(table => Named(Worded(table, report))), .. live];
        Package([Contents(first, report, shown), .. shown, .. tidy], file);
    }

    private static Sheet Contents(string name, Report report, List<Sheet> sheets)
    {
        string warnings = Words.Number(report.NotesAt(NoteLevel.Warning, NoteScope.Answer).Count);
        return new(name, report.Title,
        [
            [new HeadingCell($"Ripen {Product.Version}"), new HeadingCell(report.Title)],
            .. report.AnswerFromVerdict().Select((text, i) => new object?[] { i == 0 ? "Answer" : null, text }),
            .. report.Basis.Select((text, i) => new object?[] { i == 0 ? "It rests on" : null, text }),
            ["Warnings", $"{warnings} about the answer; a sheet below lists every warning, repair and assumption"],
            report.Unit is { } unit ? ["Unit of time", $"In live formulas and draws, {Words.Key(unit)}"] : [],
            [],
            [new HeadingCell("Sheet"), new HeadingCell("What it holds")],
            .. sheets.Select(sheet => new object?[] { sheet.Name, sheet.Description }),
        ]);
    }

    private static void Package(List<Sheet> sheets, Stream file)
    {
        using var package = new OfficePackage(file, "xl");
        package.Add("styles.xml", "spreadsheetml.styles", "styles", WorkbookStyles.Xml);
        package.Finish("workbook.xml", "spreadsheetml.sheet.main",
        [
            $"""<workbook {WorkbookStyles.Namespace} xmlns:r="{OfficePackage.Relationships}">""",
            "<bookViews><workbookView/></bookViews><sheets>",
            .. sheets.Select(Added),
            "</sheets><definedNames>",
            .. sheets.Select(FilterName),
            """</definedNames><calcPr fullCalcOnLoad="1"/></workbook>""",
        ]);

        string Added(Sheet sheet, int place)
        {
            string number = Words.Exact(place + 1);
            string name = $"worksheets/sheet{number}.xml";
            void Write(StreamWriter part) => WorksheetXml.Write(sheet, part);
            string id = package.Add(name, "spreadsheetml.worksheet", "worksheet", Write);
            string state = sheet.IsHidden ? " state=\"hidden\"" : "";
            return $"""<sheet name="{Escape(sheet.Name)}" sheetId="{number}"{state} r:id="{id}"/>""";
        }
    }

    // Excel expects this name beside each filter.
    private static string FilterName(Sheet sheet, int place)
    {
        if (!sheet.IsTable)
            return "";
        string range = $"'{Escape(sheet.Name)}'!$A$1:{Sheet.FixedAddress(sheet.RowCount - 1, sheet.Rows[0].Length - 1)}";
        return $"""<definedName name="_xlnm._FilterDatabase" localSheetId="{Words.Exact(place)}" hidden="1">{range}</definedName>""";
    }

    private static Sheet Worded(Table table, Report report)
    {
        List<object?[]> rows = [.. table.Rows.Take(RowsKept(table))];
        List<WordedColumn> columns = WordedTable.Of(table, rows, report);
        IEnumerable<object?[]> cells = rows.Select((_, row) => columns.ConvertAll(column => column.Cells[row]).ToArray());
        object?[] headings = [.. columns.Select(column => new HeadingCell(column.Heading))];
        return new(Tab(table), Description(table), [headings, .. cells]) { IsTable = true, IsRounded = true };
    }

    // Its title, cut at a word's end. A tab may not differ from the hidden sheet's in case alone.
    private static string Tab(Table table)
    {
        // A tab holds no apostrophe, so "trial's arms" becomes "trial arms".
        string title = table.Title.Replace("'s ", " ", StringComparison.Ordinal);
        if (title.Equals(table.Name, StringComparison.OrdinalIgnoreCase))
            return "Table of " + title.ToLowerInvariant();
        if (title.Length <= LongestName)
            return title;
        string clause = title.Split(',', ':', '(')[0].TrimEnd();
        if (clause.Length <= LongestName && !clause.Equals(table.Name, StringComparison.OrdinalIgnoreCase))
            return clause;
        return Terms.Tab(table.Name);
    }

    private static Sheet Tidy(Table table)
    {
        int count = RowsKept(table);
        object?[] headings = [.. table.Columns.Take(MostColumns).Select(column => new HeadingCell(column))];
        string name = count == table.Rows.Count ? table.Name : "part of " + table.Name;
        Matrix? numbers = count == table.Rows.Count ? table.Numbers : null;
        IEnumerable<object?[]> others = numbers is null ? table.Rows.Take(count) : [];
        return new(name, Description(table), [headings, .. others]) { IsTable = true, Numbers = numbers };
    }

    private static int RowsKept(Table table)
    {
        if (table.Columns.Count > MostColumns)
            return 0;
        bool isLarge = (long)table.Rows.Count * table.Columns.Count > MostCells;
        return isLarge ? Math.Min(FirstRows, table.Rows.Count) : table.Rows.Count;
    }

    private static string Description(Table table)
    {
        int count = RowsKept(table);
        string cut = $". Only the first {Words.Number(count)} rows: the CSV file has all {Words.Number(table.Rows.Count)}.";
        return count == table.Rows.Count ? table.Title : table.Title + cut;
    }
}
