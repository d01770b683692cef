using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>Each model's predictions, and the average's.</summary>
internal static class EstimateSummary
{
    // Enough for diagnostics; costs and QALYs come from all the draws.
    private const int EndpointDraws = 1000;

    // The default number of draws, whose means already hold every digit that is shown.
    private const int MostContextDraws = 10_000;

    private static readonly int[] UsualYears = [1, 5, 10, 20];

    /// <summary>
    /// Adds the <c>estimates</c> table and the extrapolation charts, and gives the average's predictions.
    /// </summary>
    /// <param name="fits">The models.</param>
    /// <param name="settings">The analysis.</param>
    /// <param name="draws">
    /// The number of draws of each model alone. The average has all the analysis's draws, unless those are very many
    /// and the predictions are only context.
    /// </param>
    /// <param name="report">Takes the table, notes and charts.</param>
    public static IReadOnlyList<Prediction> Add(Extrapolation fits, Setting settings, int draws, Report report)
    {
        double[] times = Times(settings, fits);
        string[] names = [.. fits.Models.Select(model => model.Name), Extrapolation.AverageName];
        int averageDraws = Math.Max(draws, Math.Min(fits.Options.Draws, MostContextDraws));
        IReadOnlyList<Prediction>[] predictions = PredictAll(fits, draws, averageDraws, times, withEstimates: true);
        bool isOneModel = fits.Models.Count == 1;
        if (predictions[^1].Count > 0)
            report.Tables.Add(SurvivalTables.Summary(predictions[^1], report.Show));
        report.Tables.Add(SurvivalTables.Landmarks("landmarks", fits, predictions, times, report.Show));
        report.Tables.Add(Estimates(names, predictions));
        LaterData.Add(fits.Trial, predictions[^1], report);
        report.Add(Infinite(Quantity.LifeExpectancy, "Life expectancy is infinite", names, predictions));
        report.Add(Infinite(Quantity.MedianSurvival, "The median is never reached", names, predictions));
        if (fits.Horizon < fits.Trial.LastTime)
        {
            string horizon = report.Show.Time(fits.Horizon);
            report.Add(Note.Warning($"The horizon, {horizon}, ends before the trial's last time, "
                + $"{report.Show.Time(fits.Trial.LastTime)}.")
                .Advising($"Check that it is in {Words.Key(fits.Trial.Unit)}."));
        }
        bool hasFewer = !isOneModel && draws < averageDraws;
        string fewer = hasFewer ? $" ({Words.Number(draws)} for each model alone)" : "";
        report.Methods.Topic = FitMethods.Topic;
        report.Methods.Add("Predictions are given at the parameters' estimates, and as the mean, its simulation error, "
            + $"the median and the 95% limits of {Words.Number(averageDraws)} draws{fewer}.");
        report.Charts.Add(() => FitCharts.All(fits, report.Show));
        return predictions[^1];
    }

    /// <summary>Each model's landmarks for progression-free survival or time on treatment.</summary>
    public static Table OfEndpoint(Extrapolation fits, Setting settings, Display show)
    {
        double[] times = Times(settings, fits);
        int draws = Math.Min(fits.Options.Draws, EndpointDraws);
        string name = $"{fits.Trial.Endpoint.Key()}Landmarks";
        IReadOnlyList<Prediction>[] predictions = PredictAll(fits, draws, draws, times, withEstimates: false);
        return SurvivalTables.Landmarks(name, fits, predictions, times, show);
    }

    // Each model's predictions and then the average's. A model that has all the weight is the average.
    private static IReadOnlyList<Prediction>[] PredictAll(
        Extrapolation fits, int draws, int averageDraws, double[] times, bool withEstimates)
    {
        Model? sole = fits.AveragedModels is [Model only] ? only : null;
        Model?[] subjects = sole is null ? [.. fits.Models, null] : [.. fits.Models];
        var predictions = new IReadOnlyList<Prediction>[fits.Models.Count + 1];
        fits.Execution.For("Predicting", subjects.Length, i =>
        {
            bool isAverage = subjects[i] is null || subjects[i]!.Name == sole?.Name;
            int count = isAverage ? averageDraws : draws;
            predictions[i] = fits.Predict(subjects[i], count, fits.Horizon, times, withEstimates);
            if (isAverage)
                predictions[^1] = predictions[i];
        });
        return predictions;
    }

    private static double[] Times(Setting settings, Extrapolation fits)
    {
        TimeUnit unit = fits.Trial.Unit;
        string[] usual = [.. UsualYears
            .Where(years => years * unit.PerYear() <= fits.Horizon)
            .Select(years => Words.Count(years, "year"))];
        Setting times = usual.Length > 0 ? settings["times"].Or(usual) : settings["times"];
        return Numerics.Sorting.Distinct([.. times.Items.Select(time => time.Time(unit))]);
    }

    private static Table Estimates(string[] names, IReadOnlyList<Prediction>[] predictions)
    {
        string[] subject = ["model", "arm", "versus", "quantity", "time"];
        string[] columns = [.. subject, "estimate", "mean", "median", "lower", "upper", "mcse"];
        var table = new Table("estimates", "Predictions", columns)
        {
            InTerminal = _ => false,
            Unshown = ["model", "estimate"],
            Remark = "These are the predictions behind the answer. The workbook has each model's own.",
            ForReaders = all => [all.With(all.Rows.Where(row => Extrapolation.AverageName.Equals(row[0])))],
        };
        foreach (string column in columns[subject.Length..])
            table.Measured(column, row => MeasureOf((string)row[Array.IndexOf(subject, "quantity")]!));
        for (int i = 0; i < names.Length; i++)
        {
            foreach (Prediction each in predictions[i])
            {
                Estimate value = each.Estimate;
                table.AddRow(
                    names[i], each.Arm, each.Versus, KeyOf(each.Quantity), each.Time,
                    value.Value, value.Mean, value.Median, value.Lower, value.Upper, value.StandardError);
            }
        }
        return table;
    }

    private static Measure MeasureOf(string quantity) => quantity switch
    {
        "survival" => Measure.Share,
        "hazard" => Measure.Rate,
        "hazardRatio" => Measure.Ratio,
        _ => Measure.Time,
    };

    private static string KeyOf(Quantity quantity) => quantity switch
    {
        Quantity.Survival => "survival",
        Quantity.Hazard => "hazard",
        Quantity.HazardRatio => "hazardRatio",
        Quantity.Rmst => "rmst",
        Quantity.LifeExpectancy => "lifeExpectancy",
        _ => "medianSurvival",
    };

    private static IEnumerable<Note> Infinite(
        Quantity quantity, string opening, string[] names, IReadOnlyList<Prediction>[] predictions)
    {
        Phrase[] found = [.. names[..^1].SelectMany((name, i) => predictions[i]
            .Where(each => each.Quantity == quantity && each.Versus is null && each.InfiniteShare > 0)
            .Select(each => Phrase.Of($"{Mention.Fit(name, each.Arm)} ({Words.Percent(each.InfiniteShare)})")))];
        if (found.Length == 0)
            return [];
        return [Note.Assumption($"{opening} in some draws of {Phrase.List(found)}. "
            + $"Its mean is then reported as infinite; the restricted mean is always finite.")];
    }
}
