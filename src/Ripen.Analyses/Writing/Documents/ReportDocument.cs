using System.Security.Cryptography;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Writing.Documents;

/// <summary>A report as a committee reads it: the answer, the warnings, the evidence, the methods, and what is needed to repeat it.</summary>
internal sealed class ReportDocument
{
    private const int MostRowsInBody = 40;
    private const int FewRows = 12;
    private const int MostLeading = 2;
    private const int MostRowsInAppendix = 1000;

    private readonly Report report;
    private readonly List<Block> blocks = [];

    private ReportDocument(Report report) => this.report = report;

    public static IReadOnlyList<Block> Of(Report report, IReadOnlyList<Chart> charts, string analysis)
    {
        var document = new ReportDocument(report);
        List<Table> tables = ReadingOrder.Of(report.Tables.Where(table => table.Rows.Count > 0));
        List<Table> appended = tables.FindAll(table => RowsInBody(table).Count < table.Rows.Count);
        document.Answer();
        document.Warnings();
        document.Evidence(ReadingOrder.Of(charts), tables, appended);
        document.Methods();
        document.Repeating(analysis);
        document.Appendix(appended);
        return document.blocks;
    }

    // The rows that the terminal shows are the ones that matter most, but a short table is not worth cutting.
    private static List<object?[]> RowsInBody(Table table)
    {
        List<object?[]> chief = [.. table.Rows.Where(table.InTerminal ?? (_ => true))];
        return chief.Count is 0 or > MostRowsInBody ? [] : table.Rows.Count <= FewRows ? [.. table.Rows] : chief;
    }

    private void Answer()
    {
        blocks.Add(new Heading(0, report.Title));
        blocks.Add(new Paragraph($"Made by Ripen {Product.Version}." + (report.Unit is { } unit ? $" Times are in {Words.Key(unit)}." : ""), Tone.Small));
        string[] data = [.. report.Inputs.Select(input => input.Name).Where(name => Path.GetExtension(name).ToLowerInvariant() is not (".yaml" or ".yml"))];
        if (data.Length > 0)
            blocks.Add(new Paragraph($"Data: {Words.List(data)}.{(report.Cut is { } cut ? $" The trial was {cut}." : "")}", Tone.Small));
        blocks.Add(new Heading(1, "Answer"));
        ILookup<bool, string> answer = report.Answer.ToLookup(text => text == report.Verdict);
        blocks.AddRange(answer[true].Select(text => new Verdict(text)));
        blocks.AddRange(answer[false].Select(text => new Paragraph(text, Tone.Answer)));
    }

    private void Evidence(List<Chart> charts, List<Table> tables, List<Table> appended)
    {
        blocks.Add(new Heading(1, "Evidence"));
        int leading = Math.Min(MostLeading, charts.Count(chart => chart.Leads));
        List<Figure> figures = [.. charts.Select((chart, i) => new Figure($"Figure {Words.Number(i + 1)}. {chart.Title}", chart))];
        blocks.AddRange(figures[..leading]);
        int number = 0;
        foreach (Table table in tables)
        {
            if (RowsInBody(table) is not { Count: > 0 } rows)
                continue;
            AddTable($"Table {Words.Number(++number)}. {table.Title}", table, rows);
            if (appended.IndexOf(table) is >= 0 and int place)
                blocks.Add(new Paragraph($"All {Words.Count(table.Rows.Count, "row")} are in Table A{Words.Number(place + 1)} of the appendix.", Tone.Small));
        }
        blocks.AddRange(figures[leading..]);
    }

    private void Warnings()
    {
        blocks.Add(new Heading(1, "Warnings"));
        blocks.AddRange(report.Texts(NoteLevel.Warning).Select(note => new Paragraph(note, Tone.Warning)).DefaultIfEmpty(new("None of Ripen's checks raised a warning.")));
        AddList("Repairs to the input", report.Texts(NoteLevel.Repair));
    }

    private void Methods()
    {
        blocks.Add(new Heading(1, "Methods"));
        blocks.AddRange(report.Methods.Distinct().Chunk(4).Select(sentences => new Paragraph(string.Join(' ', sentences))));
        AddList("What was understood and assumed", report.Texts(NoteLevel.Assumption));
    }

    private void Repeating(string analysis)
    {
        blocks.Add(new Heading(1, "Repeating this analysis"));
        string seed = report.Seed is { } value ? $"The seed was {Words.Exact(value)}." : "Nothing was simulated, so no seed is needed.";
        blocks.Add(new Paragraph($"This is the analysis with every default filled in; it is saved as {ReportFiles.AnalysisName}. "
            + $"To repeat it, run \"ripen {report.Command} {ReportFiles.AnalysisName}\" with Ripen {Product.Version}. {seed}"));
        blocks.Add(new Listing(analysis.TrimEnd().Split('\n')));
        blocks.Add(new Paragraph("These are the files that were read, with their SHA-256 checksums."));
        blocks.Add(new Listing([.. report.Inputs.SelectMany(input => new[] { input.Name, "  " + Convert.ToHexStringLower(SHA256.HashData(input.Content)) })]));
    }

    private void Appendix(List<Table> tables)
    {
        if (tables.Count > 0)
            blocks.Add(new Heading(1, "Appendix: further tables"));
        foreach ((int place, Table table) in tables.Index())
        {
            AddTable($"Table A{Words.Number(place + 1)}. {table.Title}", table, [.. table.Rows.Take(MostRowsInAppendix)]);
            if (table.Rows.Count > MostRowsInAppendix)
                blocks.Add(new Paragraph($"The other {Words.Count(table.Rows.Count - MostRowsInAppendix, "row")} are in the workbook and the CSV file.", Tone.Small));
        }
    }

    private void AddList(string heading, List<string> notes)
    {
        if (notes.Count > 0)
            blocks.Add(new Heading(2, heading));
        blocks.AddRange(notes.Select(note => new Paragraph(note, Tone.Item)));
    }

    private void AddTable(string title, Table table, List<object?[]> rows) => blocks.AddRange(Tabulate(title, table, rows));

    /// <summary>A table in a committee's words. Reasons are sentences, so they become footnotes.</summary>
    public static List<Block> Tabulate(string title, Table table, List<object?[]> rows)
    {
        var shown = ShownTable.Of(table, rows);
        List<string> reasons = [.. shown.Columns.Where(column => column.Name == "reason").SelectMany(column => column.Cells).Where(cell => cell.Length > 0).Distinct()];
        string Mark(string reason) => reason.Length > 0 ? $"[{Words.Number(reasons.IndexOf(reason) + 1)}]" : "";
        ShownColumn Worded(ShownColumn column) => column.Name == "reason"
            ? new("Note", false, [.. column.Cells.Select(Mark)])
            : new(Terms.Heading(column.Name), column.IsNumeric, [.. column.Cells.Select(cell => column.IsNumeric ? cell.Replace('-', '−') : Terms.Cell(column.Name, cell))]);

        List<Block> blocks = [new Grid(new(title, [.. shown.Columns.Select(Worded)], rows.Count))];
        if (shown.Columns.Any(column => column.Name == "versus"))
            blocks.Add(new Paragraph("A row with an arm under Versus is a difference from that arm, or a ratio to it.", Tone.Small));
        blocks.AddRange(reasons.Select(reason => new Paragraph($"{Mark(reason)} {reason}", Tone.Small)));
        return blocks;
    }
}
