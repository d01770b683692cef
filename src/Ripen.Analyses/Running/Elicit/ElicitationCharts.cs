using Ripen.Analyses.Reports;
using Ripen.Evidence;
using Ripen.Numerics;

namespace Ripen.Analyses.Running;

/// <summary>The charts of experts and their pools.</summary>
internal static class ElicitationCharts
{
    private const int Steps = 160;
    private const int StepsInEachBelief = 40;

    public static IEnumerable<Chart> All(IReadOnlyList<Elicitation> opinions, Display show)
    {
        foreach (Elicitation elicited in opinions)
        {
            yield return Densities(elicited, show);
            if (elicited.Experts.Any(HasQuantiles))
                yield return Judgements(elicited, show);
        }
    }

    private static bool HasQuantiles(ExpertBelief expert) => expert.Stated.Values.Length > 0;

    private static double[] FittedQuantiles(ExpertBelief expert) =>
        [.. expert.Stated.Probabilities.Select(expert.Quantile)];

    private static Chart Densities(Elicitation elicited, Display show)
    {
        Opinion opinion = elicited.Opinion;
        double[] grid = Grid(elicited);
        bool pooled = elicited.Experts.Count > 1;
        List<Series> series = [];
        foreach ((int j, ExpertBelief expert) in elicited.Experts.Index())
            series.Add(Line(expert.Name, expert) with { Colour = j, Dashed = pooled });
        if (pooled)
        {
            string label = opinion.Pooling == Pooling.Log ? "Logarithmic pool" : "Linear pool";
            series.Add(Line(label, elicited.Pooled) with { Colour = Series.Neutral });
        }

        string title = $"{(pooled ? "Opinions" : "Opinion")} of {OpinionWords.Subject(opinion, show)}";
        string ofPool = pooled ? " The solid curve is the pool, which is what a fit uses." : "";
        return new($"experts-{elicited.Name}", title, OpinionWords.Axis(opinion, show), "Density", series)
        {
            Caption = $"A taller, narrower curve is a surer opinion.{ofPool}",
            XMeasure = OpinionWords.MeasureOf(opinion),
        };

        Series Line(string label, Belief belief) =>
            new(label, SeriesKind.Line, grid, [.. grid.Select(x => Height(belief, x))]);
    }

    // A density may be infinite at an end of its range, and is left out there.
    private static double Height(Belief belief, double x)
    {
        double density = belief.Density(x);
        return density > 0 || belief.Cdf(x) is > 0 and < 1 ? density : double.NaN;
    }

    private static Chart Judgements(Elicitation elicited, Display show)
    {
        Opinion opinion = elicited.Opinion;
        ExpertBelief[] experts = [.. elicited.Experts.Where(HasQuantiles)];
        Series[] series =
        [
            Ranges("Stated", expert => expert.Stated.Values, expert => expert.Stated.Mode!.Value),
            Ranges("Fitted", FittedQuantiles, expert => expert.Distribution.Mode),
        ];
        string title = $"Stated and fitted judgements of {OpinionWords.Subject(opinion, show)}";
        return new($"judgements-{elicited.Name}", title, OpinionWords.Axis(opinion, show), "Expert", series)
        {
            Caption = "Bars join each expert's lowest and highest quantiles, and points mark the mode, or else the "
                + "middle. Where two bars differ, the fit has given up a limit.",
            Categories = [.. experts.Select(expert => expert.Name)],
            XMeasure = OpinionWords.MeasureOf(opinion),
        };

        Series Ranges(string label, Func<ExpertBelief, double[]> quantilesOf, Func<ExpertBelief, double> modeOf)
        {
            double Centre(ExpertBelief expert) =>
                expert.Stated.Mode is null ? Statistics.Quantile(quantilesOf(expert), 0.5) : modeOf(expert);
            return new(label, SeriesKind.Points, [.. experts.Select((_, j) => (double)j)], [.. experts.Select(Centre)])
            {
                Lower = [.. experts.Select(expert => quantilesOf(expert)[0])],
                Upper = [.. experts.Select(expert => quantilesOf(expert)[^1])],
            };
        }
    }

    // Even steps over the whole range, and more within each distribution, so that a narrow one keeps its shape.
    private static double[] Grid(Elicitation elicited)
    {
        const double Tail = 0.005;
        const double MarginShare = 0.1;
        List<double> places = [.. elicited.Experts.SelectMany(expert => expert.Stated.Values)];
        foreach (Belief belief in elicited.Experts.Append(elicited.Pooled))
            places.AddRange(Even(belief.Quantile(Tail), belief.Quantile(1 - Tail), StepsInEachBelief));

        Pool pool = elicited.Opinion.Pool;
        double margin = MarginShare * (places.Max() - places.Min());
        double low = Math.Max(pool.Low, places.Min() - margin);
        double high = Math.Min(pool.High, places.Max() + margin);
        return Sorting.Distinct([.. places, .. Even(low, high, Steps)]);
    }

    private static IEnumerable<double> Even(double low, double high, int steps) =>
        Enumerable.Range(0, steps + 1).Select(i => low + (high - low) * i / steps);
}
