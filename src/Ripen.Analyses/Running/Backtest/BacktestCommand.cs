using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary><c>ripen backtest</c>: which model would have predicted the later data cut.</summary>
internal static class BacktestCommand
{
    public static Report Run(AnalysisFile analysis, Execution execution)
    {
        Report report = analysis.NewReport("backtest", "Predictions against a later data cut");
        Trial early = TrialReader.Read(analysis, report), later = TrialReader.ReadLater(analysis, report);
        TrialSummary.Add(early, report);
        Extrapolation fits = FitSummary.Fit(analysis, early, report, execution);
        Backtest test = Backtest.Of(fits, later, fits.Context.Options.Horizon, execution);
        report.Add(test.Notes);
        report.Tables.Add(Scores(test));
        report.Methods.Add("Each model's restricted mean, averaged over its draws, was compared with that of the later cut's Kaplan-Meier curve, "
            + "up to the horizon or the arm's last time. The log score sums the log predictive densities of the patients "
            + "followed beyond the arm's last time in the early cut, given that they were alive then.");
        report.Answer.AddRange(early.Arms.Select(arm => Answer(fits, arm, [.. test.Scores.Where(score => score.Arm == arm.Name)])));
        report.Charts.Add(() => BacktestCharts.All(fits, later, test));
        return report;
    }

    private static Table Scores(Backtest test)
    {
        var table = new Table(
            "scores", "Restricted means and log scores against the later cut", "model", "arm", "time", "predicted", "observed", "error", "logScore",
            "lower", "upper", "se", "observedSe", "absoluteError", "logScoreGap", "logScoreGapSe");
        foreach (BacktestScore score in test.Scores)
        {
            table.AddRow(
                score.Model, score.Arm, score.Time, score.Predicted.Mean, score.Observed, score.Error, score.LogScore, score.Predicted.Lower, score.Predicted.Upper,
                score.Predicted.StandardError, score.ObservedStandardError, score.ExpectedAbsoluteError, score.LogScoreGap, score.LogScoreGapStandardError);
        }
        return table;
    }

    private static string Answer(Extrapolation fits, Arm arm, BacktestScore[] scores)
    {
        TimeUnit unit = fits.Trial.Unit;
        BacktestScore average = scores[^1];
        BacktestScore[] models = scores[..^1];
        string text = $"{(fits.Trial.Arms.Count > 1 ? $"In {arm.Name}, the" : "The")} later cut shows a mean survival of {unit.Describe(average.Observed)} "
            + $"(standard error {Words.Number(average.ObservedStandardError, 2)}) up to {unit.Describe(average.Time)}. "
            + $"The {(fits.Models.Count > 1 ? "model average" : "model")} predicted {Words.Number(average.Predicted.Mean)} "
            + $"(95% limits {Words.Number(average.Predicted.Lower)} to {Words.Number(average.Predicted.Upper)}).";
        if (models.Length < 2)
            return text;
        BacktestScore closest = models.MinBy(score => Math.Abs(score.Error))!, best = scores.MaxBy(score => score.LogScore)!;
        text += $" The closest model was {closest.Model}, with {Words.Number(closest.Predicted.Mean)}.";
        if (!double.IsFinite(best.LogScore))
            return text;
        string[] behind = [.. models.Where(score => score.LogScoreGap > 2 * score.LogScoreGapStandardError || double.IsInfinity(score.LogScoreGap))
            .Select(score => score.Model)];
        return $"{text} The best log score is that of {(best == average ? "the average" : best.Model)}; "
            + (behind.Length == 0 ? "no model is" : $"{Words.List(behind)} {(behind.Length == 1 ? "is" : "are")}") + " more than two standard errors behind it.";
    }
}
