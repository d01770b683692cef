using Ripen.Analyses.Reports;
using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>The mean outcomes with one model of the curves alone.</summary>
internal sealed record ModelAlone(string Model, Outcomes Outcomes);

/// <summary>The <c>sensitivity</c> table: each uncertain input at its limits, and each model of the curves alone.</summary>
internal static class SensitivitySummary
{
    public static void Add(Appraisal appraisal, Report report)
    {
        double wtp = appraisal.Thresholds[0];
        IReadOnlyList<OneWayResult> inputs = appraisal.Results?.OneWay() ?? [];
        List<ModelAlone> models = EachModel(appraisal, report);
        Outcomes average = appraisal.Outcomes;
        Table table = NewTable(report);
        for (int option = 1; option < average.Options.Count; option++)
        {
            foreach (OneWayResult input in Ranked(inputs, option, wtp))
                table.AddRow([input.Input, null, average.Options[option], input.Low, input.High, .. Ends(input.AtLow, input.AtHigh, option, wtp)]);
            foreach (ModelAlone alone in models)
                table.AddRow([null, alone.Model, average.Options[option], null, null, .. Ends(alone.Outcomes, alone.Outcomes, option, wtp)]);
        }
        report.Tables.Add(table);
        report.Charts.Add(() => SensitivityCharts.All(inputs, models, average, wtp, report));
        report.Methods.Add("In the sensitivity analysis each uncertain input was set to its 2.5% and 97.5% points with the "
            + "others at their means, and each model of the curves was taken alone; results are means over the draws of the curves.");
        if (average.Options.Count > 1)
            report.Answer.Add(Sentence(inputs, models, average, wtp, report.Show));

        string[] reweighted =
        [
            .. inputs.Where(input => input.AtLow.SeverityWeight != average.SeverityWeight || input.AtHigh.SeverityWeight != average.SeverityWeight)
                .Select(input => input.Input),
            .. models.Where(alone => alone.Outcomes.SeverityWeight != average.SeverityWeight).Select(alone => alone.Model),
        ];
        if (reweighted.Length > 0)
        {
            report.Add(Note.Warning("The QALY shortfall is near the edge of a severity band: the weight changes with "
                + $"{Words.List(reweighted)}, and the sensitivity analysis includes that change."));
        }
    }

    /// <summary>The inputs by how far they move an option's incremental net benefit, the furthest first.</summary>
    public static OneWayResult[] Ranked(IEnumerable<OneWayResult> inputs, int option, double wtp) =>
        [.. inputs.OrderByDescending(input => Math.Abs(input.AtHigh.GainOverFirst(option, wtp) - input.AtLow.GainOverFirst(option, wtp)))];

    private static Table NewTable(Report report)
    {
        string[] columns = ["input", "model", "option", "low", "high", "netBenefitLow", "netBenefitHigh", "icerLow", "icerHigh"];
        var table = new Table("sensitivity", "One input or model at a time", columns)
        {
            Remark = "Net benefit and the ICER are against the control. Where either option dominates there is no ICER.",
        };
        Measure ratio = Measure.MoneyPer(report.Effect);
        table.Describe("low", "Low value").Describe("high", "High value");
        table.Describe("netBenefitLow", "Net benefit at low", report.Benefit).Describe("netBenefitHigh", "Net benefit at high", report.Benefit);
        return table.Describe("icerLow", "ICER at low", ratio).Describe("icerHigh", "ICER at high", ratio);
    }

    private static object?[] Ends(Outcomes low, Outcomes high, int option, double wtp) =>
        [low.GainOverFirst(option, wtp), high.GainOverFirst(option, wtp), low.IcerOverFirst(option), high.IcerOverFirst(option)];

    private static List<ModelAlone> EachModel(Appraisal appraisal, Report report)
    {
        Extrapolation fits = appraisal.Fits!;
        EconomicModel? model = appraisal.Results?.Ledger.Model;
        IEnumerable<Extrapolation> endpoints = [fits, .. Endpoints.Secondary.Where(endpoint => model?.Needs(endpoint) == true).Select(fits.For)];
        string[] names = [.. endpoints.SelectMany(endpoint => endpoint.Models).Select(each => each.Name).Distinct()];
        List<ModelAlone> found = [];
        foreach (string name in names)
        {
            try
            {
                Outcomes outcomes = model is null
                    ? appraisal.NetBenefit.Evaluate(fits.Only(name), execution: fits.Execution)
                    : (names.Length == 1 ? appraisal.Results! : EconomicResults.Of(model, fits, name)).Outcomes;
                found.Add(new(name, outcomes.AtMeans()));
            }
            catch (InputException error)
            {
                report.Add(Note.Warning($"The sensitivity analysis has no row for the model \"{name}\". {error.Message}"));
            }
        }
        return found;
    }

    private static string Sentence(IEnumerable<OneWayResult> inputs, List<ModelAlone> models, Outcomes average, double wtp, Display show)
    {
        int best = average.Decide(wtp).Best;
        bool Overturns(Outcomes outcomes) => outcomes.Decide(wtp).Best != best;
        string[] byInput = [.. inputs.Where(input => Overturns(input.AtLow) || Overturns(input.AtHigh)).Select(input => show.Name(input.Input))];
        string[] byModel = [.. models.Where(alone => Overturns(alone.Outcomes)).Select(alone => show.Model(alone.Model))];
        List<string> causes = [];
        if (byInput.Length > 0)
            causes.Add($"at one end of the range of {Words.List(byInput, "or")}");
        if (byModel.Length > 0)
            causes.Add($"with only the {Words.List(byModel, "or")} model");
        return causes.Count == 0
            ? "No single input within its 95% range, and no model taken alone, changes the best option."
            : $"The best option changes {string.Join(", and ", causes)}.";
    }
}
