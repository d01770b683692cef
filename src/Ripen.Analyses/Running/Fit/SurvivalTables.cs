using System.Globalization;
using Ripen.Analyses.Reports;
using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>
/// The predictions, laid out for a committee's paper. <c>estimates</c> has the same figures for programs.
/// </summary>
internal static class SurvivalTables
{
    private const string Observed = "Kaplan-Meier";

    /// <summary>
    /// The average's predictions, with a column for each arm and for each difference from the control.
    /// </summary>
    public static Table Summary(IReadOnlyList<Prediction> average, Display show)
    {
        // With more than two arms the differences would not fit a page; the answer gives the chief of them.
        if (average.DistinctBy(each => each.Arm).Count() > 2)
            average = [.. average.Where(each => each.Versus is null)];
        static string ColumnOf(Prediction each) => $"{each.Arm}\n{each.Versus}";
        Prediction[][] columns = [.. average.GroupBy(ColumnOf).Select(same => same.ToArray())];
        string[] names = Array.ConvertAll(columns, column => Heading(column[0], name => name));
        var table = new Table("survival", "Predicted survival", ["prediction", .. names])
        {
            Remark = "Means over the draws, with 95% limits in brackets; for the median, the middle draw. "
                + "A difference is taken within each draw.",
        };
        for (int i = 0; i < columns.Length; i++)
            table.Describe(names[i], Heading(columns[i][0], show.Name));

        Quantity[] order = [Quantity.Survival, Quantity.MedianSurvival, Quantity.Rmst];
        foreach (Prediction row in order.SelectMany(quantity => columns[0].Where(each => each.Quantity == quantity)))
        {
            bool IsSame(Prediction other) => other.Quantity == row.Quantity && other.Time == row.Time;
            table.AddRow([Label(row, show), .. columns.Select(column => Cell(column.First(IsSame), show))]);
        }
        return table;
    }

    /// <summary>
    /// Within each arm, the Kaplan-Meier estimate, the average, and the models from the heaviest down.
    /// </summary>
    /// <param name="name">The table's name.</param>
    /// <param name="fits">The models.</param>
    /// <param name="predictions">Each model's in order, and then the average's.</param>
    /// <param name="times">The times of the predictions.</param>
    /// <param name="show">For the headings.</param>
    public static Table Landmarks(
        string name, Extrapolation fits, IReadOnlyList<Prediction>[] predictions, double[] times, Display show)
    {
        Table table = EmptyLandmarks(name, fits, times, show);
        foreach ((int index, Arm arm) in fits.Trial.Arms.Index())
        {
            if (arm.HasPatients)
                AddObserved(table, arm, times);
            if (fits.AveragedModels.Count > 1)
                AddModel(table, arm, Extrapolation.AverageName, null, predictions[^1]);
            bool Covers(int model) => fits.Covers(fits.Models[model], index);
            IEnumerable<int> covering = Enumerable.Range(0, fits.Models.Count).Where(Covers);
            foreach (int i in covering.OrderByDescending(i => fits.WeightOf(fits.Models[i], index)))
                AddModel(table, arm, fits.Models[i].Name, fits.WeightOf(fits.Models[i], index), predictions[i]);
        }
        return table;
    }

    private static Table EmptyLandmarks(string name, Extrapolation fits, double[] times, Display show)
    {
        string[] alive = Array.ConvertAll(times, time => $"at{Words.Exact(time)}");
        string[] columns = ["arm", "model", "weight", .. alive, "median", "medianLower", "medianUpper", "rmst"];
        string uncapped = fits.Trial.Endpoint == Endpoint.Overall
            ? ""
            : " These are the curves as fitted; costs and QALYs use them capped at overall survival.";
        var table = new Table(name, $"Each model beside the trial: {fits.Trial.Endpoint.Describe()}", columns)
        {
            Remark = "Means over the draws; for the median, the middle draw and its 95% limits. "
                + $"A gap means that the trial does not reach that time, or the curve that share.{uncapped}",
        };
        for (int i = 0; i < times.Length; i++)
            table.Describe(alive[i], $"At {show.Time(times[i])}", Measure.Share);
        return table
            .Describe("weight", "Weight", Measure.Share)
            .Describe("median", "Median", Measure.Time)
            .Describe("medianLower", "Lower limit", Measure.Time)
            .Describe("medianUpper", "Upper limit", Measure.Time)
            .Describe("rmst", $"Mean to {show.Time(fits.Horizon)}", Measure.Time);
    }

    // The median's limits are where the curve's own limits cross a half (Brookmeyer and Crowley 1982).
    private static void AddObserved(Table table, Arm arm, double[] times)
    {
        var curve = KaplanMeier.Of(arm);
        object? AliveAt(double time) => time <= curve.LastTime ? curve.SurvivalAt(time) : null;
        object? Crossing(IReadOnlyList<double> limit) =>
            curve.Times.Where((_, step) => limit[step] <= 0.5).Select(time => (object)time).FirstOrDefault();
        object?[] median = [curve.Median, Crossing(curve.Lower), Crossing(curve.Upper)];
        table.AddRow([arm.Name, Observed, null, .. times.Select(AliveAt), .. median, null]);
    }

    private static void AddModel(
        Table table, Arm arm, string model, double? weight, IReadOnlyList<Prediction> predictions)
    {
        Prediction[] own = [.. predictions.Where(each => each.Arm == arm.Name && each.Versus is null)];
        if (own.Length == 0)
            return;
        IEnumerable<Prediction> atTimes = own.Where(each => each.Quantity == Quantity.Survival);
        IEnumerable<object> alive = atTimes.Select(each => (object)each.Estimate.Mean);
        Estimate median = own.First(each => each.Quantity == Quantity.MedianSurvival).Estimate;
        Estimate mean = own.First(each => each.Quantity == Quantity.Rmst).Estimate;
        object?[] medians = [Finite(median.Median), Finite(median.Lower), Finite(median.Upper)];
        table.AddRow([arm.Name, model, weight, .. alive, .. medians, mean.Mean]);
    }

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;

    private static string Heading(Prediction column, Func<string, string> name) =>
        column.Versus is null ? name(column.Arm) : $"{name(column.Arm)} minus {name(column.Versus)}";

    private static string Label(Prediction row, Display show) => row.Quantity switch
    {
        Quantity.Survival => show.Heading($"Alive at {show.Time(row.Time!.Value)}", Measure.Share),
        Quantity.MedianSurvival => show.Heading("Median", Measure.Time),
        _ => show.Heading($"Mean up to {show.Time(row.Time!.Value)}", Measure.Time),
    };

    private static string Cell(Prediction prediction, Display show)
    {
        Estimate value = prediction.Estimate;
        bool isShare = prediction.Quantity == Quantity.Survival;
        double factor = show.Factor(isShare ? Measure.Share : Measure.Time);
        double centre = prediction.Quantity == Quantity.MedianSurvival ? value.Median : value.Mean;
        if (!double.IsFinite(centre))
            return prediction.Versus is null ? "not reached" : "not known";
        return $"{Figure(centre)} ({Figure(value.Lower)} to {Figure(value.Upper)})";

        string Figure(double number)
        {
            if (!double.IsFinite(number))
                return "not reached";
            double shown = factor * number;
            double tenths = Math.Round(shown, 1) + 0.0;
            return isShare ? tenths.ToString("F1", CultureInfo.InvariantCulture) : Words.Number(shown);
        }
    }
}
