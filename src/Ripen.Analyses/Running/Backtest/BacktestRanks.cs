using Ripen.Analyses.Reports;
using Ripen.Fitting;

namespace Ripen.Analyses.Running;

/// <summary>The models of a back-test in order of their log scores, summed over the arms.</summary>
internal static class BacktestRanks
{
    /// <summary>Names the best model; null where there is no contest.</summary>
    public static string? Verdict(Backtest test, Extrapolation fits, Display show)
    {
        BacktestScore[][] ranked = Ranked(test, fits);
        BacktestScore[][] models = Array.FindAll(ranked, scores => scores[0].Model != Extrapolation.AverageName);
        if (models.Length < 2 || !double.IsFinite(Total(models[0])))
            return null;
        string over = models[0].Length > 1 ? " over all the arms" : "";
        return $"By its log score{over}, {show.Model(models[0][0].Model)} predicted the later data best, "
            + $"and {show.Model(models[1][0].Model)} came next.";
    }

    /// <summary>One row per model, with its error in each arm.</summary>
    public static Table Of(Backtest test, Extrapolation fits, Display show)
    {
        string[] arms = [.. test.Scores.Select(score => score.Arm).Distinct()];
        string[] errors = [.. arms.Select((_, place) => $"error{Words.Exact(place)}")];
        string[] columns = ["model", .. errors, "logScore"];
        var table = new Table("backtestRanks", "The models, from the best prediction down", columns)
        {
            Remark = "An error is the predicted mean survival less the observed. A higher log score is better.",
        };
        foreach ((string column, string arm) in errors.Zip(arms))
            table.Describe(column, arms.Length > 1 ? $"Error in {show.Name(arm)}" : "Error", Measure.Time);
        foreach (BacktestScore[] scores in Ranked(test, fits))
            table.AddRow([scores[0].Model, .. scores.Select(score => (object)score.Error), Total(scores)]);
        return table;
    }

    private static double Total(BacktestScore[] scores) => scores.Sum(score => score.LogScore);

    // Only a model that was scored in every arm can be ranked. The average of one model is that model.
    private static BacktestScore[][] Ranked(Backtest test, Extrapolation fits)
    {
        int arms = test.Scores.DistinctBy(score => score.Arm).Count();
        return [.. test.Scores
            .Where(score => fits.AveragedModels.Count > 1 || score.Model != Extrapolation.AverageName)
            .GroupBy(score => score.Model, (_, scores) => scores.ToArray())
            .Where(scores => scores.Length == arms)
            .OrderByDescending(Total)];
    }
}
