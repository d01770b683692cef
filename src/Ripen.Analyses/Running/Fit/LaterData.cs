using Ripen.Analyses.Reports;
using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>
/// Where a trial was cut, sets what it went on to show beside the extrapolation. No model sees those data.
/// </summary>
internal static class LaterData
{
    /// <summary>A sentence for the caption of a chart that holds <see cref="Curves"/>.</summary>
    public const string Caption = " The dashed steps are what the trial showed after the cut; no model saw them.";

    // The later curve is too noisy to judge by once fewer than this share of an arm are at risk.
    private const double LeastAtRisk = 0.05;

    /// <summary>Each arm's later Kaplan-Meier curve, from the cut on.</summary>
    public static IEnumerable<Series> Curves(Trial trial)
    {
        foreach ((int arm, KaplanMeier later, double until) in LaterCurves(trial))
        {
            double cut = trial.LastTime;
            double[] times = [cut, .. later.Times.Where(time => time > cut && time < until), until];
            yield return new(null, SeriesKind.Step, times, Array.ConvertAll(times, later.SurvivalAt))
            {
                Colour = arm,
                Dashed = true,
            };
        }
    }

    /// <summary>
    /// Adds the table <c>later</c>: the predicted survival at each reported time that the later data reach.
    /// </summary>
    public static void Add(Trial trial, IReadOnlyList<Prediction> average, Report report)
    {
        string[] columns = ["arm", "time", "mean", "lower", "upper", "observed"];
        var table = new Table("later", "Predicted survival beside what the trial showed after the cut", columns);
        table.Describe("time", "Time", Measure.Time)
            .Describe("mean", "Predicted", Measure.Share)
            .Describe("lower", "Lower 95% limit", Measure.Share)
            .Describe("upper", "Upper 95% limit", Measure.Share)
            .Describe("observed", "Later Kaplan-Meier", Measure.Share);
        foreach ((int arm, KaplanMeier later, double until) in LaterCurves(trial))
        {
            string name = trial.Arms[arm].Name;
            foreach (Prediction each in average.Where(each => each.Arm == name && each.Versus is null))
            {
                double time = each.Time ?? 0;
                if (each.Quantity != Quantity.Survival || time <= trial.LastTime || time > until)
                    continue;
                Estimate predicted = each.Estimate;
                table.AddRow(name, time, predicted.Mean, predicted.Lower, predicted.Upper, later.SurvivalAt(time));
            }
        }
        if (table.Rows.Count > 0)
            report.Tables.Add(table);
    }

    private static IEnumerable<(int Arm, KaplanMeier Curve, double Until)> LaterCurves(Trial trial)
    {
        if (trial.Uncut is not { } uncut)
            yield break;
        for (int place = 0; place < trial.Arms.Count; place++)
        {
            if (uncut.Arms.FirstOrDefault(arm => arm.Name == trial.Arms[place].Name) is not { HasPatients: true } later)
                continue;
            double[] times = Numerics.Sorting.Sorted([.. later.Patients.Select(patient => patient.Time)]);
            double until = Numerics.Statistics.Quantile(times, 1 - LeastAtRisk);
            if (until > trial.LastTime)
                yield return (place, KaplanMeier.Of(later), until);
        }
    }
}
