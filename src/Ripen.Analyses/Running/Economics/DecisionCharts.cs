using Ripen.Analyses.Reports;
using Ripen.Economics;
using Ripen.Numerics;

namespace Ripen.Analyses.Running;

/// <summary>The charts of a decision with costs and effects.</summary>
internal sealed class DecisionCharts(Outcomes outcomes, double[] thresholds, Measure effect, Display show)
{
    private const int MostPoints = 2000;
    private const int ThresholdSteps = 80;
    private const double Margin = 0.05;

    // The best option changes at an ICER, so a curve is read this little, in proportion, to each side of it.
    private const double Beside = 1e-6;

    /// <summary>Thresholds from 0 to twice the greatest given, with one on each side of every ICER.</summary>
    public static double[] ThresholdGrid(Outcomes outcomes, double[] thresholds, int steps)
    {
        double[] icers = [.. outcomes.Increments.Select(row => row.Icer).Where(double.IsFinite)];
        double top = 2 * (thresholds.Max() > 0 ? thresholds.Max() : icers.Append(1).Max());
        List<double> grid = [.. thresholds, .. Enumerable.Range(0, steps + 1).Select(step => top * step / steps)];
        foreach (double icer in icers.Where(icer => icer < top))
            grid.AddRange(icer * (1 - Beside), icer * (1 + Beside));
        return Sorting.Distinct([.. grid]);
    }

    /// <summary>Rows spread evenly through the draws, few enough to plot.</summary>
    public static int[] SomeRows(int draws, int most = MostPoints)
    {
        int count = Math.Min(draws, most);
        return [.. Enumerable.Range(0, count).Select(i => (int)((long)i * draws / count))];
    }

    public Chart Plane()
    {
        double wtp = thresholds[0];
        int[] shown = SomeRows(outcomes.Draws, MostPoints / (outcomes.Options.Count - 1));
        List<Series> series = [];
        List<Marker> markers = [new(null, X: 0), new(null, Y: 0)];
        for (int option = 1; option < outcomes.Options.Count; option++)
        {
            ArmOutcomes gain = outcomes.Arms[option].Minus(outcomes.Arms[0]);
            double[] effects = Array.ConvertAll(shown, draw => gain.Effects[draw]);
            double[] costs = Array.ConvertAll(shown, draw => gain.Costs![draw]);
            series.Add(new($"{Name(option)} minus {Name(0)}", SeriesKind.Points, effects, costs) { Colour = option });
            string label = outcomes.Options.Count == 2 ? "Mean" : Name(option);
            markers.Add(new(label, Statistics.Mean(gain.Effects), Statistics.Mean(gain.Costs)));
        }

        (double Low, double High) across = RangeOf(series.SelectMany(points => points.X));
        (double Low, double High) up = RangeOf(series.SelectMany(points => points.Y));
        double left = wtp > 0 ? Math.Max(across.Low, up.Low / wtp) : across.Low;
        double right = wtp > 0 ? Math.Min(across.High, up.High / wtp) : across.High;
        string threshold = show.Of(Measure.MoneyPer(effect), wtp);
        series.Add(Guide(threshold, [left, right], [wtp * left, wtp * right]));
        string gained = "Incremental effect" + (outcomes.SeverityWeight == 1 ? "" : ", weighted for severity");
        return new("cost-effectiveness-plane", "Cost-effectiveness plane", gained, "Incremental cost", series)
        {
            Caption = $"Each point is one of {Words.Number(shown.Length)} draws shown. Below the dashed line an option "
                + $"has more net benefit than {Name(0)}.",
            XMeasure = effect,
            YMeasure = Measure.Money,
            XRange = across,
            YRange = up,
            Markers = markers,
        };
    }

    public Chart Acceptability()
    {
        double[] grid = ThresholdGrid(outcomes, thresholds, ThresholdSteps);
        Decision[] decisions = Array.ConvertAll(grid, outcomes.Decide);
        List<Series> series = [];
        foreach (int option in Enumerable.Range(0, outcomes.Options.Count))
        {
            double[] chances = Array.ConvertAll(decisions, decision => decision.ProbabilityBest[option]);
            series.Add(new(Name(option), SeriesKind.Line, grid, chances) { Colour = option });
        }
        series.Add(Guide("Frontier", grid, Array.ConvertAll(decisions, each => each.ProbabilityBest[each.Best])));
        return new("acceptability", "Cost-effectiveness acceptability", "Threshold", "Chance of being best", series)
        {
            Caption = "The frontier follows the option with the greatest expected net benefit, which is not always the "
                + "one most likely to be best.",
            XMeasure = Measure.MoneyPer(effect),
            YMeasure = Measure.Share,
            YRange = (0, 1),
            Markers = [new("Threshold", X: thresholds[0])],
        };
    }

    private static Series Guide(string label, double[] x, double[] y) =>
        new(label, SeriesKind.Line, x, y) { Colour = Series.Neutral, Dashed = true };

    // A range that holds the values and the origin, with a margin.
    private static (double Low, double High) RangeOf(IEnumerable<double> values)
    {
        double[] all = [0, .. values];
        double low = all.Min();
        double high = all.Max();
        double margin = high > low ? Margin * (high - low) : 1;
        return (low - margin, high + margin);
    }

    private string Name(int option) => show.Name(outcomes.Options[option]);
}
