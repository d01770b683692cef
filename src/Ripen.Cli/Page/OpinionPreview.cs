using System.Text.Json.Nodes;
using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Analyses.Running;
using Ripen.Analyses.Writing;
using Ripen.Analyses.Writing.Documents;

namespace Ripen.Cli.Page;

/// <summary>The part of <c>ripen elicit</c>'s report that an expert needs while still making up their mind.</summary>
internal static class OpinionPreview
{
    private static readonly string[] Shown =
        ["expert", "distribution", "mean", "lower", "upper", "essBeta", "essExponential"];

    public static JsonObject Of(AnalysisFile analysis, Execution execution)
    {
        Report report = ElicitCommand.Run(analysis, execution, triesModels: false);
        Table all = report.Tables.Single(table => table.Name == "experts");
        Block[] blocks =
        [
            .. report.Answer.Select(text => new Paragraph(text, Tone.Answer)),
            .. Feedback.Figures(report).Where(figure => Outline.Leading([figure.Shown]) is not null),
            .. Feedback.Cautions(report),
            .. ReportDocument.Tabulate("Each expert's fitted distribution", all, all.Rows, report, Shown),
        ];
        return Json.Object(("report", HtmlFormat.Body(blocks)));
    }
}
