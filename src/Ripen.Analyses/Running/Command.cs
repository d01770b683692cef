using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Running;

/// <summary>A question that an analysis file can answer. The command line and the page both run these.</summary>
/// <param name="Name">The word after <c>ripen</c>.</param>
/// <param name="Question">What it answers, for help texts.</param>
/// <param name="Analyse">Reads the analysis and makes the report.</param>
internal sealed record Command(string Name, string Question, Func<AnalysisFile, Execution, Report> Analyse)
{
    public static IReadOnlyList<Command> All { get; } =
    [
        new("evsi", "Is it worth waiting for this trial to mature, and for how long?", EvsiCommand.Run),
        new("fit", "What does survival look like beyond the trial, under each model and on average?", FitCommand.Run),
        new("design", "How many patients does a cost-effectiveness trial need?", DesignCommand.Run),
        new("cea", "What is the net benefit in a finished trial with censored costs?", CeaCommand.Run),
        new("reconstruct", "Which patient data lie behind this published Kaplan-Meier curve?",
            (analysis, _) => ReconstructCommand.Run(analysis)),
        new("elicit", "What do these experts' judgements amount to, alone and pooled?", ElicitCommand.Run),
        new("voi", "In my own model's PSA sample, which uncertainty matters, and which study would pay?",
            VoiCommand.Run),
        new("backtest", "Which model would have predicted the later data cut?", BacktestCommand.Run),
    ];

    /// <summary>Runs the analysis, and adds to its report the defaults and files that it used.</summary>
    /// <param name="analysis">What to run.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    /// <param name="flags">The settings that flags gave; one that plays no part gets a warning.</param>
    public Report Run(AnalysisFile analysis, Execution execution, IEnumerable<Setting>? flags = null)
    {
        Report report = Analyse(analysis, execution);
        if (report.Benefit == Measure.Money && report.Style.Currency is null)
            report.Basis.Add("Sums of money are in the units of the inputs, whose currency is not named.");
        report.Add(analysis.Settings.Defaults);
        foreach (Setting unused in (flags ?? []).Where(flag => !flag.WasRead))
            report.Add(Note.Warning($"{unused.Source} was ignored: ripen {Name} does not use it in this analysis."));
        report.Inputs = analysis.Files.Opened;
        report.Analysis = folder => FilledInAnalysis.Write(analysis, folder);
        return report;
    }
}
