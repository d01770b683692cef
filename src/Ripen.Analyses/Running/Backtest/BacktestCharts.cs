using Ripen.Analyses.Reports;
using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>Each arm's predictions beside its later cut.</summary>
internal static class BacktestCharts
{
    private const int Draws = 2000;

    public static IEnumerable<Chart> All(Extrapolation fits, Trial later, Backtest test)
    {
        Trial early = fits.Trial;
        foreach (Arm arm in early.Arms)
        {
            BacktestScore[] scores = [.. test.Scores.Where(score => score.Arm == arm.Name && (fits.Models.Count > 1 || score.Model != Extrapolation.AverageName))];
            string suffix = early.Arms.Count > 1 ? $": {arm.Name}" : "";
            double[] times = [.. Enumerable.Range(0, 101).Select(i => scores[0].Time * i / 100)];
            Series observed =
                TrialCharts.Survival(later, later.IndexOf(Backtest.Counterpart(arm, early, later).Name), limits: true) with { Label = "Later cut", Colour = Series.Neutral };
            Series[] curves = [observed, .. scores.Select((score, i) => MeanCurve(fits, score, times) with { Colour = i })];
            yield return new($"backtest-{arm.Name}", $"Predicted and later survival{suffix}", TrialCharts.TimeLabel(early), "Survival", curves)
            {
                Caption = "Each model's mean curve from the early cut, and the later cut's Kaplan-Meier estimate with 95% limits.",
                Leads = true,
                XRange = (0, scores[0].Time),
                YRange = (0, 1),
                Markers = [new("Early cut", arm.LastTime)],
            };
            yield return Means(scores, suffix, early.Unit);
        }
    }

    private static Series MeanCurve(Extrapolation fits, BacktestScore score, double[] times)
    {
        bool average = score.Model == Extrapolation.AverageName;
        var mean = new double[times.Length];
        foreach (double[] curve in fits.Draw(average ? null : score.Model, Draws)!.Survival(score.Arm, times))
            Numerics.Simd.AddScaled(mean, 1.0 / Draws, curve);
        return new(score.Model, SeriesKind.Line, times, mean) { Dashed = average };
    }

    private static Chart Means(BacktestScore[] scores, string suffix, TimeUnit unit)
    {
        BacktestScore first = scores[0];
        double reach = Numerics.Special.Z95 * first.ObservedStandardError;
        double[] places = [.. Enumerable.Range(0, scores.Length + 1).Select(i => (double)i)];
        var means = new Series(null, SeriesKind.Points, places, [first.Observed, .. scores.Select(score => score.Predicted.Mean)])
        {
            Lower = [first.Observed - reach, .. scores.Select(score => score.Predicted.Lower)],
            Upper = [first.Observed + reach, .. scores.Select(score => score.Predicted.Upper)],
        };
        return new($"backtest-means-{first.Arm}", $"Predicted and later restricted means{suffix}", $"Mean survival up to {unit.Describe(first.Time)}", "", [means])
        {
            Caption = "Means with 95% limits. The cuts share their early follow-up, so they should agree more closely than the limits suggest.",
            Categories = ["Later cut", .. scores.Select(score => score.Model)],
            Markers = [new(null, first.Observed)],
        };
    }
}
