using Ripen.Analyses.Reading;
using Ripen.Economics;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>Values further follow-up in the scenarios of <c>ripen evsi</c>.</summary>
internal sealed class ScenarioFollowUp(Execution execution)
{
    public static ScenarioValue Summary(FollowUpValue value)
    {
        WaitingAdvice best = value.Advice.MaxBy(advice => advice.FollowUp > 0 ? advice.Best.Enbs : 0)!;
        if (best.FollowUp > 0)
            return new(value.Evpi.Value, best.Policy.Key(), best.FollowUp, best.Best.Enbs);
        Decision today = value.Outcomes.Decide(value.ByThreshold[0].Wtp);
        return new(value.Evpi.Value, today.Best == 0 ? "reject" : "adopt", FollowUp: 0, Enbs: 0);
    }

    public ScenarioValue Of(ScenarioRun run, Appraisal appraisal)
    {
        double[] followUps = FollowUpReader.FollowUps(run.Settings, run.Fits.Trial.Unit);
        Research research = FollowUpReader.Research(run.Settings, run.Fits.Trial, run.Scratch);
        int seed = run.Scenario.Analysis.Seed();
        FollowUpValue value = FollowUp.Value(appraisal.Survival, appraisal.NetBenefit, followUps, research, seed, execution);
        run.Scratch.Add(value.Notes);
        return Summary(value);
    }
}
