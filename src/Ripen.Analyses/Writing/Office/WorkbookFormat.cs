using System.Text;
using Ripen.Analyses.Reports;
using Ripen.Analyses.Writing.Documents;
using static Ripen.Analyses.Writing.Markup;

namespace Ripen.Analyses.Writing.Office;

/// <summary>The results as an Excel workbook: the answer and a list of contents, then every table at full precision, then the sheets with live formulas.</summary>
internal static class WorkbookFormat
{
    private const string Namespace = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
    private const int MostColumns = 16_384;
    private const int LongestText = 32_767;
    private const int TallestRow = 409;

    // A larger table would make the workbook slow to open, so it gives only its first rows. That also keeps it within a sheet's million rows.
    private const int MostCells = 400_000;
    private const int FirstRows = 1000;
    private const int ProseWidth = 110;

    // The quote prefix keeps text as text even when it is edited.
    private const string Wrapped = """quotePrefix="1" applyAlignment="1"><alignment vertical="top" wrapText="1"/></xf>""";

    // The cell formats, in order: plain, heading, input, wrapped text, and text that runs on.
    private static readonly string Styles = $"""
        <styleSheet {Namespace}>
        <fonts><font><sz val="10"/><name val="Arial"/></font><font><b/><sz val="10"/><name val="Arial"/></font>
        <font><sz val="10"/><color rgb="FF0000FF"/><name val="Arial"/></font></fonts>
        <fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>
        <fill><patternFill patternType="solid"><fgColor rgb="FF{Shades.Answer.Hex}"/></patternFill></fill>
        <fill><patternFill patternType="solid"><fgColor rgb="FF{Shades.Warning.Hex}"/></patternFill></fill></fills>
        <borders><border/></borders><cellStyleXfs><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
        <cellXfs>{Format(0, 0)}/>{Format(1, 2)}{Wrapped}{Format(2, 3)}/>{Format(0, 0)}{Wrapped}{Format(0, 0)} quotePrefix="1"/></cellXfs>
        <cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
        </styleSheet>
        """;

    public static byte[] Write(Report report, IReadOnlyList<Table> exports)
    {
        var names = new UniqueNames(31, " -_+,.()");
        string first = names.For("Contents");
        List<Sheet> sheets = [.. report.AllTables().Select(SheetOf), .. report.Sheets.SelectMany(make => make()), .. exports.Select(SheetOf)];
        sheets = [.. sheets.Select(sheet => sheet with { Name = names.For(sheet.Name) })];
        sheets.Insert(0, new(first, report.Title,
        [
            [new HeadingCell($"Ripen {Product.Version}"), new HeadingCell(report.Title)],
            .. report.Answer.Select((text, i) => new object?[] { i == 0 ? "Answer" : null, text }),
            ["Warnings", Words.Number(report.Notes.Count(note => note.Level == NoteLevel.Warning)) + "; the sheet notes lists every warning, repair and assumption"],
            report.Unit is { } unit ? ["Unit of time", Words.Key(unit)] : [],
            [],
            [new HeadingCell("Sheet"), new HeadingCell("What it holds")],
            .. sheets.Select(sheet => new object?[] { sheet.Name, sheet.Description }),
        ]));

        using var package = new OfficePackage("xl");
        package.Add("styles.xml", "spreadsheetml.styles", "styles", Styles);
        return package.Finish("workbook.xml", "spreadsheetml.sheet.main",
        [
            $"""<workbook {Namespace} xmlns:r="{OfficePackage.Relationships}"><bookViews><workbookView/></bookViews><sheets>""",
            .. sheets.Select((sheet, i) => $"""<sheet name="{Escape(sheet.Name)}" sheetId="{Words.Exact(i + 1)}" """
                + $"""r:id="{package.Add($"worksheets/sheet{Words.Exact(i + 1)}.xml", "spreadsheetml.worksheet", "worksheet", Worksheet(sheet))}"/>"""),
            "</sheets><definedNames>", .. sheets.Select(FilterName), """</definedNames><calcPr fullCalcOnLoad="1"/></workbook>""",
        ]);
    }

    // Excel expects this name beside each filter.
    private static string FilterName(Sheet sheet, int place) => !sheet.IsTable ? ""
        : $"""<definedName name="_xlnm._FilterDatabase" localSheetId="{Words.Exact(place)}" hidden="1">'{Escape(sheet.Name)}'!$A$1:"""
        + $"{Sheet.FixedAddress(sheet.Rows.Count - 1, sheet.Rows[0].Length - 1)}</definedName>";

    private static string Format(int font, int fill) =>
        $"""<xf numFmtId="0" fontId="{Words.Exact(font)}" fillId="{Words.Exact(fill)}" borderId="0" xfId="0" applyFont="1" applyFill="1" """;

    private static Sheet SheetOf(Table table)
    {
        int count = table.Columns.Count > MostColumns ? 0
            : (long)table.Rows.Count * table.Columns.Count > MostCells ? Math.Min(FirstRows, table.Rows.Count) : table.Rows.Count;
        List<object?[]> rows = [[.. table.Columns.Take(MostColumns).Select(column => new HeadingCell(column))], .. table.Rows.Take(count)];
        string cut = $"{table.Title}. Only the first {Words.Number(count)} rows: the CSV file has all {Words.Number(table.Rows.Count)}.";
        return count == table.Rows.Count ? new(table.Name, table.Title, rows) { IsTable = true } : new("part of " + table.Name, cut, rows) { IsTable = true };
    }

    private static IEnumerable<string> Worksheet(Sheet sheet)
    {
        int[] widths = [.. Enumerable.Range(0, sheet.Rows.Max(row => row.Length)).Select(column => Width(sheet, column))];
        string frozen = sheet.IsTable ? """<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>""" : "";
        yield return $"""<worksheet {Namespace}><sheetViews><sheetView workbookViewId="0">{frozen}</sheetView></sheetViews><cols>""";
        for (int column = 0; column < widths.Length; column++)
            yield return $"""<col min="{Words.Exact(column + 1)}" max="{Words.Exact(column + 1)}" width="{Words.Exact(widths[column])}" customWidth="1"/>""";
        yield return "</cols><sheetData>";
        var xml = new StringBuilder();
        for (int row = 0; row < sheet.Rows.Count; row++)
        {
            string height = Lines(sheet.Rows[row], widths) is > 1 and int lines ? $" ht=\"{Words.Exact(Math.Min(13 * lines + 2, TallestRow))}\" customHeight=\"1\"" : "";
            xml.Clear().Append("<row r=\"").Append(row + 1).Append('"').Append(height).Append('>');
            for (int column = 0; column < sheet.Rows[row].Length; column++)
            {
                if (Cell(sheet.Rows[row][column], row, column, wraps: sheet.Rows[row].Length > 1) is { } cell)
                    xml.Append("<c r=\"").Append(Sheet.Address(row, column)).Append('"').Append(cell).Append("</c>");
            }
            yield return xml.Append("</row>").ToString();
        }
        yield return "</sheetData>" + (sheet.IsTable ? $"""<autoFilter ref="A1:{Sheet.Address(sheet.Rows.Count - 1, widths.Length - 1)}"/>""" : "") + "</worksheet>";
    }

    // Text alone on its row runs on over the empty cells beside it, so it widens no column.
    private static int Width(Sheet sheet, int column) => sheet.Rows.Take(500).Where(row => row.Length > Math.Max(column, 1)).Select(row => row[column] switch
    {
        string text => Math.Min(text.Length + 2, ProseWidth),
        HeadingCell heading => Math.Min(heading.Text.Length + 5, sheet.IsTable ? ProseWidth : 18),
        _ => 0,
    }).Append(13).Max();

    // Not every spreadsheet fits a row to its wrapped text on opening.
    private static int Lines(object?[] row, int[] widths) => row.Length < 2 ? 1
        : row.Select((cell, i) => (cell as string ?? (cell as HeadingCell)?.Text) is { } text && text.Length > widths[i] - 2 ? 1 + text.Length / (widths[i] - 5) : 1).Max();

    private static string? Cell(object? cell, int row, int column, bool wraps) => cell switch
    {
        string text => Text(text, wraps ? "3" : "4"),
        HeadingCell heading => Text(heading.Text, "1"),
        bool flag => $" t=\"b\"><v>{(flag ? "1" : "0")}</v>",
        InputCell input => $" s=\"2\"><v>{Words.Exact(input.Value)}</v>",
        FormulaCell formula => (formula.IsArray ? $"><f t=\"array\" ref=\"{Sheet.Address(row, column)}\">" : "><f>") + $"{Escape(formula.Text)}</f>"
            + (double.IsFinite(formula.Value) ? $"<v>{Words.Exact(formula.Value)}</v>" : ""),
        _ => Table.Number(cell) is var number && double.IsFinite(number) ? $"><v>{Words.Exact(number)}</v>"
            : double.IsNaN(number) ? null : Text(Words.Number(number), "4"),
    };

    // A spreadsheet reads _x0041_ as the letter A unless its underscore is written in the same code.
    private static string Text(string text, string style) => $" s=\"{style}\" t=\"inlineStr\"><is><t xml:space=\"preserve\">"
        + Escape(text[..Math.Min(text.Length, LongestText)]).Replace("_x0", "_x005F_x0", StringComparison.Ordinal) + "</t></is>";
}
