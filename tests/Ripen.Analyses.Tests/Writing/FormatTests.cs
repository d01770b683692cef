using System.Text;
using System.Text.Json;
using System.Xml.Linq;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Spreadsheet;
using DocumentFormat.OpenXml.Validation;
using Ripen.Analyses.Writing;
using Ripen.Analyses.Writing.Documents;
using static Ripen.Analyses.Tests.Writing.AwkwardReport;

namespace Ripen.Analyses.Tests.Writing;

public sealed class FormatTests
{
    private static readonly Dictionary<string, byte[]> Files = Made();

    [Fact]
    public void Json_keeps_every_digit_and_gives_null_for_what_is_missing_or_infinite()
    {
        JsonElement root = JsonDocument.Parse(Files["results.json"]).RootElement, arms = root.GetProperty("tables").GetProperty("arms");
        Assert.Equal(["version", "unit", "answer", "tables"], root.EnumerateObject().Select(property => property.Name));
        Assert.Equal("months", root.GetProperty("unit").GetString());
        Assert.Equal("warning", root.GetProperty("tables").GetProperty("notes")[0].GetProperty("level").GetString());
        Assert.Equal([Sum, Tag, Foreign], arms.EnumerateArray().Select(row => row.GetProperty("arm").GetString()));
        Assert.Equal(["0.30000000000000004", "null", "null"], arms.EnumerateArray().Select(row => row.GetProperty("median").GetRawText()));
    }

    [Fact]
    public void A_committee_meets_the_data_and_the_verdict_first_and_the_diagnostics_last()
    {
        Reports.Report report = Examples.Run("evsi", "trial: {file: colon.csv, unit: months, cut: 24}\nmodels: [exponential]\ndraws: 500\neconomics: {wtp: 20000}");
        IReadOnlyList<Block> document = new ReportFiles(report).Document;
        string html = HtmlFormat.Body(document);
        Assert.Matches("(?s)Data: colon.csv. The trial was cut at 24 months.*Summary</h2>\n<p class=\"answer\"><strong>Verdict:", html);
        Assert.Matches("(?s)Warnings</h2>.*The decision today</h2>.*further research</h2>.*Methods</h2>.*Appendix A: models", html);
        Block[] firstPage = [.. document.TakeWhile(block => block is not PageBreak)];
        Assert.Single(firstPage.OfType<Grid>());
        Assert.Single(firstPage.OfType<Figure>());
    }

    [Fact]
    public void Csv_disarms_formulas_and_marks_its_encoding_only_where_needed()
    {
        Assert.Equal("\uFEFFarm,patients,median,unused\n'=1+1,1200,0.30000000000000004,\n<b>,80,Inf,\n\"Décès \"\"µg\"\", Ж & co\",5,,\n", Text("arms.csv"));
        Assert.Equal("'=1+1,-1\n", Text("draws-b.csv"));
    }

    [Fact]
    public void No_name_leads_out_of_the_folder() => Assert.All(Files.Keys, name => Assert.Matches(@"^(charts/)?\w[\w-]*\.[a-z]+$", name));

    [Fact]
    public void The_html_report_keeps_tags_as_text_and_fetches_nothing()
    {
        string html = Text("report.html");
        Assert.Contains("on =1+1 than on &lt;b&gt;.", html, StringComparison.Ordinal);
        Assert.DoesNotMatch("<b>|<script|<link|src=|href=\"[^#]|\u001b", html);
    }

    [Fact]
    public void A_report_gives_the_answer_then_the_warnings_evidence_methods_and_checksums()
    {
        const string PublishedSha256OfAbc = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
        using var word = WordprocessingDocument.Open(new MemoryStream(Files["report.docx"]), isEditable: false);
        foreach (string text in new[] { Text("report.html"), word.MainDocumentPart!.Document!.InnerText })
            Assert.Matches($"(?s)Patients live longer.*Table 1.*has few events.*maximum likelihood.*Table B1.*The seed was 7.*{PublishedSha256OfAbc}", text);
    }

    [Fact]
    public void Charts_are_well_formed_with_their_text_as_text_and_only_finite_places()
    {
        Assert.All(Files.Keys.Where(name => name.EndsWith(".svg", StringComparison.Ordinal)), name => Assert.DoesNotMatch("NaN|Infinity|∞", XDocument.Parse(Text(name)).ToString()));
        string[] labels = [.. XDocument.Parse(Text("charts/b.svg")).Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value)];
        Assert.Subset(labels.ToHashSet(), new HashSet<string> { Sum, Tag, "Number at risk", "1,200", "End of the trial", "Time (months)" });
    }

    [Fact]
    public void A_picture_decodes_to_a_white_ground_with_the_first_series_in_blue()
    {
        using var picture = SkiaSharp.SKBitmap.Decode(Files["charts/bars.png"]);
        Assert.Equal(3 * 660, picture.Width);
        Assert.Equal(SkiaSharp.SKColors.White, picture.GetPixel(0, 0));
        Assert.Contains(new SkiaSharp.SKColor(0x00, 0x72, 0xB2), picture.Pixels);
    }

    [Fact]
    public void The_word_file_and_the_workbook_meet_the_standard()
    {
        using var word = WordprocessingDocument.Open(new MemoryStream(Files["report.docx"]), isEditable: false);
        using var workbook = SpreadsheetDocument.Open(new MemoryStream(Files["results.xlsx"]), isEditable: false);
        var validator = new OpenXmlValidator(DocumentFormat.OpenXml.FileFormatVersions.Office2016);
        CancellationToken stop = TestContext.Current.CancellationToken;
        Assert.Empty(validator.Validate(word, stop).Concat(validator.Validate(workbook, stop)).Select(error => $"{error.Path?.XPath}: {error.Description}").Take(3).ToList());
    }

    [Fact]
    public void The_workbook_holds_a_name_that_looks_like_a_formula_as_text()
    {
        using var workbook = SpreadsheetDocument.Open(new MemoryStream(Files["results.xlsx"]), isEditable: false);
        List<Cell> cells = [.. workbook.WorkbookPart!.WorksheetParts.SelectMany(part => part.Worksheet!.Descendants<Cell>())];
        Assert.Equal(3, cells.Count(cell => cell.InlineString?.InnerText == Sum));
        Assert.DoesNotContain(cells, cell => cell.CellFormula is not null);
    }

    [Fact]
    public void The_same_report_gives_the_same_bytes_in_every_format() => Assert.All(Made(), file => Assert.True(file.Value.SequenceEqual(Files[file.Key]), file.Key));

    [Fact]
    public void The_pdf_holds_every_row_and_column_of_a_wide_and_long_table()
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder["report.pdf"], Files["report.pdf"]);
        string text = OutsideTool.Run("pdftotext", "-layout", folder["report.pdf"], "-");
        Assert.Contains("Patients live longer on =1+1 than on <b>.", text, StringComparison.Ordinal);
        Assert.All(Enumerable.Range(1, 20), column => Assert.Matches($@"Figure{column}\b", text));
        Assert.All(Enumerable.Range(0, 60), row => Assert.Matches($@"model {row}\b", text));
    }

    [Fact]
    public void The_terminal_leaves_out_empty_columns_and_control_characters()
    {
        string text = TerminalFormat.Write(Make(), 80, everything: true);
        Assert.Matches(@"\n=1\+1 +1,200 +0\.300\n<b> +80 +infinite\n", text);
        Assert.DoesNotContain("Unused", text, StringComparison.Ordinal);
        Assert.Equal("Repair: An event at time 0 was moved.\nWarning: <b> has few events. [2J\n", TerminalFormat.Warnings(Make(), 80));
    }

    private static Dictionary<string, byte[]> Made() => new ReportFiles(Make()).All.ToDictionary(file => file.Name, file => file.Make());

    private static string Text(string name) => Encoding.UTF8.GetString(Files[name]);
}
