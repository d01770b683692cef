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
        Report report = analysis.NewReport("backtest", "Which model would have predicted the later data?");
        Trial early = TrialReader.Read(analysis, report);
        Trial later = TrialReader.ReadLater(analysis, report);
        TrialSummary.Add(early, report);
        Extrapolation fits = FitSummary.Fit(analysis, early, report, execution, compareByArm: false);
        Backtest test = Backtest.Of(fits, later, fits.Horizon, execution);
        report.Add(test.Notes);
        report.Tables.Add(Scores(test, fits, report.Show));
        report.Methods.Topic = "The comparison with the later data";
        report.Methods.Add("Each model's restricted mean, averaged over its draws, was compared with that of the later "
            + "cut's Kaplan-Meier curve, up to the horizon or the arm's last time. The log score sums the log "
            + "predictive densities of the patients followed beyond the arm's last time in the early cut, given that "
            + "they were alive then.");
        report.Verdict = BacktestRanks.Verdict(test, fits, report.Show);
        if (report.Verdict is not null)
            report.Answer.Add(report.Verdict);
        report.Basis.Add($"The later cut runs to {report.Show.Time(later.LastTime)}. "
            + "It says nothing of how the models do after that, or in other trials.");
        foreach (IGrouping<string, BacktestScore> arm in test.Scores.GroupBy(score => score.Arm))
            report.Answer.Add(Answer(fits, [.. arm], report.Show));
        report.Charts.Add(() => BacktestCharts.All(fits, later, test, report.Show));
        return report;
    }

    private static Table Scores(Backtest test, Extrapolation fits, Display show)
    {
        var table = new Table(
            "scores", "Restricted means and log scores against the later cut",
            "model", "arm", "time", "predicted", "observed", "error", "logScore",
            "lower", "upper", "se", "observedSe", "absoluteError", "logScoreGap", "logScoreGapSe")
        {
            Unshown = ["error", "logScore", "se", "observedSe", "absoluteError"],
            Remark = "The log score measures how well a model foresaw each patient's fate after the early cut.",
            ForReaders = all => [BacktestRanks.Of(test, fits, show), all],
        };
        table.Headed("observedSe", "Standard error of the observed").Headed("absoluteError", "Expected absolute error");
        table.Headed("logScoreGap", "Log score behind the best").Headed("logScoreGapSe", "Its standard error");
        foreach (BacktestScore score in test.Scores)
        {
            Estimate predicted = score.Predicted;
            table.AddRow(
                score.Model, score.Arm, score.Time, predicted.Mean, score.Observed, score.Error, score.LogScore,
                predicted.Lower, predicted.Upper, predicted.StandardError, score.ObservedStandardError,
                score.ExpectedAbsoluteError, score.LogScoreGap, score.LogScoreGapStandardError);
        }
        return table;
    }

    // One arm's scores, the average's last.
    private static string Answer(Extrapolation fits, BacktestScore[] scores, Display show)
    {
        string Figure(double time, int digits = 3) => Words.Number(time * show.Factor(Measure.Time), digits);

        BacktestScore average = scores[^1];
        Estimate predicted = average.Predicted;
        string opening = fits.Trial.Arms.Count > 1 ? $"In {show.Name(average.Arm)}, the" : "The";
        string predictor = fits.AveragedModels.Count > 1 ? "model average" : "model";
        string text = $"{opening} later cut shows a mean survival of {show.Of(Measure.Time, average.Observed)} "
            + $"(standard error {Figure(average.ObservedStandardError, 2)}) up to {show.Time(average.Time)}. "
            + $"The {predictor} predicted {show.Of(Measure.Time, predicted.Mean)} "
            + $"(95% limits {Figure(predicted.Lower)} to {Figure(predicted.Upper)}).";
        if (scores.Length <= 2)
            return text;

        BacktestScore closest = scores[..^1].MinBy(score => Math.Abs(score.Error))!;
        return $"{text} The closest model was {show.Model(closest.Model)}, "
            + $"with {show.Of(Measure.Time, closest.Predicted.Mean)}.{LogScores(scores, show)}";
    }

    private static string LogScores(BacktestScore[] scores, Display show)
    {
        BacktestScore best = scores.MaxBy(score => score.LogScore)!;
        if (!double.IsFinite(best.LogScore))
            return "";

        static bool IsBehind(BacktestScore score) =>
            score.LogScoreGap > 2 * score.LogScoreGapStandardError || double.IsInfinity(score.LogScoreGap);
        string[] behind = [.. scores[..^1].Where(IsBehind).Select(score => show.Model(score.Model))];
        string laggards = behind.Length switch
        {
            0 => "no model is",
            1 => $"{behind[0]} is",
            _ => $"{Words.List(behind)} are",
        };
        string leader = best == scores[^1] ? "the average" : show.Model(best.Model);
        return $" The best log score is that of {leader}; {laggards} more than two standard errors behind it.";
    }
}
