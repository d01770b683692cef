using Ripen.Analyses.Reports;
using Ripen.Evidence;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>The charts of experts and their pools.</summary>
internal static class ElicitationCharts
{
    private const int Steps = 160;

    public static IEnumerable<Chart> All(IReadOnlyList<Elicitation> opinions, TimeUnit? unit)
    {
        foreach (Elicitation elicited in opinions)
        {
            string subject = ElicitationSummary.Subject(elicited.Opinion, unit);
            string axis = char.ToUpperInvariant(subject[0]) + subject[1..] + (unit is { } known && ElicitationSummary.IsTime(elicited.Opinion) ? $" ({Words.Key(known)})" : "");
            yield return Densities(elicited, subject, axis, Grid(elicited));
            if (elicited.Experts.Any(expert => expert.Stated.Values.Length > 0))
                yield return Judgements(elicited, subject, axis);
        }
    }

    private static Chart Densities(Elicitation elicited, string subject, string axis, double[] grid)
    {
        // A density may be infinite at an end of its range, and is left out there.
        double[] Heights(Belief belief) => [.. grid.Select(x => belief.Cdf(x) is > 0 and < 1 || belief.Density(x) > 0 ? belief.Density(x) : double.NaN)];
        bool pooled = elicited.Experts.Count > 1;
        List<Series> series = [.. elicited.Experts.Select((expert, j) => new Series(expert.Name, SeriesKind.Line, grid, Heights(expert)) { Colour = j, Dashed = pooled })];
        if (pooled)
            series.Add(new(elicited.Opinion.Pooling == Pooling.Log ? "Logarithmic pool" : "Linear pool", SeriesKind.Line, grid, Heights(elicited.Pooled)) { Colour = Series.Neutral });
        return new($"experts-{elicited.Name}", $"{(pooled ? "Opinions" : "Opinion")} of {subject}", axis, "Density", series)
        {
            Leads = true,
            Caption = "A taller, narrower curve is a surer opinion." + (pooled ? " The solid curve is the pool, which is what a fit uses." : ""),
        };
    }

    private static Chart Judgements(Elicitation elicited, string subject, string axis)
    {
        ExpertBelief[] experts = [.. elicited.Experts.Where(expert => expert.Stated.Values.Length > 0)];
        Series Ranges(string label, Func<ExpertBelief, int, double> quantile, Func<ExpertBelief, double> mode) =>
            new(label, SeriesKind.Points, [.. experts.Select((_, j) => (double)j)], [.. experts.Select(expert => expert.Stated.Mode is null ? Middle(expert, quantile) : mode(expert))])
            {
                Lower = [.. experts.Select(expert => quantile(expert, 0))],
                Upper = [.. experts.Select(expert => quantile(expert, expert.Stated.Values.Length - 1))],
            };
        return new($"judgements-{elicited.Name}", $"Stated and fitted judgements of {subject}", axis, "Expert",
        [
            Ranges("Stated", (expert, i) => expert.Stated.Values[i], expert => expert.Stated.Mode!.Value),
            Ranges("Fitted", (expert, i) => expert.Quantile(expert.Stated.Probabilities[i]), expert => expert.Distribution.Mode),
        ])
        {
            Caption = "Bars join each expert's lowest and highest quantiles, and points mark the mode, or else the middle. Where two bars differ, the fit has given up a limit.",
            Categories = [.. experts.Select(expert => expert.Name)],
        };
    }

    private static double Middle(ExpertBelief expert, Func<ExpertBelief, int, double> quantile) =>
        (quantile(expert, (expert.Stated.Values.Length - 1) / 2) + quantile(expert, expert.Stated.Values.Length / 2)) / 2;

    // Even steps over the whole range, and more within each distribution, so that a narrow one keeps its shape.
    private static double[] Grid(Elicitation elicited)
    {
        var places = new List<double>();
        foreach (Belief belief in elicited.Experts.Append(elicited.Pooled))
        {
            double lower = belief.Quantile(0.005), upper = belief.Quantile(0.995);
            places.AddRange(Enumerable.Range(0, Steps / 4 + 1).Select(i => lower + (upper - lower) * i * 4 / Steps));
        }
        places.AddRange(elicited.Experts.SelectMany(expert => expert.Stated.Values));
        Pool pool = elicited.Opinion.Pool;
        double margin = 0.1 * (places.Max() - places.Min()), low = Math.Max(pool.Low, places.Min() - margin), high = Math.Min(pool.High, places.Max() + margin);
        return Sorting.Distinct([.. places, .. Enumerable.Range(0, Steps + 1).Select(i => low + (high - low) * i / Steps)]);
    }
}
