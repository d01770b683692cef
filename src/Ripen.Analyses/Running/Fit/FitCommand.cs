using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Analyses.Running.Spreadsheets;
using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary><c>ripen fit</c>: survival beyond the trial, under each model and on average.</summary>
internal static class FitCommand
{
    private const int ExportedTimes = 120;

    public static Report Run(AnalysisFile analysis, Execution execution)
    {
        Report report = analysis.NewReport("fit", "Survival beyond the trial");
        List<Scenario> scenarios = ScenarioReader.Read(analysis);
        Trial trial = TrialReader.Read(analysis, report);
        TrialSummary.Add(trial, report);
        Extrapolation fits = FitSummary.Fit(analysis, trial, report, execution);
        IReadOnlyList<Prediction> average = EstimateSummary.Add(fits, analysis.Settings, fits.Context.Options.Draws, report);
        report.Answer.AddRange(FitAnswer.Of(fits, average, report.Show));
        report.Answer.AddRange(ChangePointReport.Answer(fits, report.Show));
        ModelExports.Add(fits, analysis.Settings, report);
        if (analysis.Settings["economics"].Exists || EconomicsReader.IsOn(analysis.Settings["sensitivity"]) || scenarios.Count > 0)
        {
            Appraisal appraisal = Appraisal.Of(fits, analysis, report);
            appraisal.Summarise(appraisal.Outcomes, analysis.Settings, report);
            ScenarioSummary.Add(scenarios, appraisal, report);
        }
        report.Exports.Add(() => CurveExports(fits));
        return report;
    }

    private static IEnumerable<Table> CurveExports(Extrapolation fits)
    {
        if (fits.Draw(null, Math.Min(fits.Context.Options.Draws, ModelExports.MostDraws)) is not { } draws)
            yield break;
        double[] times = [.. Enumerable.Range(0, ExportedTimes + 1).Select(i => fits.Context.Options.Horizon * i / ExportedTimes)];
        foreach (string arm in draws.Blocks.SelectMany(block => block.Arms).Select(arm => fits.Trial.Arms[arm].Name))
        {
            var table = new Table($"curves-{arm}", $"Draws of the average survival curve of {arm}, a column a time", [.. times.Select(Words.Exact)]);
            foreach (double[] curve in draws.Survival(arm, times))
                table.AddRow([.. curve.Select(survival => (object)survival)]);
            yield return table;
        }
    }
}
