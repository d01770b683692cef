using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>Each model's predictions, and the average's.</summary>
internal static class EstimateSummary
{
    private static readonly int[] UsualYears = [1, 5, 10, 20];

    /// <summary>Adds the <c>estimates</c> table and the extrapolation charts, and gives the average's predictions.</summary>
    /// <param name="fits">The models.</param>
    /// <param name="settings">The analysis.</param>
    /// <param name="draws">The number of draws of each model alone. The average always has all the analysis's draws.</param>
    /// <param name="report">Takes the table, notes and charts.</param>
    public static IReadOnlyList<Prediction> Add(Extrapolation fits, Setting settings, int draws, Report report)
    {
        double[] times = Times(settings, fits);
        string[] names = [.. fits.Models.Select(model => model.Name), Extrapolation.AverageName];
        var predictions = new IReadOnlyList<Prediction>[names.Length];
        bool isOneModel = fits.Models.Count == 1;
        fits.Execution.For("Predicting", isOneModel ? 1 : names.Length, i =>
        {
            Model? model = i < fits.Models.Count ? fits.Models[i] : null;
            predictions[i] = fits.Predict(model, model is null || isOneModel ? fits.Options.Draws : draws, fits.Horizon, times);
        });
        predictions[^1] ??= predictions[0];

        report.Tables.Add(Estimates(names, predictions, report.Command == "fit", isOneModel));
        LaterData.Add(fits.Trial, predictions[^1], report);
        report.Add(Infinite(Quantity.LifeExpectancy, "Life expectancy is infinite", names, predictions));
        report.Add(Infinite(Quantity.MedianSurvival, "The median is never reached", names, predictions));
        if (fits.Horizon < fits.Trial.LastTime)
        {
            report.Add(Note.Warning($"The horizon, {report.Show.Time(fits.Horizon)}, ends before the trial's last time, "
                + $"{report.Show.Time(fits.Trial.LastTime)}. Check that it is in {Words.Key(fits.Trial.Unit)}."));
        }
        string fewer = isOneModel || draws == fits.Options.Draws ? "" : $" ({Words.Number(draws)} for each model alone)";
        report.Methods.Add("Predictions are given at the estimates of the parameters, and as the mean, its simulation error, "
            + $"the median and the 95% limits of {Words.Number(fits.Options.Draws)} draws{fewer}.");
        report.Charts.Add(() => FitCharts.All(fits, report.Show));
        return predictions[^1];
    }

    private static double[] Times(Setting settings, Extrapolation fits)
    {
        TimeUnit unit = fits.Trial.Unit;
        string[] usual = [.. UsualYears
            .Where(years => years * unit.PerYear() <= fits.Horizon)
            .Select(years => Words.Count(years, "year"))];
        return FitOptionsReader.Times(usual.Length > 0 ? settings["times"].Or(usual) : settings["times"], unit);
    }

    private static Table Estimates(string[] names, IReadOnlyList<Prediction>[] predictions, bool inFull, bool isOneModel)
    {
        string[] columns = ["model", "arm", "versus", "quantity", "time", "estimate", "mean", "median", "lower", "upper", "mcse"];
        var table = new Table("estimates", "Predictions", columns) { InTerminal = InTerminal };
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

        bool InTerminal(object?[] row)
        {
            bool isContrast = row[Array.IndexOf(columns, "versus")] is not null;
            var quantity = (string)row[Array.IndexOf(columns, "quantity")]!;
            if (row[0] is not Extrapolation.AverageName)
                return inFull && !isOneModel && quantity == "rmst" && !isContrast;
            bool isTelling = isContrast ? quantity == "hazardRatio" : quantity != "hazard";
            return quantity == "rmst" || (inFull && isTelling);
        }
    }

    private static string KeyOf(Quantity quantity) => quantity switch
    {
        Quantity.Survival => "survival",
        Quantity.Hazard => "hazard",
        Quantity.HazardRatio => "hazardRatio",
        Quantity.Rmst => "rmst",
        Quantity.LifeExpectancy => "lifeExpectancy",
        _ => "medianSurvival",
    };

    private static IEnumerable<Note> Infinite(Quantity quantity, string opening, string[] names, IReadOnlyList<Prediction>[] predictions)
    {
        string[] found = [.. names[..^1].SelectMany((name, i) => predictions[i]
            .Where(each => each.Quantity == quantity && each.Versus is null && each.InfiniteShare > 0)
            .Select(each => $"{name} in {each.Arm} ({Words.Percent(each.InfiniteShare)})"))];
        if (found.Length == 0)
            return [];
        return [Note.Assumption($"{opening} in some draws of {Words.List(found)}. "
            + "Its mean is then reported as infinite; the restricted mean is always finite.")];
    }
}
