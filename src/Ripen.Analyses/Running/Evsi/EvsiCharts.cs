using Ripen.Analyses.Reports;
using Ripen.Numerics;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>The value of follow-up, and its net benefit, by its length.</summary>
internal static class EvsiCharts
{
    private const int Points = 120;

    public static IEnumerable<Chart> All(FollowUpValue value, Research research, TimeUnit unit, string benefitUnit)
    {
        ThresholdValue first = value.ByThreshold[0];
        double end = Math.Min(first.Curve.Longest, Math.Max(1.25 * value.Evsi[^1].FollowUp, 2 * value.Advice.Max(advice => advice.FollowUp)));
        double[] times = [.. Enumerable.Range(0, Points + 1).Select(i => end * Math.Pow((double)i / Points, 1.5))];
        string across = $"Further follow-up ({Words.Key(unit)})", measure = benefitUnit.Length == 0 ? $" (threshold {Words.Number(first.Wtp)})" : $" ({benefitUnit})";
        Series computed = new("Follow-ups listed", SeriesKind.Points, [.. value.Evsi.Select(each => each.FollowUp)], [.. value.Evsi.Select(each => each.Value.Value)]) { Colour = 0 };
        yield return new("evsi", "Value of further follow-up", across, "Value a patient" + measure, [Line("EVSI", times, time => first.Curve.At(time), 0), computed])
        {
            Leads = true,
            Caption = "The band gives 95% limits for simulation error. No follow-up can be worth more than knowing the survival curves.",
            YRange = first.Evpi.Value > 0 ? (0, 1.1 * first.Evpi.Value) : (0, 1),
            Markers = [new("EVPI", Y: first.Evpi.Value), .. first.CurvesEvppi is { } curves ? [new("Partial EVPI of the curves", Y: curves.Value)] : Array.Empty<Marker>()],
        };
        // A fixed cost or a lag makes a jump at 0, where nothing is done at all.
        double[] started = [times[1] / 100, .. times[1..]];
        Series[] lines = [.. value.Advice.Select((advice, i) => Line(advice.Policy.Title(), started, time => Net(advice.WorthOf(time)), i))];
        double top = lines.Max(line => line.Upper!.Max()), bottom = lines.Min(line => line.Lower!.Min());
        yield return new("enbs", "Expected net benefit of waiting", across, "Net benefit, whole population" + measure, lines)
        {
            Leads = true,
            Caption = $"Against deciding now, for a decision that holds {unit.Describe(research.Population!.Horizon)}. Waiting pays where a line is above zero.",
            YRange = top > 0 ? (Math.Max(Math.Min(bottom, 0), -1.5 * top) - 0.05 * top, 1.25 * top) : null,
            Markers = [new(null, Y: 0), .. value.Advice.Where(advice => advice.FollowUp > 0).Select(advice => new Marker($"Best: {unit.Describe(advice.FollowUp)}", advice.FollowUp, advice.Best.Enbs))],
        };
    }

    private static InformationValue Net(ResearchWorth worth) => new(worth.Enbs, worth.StandardError);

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
