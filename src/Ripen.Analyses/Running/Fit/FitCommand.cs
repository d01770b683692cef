using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Analyses.Running.Spreadsheets;
using Ripen.Economics;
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
        Setting settings = analysis.Settings;
        List<Scenario> scenarios = ScenarioReader.Read(analysis);
        Trial trial = TrialReader.Read(analysis, report);
        TrialSummary.Add(trial, report);
        Extrapolation fits = FitSummary.Fit(analysis, trial, report, execution);
        IReadOnlyList<Prediction> average = EstimateSummary.Add(fits, settings, fits.Options.Draws, report);
        report.Answer.AddRange(FitAnswer.Of(fits, average, report.Show));
        report.Answer.AddRange(ChangePointReport.Answer(fits, report.Show));
        DriftReport.AddAnswer(fits, report);
        ModelExports.Add(fits, settings, report);
        if (settings["economics"].Exists || EconomicsReader.IsOn(settings["sensitivity"]) || scenarios.Count > 0)
        {
            Appraisal appraisal = Appraisal.Of(fits, analysis, report);
            Decision today = appraisal.Summarise(appraisal.Outcomes, settings, report);
            WiderPrior.Add(appraisal, today, settings, report);
            ScenarioSummary.Add(scenarios, appraisal, report);
        }
        AddEndpoints(fits, settings, report);
        report.Exports.Add(() => CurveExports(fits));
        return report;
    }

    // Those that the costs and utilities needed, and any that a model names.
    private static void AddEndpoints(Extrapolation fits, Setting settings, Report report)
    {
        foreach (Endpoint endpoint in Endpoints.Secondary.Where(fits.Trial.Has))
        {
            bool isNamed = fits.AllModels.Any(model => model.Endpoints.Contains(endpoint));
            if (!isNamed && !FitSummary.HasEndpoint(report, endpoint))
                continue;
            Extrapolation own = FitSummary.AddEndpoint(fits, endpoint, report);
            report.Tables.Add(EstimateSummary.OfEndpoint(own, settings, report.Show));
        }
    }

    private static IEnumerable<Table> CurveExports(Extrapolation fits)
    {
        if (fits.Draw(null, Math.Min(fits.Options.Draws, ModelExports.MostDraws)) is not { } draws)
            yield break;
        double[] times = [.. Enumerable.Range(0, ExportedTimes + 1).Select(i => fits.Horizon * i / ExportedTimes)];
        foreach (string arm in draws.Blocks.SelectMany(block => block.Arms).Select(arm => fits.Trial.Arms[arm].Name))
        {
            string title = $"Draws of the average survival curve of {arm}, with one column per time";
            var table = new Table($"curves-{arm}", title, [.. times.Select(Words.Exact)]);
            foreach (double[] curve in draws.Survival(arm, times))
                table.AddRow([.. curve.Select(survival => (object)survival)]);
            yield return table;
        }
    }
}
