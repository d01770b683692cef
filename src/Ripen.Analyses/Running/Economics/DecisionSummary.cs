using Ripen.Analyses.Reports;
using Ripen.Economics;

namespace Ripen.Analyses.Running;

/// <summary>The decision on today's evidence, as every command reports it.</summary>
internal static class DecisionSummary
{
    public const string Topic = "The decision";

    /// <summary>Adds the <c>decision</c> table, a paragraph of the answer, and the charts.</summary>
    /// <param name="outcomes">The draws.</param>
    /// <param name="thresholds">At least one where there are costs; otherwise ignored.</param>
    /// <param name="report">What is added to. Its measures of effect and benefit must have been set.</param>
    /// <param name="unit">The unit of effect, in the singular, such as "QALY".</param>
    /// <returns>The decision at the first threshold.</returns>
    public static Decision Add(Outcomes outcomes, double[] thresholds, Report report, string unit)
    {
        report.Methods.Topic = Topic;
        bool hasCosts = outcomes.Costs is not null;
        Decision[] decisions = hasCosts ? Array.ConvertAll(thresholds, outcomes.Decide) : [outcomes.Decide(0)];
        report.Tables.Add(TableOf(outcomes, decisions));
        if (outcomes.Options.Count < 2)
            return decisions[0];

        Measure effect = Measure.Named(unit);
        Display show = report.Show;
        if (!hasCosts)
        {
            report.Answer.Add($"On today's evidence, {Choice(outcomes, decisions[0], report.Benefit, show)}");
            return decisions[0];
        }

        IEnumerable<Increment> compared = outcomes.Increments.Where(row => row.Versus is not null);
        string standings = string.Join("; ", compared.Select(row => Standing(row, row.Versus!, effect, show)));
        string threshold = show.Of(Measure.MoneyPer(effect), thresholds[0]);
        string choice = Choice(outcomes, decisions[0], Measure.Money, show);
        report.Answer.Add($"On average, {standings}. At {threshold}, {choice}");
        report.Methods.Add("Net benefit is the threshold times the effect, minus the cost. In the decision table, each "
            + "ICER is a ratio of mean differences against the next cheaper option on the efficiency frontier, after "
            + "dominated and extendedly dominated options are set aside.");
        var charts = new DecisionCharts(outcomes, thresholds, effect, show);
        report.Charts.Add(() => [charts.Plane(), charts.Acceptability()]);
        return decisions[0];
    }

    private static Table TableOf(Outcomes outcomes, Decision[] decisions)
    {
        Table table = ValueTables.Decision();
        foreach (Decision decision in decisions)
        {
            for (int option = 0; option < outcomes.Options.Count; option++)
            {
                Increment? row = outcomes.Increments.ElementAtOrDefault(option);
                double? wtp = row is null ? null : decision.Wtp;
                double benefit = decision.NetBenefit[option];
                double chance = decision.ProbabilityBest[option];
                table.AddRow(outcomes.Options[option], wtp, benefit, row?.Cost, row?.Effect, row?.Icer, chance);
            }
        }
        return table;
    }

    private static string Standing(Increment row, Increment other, Measure effect, Display show)
    {
        string name = show.Name(row.Option);
        string otherName = show.Name(other.Option);
        string cost = show.Money(Math.Abs(row.Cost - other.Cost));
        string gain = show.Of(effect, Math.Abs(row.Effect - other.Effect));
        if (row.Dominance == Dominance.None)
        {
            string icer = show.Of(Measure.MoneyPer(effect), row.Icer);
            return $"{name} costs {cost} more than {otherName} and gains {gain}, an ICER of {icer}";
        }
        if (row.Dominance == Dominance.Extended)
        {
            string mix = $"a mix of {show.Name(other.Versus!.Option)} and {otherName}";
            return $"{name} is extendedly dominated: {mix} gives as much for less";
        }
        if (row.Cost == other.Cost && row.Effect == other.Effect)
            return $"{name} has the same mean cost and effect as {otherName}";
        return $"{otherName} dominates {name}, so there is no ICER: it saves {cost} and gains {gain}";
    }

    private static string Choice(Outcomes outcomes, Decision decision, Measure benefit, Display show)
    {
        double[] others = [.. decision.NetBenefit];
        others[decision.Best] = double.NegativeInfinity;
        int second = Decision.BestOf(others);
        string best = show.Name(outcomes.Options[decision.Best]);
        string lead = show.Of(benefit, decision.NetBenefit[decision.Best] - others[second]);
        string chance = show.Of(Measure.Share, decision.ProbabilityBest[decision.Best]);
        return $"{best} has the greatest expected net benefit ({lead} per patient more than "
            + $"{show.Name(outcomes.Options[second])}), and is the best option in {chance} of draws.";
    }
}
