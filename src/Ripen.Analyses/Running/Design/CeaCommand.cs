using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Design;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary><c>ripen cea</c>: the net benefit in a finished trial with censored costs.</summary>
internal static class CeaCommand
{
    public static Report Run(AnalysisFile analysis, Execution execution)
    {
        Report report = analysis.NewReport("cea", "Cost-effectiveness of a trial with censored costs");
        report.Seed = analysis.Seed();
        Trial trial = TrialReader.Read(analysis, report);
        AnalysisPlan plan = DesignReader.Plan(analysis.Settings);
        Setting given = analysis.Settings["design"]["wtp"];
        double[]? wanted = given.Exists ? ResearchReader.Thresholds(given) : null;
        int draws = analysis.Draws();
        CostEffectiveness result = analysis.Settings["trial"]["file"].Locate(() => CostEffectiveness.Of(trial, plan, draws, analysis.Seed(), execution));
        double[] wtp = wanted ?? Around(result);
        if (wanted is null)
            report.Add(Note.Assumption($"No willingness to pay was given, so net benefit is shown at {Words.List(wtp.Select(value => Words.Number(value)))}. Set design.wtp or --wtp."));
        if (analysis.Settings["discount"].Exists)
            report.Add(Note.Warning("The discount rate was not used: this analysis values mean survival and total cost as they are."));

        TrialSummary.Add(trial, report);
        report.Add(result.Notes);
        AddTables(result, plan, wtp, report);
        AddAnswer(result, wanted, trial.Unit, report);
        DesignMethods.AddModel(plan, report);
        report.Methods.Add($"Each arm's posterior was found by importance sampling about its mode, and resampled to {Words.Count(draws, "draw")}. "
            + "Results are posterior medians with central 95% intervals, and the ICER is the median extra cost over the median gain in mean survival.");
        report.Charts.Add(() => [DesignCharts.Plane(result, wtp[0], trial.Unit), DesignCharts.Acceptability(result, wtp, trial.Unit), DesignCharts.NetBenefit(result, wtp, trial.Unit)]);
        report.Exports.Add(() => [Draws(result)]);
        return report;
    }

    // Round thresholds on either side of the point at which the decision turns.
    private static double[] Around(CostEffectiveness result)
    {
        double ratio = Math.Abs(result.Cost.Median / result.Effect.Median), step = Math.Pow(10, Math.Floor(Math.Log10(ratio))), round = step * Math.Round(ratio / step);
        return double.IsNormal(round) ? [round / 2, round, 2 * round, 5 * round] : [0];
    }

    private static void AddTables(CostEffectiveness result, AnalysisPlan plan, double[] wtp, Report report)
    {
        var parameters = new Table("parameters", "Parameters", "model", "arm", "name", "median", "lower", "upper", "ess");
        var means = new Table("means", "Mean survival and mean total cost", "arm", "versus", "effect", "effectLower", "effectUpper", "cost", "costLower", "costUpper");
        foreach (ArmEstimate arm in result.Arms)
        {
            foreach (string name in plan.Model.Names())
                parameters.AddRow(Words.Key(plan.Model), arm.Name, name, arm.Parameters[name].Median, arm.Parameters[name].Lower, arm.Parameters[name].Upper, arm.EffectiveDraws);
            AddMeans(arm.Name, null, arm.Effect, arm.Cost);
        }
        AddMeans(result.Arms[1].Name, result.Arms[0].Name, result.Effect, result.Cost);

        var decision = new Table("decision", "Each arm, by posterior medians", [.. ValueTables.Decision().Columns]) { InTerminal = row => Table.Number(row[1]) == wtp[0] };
        var inmb = new Table("inmb", $"Incremental net benefit, {result.Arms[1].Name} minus {result.Arms[0].Name}",
            "wtp", "median", "lower", "upper", "probabilityPositive", "se", "seOfMedian");
        foreach (double value in wtp)
        {
            CredibleInterval benefit = result.NetBenefit(value);
            double positive = result.ProbabilityPositive(value);
            inmb.AddRow(value, benefit.Median, benefit.Lower, benefit.Upper, positive, result.ProbabilityStandardError(value), benefit.MedianStandardError);
            for (int a = 0; a < 2; a++)
            {
                ArmEstimate arm = result.Arms[a];
                decision.AddRow(arm.Name, value, arm.NetBenefit(value).Median, arm.Cost.Median, arm.Effect.Median,
                    a == 1 ? result.Icer : null, a == 1 ? positive : 1 - positive);
            }
        }
        report.Tables.AddRange([parameters, means, decision, inmb]);

        void AddMeans(string arm, string? versus, CredibleInterval effect, CredibleInterval cost) =>
            means.AddRow(arm, versus, effect.Median, effect.Lower, effect.Upper, cost.Median, cost.Lower, cost.Upper);
    }

    private static void AddAnswer(CostEffectiveness result, double[]? wtp, TimeUnit unit, Report report)
    {
        string control = $"\"{result.Arms[0].Name}\"", treatment = $"\"{result.Arms[1].Name}\"";
        string verdict = double.IsNaN(result.Icer)
            ? $"{(result.Effect.Median > 0 || result.Cost.Median < 0 ? treatment : control)} dominates, with longer survival for less, so there is no ICER."
            : result.Effect.Median > 0 ? $"The ICER is {Words.Number(result.Icer)} for each {unit.Singular()} gained."
            : $"The ICER is {Words.Number(result.Icer)} saved for each {unit.Singular()} lost.";
        report.Answer.Add($"Against {control}, {treatment} changes mean survival, in {Words.Key(unit)}, by {result.Effect} and mean cost by {result.Cost}. {verdict}");
        if (wtp is null)
            return;
        double positive = result.ProbabilityPositive(wtp[0]);
        report.Answer.Add($"At {Words.Number(wtp[0])} a {unit.Singular()}, its incremental net benefit is {result.NetBenefit(wtp[0])}, and the probability that it is cost-effective is "
            + $"{DesignMethods.Chance(positive)}.");
    }

    private static Table Draws(CostEffectiveness result)
    {
        var table = new Table("draws", "Posterior draws of mean survival and mean cost", "draw", "controlEffect", "treatmentEffect", "controlCost", "treatmentCost");
        (ArmEstimate control, ArmEstimate treatment) = (result.Arms[0], result.Arms[1]);
        for (int i = 0; i < control.Costs.Length; i++)
            table.AddRow(i + 1, control.MeanTimes[i], treatment.MeanTimes[i], control.Costs[i], treatment.Costs[i]);
        return table;
    }
}
