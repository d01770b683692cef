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
        double[] times = [.. Enumerable.Range(0, Steps + 1).Select(step => model.Horizon * Math.Pow((double)step / Steps, 2))];
        foreach ((int place, Arm arm) in results.Trial.Arms.Index())
        {
            var shares = new StateShares(results.Occupancy.Curves.Of(place), times, MostDraws);
            Series Area(string label, HealthState top, double[] bottom) => new(label, SeriesKind.Area, times, shares.Of(top)) { Lower = bottom };

            var none = new double[times.Length];
            List<Series> series = model.Needs(Endpoint.Progression)
                ? [Area("Progression-free", HealthState.ProgressionFree, none), Area("Progressed", HealthState.Alive, shares.Of(HealthState.ProgressionFree))]
                : [Area("Alive", HealthState.Alive, none)];
            if (results.Ledger.TermsIn(place).Any(term => term.Item.NeedsTreatment))
                series.Add(new("On treatment", SeriesKind.Line, times, shares.Of(HealthState.OnTreatment)) { Colour = Series.Neutral, Dashed = true });

            yield return new($"states-{arm.Name}", $"Health states over time: {show.Name(arm.Name)}", "Time", "Share of patients", series)
            {
                Caption = "The mean share of patients in each state. Those above the shaded area have died.",
                XMeasure = Measure.Time,
                YMeasure = Measure.Share,
                XRange = (0, model.Horizon),
                YRange = (0, 1),
                Markers = results.Trial.LastTime < model.Horizon ? [new("End of the trial", X: results.Trial.LastTime)] : [],
            };
        }
    }
}
