using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Design;
using Ripen.Trials;
using static Ripen.Analyses.Running.DesignMethods;

namespace Ripen.Analyses.Running;

/// <summary><c>ripen cea</c>: the net benefit in a finished trial with censored costs.</summary>
internal static class CeaCommand
{
    public static Report Run(AnalysisFile analysis, Execution execution)
    {
        Report report = analysis.NewReport("cea", "Cost-effectiveness of a trial with censored costs");
        report.Seed = analysis.Seed();
        report.Benefit = Measure.Money;
        Trial trial = TrialReader.Read(analysis, report);
        AnalysisPlan plan = DesignReader.Plan(analysis);
        Setting wtpKey = analysis.Settings["design"]["wtp"];
        double[]? given = wtpKey.Exists ? ResearchReader.Thresholds(wtpKey) : null;
        int draws = analysis.Draws();
        CostEffectiveness result = analysis.Settings["trial"]["file"].Locate(
            () => CostEffectiveness.Of(trial, plan, draws, analysis.Seed(), execution));

        double[] wtp = given ?? ThresholdsAroundIcer(result);
        if (given is null)
        {
            string shown = Words.List(wtp.Select(value => Words.Number(value)));
            report.Add(Note.Assumption(
                $"No willingness to pay was given, so net benefit is shown at {shown}.")
                .Advising("Set design.wtp or --wtp."));
        }
        if (analysis.Settings["discount"].Exists)
        {
            report.Add(Note.Warning(
                "The discount rate was not used: this analysis values mean survival and total cost as they are."));
        }

        TrialSummary.Add(trial, report);
        report.Add(result.Notes);
        report.Tables.AddRange(ParameterTable(result, plan), Means(result), Arms(result, wtp));
        report.Tables.Add(Increments(result, wtp, report.Show));
        AddAnswer(result, given, report);
        report.Basis.Add(Basis(plan));
        report.Basis.Add($"The trial has {Words.Count(trial.Patients.Count, "patient")}, followed for up to "
            + $"{report.Show.Time(trial.LastTime)}. The model gives the survival and costs that come after censoring.");
        AddModel(plan, result.Priors, report);
        report.Methods.Add("Each arm's posterior was found by importance sampling about its mode, "
            + $"and resampled to {Words.Count(draws, "draw")}. Results are posterior medians with central 95% "
            + "limits, and the ICER is the median extra cost over the median gain in mean survival.");
        report.Charts.Add(() => new CeaCharts(result, wtp, report.Show).All());
        report.Exports.Add(() => [Draws(result)]);
        return report;
    }

    // Round thresholds on either side of the point at which the decision turns.
    private static double[] ThresholdsAroundIcer(CostEffectiveness result)
    {
        double ratio = Math.Abs(result.Cost.Median / result.Effect.Median);
        double leadingDigit = Math.Pow(10, Math.Floor(Math.Log10(ratio)));
        double round = leadingDigit * Math.Round(ratio / leadingDigit);
        return double.IsNormal(round) ? [round / 2, round, 2 * round, 5 * round] : [0];
    }

    private static Table ParameterTable(CostEffectiveness result, AnalysisPlan plan)
    {
        var table = new Table("parameters", "Parameters", "model", "arm", "name", "median", "lower", "upper", "ess")
        {
            Unshown = ["model"],
        };
        string model = Words.Key(plan.Model);
        foreach (ArmEstimate arm in result.Arms)
        {
            foreach (string name in plan.Model.Names())
            {
                CredibleInterval value = arm.Parameters[name];
                table.AddRow(model, arm.Name, name, value.Median, value.Lower, value.Upper, arm.EffectiveDraws);
            }
        }
        return table;
    }

    private static Table Means(CostEffectiveness result)
    {
        var table = new Table(
            "means",
            "Mean survival and mean total cost",
            ["arm", "versus", "effect", "effectLower", "effectUpper", "cost", "costLower", "costUpper"]);
        table.Headed("effect", "Mean survival").Headed("cost", "Mean cost");
        table.Headed("effectLower", "Survival, lower 95% limit").Headed("effectUpper", "Survival, upper 95% limit");
        table.Headed("costLower", "Cost, lower 95% limit").Headed("costUpper", "Cost, upper 95% limit");
        foreach (ArmEstimate arm in result.Arms)
            Add(arm.Name, null, arm.Effect, arm.Cost);
        Add(result.Arms[1].Name, result.Arms[0].Name, result.Effect, result.Cost);
        return table;

        void Add(string arm, string? versus, CredibleInterval effect, CredibleInterval cost) =>
            table.AddRow(arm, versus, effect.Median, effect.Lower, effect.Upper, cost.Median, cost.Lower, cost.Upper);
    }

    private static Table Arms(CostEffectiveness result, double[] wtp)
    {
        string[] columns = ["option", "wtp", "netBenefit", "cost", "effect", "icer", "probabilityBest"];
        var table = new Table("decision", "Each arm, by posterior medians", columns)
        {
            InTerminal = row => Table.Number(row[1]) == wtp[0],
        };
        foreach (double threshold in wtp)
        {
            double positive = result.ProbabilityPositive(threshold);
            Add(result.Arms[0], threshold, null, 1 - positive);
            Add(result.Arms[1], threshold, result.Icer, positive);
        }
        return table;

        void Add(ArmEstimate arm, double threshold, double? icer, double probabilityBest)
        {
            double benefit = arm.NetBenefit(threshold).Median;
            table.AddRow(arm.Name, threshold, benefit, arm.Cost.Median, arm.Effect.Median, icer, probabilityBest);
        }
    }

    private static Table Increments(CostEffectiveness result, double[] wtp, Display show)
    {
        string comparison = $"{show.Name(result.Arms[1].Name)} minus {show.Name(result.Arms[0].Name)}";
        string title = $"Incremental net benefit, {comparison}";
        var table = new Table(
            "inmb", title, "wtp", "median", "lower", "upper", "probabilityPositive", "se", "seOfMedian");
        table.Headed("probabilityPositive", "Chance of being cost-effective");
        foreach (double threshold in wtp)
        {
            CredibleInterval gain = result.NetBenefit(threshold);
            double positive = result.ProbabilityPositive(threshold);
            double error = result.ProbabilityStandardError(threshold);
            table.AddRow(threshold, gain.Median, gain.Lower, gain.Upper, positive, error, gain.MedianStandardError);
        }
        return table;
    }

    private static void AddAnswer(CostEffectiveness result, double[]? wtp, Report report)
    {
        Display show = report.Show;
        string control = $"\"{show.Name(result.Arms[0].Name)}\"";
        string treatment = $"\"{show.Name(result.Arms[1].Name)}\"";
        report.Answer.Add($"Against {control}, {treatment} changes mean survival by "
            + $"{Interval(Measure.Time, result.Effect)} and mean cost by {Interval(Measure.Money, result.Cost)}. "
            + Ratio());
        report.Verdict = report.Answer[^1];
        if (wtp is not null)
        {
            report.Answer.Add($"{AtThreshold(wtp[0], show)}, its incremental net benefit is "
                + $"{Interval(Measure.Money, result.NetBenefit(wtp[0]))}, and the probability that it is "
                + $"cost-effective is {Chance(result.ProbabilityPositive(wtp[0]))}.");
        }

        string Interval(Measure measure, CredibleInterval value) => $"{show.Of(measure, value.Median)} "
            + $"(95% limits {show.Range(measure, value.Lower, value.Upper)})";

        string Ratio()
        {
            bool livesLonger = result.Effect.Median > 0;
            if (double.IsNaN(result.Icer))
            {
                string dominant = livesLonger || result.Cost.Median < 0 ? treatment : control;
                return $"{dominant} dominates, with longer survival for less, so there is no ICER.";
            }
            return livesLonger
                ? $"The ICER is {show.Of(Price, result.Icer)} gained."
                : $"The ICER is a saving of {show.Of(Price, result.Icer)} lost.";
        }
    }

    private static Table Draws(CostEffectiveness result)
    {
        var table = new Table(
            "draws",
            "Posterior draws of mean survival and mean cost",
            ["draw", "controlEffect", "treatmentEffect", "controlCost", "treatmentCost"]);
        ArmEstimate control = result.Arms[0];
        ArmEstimate treatment = result.Arms[1];
        for (int i = 0; i < control.Costs.Length; i++)
            table.AddRow(i + 1, control.MeanTimes[i], treatment.MeanTimes[i], control.Costs[i], treatment.Costs[i]);
        return table;
    }
}
