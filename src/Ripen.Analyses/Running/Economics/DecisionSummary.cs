using Ripen.Analyses.Reports;
using Ripen.Economics;

namespace Ripen.Analyses.Running;

/// <summary>The decision on today's evidence, as every command reports it.</summary>
internal static class DecisionSummary
{
    /// <summary>Adds the <c>decision</c> table, a paragraph of the answer, and the charts. Gives the decision at the first threshold.</summary>
    /// <param name="outcomes">The draws.</param>
    /// <param name="thresholds">At least one where there are costs; otherwise ignored.</param>
    /// <param name="report">What is added to.</param>
    /// <param name="unit">The unit of effect, or of net benefit where there are no costs, in the singular: "QALY", "month".</param>
    public static Decision Add(Outcomes outcomes, double[] thresholds, Report report, string unit)
    {
        bool costed = outcomes.Costs is not null;
        Decision[] decisions = new Decision[costed ? thresholds.Length : 1];
        Table table = ValueTables.Decision();
        for (int k = 0; k < decisions.Length; k++)
        {
            Decision decision = decisions[k] = outcomes.Decide(costed ? thresholds[k] : 0);
            for (int d = 0; d < outcomes.Options.Count; d++)
            {
                Increment? row = costed ? outcomes.Increments[d] : null;
                table.AddRow(outcomes.Options[d], costed ? decision.Wtp : null, decision.NetBenefit[d], row?.Cost, row?.Effect, row?.Icer, decision.ProbabilityBest[d]);
            }
        }
        report.Tables.Add(table);
        if (outcomes.Options.Count < 2)
            return decisions[0];
        string standings = string.Join("; ", outcomes.Increments.Where(row => row.Versus is not null).Select(row => Standing(row, row.Versus!, unit)));
        report.Answer.Add((costed ? $"On average, {standings}. " : "") + Choice(outcomes, decisions[0], unit));
        if (costed)
        {
            report.Methods.Add("Net benefit is the threshold times the effect, minus the cost. Each ICER is a ratio of mean differences against the next cheaper "
                + "option on the efficiency frontier, after dominated and extendedly dominated options are set aside.");
            report.Charts.Add(() => [DecisionCharts.Plane(outcomes, thresholds[0], unit), DecisionCharts.Acceptability(outcomes, thresholds, unit)]);
        }
        return decisions[0];
    }

    /// <summary>"QALY" gives "QALYs", and "unit of effect" gives "units of effect".</summary>
    public static string Plural(string unit) => unit.Insert(unit.IndexOf(" of ", StringComparison.Ordinal) is > 0 and int end ? end : unit.Length, "s");

    private static string Standing(Increment row, Increment other, string unit)
    {
        string Difference(Increment b, Increment a) => $"{b.Option} minus {a.Option} is {Words.Number(b.Cost - a.Cost)} in cost and {Words.Number(b.Effect - a.Effect)} {Plural(unit)}";
        return row.Dominance switch
        {
            Dominance.None => $"{Difference(row, other)}, an ICER of {Words.Number(row.Icer)} a {unit}",
            Dominance.Extended => $"{row.Option} is extendedly dominated: a mix of {other.Versus!.Option} and {other.Option} gives as much for less",
            _ when row.Cost == other.Cost && row.Effect == other.Effect => $"{row.Option} has the same mean cost and effect as {other.Option}",
            _ => $"{other.Option} dominates {row.Option}, so there is no ICER: {Difference(other, row)}",
        };
    }

    private static string Choice(Outcomes outcomes, Decision decision, string unit)
    {
        double[] others = [.. decision.NetBenefit];
        others[decision.Best] = double.NegativeInfinity;
        int second = Decision.BestOf(others);
        string best = outcomes.Options[decision.Best], lead = Words.Number(decision.NetBenefit[decision.Best] - others[second]);
        string opening = outcomes.Costs is null ? "On today's evidence" : $"At {Words.Number(decision.Wtp)} a {unit}";
        return $"{opening}, {best} has the greatest expected net benefit ({best} minus {outcomes.Options[second]} is {lead}{(outcomes.Costs is null ? " " + Plural(unit) : "")} a patient), "
            + $"and is the best option in {Share(decision.ProbabilityBest[decision.Best])} of draws.";
    }

    // Rounding must not turn near certainty into certainty.
    private static string Share(double share) => share is > 0.99 and < 1 ? "over 99%" : Words.Percent(share);
}
