using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>Values further follow-up in the scenarios of <c>ripen evsi</c>.</summary>
internal sealed class ScenarioFollowUp(Report baseReport, SharedFutures shared, Execution execution)
{
    public static ScenarioValue Summary(FollowUpValue value)
    {
        Verdict verdict = value.Verdict!;
        return new(value.Evpi.Value, verdict.Policy.Key(), verdict.FollowUp, verdict.Enbs);
    }

    public ScenarioValue Of(ScenarioRun run, Appraisal appraisal)
    {
        // A scenario that shares the base's fits has not read the trial again.
        run.Scratch.LastDay ??= baseReport.LastDay;
        double[] followUps = FollowUpReader.FollowUps(run.Settings, run.Fits.Trial.Unit, run.Scratch);
        Research research = FollowUpReader.Research(run.Settings, run.Fits.Trial, run.Scratch);
        int seed = run.Scenario.Analysis.Seed();

        // Only the first threshold is reported.
        NetBenefit benefit = appraisal.Results is { } results
            ? NetBenefit.FromResults(results, appraisal.Thresholds[0])
            : appraisal.NetBenefit;
        CurveDraws survival = appraisal.Survival;
        FollowUpValue value = FollowUp.Sharing(shared, survival, benefit, followUps, research, seed, execution);
        run.Scratch.Add(value.Notes);
        return Summary(value);
    }
}
