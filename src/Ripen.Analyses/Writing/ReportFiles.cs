using System.Text;
using Ripen.Analyses.Reports;
using Ripen.Analyses.Writing.Documents;
using Ripen.Analyses.Writing.Drawings;
using Ripen.Analyses.Writing.Office;

namespace Ripen.Analyses.Writing;

/// <summary>Every format of one report.</summary>
internal sealed class ReportFiles
{
    public const string AnalysisName = "analysis.yaml";
    public const string JsonName = "results.json";

    private const string HtmlName = "report.html";
    private const string WordName = "report.docx";
    private const string PdfName = "report.pdf";
    private const string WorkbookName = "results.xlsx";
    private const string ChartFolder = "charts";
    private const int LongestName = 80;
    private const string MarksInNames = "-_+";

    /// <param name="report">What to write.</param>
    /// <param name="folder">
    /// Where the files will lie, so that the filled-in analysis finds its inputs from there; null keeps the inputs' names.
    /// </param>
    /// <param name="execution">Threads and cancellation, for working out the charts and the bulky tables.</param>
    public ReportFiles(Report report, string? folder = null, Execution? execution = null)
    {
        (List<ShownChart> charts, List<Table> exports) = Deferred(report, execution ?? Execution.Default);
        // The documents are passed around, so they name the inputs as the user did and give away no folder of this machine.
        Document = ReportDocument.Of(report, charts, report.Analysis(null));

        var tableNames = new UniqueNames(LongestName, MarksInNames);
        var chartNames = new UniqueNames(LongestName, MarksInNames);
        OutputFile Csv(Table table) => new(tableNames.For(table.Name) + ".csv", file => CsvFormat.Write(table, file));
        All =
        [
            Text(HtmlName, () => HtmlFormat.Write(Document, report.Title)),
            // Early, because it takes longest.
            new(WorkbookName, file => WorkbookFormat.Write(report, exports, file)),
            new(PdfName, () => PdfFormat.Write(Document, report.Title)),
            Text(JsonName, () => JsonFormat.Write(report)),
            Text(AnalysisName, () => report.Analysis(folder)),
            .. report.AllTables().Concat(exports).Select(Csv),
            .. charts.SelectMany(chart => Pictures(chart, $"{ChartFolder}/{chartNames.For(chart.Chart.Name)}")),
            // Last, when the pictures that it holds have been painted side by side.
            new(WordName, file => WordFormat.Write(Document, report.Title, file)),
        ];
    }

    /// <summary>The files of every report, whatever its command.</summary>
    public static IReadOnlyList<string> AlwaysWritten => [HtmlName, WordName, PdfName, WorkbookName, JsonName, AnalysisName];

    /// <summary>What the HTML, Word and PDF reports hold.</summary>
    public IReadOnlyList<Block> Document { get; }

    public IReadOnlyList<OutputFile> All { get; }

    private static (List<ShownChart> Charts, List<Table> Exports) Deferred(Report report, Execution execution)
    {
        var charts = new List<Chart>[report.Charts.Count];
        var exports = new List<Table>[report.Exports.Count];
        execution.For(null, charts.Length + exports.Length, job =>
        {
            if (job < charts.Length)
                charts[job] = [.. report.Charts[job]()];
            else
                exports[job - charts.Length] = [.. report.Exports[job - charts.Length]()];
        });
        Display show = report.Show;
        IEnumerable<ShownChart> shown = charts.SelectMany(some => some).Select(chart => new ShownChart(chart, show));
        return ([.. shown], [.. exports.SelectMany(some => some)]);
    }

    private static OutputFile Text(string name, Func<string> make) => new(name, () => Encoding.UTF8.GetBytes(make()));

    private static OutputFile[] Pictures(ShownChart chart, string stem) =>
    [
        Text(stem + ".svg", () => SvgFormat.Write(chart.Titled, chart.Chart.Title)),
        new(stem + ".png", () => chart.Png),
    ];
}
