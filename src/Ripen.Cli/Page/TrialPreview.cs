using Ripen.Analyses.Reading;
using Ripen.Analyses.Reading.Tables;
using Ripen.Analyses.Reports;
using Ripen.Analyses.Running;
using Ripen.Analyses.Writing.Documents;
using Ripen.Trials;

namespace Ripen.Cli.Page;

/// <summary>A trial file as far as it can be read, so that the user has its columns to choose from even when it is refused.</summary>
internal sealed class TrialPreview
{
    private const int ShownRows = 5;
    private const int ShownColumns = 500;

    public IReadOnlyList<string> Columns { get; private set; } = [];

    public IReadOnlyList<string[]> FirstRows { get; private set; } = [];

    public IReadOnlyList<string> Arms { get; private set; } = [];

    /// <summary>What was taken for the keys of <c>trial</c> and its <c>columns</c>.</summary>
    public Dictionary<string, string?> Found { get; } = [];

    /// <summary>What was understood, the Kaplan-Meier curve and the arms, as HTML.</summary>
    public string? Report { get; private set; }

    /// <summary>The charts that guide the choice of a model, as HTML.</summary>
    public string? Diagnostics { get; private set; }

    public Problem? Problem { get; private set; }

    public static TrialPreview Of(AnalysisFile analysis)
    {
        var preview = new TrialPreview();
        preview.Attempt(() => preview.ReadColumns(analysis));
        preview.Attempt(() => preview.ReadTrial(analysis));
        return preview;
    }

    // The whole reader has the last word on what is wrong.
    private void Attempt(Action read)
    {
        try
        {
            Problem = null;
            read();
        }
        catch (InputException error)
        {
            Problem = Problem.Of(error);
        }
    }

    private void ReadColumns(AnalysisFile analysis)
    {
        Setting keys = analysis.Settings["trial"];
        InputTable table = TrialReader.Table(keys["file"], keys["sheet"], analysis, new("trial", ""));
        Column[] shown = [.. table.Columns.Take(ShownColumns)];
        Columns = [.. shown.Select(column => column.Name)];
        FirstRows = [.. Enumerable.Range(0, Math.Min(ShownRows, table.Rows)).Select(row => shown.Select(column => column.Text(row)).ToArray())];
        var columns = new TrialColumns(table, keys);
        (Found["time"], Found["arm"], Found["entry"], Found["lost"], Found["id"]) =
            (columns.Time?.Name, columns.Arm?.Name, columns.Entry?.Name, columns.Lost?.Name, columns.Id?.Name);
        (Found["start"], Found["end"], Found["death"]) = (columns.Start?.Name, columns.End?.Name, columns.Death?.Name);
        Arms = columns.Arm is null ? [] : [.. PatientDetails.Levels(table, columns.Arm, Limits.Arms).Distinct()];
    }

    private void ReadTrial(AnalysisFile analysis)
    {
        var report = analysis.NewReport("trial", "");
        Trial trial = TrialReader.Read(analysis, report);
        (Found["unit"], Found["control"]) = (Words.Key(trial.Unit), trial.Control.Name);
        TrialSummary.Add(trial, report);
        report.Add(analysis.Settings.Defaults);
        Figure[] figures = [.. Feedback.Figures(report)];
        Report = HtmlFormat.Body(
        [
            .. Feedback.Notes(report, NoteLevel.Assumption), .. Feedback.Cautions(report), figures[0],
            .. report.Tables.SelectMany(table => ReportDocument.Tabulate(table.Title, table, table.Rows, report)),
        ]);
        Diagnostics = HtmlFormat.Body(figures[1..]);
    }
}
