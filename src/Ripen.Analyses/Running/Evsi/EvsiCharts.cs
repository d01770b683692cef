using Ripen.Analyses.Reports;
using Ripen.Numerics;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>The value of follow-up, and its net benefit, by its length.</summary>
internal static class EvsiCharts
{
    private const int Points = 120;
    private const string Across = "Further follow-up";

    public static IEnumerable<Chart> All(FollowUpValue value, Measure benefit, Display show)
    {
        // The points are closest near zero, where the curves bend most.
        double wanted = Math.Max(1.25 * value.Evsi[^1].FollowUp, 2 * value.Advice.Max(advice => advice.FollowUp));
        double end = Math.Min(value.ByThreshold[0].Curve.Longest, wanted);
        double[] times = [.. Enumerable.Range(0, Points + 1).Select(i => end * Math.Pow((double)i / Points, 1.5))];
        return [Evsi(value, times, benefit, show), Enbs(value, times, benefit, show)];
    }

    private static Chart Evsi(FollowUpValue value, double[] times, Measure benefit, Display show)
    {
        ThresholdValue first = value.ByThreshold[0];
        double[] listed = [.. value.Evsi.Select(each => each.FollowUp)];
        double[] values = [.. value.Evsi.Select(each => each.Value.Value)];
        Series computed = new("Follow-ups listed", SeriesKind.Points, listed, values) { Colour = 0 };
        List<Marker> markers = [new("EVPI", Y: first.Evpi.Value)];
        if (first.CurvesEvppi is { } curves)
            markers.Add(new("Partial EVPI of the curves", Y: curves.Value));
        Series curve = Line("EVSI", times, first.Curve.At, colour: 0);
        return new("evsi", "Value of further follow-up", Across, "Value per patient", [curve, computed])
        {
            Caption = $"{Threshold(value, show)}The band gives 95% limits for simulation error. "
                + "No follow-up can be worth more than knowing the survival curves.",
            XMeasure = Measure.Time,
            YMeasure = benefit,
            YRange = first.Evpi.Value > 0 ? (0, 1.1 * first.Evpi.Value) : (0, 1),
            Markers = markers,
        };
    }

    private static Chart Enbs(FollowUpValue value, double[] times, Measure benefit, Display show)
    {
        // A fixed cost or a lag makes a jump at 0, where nothing is done at all.
        double[] started = [times[1] / 100, .. times[1..]];
        Series LineOf(WaitingAdvice advice, int i) =>
            Line(advice.Policy.Title(), started, time => Net(advice, time), i);
        Series[] lines = [.. value.Advice.Select(LineOf)];

        // Deep losses are cut off, so that the gains can be read.
        double top = lines.Max(line => line.Upper!.Max());
        double bottom = Math.Clamp(lines.Min(line => line.Lower!.Min()), -1.5 * Math.Abs(top), 0);
        string[] unseen = [.. lines.Where(line => top > 0 && line.Y.Max() < bottom).Select(line => line.Label!)];
        string below = unseen.Length == 0 ? "" : $" {Words.List(unseen)} loses so much that it lies below the chart.";
        IEnumerable<Marker> bests = value.Advice
            .Where(advice => advice.FollowUp > 0)
            .Select(advice => new Marker($"Best: {show.Time(advice.FollowUp)}", advice.FollowUp, advice.Best.Enbs));
        return new("enbs", "Expected net benefit of waiting", Across, "Net benefit, whole population", lines)
        {
            Caption = $"{Threshold(value, show)}Against deciding now, with a single review, for a decision that holds "
                + $"{show.Time(value.Research.Population!.Horizon)}. Waiting pays where a line is above zero."
                + below,
            XMeasure = Measure.Time,
            YMeasure = benefit,
            YRange = top > 0 ? (bottom - 0.05 * top, 1.25 * top) : null,
            Markers = [new(null, Y: 0), .. bests],
        };
    }

    private static string Threshold(FollowUpValue value, Display show) =>
        value.Outcomes.Costs is null ? "" : $"At a threshold of {show.Money(value.ByThreshold[0].Wtp)}. ";

    private static InformationValue Net(WaitingAdvice advice, double followUp)
    {
        ResearchWorth worth = advice.WorthOf(followUp);
        return new(worth.Enbs, worth.StandardError);
    }

    private static Series Line(string label, double[] times, Func<double, InformationValue> at, int colour)
    {
        InformationValue[] values = [.. times.Select(at)];
        return new(label, SeriesKind.Line, times, [.. values.Select(each => each.Value)])
        {
            Lower = [.. values.Select(each => each.Value - Special.Z95 * each.StandardError)],
            Upper = [.. values.Select(each => each.Value + Special.Z95 * each.StandardError)],
            Colour = colour,
        };
    }
}
