using Ripen.Numerics;
using Ripen.Trials;
using Ripen.Value.Futures;

namespace Ripen.Value;

/// <summary>What the futures assumed, and reasons to doubt their value.</summary>
internal static class FollowUpNotes
{
    private const double SuspectLossInAYear = 0.5;
    private const double LargeRelativeError = 0.1;

    public static IEnumerable<Note> Of(FollowUpValue value, Research research)
    {
        Trial trial = value.Valuation.Curves.Overall.Trial;
        ArmPlan[] observed = [.. value.Simulation.Groups.SelectMany(group => group.Plan.Arms)];
        return OfArms(trial, observed)
            .Concat(OfBacklogs(value.Simulation.Groups[0].Plan, trial.Unit))
            .Concat(OfInputs(value, research, trial, observed))
            .Concat(OfEstimates(value, trial.Unit));
    }

    private static IEnumerable<Note> OfArms(Trial trial, ArmPlan[] observed)
    {
        for (int place = 0; place < trial.Arms.Count; place++)
        {
            Arm arm = trial.Arms[place];
            Mention name = Mention.Name(arm.Name);
            ArmPlan? plan = Array.Find(observed, each => each.Arm == place);
            if (plan is null && arm.HasPatients)
            {
                yield return Note.Warning($"Nobody in {name} is still followed, so waiting shows nothing more of "
                    + $"that arm.");
            }
            if (plan is null)
                continue;
            if (arm.IsWeighted)
            {
                int count = plan.Strata.Sum(stratum => stratum.Members.Count(each => each.Overall == Standing.AtRisk));
                yield return Note.Assumption($"With their case weights, the patients to be observed in {name} say "
                    + $"as much as {Words.Count(count, "unweighted patient")} would, so that many were simulated.");
            }
            foreach (Association link in plan.Associations)
            {
                string source = link.IsEstimated
                    ? "as in the trial so far"
                    : "which is assumed, since the files do not link the patients";
                yield return Note.Assumption($"In {name}, each patient's future "
                    + $"{link.Following.Describe()} is tied to their {link.Leading.Describe()} by a Clayton copula "
                    + $"with Kendall's tau {Words.Number(link.KendallsTau, 2)}, {source}.");
            }
        }
    }

    private static IEnumerable<Note> OfBacklogs(StudyPlan plan, TimeUnit unit)
    {
        foreach (Endpoint endpoint in plan.Endpoints.Where(endpoint => plan.Cuts.BacklogOf(endpoint) > 0))
        {
            Mention backlog = Mention.Time(plan.Cuts.BacklogOf(endpoint), unit);
            string opening = plan.Cuts.AreJudged ? "To judge by the lengths of follow-up, the" : "The";
            Phrase gap = $"{opening} data cut of {endpoint.Describe()} is {backlog} before that of "
                + $"{plan.Latest.Describe()}. Further follow-up counts from the later cut, and a review brings both up "
                + $"to date, so the EVSI includes what that gap will show.";
            const string Advice = "Confirm the gap, or say that there is none, in `research.cut-earlier-by`.";
            yield return plan.Cuts.AreJudged ? Note.Warning($"{gap}").Advising(Advice) : Note.Assumption($"{gap}");
        }
    }

    private static IEnumerable<Note> OfInputs(FollowUpValue value, Research research, Trial trial, ArmPlan[] observed)
    {
        double rate = observed.Select(arm => arm.Dropout.Mean).DefaultIfEmpty(0).Max();
        double lost = -Special.ExpM1(-rate * trial.Unit.PerYear());
        if (lost > SuspectLossInAYear)
        {
            yield return Note.Warning($"The drop-out rate loses {Words.Percent(lost)} of patients within a year. "
                + $"It is a rate per {trial.Unit.Singular()}, not a percentage.");
        }
        if (research.Recruitment is null && research.Cost.Patient > 0)
        {
            yield return Note.Warning("The cost per patient is paid for recruits, and there are none, so it counts "
                + "for nothing.");
        }

        double leastCost = research.Cost.Total(value.Evsi[0].FollowUp, patients: 0);
        if (value.Outcomes.Costs is null && leastCost > value.ByThreshold[0].PopulationEvpi?.Value)
        {
            yield return Note.Warning("The research costs more than perfect information is worth. Its cost must be in "
                + "the units of net benefit, which here are not money.");
        }
    }

    private static IEnumerable<Note> OfEstimates(FollowUpValue value, TimeUnit unit)
    {
        foreach (EvsiCheck check in value.Checks.Where(check => !check.Agree))
        {
            Phrase figures = $"For {Mention.Time(check.FollowUp, unit)} of follow-up, the {Words.Key(value.Method)} "
                + $"method gives an EVSI of {WithError(check.Estimate)}, "
                + $"but regression gives {WithError(check.Second)}.";

            // Summaries can lose information, but cannot add any.
            yield return check.Second.Value < check.Estimate.Value
                ? Note.Assumption($"{figures} Regression sees only summaries of the new data, so the higher "
                    + $"figure stands.")
                : Note.Warning($"{figures} Regression should never be the higher.")
                    .Advising("Raise `draws`, and run both methods.");
        }
        if (value.ByThreshold.Any(each => each.Curve.AdjustedBeyondError))
        {
            string remedy = value.Method == EvsiMethod.Regression
                ? "Compare it with `method: nested`."
                : "Raise `draws`.";
            yield return Note.Warning("The estimated EVSI fell with follow-up, or passed its ceiling, by more than "
                + "simulation error, and was levelled.").Advising(remedy);
        }
        else if (value.ByThreshold.Any(each => each.Curve.Adjusted))
        {
            yield return Note.Assumption("EVSI cannot fall with follow-up or pass its ceiling, so estimates that did, "
                + "within simulation error, were levelled.");
        }
        InformationValue longest = value.Evsi[^1].Value;
        if (longest.Value > 0 && longest.StandardError > LargeRelativeError * longest.Value)
        {
            double share = longest.StandardError / longest.Value;
            string size = share < 1 ? $"{Words.Percent(share)} of its value" : "greater than its value";
            yield return Note.Warning($"The EVSI's simulation error is {size}.")
                .Advising("Raise `draws` if the verdict is close.");
        }
    }

    private static Phrase WithError(InformationValue estimate) =>
        $"{Mention.Benefit(estimate.Value)} (simulation error {Mention.Benefit(estimate.StandardError, 2)})";
}
