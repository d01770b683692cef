using Ripen.Analyses.Reports;
using Ripen.Economics;

namespace Ripen.Analyses.Running;

/// <summary>
/// For each option but the control, a tornado chart of the inputs, and the result under each model of the curves.
/// </summary>
internal static class SensitivityCharts
{
    private const int MostBars = 15;

    public static IEnumerable<Chart> All(
        IReadOnlyList<OneWayResult> inputs, List<ModelAlone> models, Outcomes average, double wtp, Report report)
    {
        for (int option = 1; option < average.Options.Count; option++)
        {
            OneWayResult[] widest = [.. SensitivitySummary.Ranked(inputs, option, wtp).Take(MostBars)];
            if (inputs.Count > 0)
                yield return Tornado(widest, option, wtp, report.Show);
            if (models.Count > 1)
                yield return ByModel(models, average, option, wtp, report);
        }
    }

    // Net benefit and not the ICER, which jumps from plus to minus infinity where the QALYs gained pass zero.
    private static Chart Tornado(OneWayResult[] inputs, int option, double wtp, Display show)
    {
        Outcomes atMeans = inputs[0].AtMeans;
        double centre = atMeans.GainOverFirst(option, wtp);
        Series Bars(string label, Func<OneWayResult, Outcomes> end)
        {
            double[] gains = Array.ConvertAll(inputs, input => end(input).GainOverFirst(option, wtp));
            double[] starts = Array.ConvertAll(inputs, _ => centre);
            return new(label, SeriesKind.Spans, Places(inputs.Length), gains) { Lower = starts };
        }

        string Label(OneWayResult input)
        {
            Measure measure = show.MeasureOf(input.Input);
            return $"{show.InputHeading(input.Input)} ({show.Range(measure, input.Low, input.High)})";
        }

        Series[] bars = [Bars("Low value", input => input.AtLow), Bars("High value", input => input.AtHigh)];
        string title = $"What moves the result: {Comparison(atMeans, option, show)}";
        return new($"tornado-{atMeans.Options[option]}", title, "Incremental net benefit per patient", "", bars)
        {
            Caption = "Each input runs from its 2.5% to its 97.5% point, with the others at their means. Above zero, "
                + $"the option is better value than the control at {show.Of(Measure.MoneyPer(Measure.Qalys), wtp)}.",
            Categories = Array.ConvertAll(inputs, Label),
            XMeasure = Measure.Money,
            Markers = [new("Break-even", X: 0)],
        };
    }

    private static Chart ByModel(List<ModelAlone> models, Outcomes average, int option, double wtp, Report report)
    {
        Display show = report.Show;
        Outcomes[] all = [.. models.Select(alone => alone.Outcomes), average];
        double[] icers = Array.ConvertAll(all, outcomes => outcomes.IcerOverFirst(option));

        // An ICER means "lower is better" only where the option gains QALYs.
        bool asIcers = Array.TrueForAll(icers, double.IsFinite)
            && Array.TrueForAll(all, outcomes => outcomes.Increments[option].Effect > outcomes.Increments[0].Effect);
        double[] values = asIcers ? icers : Array.ConvertAll(all, outcomes => outcomes.GainOverFirst(option, wtp));
        string figure = asIcers ? "ICER" : "Incremental net benefit";
        string title = $"{figure} under each model: {Comparison(average, option, show)}";
        var bars = new Series(null, SeriesKind.Bars, Places(all.Length), values);
        return new($"icer-by-model-{average.Options[option]}", title, figure, "", [bars])
        {
            Caption = "Each model is taken alone for every arm and endpoint that it was fitted to."
                + (asIcers ? " The dashed line is the threshold." : ""),
            Categories = [.. models.Select(alone => show.Model(alone.Model)), "Base case"],
            XMeasure = asIcers ? Measure.MoneyPer(report.Effect) : report.Benefit,
            Markers = [asIcers ? new(null, X: wtp) : new(null, X: 0)],
        };
    }

    private static double[] Places(int count) => [.. Enumerable.Range(0, count).Select(place => (double)place)];

    private static string Comparison(Outcomes outcomes, int option, Display show) =>
        $"{show.Name(outcomes.Options[option])} against {show.Name(outcomes.Options[0])}";
}
