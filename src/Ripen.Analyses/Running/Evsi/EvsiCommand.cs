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
        Appraisal appraisal;
        if (settings["psa"]["curves"].Exists)
        {
            appraisal = Appraisal.OfOwnModel(analysis, trial, report);
        }
        else
        {
            if (settings["psa"].Exists)
                report.Add(Note.Warning("`psa` has no `curves`, so your own model's outcomes play no part here. Add `psa.curves` to value follow-up with them."));
            Extrapolation fits = FitSummary.Fit(analysis, trial, report, execution);
            appraisal = Appraisal.Of(fits, analysis, report);
            EstimateSummary.Add(fits, settings, Math.Min(PredictionDraws, appraisal.Survival.Count), report);
            ModelExports.Add(fits, settings, report);
        }
        report.Seed = analysis.Seed();
        FollowUpValue value = FollowUp.Value(appraisal.Survival, appraisal.NetBenefit, followUps, research, analysis.Seed(), execution);
        report.Add(value.Notes);
        Decision today = appraisal.Summarise(value.Outcomes, settings, report);
        ScenarioSummary.Add(scenarios, appraisal, report, ScenarioFollowUp.Summary(value), new ScenarioFollowUp(execution).Of);
        report.Tables.AddRange(Values(value, research), Worths(value, followUps), Recommendations(value));
        var verdict = new EvsiVerdict(value, today, research, trial, appraisal.Unit);
        report.Answer.AddRange(verdict.Paragraphs(report.Notes.Count(note => note.Level == NoteLevel.Warning), settings["research"]["population"].Exists));
        report.Verdict = verdict.Headline;
        report.Methods.AddRange(EvsiMethods.Of(research, appraisal.Survival));
        report.Charts.Insert(0, () => EvsiCharts.All(value, research, trial.Unit, verdict.BenefitUnit));
        return report;
    }

    private static Table Values(FollowUpValue value, Research research)
    {
        Table table = ValueTables.Value();
        foreach (ThresholdValue each in value.ByThreshold)
        {
            table.Add(("measure", "evpi"), ("wtp", each.Wtp), ("value", each.Evpi.Value), ("se", each.Evpi.StandardError));
            if ((each.CurvesEvppi ?? (value.Outcomes.Costs is null ? null : each.Evpi)) is { } curves)
                table.Add(("measure", "evppi"), ("wtp", each.Wtp), ("parameters", "survival curves"), ("value", curves.Value), ("se", curves.StandardError));
            foreach (FollowUpEstimate evsi in each.Evsi)
            {
                table.Add(
                    ("measure", "evsi"), ("wtp", each.Wtp), ("followUp", evsi.FollowUp), ("method", Words.Key(research.Method)),
                    ("value", evsi.Value.Value), ("se", evsi.Value.StandardError), ("events", evsi.Events));
            }
        }
        return table;
    }

    private static Table Worths(FollowUpValue value, double[] followUps)
    {
        Table table = ValueTables.Enbs();
        foreach (WaitingAdvice advice in value.Advice)
        {
            foreach (double followUp in followUps)
            {
                ResearchWorth worth = advice.WorthOf(followUp);
                table.AddRow(advice.Policy.Key(), followUp, null, null, worth.Benefit, worth.Cost, worth.Enbs, worth.StandardError);
            }
        }
        return table;
    }

    private static Table Recommendations(FollowUpValue value)
    {
        Table table = ValueTables.Recommendation();
        foreach (WaitingAdvice advice in value.Advice)
            table.AddRow(advice.Policy.Key(), advice.FollowUp, null, null, advice.Best.Enbs);
        return table;
    }
}
