using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>Each model's predictions, and the average's.</summary>
internal static class EstimateSummary
{
    /// <summary>Adds the <c>estimates</c> table, from so many draws a model, and the extrapolation charts. Gives the average's predictions.</summary>
    public static IReadOnlyList<Prediction> Add(Extrapolation fits, Setting settings, int draws, Report report)
    {
        TimeUnit unit = fits.Trial.Unit;
        double horizon = fits.Context.Options.Horizon;
        string[] usual = [.. ((int[])[1, 5, 10, 20]).Where(years => years * unit.PerYear() <= horizon).Select(years => years == 1 ? "1 year" : $"{years} years")];
        double[] times = FitOptionsReader.Times(usual.Length > 0 ? settings["times"].Or(usual) : settings["times"], unit);
        string[] names = [.. fits.Models.Select(model => model.Name), Extrapolation.AverageName];
        var predictions = new IReadOnlyList<Prediction>[names.Length];
        Execution execution = fits.Context.Execution;
        execution.For("Predicting", fits.Models.Count == 1 ? 1 : names.Length, i =>
            predictions[i] = fits.Draw(i < fits.Models.Count ? names[i] : null, draws)?.Predict(horizon, times, execution) ?? []);
        predictions[^1] ??= predictions[0];
        var table = new Table("estimates", "Predictions", "model", "arm", "versus", "quantity", "time", "estimate", "mean", "median", "lower", "upper", "mcse")
        {
            InTerminal = row => (string?)row[0] == Extrapolation.AverageName
                ? row[3] is "rmst" || (report.Command == "fit" && (row[2] is null ? row[3] is not "hazard" : row[3] is "hazardRatio"))
                : report.Command == "fit" && fits.Models.Count > 1 && row[3] is "rmst" && row[2] is null,
        };
        for (int i = 0; i < names.Length; i++)
        {
            foreach (Prediction each in predictions[i])
            {
                string quantity = each.Quantity.ToString();
                Estimate value = each.Estimate;
                table.AddRow(
                    names[i], each.Arm, each.Versus, char.ToLowerInvariant(quantity[0]) + quantity[1..], each.Time, value.Value, value.Mean, value.Median, value.Lower, value.Upper, value.StandardError);
            }
        }
        report.Tables.Add(table);
        report.Add(Infinite(Quantity.LifeExpectancy, "Life expectancy is infinite", names, predictions));
        report.Add(Infinite(Quantity.MedianSurvival, "The median is never reached", names, predictions));
        if (horizon < fits.Trial.LastTime)
            report.Add(Note.Warning($"The horizon, {unit.Describe(horizon)}, ends before the trial's last time, {unit.Describe(fits.Trial.LastTime)}. Check that it is in {Words.Key(unit)}."));
        report.Methods.Add($"Predictions are given at the maximum (estimate), and as the mean, its Monte Carlo error (mcse), the median and 95% limits of {Words.Number(draws)} draws a model.");
        report.Charts.Add(() => FitCharts.All(fits, draws));
        return predictions[^1];
    }

    private static IEnumerable<Note> Infinite(Quantity quantity, string opening, string[] names, IReadOnlyList<Prediction>[] predictions)
    {
        string[] found = [.. names[..^1].SelectMany((name, i) => predictions[i]
            .Where(each => each.Quantity == quantity && each.Versus is null && each.InfiniteShare > 0)
            .Select(each => $"{name} in {each.Arm} ({Words.Percent(each.InfiniteShare)})"))];
        return found.Length == 0 ? [] : [Note.Assumption($"{opening} in some draws of {Words.List(found)}. Its mean is then reported as infinite; the restricted mean is always finite.")];
    }
}
