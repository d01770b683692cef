using Ripen.Analyses.Reports;
using Ripen.Design;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>The charts of <c>design</c> and <c>cea</c>.</summary>
internal static class DesignCharts
{
    /// <summary>"100 a year".</summary>
    public static string Threshold(double wtp, TimeUnit? unit) => $"{Words.Number(wtp)} a {Per(unit)}";

    /// <summary>The surface of power or assurance, cut each way in which it has more than one point.</summary>
    public static IEnumerable<Chart> Power(TrialDesign design, DesignAssessment result, TimeUnit? unit)
    {
        string measure = design.IsFixed ? "Power" : "Assurance";
        List<Marker> target = design.Target is { } level ? [new("Target", Y: level)] : [];
        string caption = $"The chance that the trial ends with a posterior probability of at least {Words.Exact(design.Threshold)} that the treatment is cost-effective, "
            + "with 95% limits of Monte Carlo error.";

        // The size that was searched for lies on its curve too.
        Series ThroughTarget(Series line)
        {
            if (result.Sizes.FirstOrDefault(size => Threshold(size.Wtp, unit) == line.Label)?.Patients is not { } found || line.X.Contains(found))
                return line;
            int place = line.X.Count(patients => patients < found);
            return line with { X = [.. line.X[..place], found, .. line.X[place..]], Y = [.. line.Y[..place], design.Target!.Value, .. line.Y[place..]] };
        }

        bool oneSize = result.Power.Count == result.Sizes.Count;
        if (!oneSize || result.Sizes.Count == 1)
        {
            yield return new("power-by-size", $"{measure} by size of trial", "Patients in both arms", measure,
                Curves(result.Power.GroupBy(cell => Threshold(cell.Wtp, unit)), cell => cell.Patients).ConvertAll(ThroughTarget))
            {
                Leads = true,
                Caption = caption,
                YRange = (0, 1),
                Markers = [.. target, .. result.Sizes.Where(size => size.Patients is not null).Select(size => new Marker(Words.Number(size.Patients!.Value), size.Patients, design.Target))],
            };
        }
        if (result.Sizes.Count == 1)
            yield break;
        List<Series> series = Curves(result.Power.OrderBy(cell => cell.Wtp).GroupBy(cell => Words.Count(cell.Patients, "patient")), cell => cell.Wtp);
        RequiredSize[] rising = [.. result.Sizes.OrderBy(size => size.Wtp)];
        if (!design.IsFixed)
            series.Add(new("Ceiling", SeriesKind.Line, [.. rising.Select(size => size.Wtp)], [.. rising.Select(size => size.Ceiling)]) { Colour = Series.Neutral, Dashed = true });
        yield return new("power-by-threshold", $"{measure} by willingness to pay", DecisionCharts.ThresholdLabel(Per(unit)), measure, series)
        {
            Caption = caption,
            YRange = (0, 1),
            Markers = target,
        };
    }

    public static Chart Evsi(DesignValue value, double[] wtp, TimeUnit? unit)
    {
        List<Series> series = SampleSizeSummary.BySize(
            wtp.SelectMany((threshold, w) => value.Sizes.Select(size => new SizedStudy(Threshold(threshold, unit), size.Patients, 0, size.Evsi[w]))),
            study => study.Evsi.Value, study => study.Evsi.StandardError);
        return new("evsi-by-size", "Value of the trial's information", "Patients in both arms", "EVSI, a patient", series)
        {
            Caption = "What a later patient can expect to gain from the better decision, under the design prior. The limits are 95% limits for simulation error.",
            Markers = [new(null, Y: 0), new($"Perfect information at {Threshold(wtp[0], unit)}", Y: value.Evpi[0].Value)],
        };
    }

    public static Chart Plane(CostEffectiveness result, double wtp, TimeUnit unit)
    {
        int[] rows = DecisionCharts.SomeRows(result.EffectDraws.Length);
        double[] effects = [.. rows.Select(row => result.EffectDraws[row])], costs = [.. rows.Select(row => result.CostDraws[row])];
        (double Low, double High) across = Bulk(effects), up = Bulk(costs);
        double[] ends = wtp > 0 ? [Math.Max(across.Low, up.Low / wtp), Math.Min(across.High, up.High / wtp)] : [across.Low, across.High];
        return new("cost-effectiveness-plane", "Cost-effectiveness plane", $"Gain in mean survival ({Words.Key(unit)})", "Extra mean cost",
        [
            new($"{result.Arms[1].Name} minus {result.Arms[0].Name}", SeriesKind.Points, effects, costs) { Colour = 1 },
            new(Threshold(wtp, unit), SeriesKind.Line, ends, [wtp * ends[0], wtp * ends[1]]) { Colour = Series.Neutral, Dashed = true },
        ])
        {
            Leads = true,
            Caption = "Each point is a posterior draw; the most extreme lie off the chart. Below the dashed line the treatment is cost-effective.",
            XRange = across,
            YRange = up,
            Markers = [new(null, X: 0), new(null, Y: 0), new("Median", result.Effect.Median, result.Cost.Median)],
        };
    }

    public static Chart Acceptability(CostEffectiveness result, double[] wtp, TimeUnit unit)
    {
        double[] grid = Grid(wtp, 100);
        return new("acceptability", "Cost-effectiveness acceptability", DecisionCharts.ThresholdLabel(unit.Singular()), "Probability of being cost-effective",
            [new(result.Arms[1].Name, SeriesKind.Line, grid, [.. grid.Select(result.ProbabilityPositive)]) { Colour = 1 }])
        {
            Caption = $"The posterior probability that {result.Arms[1].Name} has more net benefit than {result.Arms[0].Name}.",
            YRange = (0, 1),
            Markers = [new("Threshold", X: wtp[0])],
        };
    }

    public static Chart NetBenefit(CostEffectiveness result, double[] wtp, TimeUnit unit)
    {
        double[] grid = Grid(wtp, 30);
        CredibleInterval[] benefits = [.. grid.Select(result.NetBenefit)];
        var line = new Series($"{result.Arms[1].Name} minus {result.Arms[0].Name}", SeriesKind.Line, grid, [.. benefits.Select(benefit => benefit.Median)])
        {
            Lower = [.. benefits.Select(benefit => benefit.Lower)],
            Upper = [.. benefits.Select(benefit => benefit.Upper)],
            Colour = 1,
        };
        return new("net-benefit", "Incremental net benefit", DecisionCharts.ThresholdLabel(unit.Singular()), "Incremental net benefit, a patient", [line])
        {
            Caption = "The posterior median, with its 95% interval.",
            Markers = [new(null, Y: 0), new("Threshold", X: wtp[0])],
        };
    }

    private static string Per(TimeUnit? unit) => unit?.Singular() ?? "unit of time";

    private static List<Series> Curves(IEnumerable<IGrouping<string, PowerEstimate>> groups, Func<PowerEstimate, double> place)
    {
        List<Series> series = [];
        foreach (IGrouping<string, PowerEstimate> group in groups)
        {
            var line = new Series(group.Key, SeriesKind.Line, [.. group.Select(place)], [.. group.Select(cell => cell.Probability)]) { Colour = series.Count / 2 };
            series.Add(line);
            series.Add(line with
            {
                Label = null,
                Kind = SeriesKind.Points,
                Lower = [.. group.Select(cell => Math.Max(0, cell.Probability - Special.Z95 * cell.StandardError))],
                Upper = [.. group.Select(cell => Math.Min(1, cell.Probability + Special.Z95 * cell.StandardError))],
            });
        }
        return series;
    }

    private static double[] Grid(double[] wtp, int steps) => [.. Enumerable.Range(0, steps + 1).Select(step => (wtp.Max() > 0 ? 1.5 * wtp.Max() : 1) * step / steps)];

    // The origin and the central 99% of the values, with a margin: a Weibull's mean has draws far beyond the rest.
    private static (double Low, double High) Bulk(double[] values)
    {
        double[] sorted = Sorting.Sorted(values);
        double low = Math.Min(0, Statistics.Quantile(sorted, 0.005)), high = Math.Max(0, Statistics.Quantile(sorted, 0.995));
        return (low - 0.05 * (high - low), high + 0.05 * (high - low));
    }
}
