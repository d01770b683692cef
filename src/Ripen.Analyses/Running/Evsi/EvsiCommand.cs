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
        double[] followUps = FollowUpReader.FollowUps(settings, trial.Unit);
        Research research = FollowUpReader.Research(settings, trial, report);
        Appraisal appraisal = settings["psa"]["curves"].Exists
            ? Appraisal.OfOwnModel(analysis, trial, report)
            : FromFits(analysis, trial, report, execution);
        int seed = analysis.Seed();
        report.Seed = seed;
        FollowUpValue value = FollowUp.Value(appraisal.Survival, appraisal.NetBenefit, followUps, research, seed, execution);
        report.Add(value.Notes);
        Decision today = appraisal.Summarise(value.Outcomes, settings, report);
        ScenarioSummary.Add(scenarios, appraisal, report, ScenarioFollowUp.Summary(value), new ScenarioFollowUp(execution).Of);
        report.Tables.AddRange(EvsiTables.All(value, research.Population!, report.Benefit));
        new EvsiVerdict(value, today, research, report).Write(populationGiven: settings["research"]["population"].Exists);
        WiderPrior.Add(appraisal, today, settings, report, ScenarioFollowUp.Summary(value), QuickVerdict);
        if (appraisal.Fits is { } fits)
            DriftReport.AddAnswer(fits, report);
        report.Methods.AddRange(EvsiMethods.Of(value, research, report.Show));
        report.Charts.Insert(0, () => EvsiCharts.All(value, research, report.Benefit, report.Show));
        return report;

        ScenarioValue QuickVerdict(Appraisal other)
        {
            Research quick = research with { Method = EvsiMethod.Regression };
            return ScenarioFollowUp.Summary(FollowUp.Value(other.Survival, other.NetBenefit, followUps, quick, seed, execution));
        }
    }

    private static Appraisal FromFits(AnalysisFile analysis, Trial trial, Report report, Execution execution)
    {
        Setting settings = analysis.Settings;
        if (settings["psa"].Exists)
        {
            report.Add(Note.Warning("`psa` has no `curves`, so your own model's outcomes play no part here. "
                + "Add `psa.curves` to value follow-up with them."));
        }
        Extrapolation fits = FitSummary.Fit(analysis, trial, report, execution);
        Appraisal appraisal = Appraisal.Of(fits, analysis, report);
        EstimateSummary.Add(fits, settings, Math.Min(PredictionDraws, appraisal.Survival.Count), report);
        ModelExports.Add(fits, settings, report);
        return appraisal;
    }
}
