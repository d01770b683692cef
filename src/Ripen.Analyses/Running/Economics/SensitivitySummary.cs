using Ripen.Analyses.Reports;
using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>The mean outcomes with one model of the curves alone.</summary>
internal sealed record ModelAlone(string Model, Outcomes Outcomes);

/// <summary>
/// The <c>sensitivity</c> table: each uncertain input at its limits, and each model of the curves alone.
/// </summary>
internal static class SensitivitySummary
{
    public static void Add(Appraisal appraisal, Report report)
    {
        double wtp = appraisal.Thresholds[0];
        IReadOnlyList<OneWayResult> inputs = appraisal.Results?.OneWay() ?? [];
        List<ModelAlone> models = EachModel(appraisal, report);
        Outcomes average = appraisal.Outcomes;
        Table table = NewTable(report, option => AtMeans(inputs, option, wtp, report));
        for (int option = 1; option < average.Options.Count; option++)
        {
            string name = average.Options[option];
            foreach (OneWayResult input in Ranked(inputs, option, wtp))
            {
                object?[] ends = Ends(input.AtLow, input.AtHigh, option, wtp);
                table.AddRow([input.Input, null, name, input.Low, input.High, .. ends]);
            }
            foreach ((string model, Outcomes alone) in models)
                table.AddRow([null, model, name, null, null, .. Ends(alone, alone, option, wtp)]);
        }
        report.Tables.Add(table);
        report.Charts.Add(() => SensitivityCharts.All(inputs, models, average, wtp, report));
        report.Methods.Add("In the sensitivity analysis each uncertain input was set to its 2.5% and 97.5% points "
            + "with the others at their means, and each model of the curves was taken alone; results are means over "
            + "the draws of the curves.");
        if (average.Options.Count > 1)
            report.Answer.Add(Sentence(inputs, models, average, wtp, report.Show));

        bool Reweights(Outcomes outcomes) => outcomes.SeverityWeight != average.SeverityWeight;
        Mention[] reweighted =
        [
            .. InputsThat(Reweights, inputs).Select(Mention.Input),
            .. ModelsThat(Reweights, models).Select(Mention.Model),
        ];
        if (reweighted.Length > 0)
        {
            report.Add(Note.Warning($"The QALY shortfall is near the edge of a severity band: the weight changes with "
                + $"{Phrase.List(reweighted)}, and the sensitivity analysis includes that change."));
        }
    }

    /// <summary>The inputs by how far they move an option's incremental net benefit, the furthest first.</summary>
    public static OneWayResult[] Ranked(IEnumerable<OneWayResult> inputs, int option, double wtp)
    {
        double Gain(Outcomes outcomes) => outcomes.GainOverFirst(option, wtp);
        return [.. inputs.OrderByDescending(input => Math.Abs(Gain(input.AtHigh) - Gain(input.AtLow)))];
    }

    private static IEnumerable<string> InputsThat(Func<Outcomes, bool> test, IEnumerable<OneWayResult> inputs) =>
        inputs.Where(input => test(input.AtLow) || test(input.AtHigh)).Select(input => input.Input);

    private static IEnumerable<string> ModelsThat(Func<Outcomes, bool> test, List<ModelAlone> models) =>
        models.Where(alone => test(alone.Outcomes)).Select(alone => alone.Model);

    private static Table NewTable(Report report, Func<string, string> atMeans)
    {
        string[] columns =
            ["input", "model", "option", "low", "high", "netBenefitLow", "netBenefitHigh", "icerLow", "icerHigh"];
        var table = new Table("sensitivity", "One input or model at a time", columns)
        {
            Remark = "Net benefit and the ICER are against the control. Where one dominates there is no ICER.",
            ForReaders = all => ByOption(all, report.Show, atMeans),
        };
        Measure ratio = Measure.MoneyPer(report.Effect);
        Measure OfInput(object?[] row) => row[0] is string input ? report.Show.MeasureOf(input) : Measure.Plain;
        table.Describe("low", "Low value", OfInput).Describe("high", "High value", OfInput);
        table.Describe("netBenefitLow", "Net benefit at low", report.Benefit);
        table.Describe("netBenefitHigh", "Net benefit at high", report.Benefit);
        return table.Describe("icerLow", "ICER at low", ratio).Describe("icerHigh", "ICER at high", ratio);
    }

    // Net benefit is not linear in a time of waning or a ratio, so the rows need not lie around the base case.
    private static string AtMeans(IReadOnlyList<OneWayResult> inputs, string option, double wtp, Report report)
    {
        if (inputs.Count == 0)
            return "";
        Outcomes atMeans = inputs[0].AtMeans;
        double gain = atMeans.GainOverFirst(atMeans.Options.ToList().IndexOf(option), wtp);
        return $" With every input at its mean, net benefit is {report.Show.Of(report.Benefit, gain)}; the base case "
            + "averages over the inputs' uncertainty, and so can differ.";
    }

    // For each option, a table of the inputs and one of the models.
    private static IEnumerable<Table> ByOption(Table all, Display show, Func<string, string> atMeans)
    {
        foreach (IGrouping<string, object?[]> option in all.Rows.GroupBy(row => (string)row[all.IndexOf("option")]!))
        {
            string name = show.Name(option.Key);
            IEnumerable<object?[]> inputs = option.Where(row => row[0] is not null);
            string remark = $"{all.Remark}{atMeans(option.Key)}";
            yield return all.With(inputs, $"One input at a time: {name}", unshown: ["option"], remark);

            IEnumerable<object?[]> models = option.Where(row => row[0] is null);
            Table alone = all.With(models, $"One model at a time: {name}", ["option", "netBenefitHigh", "icerHigh"]);
            yield return alone.Headed("netBenefitLow", "Net benefit").Headed("icerLow", "ICER");
        }
    }

    private static object?[] Ends(Outcomes low, Outcomes high, int option, double wtp)
    {
        object?[] benefits = [low.GainOverFirst(option, wtp), high.GainOverFirst(option, wtp)];
        return [.. benefits, low.IcerOverFirst(option), high.IcerOverFirst(option)];
    }

    private static List<ModelAlone> EachModel(Appraisal appraisal, Report report)
    {
        Extrapolation fits = appraisal.Fits!;
        EconomicModel? model = appraisal.Results?.Ledger.Model;
        Endpoint[] needed = model?.Endpoints ?? [Endpoint.Overall];
        IEnumerable<Extrapolation> endpoints = needed.Select(endpoint => EconomicResults.FitsOf(fits, endpoint));
        string[] names = [.. endpoints.SelectMany(endpoint => endpoint.Models).Select(each => each.Name).Distinct()];
        List<ModelAlone> found = [];
        foreach (string name in names)
        {
            try
            {
                found.Add(new(name, (names.Length == 1 ? appraisal.Outcomes : Alone(name)).AtMeans()));
            }
            catch (InputException error)
            {
                Phrase finding = $"The sensitivity analysis has no row for \"{Mention.Model(name)}\".";
                report.Add(Note.Warning($"{finding} {error.Message}"));
            }
        }
        return found;

        Outcomes Alone(string name) => model is null
            ? appraisal.NetBenefit.Evaluate(fits.Only(name), execution: fits.Execution)
            : EconomicResults.Of(model, fits, name).Outcomes;
    }

    private static string Sentence(
        IEnumerable<OneWayResult> inputs, List<ModelAlone> models, Outcomes average, double wtp, Display show)
    {
        int best = average.Decide(wtp).Best;
        bool Overturns(Outcomes outcomes) => outcomes.Decide(wtp).Best != best;
        string[] byInput = [.. InputsThat(Overturns, inputs).Select(input => $"the {show.Input(input)}")];
        string[] byModel = [.. ModelsThat(Overturns, models).Select(show.Model)];
        List<string> causes = [];
        if (byInput.Length > 0)
            causes.Add($"at one end of the range of {Words.List(byInput, "or")}");
        if (byModel.Length > 0)
            causes.Add($"if the {Words.List(byModel, "or")} model is taken alone");
        return causes.Count == 0
            ? "No single input within its 95% range, and no model taken alone, changes the best option."
            : $"The best option changes {string.Join(", and ", causes)}.";
    }
}
