using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Analyses.Running.Spreadsheets;
using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary><c>ripen evsi</c>: what further follow-up is worth, and how long to wait.</summary>
internal static class EvsiCommand
{
    // The predictions are context here; `fit` gives them from all the draws.
    private const int PredictionDraws = 1000;

    public static Report Run(AnalysisFile analysis, Execution execution)
    {
        Report report = analysis.NewReport("evsi", "Is it worth waiting for this trial to mature?");
        Setting settings = analysis.Settings;
        List<Scenario> scenarios = ScenarioReader.Read(analysis);
        Trial trial = TrialReader.Read(analysis, report);
        TrialSummary.Add(trial, report);
        double[] followUps = FollowUpReader.FollowUps(settings, trial.Unit, report);
        Research research = FollowUpReader.Research(settings, trial, report);
        Appraisal appraisal = settings["psa"]["curves"].Exists
            ? Appraisal.OfOwnModel(analysis, trial, report)
            : FromFits(analysis, trial, report, execution);
        settings["research"]["interim-rebate"].Locate(() => AccessChecks.Rebate(research, appraisal.Results?.Outcomes));
        int seed = analysis.Seed();
        report.Seed = seed;
        SharedFutures shared = scenarios.Count > 0 ? new() : SharedFutures.None;
        FollowUpValue value = ValueOf(appraisal, research, shared);
        report.Add(value.Notes);

        var calendar = ReviewCalendar.Of(settings, trial.Unit, report);
        PriceReview? prices = value.Pricing is null ? null : new(value.Pricing, calendar);
        Decision today = appraisal.Summarise(value.Outcomes, settings, report, prices);
        var inScenarios = new ScenarioFollowUp(report, shared, execution);
        ScenarioSummary.Add(scenarios, appraisal, report, ScenarioFollowUp.Summary(value), inScenarios.Of);
        report.Tables.AddRange(EvsiTables.All(value, calendar, report.Benefit));
        report.Tables.AddRange(AccessTables.All(value, prices, calendar, report.Benefit));
        var verdict = new EvsiVerdict(value, today, new(value, prices, calendar, report), report);
        verdict.Write(populationGiven: settings["research"]["population"].Exists);
        WiderPrior.Add(appraisal, today, settings, report, ScenarioFollowUp.Summary(value), QuickVerdict);
        if (appraisal.Fits is { } fits)
            DriftReport.AddAnswer(fits, report);
        report.Methods.Topic = "The value of further follow-up";
        report.Methods.AddRange(EvsiMethods.Of(value, calendar, report.Show));
        report.Charts.Insert(0, () => EvsiCharts.All(value, report.Benefit, report.Show));
        report.Charts.Insert(1, () => new AccessCharts(value, prices, report.Benefit, report.Show).All());
        return report;

        FollowUpValue ValueOf(Appraisal appraised, Research valued, SharedFutures futures) =>
            FollowUp.Sharing(futures, appraised.Survival, appraised.NetBenefit, followUps, valued, seed, execution);

        ScenarioValue QuickVerdict(Appraisal other)
        {
            Research quick = value.Research with { Method = EvsiMethod.Regression };
            return ScenarioFollowUp.Summary(ValueOf(other, quick, SharedFutures.None));
        }
    }

    private static Appraisal FromFits(AnalysisFile analysis, Trial trial, Report report, Execution execution)
    {
        Setting settings = analysis.Settings;
        if (settings["psa"].Exists)
        {
            report.Add(Note.Warning("The outside model's draws have no survival curves, so they play no part here.")
                .Advising("Add `psa.curves` to value follow-up with them."));
        }
        Extrapolation fits = FitSummary.Fit(analysis, trial, report, execution);
        Appraisal appraisal = Appraisal.Of(fits, analysis, report);
        EstimateSummary.Add(fits, settings, Math.Min(PredictionDraws, appraisal.Survival.Count), report);
        ModelExports.Add(fits, settings, report);
        return appraisal;
    }
}
