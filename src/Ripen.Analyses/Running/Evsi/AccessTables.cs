using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>The tables of an agreement: its plan, its terms and its number of recruits.</summary>
internal static class AccessTables
{
    public static IEnumerable<Table> All(
        FollowUpValue value, PriceReview? prices, ReviewCalendar calendar, Measure benefit)
    {
        Research research = value.Research;
        if (value.Plans.Count > 0)
        {
            yield return Plans(value, benefit);
            yield return Looks(value, calendar, benefit);
        }
        if (value.Pricing is not null || research.Reversal < 1 || research.LagOnlyInResearch is not null)
            yield return Terms(research, prices?.SmallestInterimRebate);
        if (value.RecruitsTried.Count > 0)
            yield return Recruits(value, benefit);
    }

    private static Table Plans(FollowUpValue value, Measure benefit)
    {
        string[] columns = ["policy", "enbs", "se", "meanFollowUp", "gainOverFixed"];
        var table = new Table("plan", "A plan that can stop early", columns);
        table.Describe("enbs", "Gain over deciding now", benefit)
            .Describe("se", "Simulation error", benefit)
            .Describe("meanFollowUp", "Mean further follow-up", Measure.Time)
            .Describe("gainOverFixed", "Gain over the best single review", benefit);
        foreach ((ReviewPlan plan, WaitingAdvice advice) in value.Plans.Zip(value.Advice))
        {
            double gain = plan.Enbs - advice.Best.Enbs;
            table.AddRow(plan.Policy.Key(), plan.Enbs, plan.StandardError, plan.MeanFollowUp, gain);
        }
        return table;
    }

    private static Table Looks(FollowUpValue value, ReviewCalendar calendar, Measure benefit)
    {
        string[] columns = ["policy", "followUp", "date", "probabilityStop", "lower", "upper"];
        bool hasBoundaries = value.Outcomes.Options.Count == 2 && value.Research.Looks.Count > 1;
        var table = new Table("looks", "When the plan stops", columns)
        {
            Remark = hasBoundaries
                ? "Go on while the expected incremental net benefit per patient, at the ordinary price, is between the "
                    + "two limits. The last review decides."
                : null,
        };
        table.Describe("followUp", "Further follow-up", Measure.Time)
            .Describe("date", "Data cut")
            .Describe("probabilityStop", "Chance that it ends here", Measure.Share)
            .Describe("lower", "Reject below", benefit)
            .Describe("upper", "Adopt above", benefit);
        foreach (ReviewPlan plan in value.Plans)
        {
            foreach (PlannedLook look in plan.Looks)
            {
                string? date = calendar.DateAfter(look.FollowUp);
                table.AddRow(plan.Policy.Key(), look.FollowUp, date, look.ProbabilityStop, look.Lower, look.Upper);
            }
        }
        return table;
    }

    private static Table Terms(Research research, double? smallestInterimRebate)
    {
        string[] columns = ["policy", "lag", "reversal", "interimRebate", "smallestInterimRebate"];
        var table = new Table("terms", "The terms of an agreement", columns);
        table.Describe("lag", "From data cut to decision", Measure.Time)
            .Describe("reversal", "Chance that approval can be withdrawn", Measure.Share)
            .Describe("interimRebate", "Interim rebate", Measure.Share)
            .Describe("smallestInterimRebate", "Smallest interim rebate that makes it best", Measure.Share);
        table.AddRow(
            Policy.ApprovalWithResearch.Key(), research.Lag, research.Reversal, research.InterimRebate,
            smallestInterimRebate);
        table.AddRow(Policy.OnlyInResearch.Key(), research.LagUnder(ResearchPolicy.OnlyInResearch), null, null, null);
        return table;
    }

    private static Table Recruits(FollowUpValue value, Measure benefit)
    {
        string[] columns = ["policy", "n", "followUp", "enbs", "se", "planEnbs"];
        var table = new Table("recruits", "The number of recruits", columns)
        {
            Remark = "Each number has its best single review. Where none gains clearly, the follow-up and gain are 0.",
        };
        table.Describe("n", "Recruits")
            .Describe("followUp", "Best further follow-up", Measure.Time)
            .Describe("planEnbs", "Gain with a plan that can stop early", benefit)
            .Describe("enbs", "Gain over deciding now", benefit)
            .Describe("se", "Simulation error", benefit);
        for (int policy = 0; policy < value.Advice.Count; policy++)
        {
            foreach (RecruitTrial size in value.RecruitsTried)
            {
                WaitingAdvice advice = size.Advice[policy];
                ResearchWorth best = advice.Best;
                double? plan = size.Plans.ElementAtOrDefault(policy)?.Enbs;
                table.AddRow(advice.Policy.Key(), size.Patients, advice.FollowUp, best.Enbs, best.StandardError, plan);
            }
        }
        return table;
    }
}
