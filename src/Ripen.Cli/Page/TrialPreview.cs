using System.Text.Json.Nodes;
using Ripen.Analyses.Reading;
using Ripen.Analyses.Reading.Tables;
using Ripen.Analyses.Reports;
using Ripen.Analyses.Running;
using Ripen.Analyses.Writing.Documents;
using Ripen.Trials;

namespace Ripen.Cli.Page;

/// <summary>
/// A trial file as far as it can be read, so that the user has its columns to choose from even when it is refused.
/// </summary>
internal static class TrialPreview
{
    private const int ShownRows = 5;
    private const int ShownColumns = 500;

    public static JsonObject Of(AnalysisFile analysis)
    {
        // "found" holds what was taken for the keys of the trial and of its columns.
        JsonObject preview = Json.Object(
            ("columns", new JsonArray()),
            ("firstRows", new JsonArray()),
            ("arms", new JsonArray()),
            ("found", new JsonObject()));

        // The whole reader has the last word on what is wrong.
        _ = Attempt(() => ReadColumns(analysis, preview));
        if (Attempt(() => ReadTrial(analysis, preview)) is { } problem)
            preview["problem"] = problem.ToJson();
        return preview;
    }

    private static Problem? Attempt(Action read)
    {
        try
        {
            read();
            return null;
        }
        catch (InputException error)
        {
            return Problem.Of(error);
        }
    }

    private static void ReadColumns(AnalysisFile analysis, JsonObject preview)
    {
        Setting keys = analysis.Settings["trial"];
        InputTable table = TrialReader.Table(keys["file"], keys["sheet"], analysis, new("trial", ""));
        Column[] shown = [.. table.Columns.Take(ShownColumns)];
        IEnumerable<int> rows = Enumerable.Range(0, Math.Min(ShownRows, table.Rows));
        preview["columns"] = Json.List(shown.Select(column => column.Name));
        preview["firstRows"] = Json.List(rows.Select(row => Json.List(shown.Select(column => column.Text(row)))));

        var columns = new TrialColumns(table, keys);
        preview["found"] = new JsonObject
        {
            ["time"] = columns.Time?.Name,
            ["arm"] = columns.Arm?.Name,
            ["entry"] = columns.Entry?.Name,
            ["lost"] = columns.Lost?.Name,
            ["id"] = columns.Id?.Name,
            ["start"] = columns.Start?.Name,
            ["end"] = columns.End?.Name,
            ["death"] = columns.Death?.Name,
        };
        if (columns.Arm is not null)
            preview["arms"] = Json.List(PatientDetails.Levels(table, columns.Arm, Limits.Arms).Distinct());
    }

    private static void ReadTrial(AnalysisFile analysis, JsonObject preview)
    {
        Report report = analysis.NewReport("trial", "");
        Trial trial = TrialReader.Read(analysis, report);
        JsonNode found = preview["found"]!;
        found["unit"] = Words.Key(trial.Unit);
        found["control"] = trial.Control.Name;
        TrialSummary.Add(trial, report);
        report.Add(analysis.Settings.Defaults);

        // The first chart is the Kaplan-Meier curve, and the others guide the choice of a model.
        Figure[] figures = [.. Feedback.Figures(report)];
        Block[] understood =
        [
            .. Feedback.Notes(report, NoteLevel.Assumption),
            .. Feedback.Cautions(report),
            figures[0],
            .. report.Tables.SelectMany(table => ReportDocument.Tabulate(table.Title, table, table.Rows, report)),
        ];
        preview["report"] = HtmlFormat.Body(understood);
        preview["diagnostics"] = HtmlFormat.Body(figures[1..]);
    }
}
