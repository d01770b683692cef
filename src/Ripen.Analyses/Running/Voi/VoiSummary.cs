using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>The tables, warnings and sentences of <c>ripen voi</c>.</summary>
internal sealed class VoiSummary(PsaSample sample, double[] thresholds, VoiResult[] partial, List<VoiResult> sampled, Population? population)
{
    private const int MostInTerminal = 15;

    private readonly VoiResult[] ranked = VoiResult.Ranked(partial);
    private readonly InformationValue evpi = sample.Evpi(thresholds[0]);

    public void AddTo(Report report)
    {
        AddTables(report);
        AddWarnings(report);
        AddAnswer(report);
        AddMethods(report);
    }

    private void AddTables(Report report)
    {
        Table all = ValueTables.Value();
        HashSet<string?> minor = [.. ranked.Skip(MostInTerminal).Select(result => result.Group)];
        Table value = new(all.Name, all.Title, [.. all.Columns]) { InTerminal = row => !minor.Contains(row[all.IndexOf("parameters")] as string) };
        Table whole = new("populationValue", "Value of information, whole population", "measure", "wtp", "parameters", "patients", "value", "se")
        {
            InTerminal = row => !minor.Contains(row[2] as string),
        };
        Table diagnostics = new("diagnostics", "How well each regression fits", "measure", "wtp", "parameters", "study", "n", "edf", "rSquared", "residualSd", "misfit", "chance")
        {
            InTerminal = row => (row[1] is null || (double)row[1]! == thresholds[0]) && row[2] is string group && !minor.Contains(group),
        };
        for (int k = 0; k < thresholds.Length; k++)
        {
            object? wtp = sample.Increments.HasCosts ? thresholds[k] : null;
            void Add(string measure, VoiResult? result, string method, InformationValue estimate)
            {
                value.AddRow(measure, wtp, null, result?.Group, result?.Study?.Name, result?.Patients, method, estimate.Value, estimate.StandardError, null);
                if (result?.Study is null && population?.Arriving() is { } patients)
                    whole.AddRow(measure, wtp, result?.Group, patients, patients * estimate.Value, patients * estimate.StandardError);
            }
            Add("evpi", null, "simulation", sample.Evpi(thresholds[k]));
            foreach (VoiResult result in partial.Concat(sampled))
            {
                RegressionValue fit = result.Values[k];
                Add(result.Measure, result, "regression", fit);
                diagnostics.AddRow(result.Measure, wtp, result.Group, result.Study?.Name, result.Patients, fit.DegreesOfFreedom, fit.Explained, fit.ResidualSd, fit.Misfit, fit.Chance);
                report.Add(fit.Notes);
            }
        }
        report.Tables.Add(value);
        report.Tables.AddRange(Array.FindAll([whole, diagnostics], table => table.Rows.Count > 0));
    }

    private void AddWarnings(Report report)
    {
        if (sample.Outcomes.Draws < 1000 || evpi.StandardError > 0.1 * evpi.Value)
            report.Add(Note.Warning($"With {Words.Count(sample.Outcomes.Draws, "draw")} the EVPI is {evpi}, and every other value is as rough. Run more draws of the model."));
        string[] faint = [.. partial.Concat(sampled).Where(result => IsFaint(result.First) && result.First.Value > 0.01 * evpi.Value).Select(Label)];
        if (faint.Length > 0)
            report.Add(Note.Warning($"For {Spelling.Few(faint, 6)}, the value is little more than a regression would find in pure noise, and may really be 0. More draws would tell."));
        foreach (VoiResult group in partial.Where(result => result.Parameters!.Length > 1))
        {
            if (Array.Find(ranked, part => Exceeds(part, group) && Array.TrueForAll(part.Parameters!, name => Array.IndexOf(group.Parameters!, name) >= 0)) is { } part)
                report.Add(Note.Warning($"The partial EVPI of {Label(group)} came out below that of {Label(part)}, which cannot truly be. Take the higher figure as a lower limit for both."));
        }
        for (int k = 1; k < sampled.Count; k++)
        {
            if (ReferenceEquals(sampled[k].Study, sampled[k - 1].Study) && Exceeds(sampled[k - 1], sampled[k], 3))
                report.Add(Note.Warning($"The EVSI of {Label(sampled[k])} came out below that of the smaller study, which cannot truly be. Check the summaries, or run more draws."));
        }
    }

    private void AddAnswer(Report report)
    {
        if (evpi.Value == 0)
        {
            report.Answer.Add($"No other option is better in any of the {Words.Number(sample.Outcomes.Draws)} draws, so no information about this model's parameters would change the decision.");
            return;
        }
        string everyone = population is null ? "" : $", or {Words.Number(evpi.Value * population.Arriving())} for the {Words.Number(population.Arriving())} "
            + $"{(population.Discount > 0 ? "discounted " : "")}patients of the next {population.Unit.Describe(population.Horizon)}";
        report.Answer.Add($"Removing all uncertainty is worth {Words.Number(evpi.Value)} a patient (the EVPI; standard error {Words.Number(evpi.StandardError, 2)}){everyone}. "
            + "No research on this model's parameters can be worth more.");
        string[] leaders = [.. ranked.Where(result => result.First.Value > 0.005 * evpi.Value && !IsFaint(result.First)).Take(3)
            .Select(result => $"{Label(result)} ({Words.Number(result.First.Value)} a patient, {Words.Percent(result.First.Value / evpi.Value)} of the EVPI)")];
        if (ranked.Length > 0)
        {
            report.Answer.Add(leaders.Length > 0 ? $"{(ranked.Length > 1 ? "Of those examined, it is most worth" : "It is worth")} knowing {string.Join(", then ", leaders)}."
                : "None of the parameters examined is worth much alone. They may be together: list groups under psa.evppi.");
        }
        foreach (IGrouping<string, VoiResult> sizes in sampled.GroupBy(result => result.Study!.Name))
        {
            static string Worth(VoiResult result) => Words.Number(result.First.Value) + (result.Patients is { } count ? $" with {Words.Count(count, "patient")} in it" : "");
            report.Answer.Add($"For each patient affected, the study \"{sizes.Key}\" is worth {Worth(sizes.First())}{(sizes.Count() > 1 ? ", and " + Worth(sizes.Last()) : "")}.");
        }
    }

    private void AddMethods(Report report)
    {
        report.Methods.Add($"The EVPI is the mean of the greatest net benefit minus the greatest mean net benefit, over {Words.Count(sample.Outcomes.Draws, "draw")} of the model.");
        HashSet<string> methods = [.. partial.Concat(sampled).Select(result => result.First.Method)];
        if (methods.Count == 0)
            return;
        report.Methods.Add($"Other values come from regressing each option's incremental {(sample.Increments.HasCosts ? "costs and effects" : "net benefit")} on what would be learnt "
            + "(Strong et al. 2015), by penalised cubic splines whose smoothness is chosen by restricted maximum likelihood.");
        if (methods.Contains("tensor spline"))
            report.Methods.Add("Two to four inputs enter as a tensor product.");
        if (methods.Contains("selected splines"))
            report.Methods.Add("More than four inputs enter an additive model, with those curves and interactions that explain more than chance would.");
        foreach (PlannedStudy study in sampled.Select(result => result.Study!).Distinct())
            report.Methods.Add($"For the study \"{study.Name}\", " + (study.Design is null ? "the summaries were supplied with the sample." : $"{study.Design} was simulated from each draw."));
        report.Methods.Add("Standard errors come from each estimate's influence function, and cover both the draws and the regression.");
    }

    private static bool IsFaint(RegressionValue value) => value.Value < 3 * value.Chance;

    private static bool Exceeds(VoiResult lesser, VoiResult greater, double errors = 1) =>
        lesser.First.Value - greater.First.Value > errors * Math.Max(lesser.First.StandardError, greater.First.StandardError);

    private static string Label(VoiResult result) => result.Parameters is { } names
        ? names.Length > 1 ? $"{Spelling.Few(names, 6)} together" : names[0]
        : $"\"{result.Study!.Name}\"" + (result.Patients is { } count ? $" with {Words.Count(count, "patient")}" : "");
}
