using System.Security.Cryptography;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Writing.Documents;

/// <summary>
/// A report as a committee reads it: a first page that stands alone, then the answer in full, the warnings, the evidence by
/// subject and the methods. Diagnostics, long tables and what is needed to repeat the analysis are appendices.
/// </summary>
internal sealed class ReportDocument
{
    private const int MostRowsOnFirstPage = 10;
    private const int MostRowsInBody = 40;
    private const int MostRowsInAppendix = 1000;
    private const int LettersInParagraph = 500;

    // A table this short is not worth cutting to its chief rows.
    private const int FewRows = 12;

    private readonly Report report;
    private readonly List<Block> blocks = [];

    // What has not been shown in full yet.
    private readonly List<Table> tables;
    private readonly List<ShownChart> charts;
    private readonly HashSet<Table> abridged = [];

    private string appendix = "";
    private char nextAppendix = 'A';
    private int tablesNumbered;
    private int figuresNumbered;

    private ReportDocument(Report report, IReadOnlyList<ShownChart> charts)
    {
        this.report = report;
        this.charts = [.. charts];
        tables = [.. report.TablesForReaders(), .. report.Appendices.SelectMany(make => make())];
    }

    public static IReadOnlyList<Block> Of(Report report, IReadOnlyList<ShownChart> charts, string analysis)
    {
        var document = new ReportDocument(report, charts);
        List<string> rest = document.Summary();
        document.Findings(rest);
        foreach (Section section in Outline.Body)
            document.Evidence(section);
        document.Methods();
        document.Appendices(analysis);
        return document.blocks.ConvertAll(WithQuotedKeys);
    }

    /// <summary>Some rows of a table, with the sentences that go beneath it.</summary>
    public static List<Block> Tabulate(
        string title, Table table, IReadOnlyList<object?[]> rows, Report report, string[]? only = null)
    {
        var shown = ShownTable.Of(table, rows, report, only);
        ShownColumn[] columns = [.. shown.Columns.Select(WithMinusSigns)];
        List<Block> blocks = [new Grid(shown with { Title = title, Columns = columns })];
        blocks.AddRange(shown.Remarks.Select(remark => new Paragraph(remark, Tone.Small)));
        return blocks;
    }

    // Messages set a key between backticks, which suit a terminal but not a paper.
    private static Block WithQuotedKeys(Block block)
    {
        return block switch
        {
            Paragraph paragraph => paragraph with { Text = Quoted(paragraph.Text) },
            Verdict verdict => new Verdict(Quoted(verdict.Text)),
            _ => block,
        };

        static string Quoted(string text)
        {
            string[] parts = text.Split('`');
            bool arePaired = parts.Length % 2 == 1;
            return arePaired ? string.Concat(parts.Select((part, i) => i % 2 == 1 ? $"‘{part}’" : part)) : text;
        }
    }

    private static ShownColumn WithMinusSigns(ShownColumn column) => column.IsNumeric
        ? column with { Cells = Array.ConvertAll(column.Cells, cell => cell.Replace('-', '−')) }
        : column;

    // Gives the paragraphs of the answer that did not fit.
    private List<string> Summary()
    {
        if (Outline.Leading(tables).Find(table => table.ChiefRows.Count <= MostRowsOnFirstPage) is { } lead)
            AddTable(lead, lead.ChiefRows, Outline.ChiefColumns(lead));
        if (Outline.Leading(charts) is { } chart)
            AddFigure(chart);

        (List<Block> page, List<string> rest) = FirstPage.Of(report, exhibits: [.. blocks]);
        blocks.Clear();
        blocks.AddRange([.. page, new PageBreak()]);
        return rest;
    }

    private void Findings(List<string> answer)
    {
        if (answer.Count > 0)
            blocks.Add(new Heading(1, "Further findings"));
        blocks.AddRange(answer.Select(text => new Paragraph(text)));

        blocks.Add(new Heading(1, "Warnings"));
        List<string> warnings = Said(report.NotesAt(NoteLevel.Warning, NoteScope.Answer));
        if (warnings.Count == 0)
            blocks.Add(new Paragraph("None of Ripen's checks raised a warning about the answer."));
        blocks.AddRange(warnings.Select(note => new Paragraph(note, Tone.Warning)));
        AddList("Repairs", Said(report.NotesAt(NoteLevel.Repair, NoteScope.Answer)));
    }

    private List<string> Said(List<Note> notes) => notes.ConvertAll(note => report.Show.Say(note.Finding));

    private void Evidence(Section section)
    {
        List<Table> own = Outline.InOrder(tables, section.Tables).FindAll(table => RowsInBody(table).Count > 0);
        List<ShownChart> figures = Outline.InOrder(charts, section.Charts);
        if (own.Count + figures.Count > 0)
            blocks.Add(new Heading(1, section.Title));
        foreach (Table table in own)
        {
            AddTable(table, RowsInBody(table));
            if (tables.Contains(table))
            {
                string rows = Words.Count(table.Rows.Count, "row");
                blocks.Add(new Paragraph($"All {rows} are in the appendix of longer tables.", Tone.Small));
            }
        }
        figures.ForEach(chart => AddFigure(chart));
        if (section.Tables.Contains("scenarios"))
            AddList("Warnings and repairs in the scenarios", Said(report.Cautions(NoteScope.Scenario)));
    }

    private static IReadOnlyList<object?[]> RowsInBody(Table table)
    {
        if (table.Rows.Count <= FewRows)
            return table.Rows;
        return table.ChiefRows.Count > MostRowsInBody ? [] : table.ChiefRows;
    }

    private void Methods()
    {
        blocks.Add(new Heading(1, "Methods"));
        foreach (IGrouping<string, string> topic in report.Methods.ByTopic)
        {
            if (topic.Key.Length > 0)
                blocks.Add(new Heading(2, topic.Key));
            blocks.AddRange(Paragraphs(topic).Select(text => new Paragraph(text)));
        }
    }

    private static List<string> Paragraphs(IEnumerable<string> sentences)
    {
        List<string> paragraphs = [];
        foreach (string sentence in sentences)
        {
            if (paragraphs is [.., { Length: < LettersInParagraph }])
                paragraphs[^1] += " " + sentence;
            else
                paragraphs.Add(sentence);
        }
        return paragraphs;
    }

    private void Appendices(string analysis)
    {
        int glossaryAt = blocks.Count;
        List<Table> diagnostics = tables.FindAll(table => table.Rows.Count <= MostRowsInBody && !IsInBody(table));
        List<string> asides = Said(report.Cautions(NoteScope.UnweightedModel));
        if (diagnostics.Count + charts.Count + asides.Count > 0)
            StartAppendix("models and diagnostics");
        diagnostics.ForEach(table => AddTable(table, table.Rows));
        AddList("Notes on models that have no weight in the answer", asides);
        Outline.ByEndpoint(charts).ForEach(chart => AddFigure(chart));

        if (tables.Count > 0)
            StartAppendix("longer tables");
        foreach (Table table in tables.ToList())
        {
            AddTable(table, [.. table.Rows.Take(MostRowsInAppendix)]);
            int more = table.Rows.Count - MostRowsInAppendix;
            if (more > 0)
                blocks.Add(new Paragraph($"The other {Words.Count(more, "row")} are in the CSV file.", Tone.Small));
        }

        List<string> terms = [.. Glossary.For(string.Join(' ', blocks.Select(block => block.Words)))];
        if (terms.Count > 0)
        {
            IEnumerable<Block> items = terms.Select(term => new Paragraph(term, Tone.Item));
            blocks.InsertRange(glossaryAt, [new Heading(2, "Abbreviations"), .. items]);
        }
        StartAppendix("inputs, and repeating this analysis");
        AddList("What was read and assumed", Said(report.NotesAt(NoteLevel.Assumption)));
        IEnumerable<string> advised = report.Notes.Where(note => note.Advice is not null).Select(report.Show.Say);
        AddList("Advice to the analyst", [.. report.Advice, .. advised]);
        blocks.Add(new Heading(2, "Repeating it"));
        Repeating(analysis);

        static bool IsInBody(Table table) => Outline.Body.Any(section => section.Tables.Contains(table.Name));
    }

    private void Repeating(string analysis)
    {
        const string Name = ReportFiles.AnalysisName;
        string seed = report.Seed is { } value ? $"The seed was {Words.Exact(value)}." : "Nothing was simulated.";
        blocks.Add(new Paragraph($"This is the analysis with every default filled in; it is saved as {Name}. "
            + $"To repeat it, run \"ripen {report.Command} {Name}\" with Ripen {Product.Version}. {seed}"));
        if (report.DefaultsTaken is { } defaults)
            blocks.Add(new Paragraph(defaults, Tone.Small));
        blocks.Add(new Listing(analysis.TrimEnd().Split('\n')));
        blocks.Add(new Paragraph("These are the files that were read, with their SHA-256 checksums."));
        blocks.Add(new Listing([.. report.Inputs.SelectMany(input => new[] { input.Name, "  " + Checksum(input) })]));

        static string Checksum(InputFile input) => Convert.ToHexStringLower(SHA256.HashData(input.Content));
    }

    private void StartAppendix(string subject)
    {
        if (appendix.Length == 0)
            blocks.Add(new PageBreak());
        appendix = nextAppendix.ToString();
        nextAppendix++;
        blocks.Add(new Heading(1, $"Appendix {appendix}: {subject}"));
        tablesNumbered = 0;
        figuresNumbered = 0;
    }

    private void AddList(string heading, List<string> items)
    {
        if (items.Count > 0)
            blocks.Add(new Heading(2, heading));
        blocks.AddRange(items.Select(item => new Paragraph(item, Tone.Item)));
    }

    private void AddTable(Table table, IReadOnlyList<object?[]> rows, string[]? only = null)
    {
        tablesNumbered++;
        bool isWhole = rows.Count == table.Rows.Count && only is null;
        string title = isWhole && abridged.Contains(table) ? $"{table.Title}, in full" : table.Title;
        string number = $"{appendix}{Words.Number(tablesNumbered)}";
        blocks.AddRange(Tabulate($"Table {number}. {title}", table, rows, report, only));
        if (isWhole)
            tables.Remove(table);
        else
            abridged.Add(table);
    }

    private void AddFigure(ShownChart chart)
    {
        figuresNumbered++;
        string title = $"Figure {appendix}{Words.Number(figuresNumbered)}. {chart.Chart.Title}";
        blocks.Add(new Figure(title, chart));
        charts.Remove(chart);
    }
}
