using Ripen.Analyses.Reports;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>Each arm's predictions beside its later cut.</summary>
internal static class BacktestCharts
{
    private const int Draws = 2000;
    private const int Steps = 100;

    public static IEnumerable<Chart> All(Extrapolation fits, Trial later, Backtest test, Display show)
    {
        // The average of one model is that model.
        IEnumerable<BacktestScore> shown = test.Scores.Where(score => fits.Models.Count > 1 || !IsAverage(score));
        foreach (IGrouping<string, BacktestScore> arm in shown.GroupBy(score => score.Arm))
        {
            string suffix = fits.Trial.Arms.Count > 1 ? $": {show.Name(arm.Key)}" : "";
            yield return Curves(fits, later, [.. arm], suffix, show);
            yield return Means([.. arm], suffix, show);
        }
    }

    private static bool IsAverage(BacktestScore score) => score.Model == Extrapolation.AverageName;

    private static Chart Curves(Extrapolation fits, Trial later, BacktestScore[] scores, string suffix, Display show)
    {
        Arm arm = fits.Trial.Arms[fits.Trial.IndexOf(scores[0].Arm)];
        int laterArm = later.IndexOf(Backtest.Counterpart(arm, fits.Trial, later).Name);
        double end = scores[0].Time;
        double[] times = [.. Enumerable.Range(0, Steps + 1).Select(i => end * i / Steps)];
        Series[] curves =
        [
            TrialCharts.Survival(later, laterArm, limits: true) with { Label = "Later cut", Colour = Series.Neutral },
            .. scores.Select((score, i) => MeanCurve(fits, score, times, show) with { Colour = i }),
        ];
        return new($"backtest-{arm.Name}", $"Predicted and later survival{suffix}", "Time", "Survival", curves)
        {
            Caption = "Each model's mean curve from the early cut, "
                + "and the later cut's Kaplan-Meier estimate with 95% limits.",
            XRange = (0, end),
            YRange = (0, 1),
            XMeasure = Measure.Time,
            YMeasure = Measure.Share,
            Markers = [new("Early cut", arm.LastTime)],
        };
    }

    private static Series MeanCurve(Extrapolation fits, BacktestScore score, double[] times, Display show)
    {
        var mean = new double[times.Length];
        CurveDraws draws = fits.Draw(IsAverage(score) ? null : score.Model, Draws)!;
        foreach (double[] curve in draws.Survival(score.Arm, times))
            Simd.AddScaled(mean, 1.0 / Draws, curve);
        return new(show.Model(score.Model), SeriesKind.Line, times, mean) { Dashed = IsAverage(score) };
    }

    private static Chart Means(BacktestScore[] scores, string suffix, Display show)
    {
        BacktestScore first = scores[0];
        double reach = Special.Z95 * first.ObservedStandardError;
        double[] places = [.. Enumerable.Range(0, scores.Length + 1).Select(i => (double)i)];
        double[] means = [first.Observed, .. scores.Select(score => score.Predicted.Mean)];
        var points = new Series(null, SeriesKind.Points, places, means)
        {
            Lower = [first.Observed - reach, .. scores.Select(score => score.Predicted.Lower)],
            Upper = [first.Observed + reach, .. scores.Select(score => score.Predicted.Upper)],
        };
        string axis = $"Mean survival up to {show.Time(first.Time)}";
        return new($"backtest-means-{first.Arm}", $"Predicted and later restricted means{suffix}", axis, "", [points])
        {
            Caption = "Means with 95% limits. The cuts share their early follow-up, "
                + "so they should agree more closely than the limits suggest.",
            Categories = ["Later cut", .. scores.Select(score => show.Model(score.Model))],
            Markers = [new(null, first.Observed)],
            XMeasure = Measure.Time,
        };
    }
}
