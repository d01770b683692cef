using System.Text;
using Ripen.Analyses.Reports;
using Ripen.Analyses.Writing.Charts;
using Ripen.Analyses.Writing.Documents;
using Ripen.Analyses.Writing.Drawings;
using Ripen.Analyses.Writing.Office;

namespace Ripen.Analyses.Writing;

/// <summary>A file of results, which is made in memory when it is asked for.</summary>
/// <param name="Name">Its path within the folder of results, with / between folders.</param>
/// <param name="Make">Makes its bytes; any thread may call it.</param>
internal sealed record OutputFile(string Name, Func<byte[]> Make);

/// <summary>Every format of one report.</summary>
internal sealed class ReportFiles
{
    public const string AnalysisName = "analysis.yaml";
    public const string JsonName = "results.json";
    public const string ChartFolder = "charts";

    /// <param name="report">What to write.</param>
    /// <param name="folder">Where the files will lie, so that the filled-in analysis finds its inputs from there; null keeps the inputs' names.</param>
    public ReportFiles(Report report, string? folder = null)
    {
        List<Chart> charts = [.. report.Charts.SelectMany(make => make())];
        List<Table> exports = [.. report.Exports.SelectMany(make => make())];
        // The documents are passed around, so they name the inputs as the user did and give away no folder of this machine.
        Document = ReportDocument.Of(report, charts, report.Analysis(null));
        UniqueNames tableNames = new(80, "-_+"), chartNames = new(80, "-_+");
        All =
        [
            Text("report.html", () => HtmlFormat.Write(Document, report.Title)),
            new("report.docx", () => WordFormat.Write(Document, report.Title)),
            new("report.pdf", () => PdfFormat.Write(Document, report.Title)),
            new("results.xlsx", () => WorkbookFormat.Write(report, exports)),
            Text(JsonName, () => JsonFormat.Write(report)),
            Text(AnalysisName, () => report.Analysis(folder)),
            .. report.AllTables().Concat(exports).Select(table => new OutputFile(tableNames.For(table.Name) + ".csv", () => CsvFormat.Write(table))),
            .. charts.SelectMany(chart => Pictures(chart, $"{ChartFolder}/{chartNames.For(chart.Name)}")),
        ];
    }

    /// <summary>What the HTML, Word and PDF reports hold.</summary>
    public IReadOnlyList<Block> Document { get; }

    public IReadOnlyList<OutputFile> All { get; }

    private static OutputFile Text(string name, Func<string> make) => new(name, () => Encoding.UTF8.GetBytes(make()));

    private static OutputFile[] Pictures(Chart chart, string stem) =>
    [
        Text(stem + ".svg", () => SvgFormat.Write(ChartLayout.Draw(chart, titled: true), chart.Title)),
        new(stem + ".png", () => Painter.Png(ChartLayout.Draw(chart, titled: true))),
    ];
}
