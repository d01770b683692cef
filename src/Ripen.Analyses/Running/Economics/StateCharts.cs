using Ripen.Analyses.Reports;
using Ripen.Economics;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>For each arm, the share of patients in each state over time.</summary>
internal static class StateCharts
{
    private const int Steps = 120;
    private const int MostDraws = 1000;

    public static IEnumerable<Chart> All(EconomicResults results, Display show)
    {
        EconomicModel model = results.Ledger.Model;
        double TimeAt(int step) => model.Horizon * Math.Pow((double)step / Steps, 2);
        double[] times = [.. Enumerable.Range(0, Steps + 1).Select(TimeAt)];
        double trialEnd = results.Trial.LastTime;
        foreach ((int place, Arm arm) in results.Trial.Arms.Index())
        {
            var shares = new StateShares(results.Occupancy.Curves.Of(place), times, MostDraws);
            Series Area(string label, HealthState top, double[] bottom) =>
                new(label, SeriesKind.Area, times, shares.Of(top)) { Lower = bottom };

            List<Series> series = [Area("Alive", HealthState.Alive, new double[times.Length])];
            if (model.Needs(Endpoint.Progression))
            {
                Series free = Area("Progression-free", HealthState.ProgressionFree, new double[times.Length]);
                series = [free, Area("Progressed", HealthState.Alive, free.Y)];
            }
            if (results.Ledger.TermsIn(place).Any(term => term.Item.NeedsTreatment))
            {
                var treated = new Series("On treatment", SeriesKind.Line, times, shares.Of(HealthState.OnTreatment));
                series.Add(treated with { Colour = Series.Neutral, Dashed = true });
            }

            string title = $"Health states over time: {show.Name(arm.Name)}";
            yield return new($"states-{arm.Name}", title, "Time", "Share of patients", series)
            {
                Caption = "The mean share of patients in each state. Those above the shaded area have died.",
                XMeasure = Measure.Time,
                YMeasure = Measure.Share,
                XRange = (0, model.Horizon),
                YRange = (0, 1),
                Markers = trialEnd < model.Horizon ? [new("End of the trial", X: trialEnd)] : [],
            };
        }
    }
}
