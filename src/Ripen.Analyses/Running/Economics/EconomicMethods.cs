using Ripen.Analyses.Reports;
using Ripen.Economics;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>Sentences on how costs and QALYs were found.</summary>
internal static class EconomicMethods
{
    public static string WithoutCosts(double horizon, double discount, Display show) =>
        $"Net benefit is mean survival up to {show.Time(horizon)}, {Discounted(discount)}; no costs or utilities were "
            + "given.";

    /// <summary>The threshold and the discounting, for the first page.</summary>
    public static string Basis(EconomicModel model, double threshold, Display show)
    {
        string discounting = model.DiscountCosts == model.DiscountEffects
            ? $"costs and QALYs are {Discounted(model.DiscountCosts)}"
            : $"costs are {Discounted(model.DiscountCosts)}, and QALYs {Discounted(model.DiscountEffects)}";
        return $"The threshold is {show.Of(Measure.MoneyPer(Measure.Qalys), threshold)}; {discounting}.";
    }

    public static IEnumerable<string> Of(EconomicResults results, Display show)
    {
        EconomicModel model = results.Ledger.Model;
        string states = model.Needs(Endpoint.Progression) ? "progression-free, progressed" : "alive";
        yield return $"Costs and QALYs come from a partitioned-survival model in continuous time, with the states "
            + $"{states} and dead, up to {show.Time(model.Horizon)}; costs were {Discounted(model.DiscountCosts)}, "
            + $"and effects {Discounted(model.DiscountEffects)}.";

        string[] others = [.. Endpoints.Secondary.Where(model.Needs).Select(endpoint => endpoint.Describe())];
        if (others.Length > 0)
        {
            yield return $"In every draw, {Words.List(others)} {(others.Length > 1 ? "were" : "was")} capped at "
                + "overall survival. The endpoints' draws were paired by the correlation of the patients' "
                + "contributions to them.";
        }
        if (model.Items.Any(item => item.Every is not null))
            yield return "Each dose was charged on the day that it falls due, to the share of patients then in its "
                + "state.";
        if (results.Ledger.Ageing is { } ageing)
        {
            string source = ageing.Utilities.IsTable ? "the table given" : "Ara and Brazier's (2010) formula";
            yield return $"Utilities fall with age in proportion to the general population's, by {source}, from age "
                + $"{Words.Number(ageing.Age)} with {Words.Percent(ageing.Male)} male.";
        }
        if (model.Severity == Severity.Nice)
        {
            yield return "The severity weight is NICE's, from the shortfall of the control's mean QALYs against the "
                + "general population's discounted QALYs up to age 100.";
        }
        yield return "Results are means over the draws, and ICERs are ratios of means. The deterministic ICER takes "
            + "the curves at their estimates, averaged by the models' weights, and every other input at its mean.";
    }

    private static string Discounted(double rate) =>
        rate == 0 ? "not discounted" : $"discounted at {Words.Number(100 * rate)}% a year";
}
