using Ripen.Analyses.Reports;
using Ripen.Economics;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>What today's evidence says of the price: the break-even rebate, and the decision at each rebate.</summary>
internal static class PriceSummary
{
    private const int RebateSteps = 20;

    /// <summary>From 0 to 0.95, by 0.05.</summary>
    public static double[] Rebates => [.. Enumerable.Range(0, RebateSteps).Select(step => (double)step / RebateSteps)];

    /// <summary>
    /// Adds <c>prices</c> and <c>rebates</c>, if any item is priced. Their columns for reviews are left empty.
    /// </summary>
    public static void Add(Outcomes outcomes, double[] thresholds, Report report)
    {
        if (outcomes.PricedArm is not { } priced || outcomes.Options.Count < 2)
            return;

        var prices = new Table("prices", "The break-even rebate", "wtp", "followUp", "rebate", "lower", "upper")
        {
            Remark = "Below 0 the price could rise; above 100% no price would do.",
        };
        prices.Describe("rebate", "Break-even rebate", Measure.Share);
        prices.Describe("lower", "Lower 95% limit", Measure.Share).Describe("upper", "Upper 95% limit", Measure.Share);
        foreach (double wtp in thresholds)
            prices.AddRow(wtp, 0.0, outcomes.BreakEvenRebate(wtp), null, null);

        string name = report.Show.Name(outcomes.Options[priced]);
        string[] columns = ["rebate", "icer", "probabilityBest", "evpi", "policy", "followUp", "enbs"];
        var rebates = new Table("rebates", $"The decision on {name} at each rebate", columns);
        rebates.Describe("rebate", "Rebate", Measure.Share);
        foreach (double rebate in Rebates)
        {
            Outcomes at = outcomes.AtRebate(rebate);
            double[][] benefits = at.NetBenefit(thresholds[0]);
            InformationValue evpi = new Choice(benefits, areIndependent: false).PerfectValue();
            double chance = at.Decide(thresholds[0]).ProbabilityBest[priced];
            rebates.AddRow(rebate, at.IcerOverFirst(priced), chance, evpi.Value, null, null, null);
        }
        report.Tables.AddRange(prices, rebates);
        report.Answer.Add(Sentence(name, outcomes.BreakEvenRebate(thresholds[0]), thresholds[0], report.Show));
        report.Methods.Add("The break-even rebate is the rebate on the priced items, in place of their own, at which "
            + "their option's expected net benefit equals the best other option's.");
    }

    private static string Sentence(string option, double rebate, double wtp, Display show)
    {
        string at = $"At {show.Of(Measure.MoneyPer(Measure.Qalys), wtp)}";
        string percent = $"{Words.Number(100 * Math.Abs(rebate))}%";
        return rebate switch
        {
            double.NaN => $"The priced items of {option} cost nothing, so no rebate changes the decision.",
            > 1 => $"{at}, {option} would not be the best option even if its priced items were free.",
            < 0 => $"{at}, {option} needs no rebate: its list price could rise by {percent} before it broke even.",
            _ => $"{at}, {option} breaks even with a rebate of {percent} on its list price.",
        };
    }
}
