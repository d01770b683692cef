using Ripen.Analyses.Reports;
using Ripen.Numerics;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>Charts for a negotiation: the decision by rebate, the price at a review, and when a plan stops.</summary>
internal sealed class AccessCharts(FollowUpValue value, PriceReview? prices, Measure benefit, Display show)
{
    private const string AcrossRebates = "Rebate on the list price";
    private const string AcrossTime = "Further follow-up";
    private const string PopulationGain = "Net benefit, whole population";

    // How far an axis reaches beyond what it must show.
    private const double Headroom = 1.3;
    private const double Margin = 0.03;

    private double Wtp => value.ByThreshold[0].Wtp;

    private string Threshold => value.Outcomes.Costs is null ? "" : $"At a threshold of {show.Money(Wtp)}. ";

    public IEnumerable<Chart> All()
    {
        if (prices is not null)
        {
            yield return Map(prices);
            if (prices.Map.Values.Any(each => each.Verdict.Enbs > 0))
                yield return Gains(prices);
            yield return BreakEvens(prices);
        }
        if (value.Outcomes.Options.Count == 2 && value.Research.Looks.Count > 1)
        {
            foreach (ReviewPlan plan in value.Plans)
                yield return Boundaries(plan);
        }
        if (value.RecruitsTried.Count > 1)
            yield return Recruits();
    }

    // Each policy of research has the colour that its line has in the other charts.
    private static int ColourOf(Policy policy) => policy switch
    {
        Policy.ApprovalWithResearch => 0,
        Policy.OnlyInResearch => 1,
        Policy.Adopt => 2,
        _ => 3,
    };

    // With room for the points at both ends.
    private static (double Low, double High) TimesUpTo(double last) => (-Margin * last, (1 + Margin) * last);

    private static Series Region(string? label, double[] across, double[] lower, double[] upper, int colour) =>
        new(label, SeriesKind.Area, across, upper) { Lower = lower, Colour = colour };

    private static Marker[] PriceMarkers(Pricing pricing)
    {
        Marker[] markers =
        [
            new($"Now: {AccessWords.Rebate(pricing.OwnRebate)}", X: pricing.OwnRebate),
            new("Break-even", X: pricing.BreakEvenToday),
        ];
        return Array.FindAll(markers, marker => marker.X is >= 0 and <= 1);
    }

    private Chart Map(PriceReview review)
    {
        IReadOnlyList<RebateValue> steps = review.Map.Steps;
        double longest = review.Map.Values.Max(each => each.Verdict.FollowUp);
        double top = Headroom * (longest > 0 ? longest : value.Evsi[^1].FollowUp);
        List<Series> regions = [];
        List<Series> waits = [];
        for (int k = 0; k < steps.Count; k++)
        {
            Verdict verdict = steps[k].Verdict;
            double from = steps[k].Rebate;
            double until = k + 1 < steps.Count ? steps[k + 1].Rebate : 1;
            string action = AccessWords.Action(verdict, value.Outcomes.Options, show);
            string label = Words.Capitalised(action);
            if (k > 0)
                label += $", from {AccessWords.Rebate(from)}";

            // A rival of the priced option may be given under the same policy.
            bool isRepeat = steps.Take(k).Any(step => step.Verdict.Policy == verdict.Policy);
            int colour = isRepeat ? ColourOf(Policy.Reject) + k : ColourOf(verdict.Policy);
            regions.Add(Region(label, [from, until], [0, 0], [top, top], colour));
            if (verdict.FollowUp > 0)
                waits.Add(Wait(review.Map, from, until, waits.Count == 0 ? "Best further follow-up" : null));
        }
        return new("rebates", "The best policy at each rebate", AcrossRebates, AcrossTime, [.. regions, .. waits])
        {
            Caption = $"{Threshold}The colour is the best policy, and the line says how long to follow the trial "
                + "before a single review.",
            XMeasure = Measure.Share,
            YMeasure = Measure.Time,
            XRange = (0, 1),
            YRange = (0, top),
            Markers = PriceMarkers(review.Pricing),
        };
    }

    private static Series Wait(RebateMap map, double from, double until, string? label)
    {
        bool IsWithin(RebateValue each) => each.Rebate == from || (each.Rebate > from && each.Rebate < until);
        RebateValue[] within = [.. map.Values.Where(IsWithin)];
        double[] rebates = [.. within.Select(each => each.Rebate), until];
        double[] waits = [.. within.Select(each => each.Verdict.FollowUp), within[^1].Verdict.FollowUp];
        return new(label, SeriesKind.Line, rebates, waits) { Colour = Series.Neutral };
    }

    private Chart Gains(PriceReview review)
    {
        IReadOnlyList<RebateValue> values = review.Map.Values;
        double[] rebates = [.. values.Select(each => each.Rebate)];
        Series LineOf(WaitingAdvice advice, int policy) =>
            Worths(advice.Policy, rebates, [.. values.Select(each => each.Advice[policy].Best)]);
        Series[] lines = [.. value.Advice.Select(LineOf)];
        return new("price-and-research", "What research gains at each rebate", AcrossRebates, PopulationGain, lines)
        {
            Caption = $"{Threshold}Against deciding now at the same rebate, with the best single review.",
            XMeasure = Measure.Share,
            YMeasure = benefit,
            XRange = (0, 1),
            Markers = PriceMarkers(review.Pricing),
        };
    }

    private Chart Recruits()
    {
        double[] sizes = [.. value.RecruitsTried.Select(each => (double)each.Patients)];
        Series LineOf(WaitingAdvice advice, int policy) =>
            Worths(advice.Policy, sizes, [.. value.RecruitsTried.Select(each => each.Advice[policy].Best)]);
        Series[] lines = [.. value.Advice.Select(LineOf)];
        int chosen = value.Research.Recruitment?.Patients ?? 0;
        return new("recruits", "Net benefit by the number of recruits", "Recruits", PopulationGain, lines)
        {
            Caption = $"{Threshold}Against deciding now, with the best single review for each number. "
                + "The bands give 95% limits for simulation error; differences within them mean little.",
            YMeasure = benefit,
            Markers = [new(null, Y: 0), new($"Chosen: {Words.Number(chosen)}", X: chosen)],
        };
    }

    private static Series Worths(ResearchPolicy policy, double[] across, ResearchWorth[] worths) =>
        new(policy.Title(), SeriesKind.Line, across, Array.ConvertAll(worths, worth => worth.Enbs))
        {
            Lower = Array.ConvertAll(worths, worth => worth.Enbs - Special.Z95 * worth.StandardError),
            Upper = Array.ConvertAll(worths, worth => worth.Enbs + Special.Z95 * worth.StandardError),
            Colour = ColourOf(Verdict.PolicyOf(policy)),
        };

    private Chart BreakEvens(PriceReview review)
    {
        Pricing pricing = review.Pricing;
        BreakEven[] later = Array.ConvertAll(pricing.Reviews, time => review.BreakEvenAt(time, Wtp));
        double today = pricing.BreakEvenToday;
        double[] medians = [today, .. later.Select(each => each.Median)];
        var line = new Series("Median", SeriesKind.Points, [0, .. pricing.Reviews], medians)
        {
            Lower = [today, .. later.Select(each => each.Lower)],
            Upper = [today, .. later.Select(each => each.Upper)],
        };
        return new("break-even", "The break-even rebate at a review", AcrossTime, "Break-even rebate", [line])
        {
            Caption = $"{Threshold}The bars hold 95% of the simulated data sets. "
                + "Below 0 the price could rise; above 100% no price would do.",
            XMeasure = Measure.Time,
            YMeasure = Measure.Share,
            XRange = TimesUpTo(pricing.Reviews[^1]),
            Markers = [new($"Rebate now: {AccessWords.Rebate(pricing.OwnRebate)}", Y: pricing.OwnRebate)],
        };
    }

    private Chart Boundaries(ReviewPlan plan)
    {
        double today = value.Outcomes.GainOverFirst(1, Wtp);
        IEnumerable<double> limits = plan.Looks.SelectMany(look => new[] { look.Lower, look.Upper });
        double widest = limits.Append(today).Where(double.IsFinite).Max(Math.Abs);
        double edge = widest > 0 ? Headroom * widest : 1;

        // The last look decides, so its boundaries meet at 0. One that is never reached runs along the edge.
        double Drawn(double limit) => double.IsNaN(limit) ? 0 : Math.Clamp(limit, -edge, edge);
        double[] times = [.. plan.Looks.Select(look => look.FollowUp)];
        double[] lower = [.. plan.Looks.Select(look => Drawn(look.Lower))];
        double[] upper = [.. plan.Looks.Select(look => Drawn(look.Upper))];
        Series points = new("Limits at each review", SeriesKind.Points, [.. times, .. times], [.. lower, .. upper]);
        Series[] series =
        [
            Region("Stop and adopt", times, upper, Array.ConvertAll(times, _ => edge), ColourOf(Policy.Adopt)),
            Region("Go on", times, lower, upper, ColourOf(Verdict.PolicyOf(plan.Policy))),
            Region("Stop and reject", times, Array.ConvertAll(times, _ => -edge), lower, ColourOf(Policy.Reject)),
            points with { Colour = Series.Neutral },
        ];
        string title = $"When to stop: {plan.Policy.Title().ToLowerInvariant()}";
        return new($"looks-{plan.Policy.Key()}", title, AcrossTime, "Expected incremental net benefit", series)
        {
            Caption = $"{Threshold}At each review, refit the models and read off the net benefit per patient of "
                + $"{show.Name(value.Outcomes.Options[1])} over the control, at the ordinary price.",
            XMeasure = Measure.Time,
            YMeasure = benefit,
            XRange = TimesUpTo(times[^1]),
            YRange = (-edge, edge),
            Markers = [new("Today", 0, today)],
        };
    }
}
