using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>The price, the terms and the plan in a committee's words. A sentence that does not apply is empty.</summary>
internal sealed class AccessWords(FollowUpValue value, PriceReview? prices, ReviewCalendar calendar, Report report)
{
    private readonly Verdict verdict = value.Verdict!;
    private readonly Display show = report.Show;

    private Research Research => value.Research;

    /// <summary>A rebate, to the whole percentage.</summary>
    public static string Rebate(double share) => $"{Words.Number(Math.Round(Pricing.Percent * share) + 0.0)}%";

    /// <summary>What to do, in two or three words. The option is named where there is a choice of new ones.</summary>
    public static string Action(Verdict verdict, IReadOnlyList<string> options, Display show)
    {
        string option = options.Count > 2 ? $" {show.Name(options[verdict.Option])}" : "";
        return verdict.Policy switch
        {
            Policy.Adopt => $"adopt{option}",
            Policy.Reject => "reject",
            Policy.ApprovalWithResearch => $"approve{option} and review",
            _ => "wait for more data",
        };
    }

    /// <summary>When the verdict's review comes, to follow "after".</summary>
    public string Review()
    {
        string recruits = "";
        if (value.RecruitsTried.Count > 0)
        {
            int patients = Research.Recruitment?.Patients ?? 0;
            recruits = patients == 0 ? ", with no recruits" : $", with {Words.Count(patients, "recruit")}";
        }
        if (verdict.Plan is not { } plan)
            return $"{show.Time(verdict.FollowUp)} more of follow-up{DataCuts([verdict.FollowUp])}{recruits}";

        IEnumerable<string> times = Research.Looks.Select(time => Words.Number(time * show.Factor(Measure.Time)));
        string looks = $"{Words.List(times, "or")} {show.UnitOf(Measure.Time)}";
        return $"{looks} more of follow-up{DataCuts(Research.Looks)}, as soon as the answer is clear "
            + $"({show.Time(plan.MeanFollowUp)} on average){recruits}";
    }

    /// <summary>The decision from no rebate to a full one.</summary>
    public string Ladder()
    {
        if (prices is null)
            return "";
        IReadOnlyList<RebateValue> steps = prices.Map.Steps;
        string own = Rebate(prices.Pricing.OwnRebate);
        string whose = value.Outcomes.Options.Count > 2 ? $"{Option(prices.Pricing.Arm)}'s" : "the";
        string single = value.Plans.Count > 0 ? ", for a single review" : "";
        if (Research.InterimRebate is not null)
            single += ", with the interim rebate as agreed";
        if (steps.Count == 1)
            return $"At every rebate on {whose} list price{single}: {Action(steps[0])}.";
        IEnumerable<string> later = steps.Skip(1).Select(step => $"from {Rebate(step.Rebate)}, {Action(step)}");
        return $"By rebate on {whose} list price (now {own}){single}: below {Rebate(steps[1].Rebate)}, "
            + $"{Action(steps[0])}; {string.Join("; ", later)}.";
    }

    /// <summary>The interim rebate that approval with research needs, unless it needs none.</summary>
    public string InterimRebate()
    {
        if (prices is null || prices.Pricing.Arm == 0)
            return "";
        bool isApproved = verdict.Policy == Policy.ApprovalWithResearch;
        if (Research.InterimRebate is null && (isApproved || verdict.Policy == Policy.Adopt))
            return "";
        string approval = $"approving {Option(prices.Pricing.Arm)} with research";
        double smallest = prices.SmallestInterimRebate;
        if (double.IsNaN(smallest))
            return $"No interim rebate would make {approval} the best policy.";
        return isApproved
            ? $"Approval with research stays the best policy with an interim rebate as low as {Rebate(smallest)}."
            : $"An interim rebate of {Rebate(smallest)}, until the review, would make {approval} the best policy.";
    }

    /// <summary>What the plan gains over a fixed wait, and what would end it at its first look.</summary>
    public string Plan()
    {
        if (value.Plans.Count == 0 || Research.Looks.Count == 1)
            return "";
        if (verdict.Advice is not { } single)
            return "Nor does a plan that can stop early gain anything clear.";
        if (verdict.Plan is not { } plan)
            return "A plan with the reviews listed gains no more than this single review.";

        string gain = show.Of(report.Benefit, plan.Enbs - single.Best.Enbs);
        string text = single.FollowUp > 0
            ? $"Being free to stop gains {gain} over the best single review, after {show.Time(single.FollowUp)}."
            : "No single review would pay: the gain comes from being free to stop.";
        PlannedLook first = plan.Looks[0];
        string chance = show.Of(Measure.Share, first.ProbabilityStop);
        return $"{text} The chance of a decision at the first review is {chance}.";
    }

    /// <summary>What the value of waiting assumes of the agreement.</summary>
    public IEnumerable<string> Terms()
    {
        double lagOnlyInResearch = Research.LagUnder(ResearchPolicy.OnlyInResearch);
        string lag = $"a lag of {show.Time(Research.Lag)}";
        if (lagOnlyInResearch != Research.Lag)
            yield return $"{lag} after an approval, or else {show.Time(lagOnlyInResearch)}";
        else
            yield return Research.Lag == 0 ? "that results are acted on at once" : lag;
        yield return Research.Reversal == 1
            ? "that an approval can be withdrawn"
            : $"that an approval can be withdrawn with probability {show.Of(Measure.Share, Research.Reversal)}";
        if (Research.InterimRebate is { } interim)
            yield return $"an interim rebate of {Words.Number(Pricing.Percent * interim)}%";
    }

    private string Option(int place) => show.Name(value.Outcomes.Options[place]);

    private string Action(RebateValue step) => Action(step.Verdict, value.Outcomes.Options, show);

    private string DataCuts(IReadOnlyList<double> followUps)
    {
        if (calendar.Today is null)
            return "";
        return $" (data cut in {Words.List(followUps.Select(time => calendar.MonthAfter(time)!), "or")})";
    }
}
