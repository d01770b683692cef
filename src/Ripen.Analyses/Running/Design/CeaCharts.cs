using Ripen.Analyses.Reports;
using Ripen.Design;
using Ripen.Numerics;

namespace Ripen.Analyses.Running;

/// <summary>The charts of <c>cea</c>.</summary>
internal sealed class CeaCharts(CostEffectiveness result, double[] wtp, Display show)
{
    private const int TreatmentColour = 1;

    private readonly string control = show.Name(result.Arms[0].Name);
    private readonly string treatment = show.Name(result.Arms[1].Name);

    public Chart[] All() => [Plane(), Acceptability(), NetBenefit()];

    private Chart Plane()
    {
        int[] shown = DecisionCharts.SomeRows(result.EffectDraws.Length);
        double[] effects = [.. shown.Select(draw => result.EffectDraws[draw])];
        double[] costs = [.. shown.Select(draw => result.CostDraws[draw])];
        (double Low, double High) across = Bulk(effects);
        (double Low, double High) up = Bulk(costs);
        var draws = new Series($"{treatment} minus {control}", SeriesKind.Points, effects, costs)
        {
            Colour = TreatmentColour,
        };

        // The line cost = slope·effect, as far as it stays on the chart.
        double slope = wtp[0];
        double left = slope > 0 ? Math.Max(across.Low, up.Low / slope) : across.Low;
        double right = slope > 0 ? Math.Min(across.High, up.High / slope) : across.High;
        string price = show.Of(DesignMethods.Price, slope);
        var line = new Series(price, SeriesKind.Line, [left, right], [slope * left, slope * right])
        {
            Colour = Series.Neutral,
            Dashed = true,
        };

        const string Title = "Cost-effectiveness plane";
        return new("cost-effectiveness-plane", Title, "Gain in mean survival", "Extra mean cost", [draws, line])
        {
            Caption = "Each point is a posterior draw; the most extreme lie off the chart. "
                + "Below the dashed line the treatment is cost-effective.",
            XMeasure = Measure.Time,
            YMeasure = Measure.Money,
            XRange = across,
            YRange = up,
            Markers = [new(null, X: 0), new(null, Y: 0), new("Median", result.Effect.Median, result.Cost.Median)],
        };
    }

    private Chart Acceptability()
    {
        double[] grid = Grid(steps: 100);
        var curve = new Series(treatment, SeriesKind.Line, grid, [.. grid.Select(result.ProbabilityPositive)])
        {
            Colour = TreatmentColour,
        };
        const string Title = "Cost-effectiveness acceptability";
        return new("acceptability", Title, "Threshold", "Probability of being cost-effective", [curve])
        {
            Caption = $"The posterior probability that {treatment} has more net benefit than {control}.",
            XMeasure = DesignMethods.Price,
            YMeasure = Measure.Share,
            YRange = (0, 1),
            Markers = [new("Threshold", X: wtp[0])],
        };
    }

    private Chart NetBenefit()
    {
        double[] grid = Grid(steps: 30);
        CredibleInterval[] benefits = [.. grid.Select(result.NetBenefit)];
        double[] medians = [.. benefits.Select(benefit => benefit.Median)];
        var line = new Series($"{treatment} minus {control}", SeriesKind.Line, grid, medians)
        {
            Lower = [.. benefits.Select(benefit => benefit.Lower)],
            Upper = [.. benefits.Select(benefit => benefit.Upper)],
            Colour = TreatmentColour,
        };
        const string Title = "Incremental net benefit";
        return new("net-benefit", Title, "Threshold", "Incremental net benefit per patient", [line])
        {
            Caption = "The posterior median, with its 95% limits.",
            XMeasure = DesignMethods.Price,
            YMeasure = Measure.Money,
            Markers = [new(null, Y: 0), new("Threshold", X: wtp[0])],
        };
    }

    // From zero to half as much again as the greatest threshold.
    private double[] Grid(int steps)
    {
        double last = wtp.Max() > 0 ? 1.5 * wtp.Max() : 1;
        return [.. Enumerable.Range(0, steps + 1).Select(step => last * step / steps)];
    }

    // The origin and the central 99% of the values, with a margin: a Weibull's mean has draws far beyond the rest.
    private static (double Low, double High) Bulk(double[] values)
    {
        double[] sorted = Sorting.Sorted(values);
        double low = Math.Min(0, Statistics.Quantile(sorted, 0.005));
        double high = Math.Max(0, Statistics.Quantile(sorted, 0.995));
        double margin = 0.05 * (high - low);
        return (low - margin, high + margin);
    }
}
