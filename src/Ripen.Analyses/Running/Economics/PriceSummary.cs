using Ripen.Analyses.Reports;
using Ripen.Economics;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>The break-even rebate, today and at any reviews, and the decision at each rebate.</summary>
internal static class PriceSummary
{
    /// <summary>Adds <c>prices</c> and <c>rebates</c>, if any item is priced.</summary>
    /// <param name="outcomes">Today's draws.</param>
    /// <param name="thresholds">The thresholds, of which the first gives the decisions.</param>
    /// <param name="report">What is added to.</param>
    /// <param name="review">What further follow-up would show; without it, the columns for reviews are empty.</param>
    public static void Add(Outcomes outcomes, double[] thresholds, Report report, PriceReview? review)
    {
        if (outcomes.PricedArm is not { } priced || outcomes.Options.Count < 2)
            return;
        Display show = report.Show;
        string name = show.Name(outcomes.Options[priced]);
        double wtp = thresholds[0];
        report.Tables.Add(Prices(outcomes, thresholds, review));
        report.Tables.Add(Rebates(outcomes, name, wtp, review, report.Benefit));
        report.Answer.Add(Today(name, outcomes.BreakEvenRebate(wtp), wtp, show) + AtReview(review, wtp, show));
        report.Methods.Add("The break-even rebate is the rebate on the priced items, in place of their own, at which "
            + "their option's expected net benefit equals the best other option's.");
    }

    private static Table Prices(Outcomes outcomes, double[] thresholds, PriceReview? review)
    {
        string[] columns = ["wtp", "followUp", "date", "rebate", "se", "lower", "upper"];
        const string Later = " At a review it is the median, and the limits hold 95% of the simulated data sets.";
        string atReview = review is null ? "" : Later;
        var table = new Table("prices", "The break-even rebate", columns)
        {
            Remark = $"Below 0 the price could rise; above 100% no price would do.{atReview}",
        };
        table.Describe("date", "Data cut")
            .Describe("rebate", "Break-even rebate", Measure.Share)
            .Describe("se", "Simulation error", Measure.Share)
            .Describe("lower", "Lower 95% limit", Measure.Share)
            .Describe("upper", "Upper 95% limit", Measure.Share);
        foreach (double wtp in thresholds)
        {
            table.AddRow(wtp, 0.0, review?.Calendar.Today, outcomes.BreakEvenRebate(wtp), null, null, null);
            foreach (double followUp in review?.Pricing.Reviews ?? [])
            {
                BreakEven then = review!.BreakEvenAt(followUp, wtp);
                string? date = review.Calendar.DateAfter(followUp);
                table.AddRow(wtp, followUp, date, then.Median, then.StandardError, then.Lower, then.Upper);
            }
        }
        return table;
    }

    private static Table Rebates(Outcomes outcomes, string name, double wtp, PriceReview? review, Measure benefit)
    {
        string[] columns = ["rebate", "icer", "probabilityBest", "evpi", "policy", "option", "followUp", "enbs", "se"];
        var table = new Table("rebates", $"The decision on {name} at each rebate", columns)
        {
            Remark = "Where one option dominates there is no ICER."
                + (review is null ? "" : " Each row has the best single review, and its gain over deciding now."),
            Unshown = outcomes.Options.Count > 2 ? [] : ["option"],
        };
        table.Describe("rebate", "Rebate", Measure.Share)
            .Describe("option", "Given from today")
            .Describe("enbs", "Gain, whole population", benefit)
            .Describe("se", "Simulation error", benefit);
        int priced = outcomes.PricedArm!.Value;
        for (int percent = 0; percent < Pricing.Percent; percent += RebateMap.Spacing)
        {
            double rebate = (double)percent / Pricing.Percent;
            Outcomes at = outcomes.AtRebate(rebate);
            double icer = at.IcerOverFirst(priced);
            double chance = at.Decide(wtp).ProbabilityBest[priced];
            if (review is null)
            {
                InformationValue evpi = new Choice(at.NetBenefit(wtp), areIndependent: false).PerfectValue();
                table.AddRow(rebate, icer, chance, evpi.Value, null, null, null, null, null);
                continue;
            }
            RebateValue value = review.Map.At(rebate);
            Verdict verdict = value.Verdict;
            string option = outcomes.Options[verdict.Option];
            table.AddRow(
                rebate, icer, chance, value.Evpi.Value, review.PolicyOf(verdict).Key(), option,
                verdict.FollowUp, verdict.Enbs, verdict.StandardError);
        }
        return table;
    }

    private static string Today(string option, double rebate, double wtp, Display show)
    {
        string at = $"At {show.Of(Measure.MoneyPer(Measure.Qalys), wtp)}";
        string percent = $"{Words.Number(Pricing.Percent * Math.Abs(rebate))}%";
        return rebate switch
        {
            double.NaN => $"The priced items of {option} cost nothing, so no rebate changes the decision.",
            > 1 => $"{at}, {option} would not be the best option even if its priced items were free.",
            < 0 => $"{at}, {option} needs no rebate: its list price could rise by {percent} before it broke even.",
            _ => $"{at}, {option} breaks even with a rebate of {percent} on its list price.",
        };
    }

    private static string AtReview(PriceReview? review, double wtp, Display show)
    {
        if (review is null)
            return "";
        double first = review.Pricing.Reviews[0];
        BreakEven then = review.BreakEvenAt(first, wtp);
        string atReview = $" A review after {show.Time(first)}";
        if (then.Upper < 0)
            return $"{atReview} is unlikely to ask for any rebate.";
        if (then.Lower > 1)
            return $"{atReview} is unlikely to accept any price.";
        string least = then.Lower < 0 ? "no rebate" : AccessWords.Rebate(then.Lower);
        string most = then.Upper > 1 ? "more than the whole price" : AccessWords.Rebate(then.Upper);
        return $"{atReview} could ask for anything from {least} to {most} (95% limits).";
    }
}
