using Ripen.Numerics;

namespace Ripen.Evidence;

/// <summary>
/// Integrals of a pool's density, by Gauss-Legendre panels that widen geometrically away from each expert's centre, from the pool's peak and from
/// the ends of each support. So narrow peaks, heavy tails and densities that are infinite at an end are all resolved.
/// </summary>
internal sealed class PoolIntegral
{
    private static readonly (double[] Nodes, double[] Weights) Rule = GaussRule.OnPanels([0, 1]);

    private readonly Pool pool;
    private readonly double[] edges, below;
    private readonly double logHeight;

    public PoolIntegral(Pool pool)
    {
        this.pool = pool;
        var cuts = new List<double>();
        double narrowest = double.PositiveInfinity;
        foreach (Distribution component in pool.Components)
        {
            double median = component.Quantile(0.5), width = component.Quantile(0.75) - component.Quantile(0.25);
            narrowest = Math.Min(narrowest, width);
            AddLadder(cuts, median, width / 4, 1.5, 64);
            foreach (double end in (ReadOnlySpan<double>)[Math.Max(pool.Low, component.Support.Low), Math.Min(pool.High, component.Support.High)])
                AddLadder(cuts, end, Math.Abs(median - end), 0.5, 64);
        }
        double peak = Peak(Sorting.Distinct(cuts.ToArray()));
        AddLadder(cuts, peak, narrowest / 16, 1.5, 32);
        (edges, logHeight) = (Sorting.Distinct(cuts.ToArray()), pool.LogDensity(peak, out _));

        below = new double[edges.Length];
        double first = 0, second = 0;
        for (int i = 1; i < edges.Length; i++)
        {
            (double mass, double moment, double square) = Panel(edges[i - 1], edges[i], peak);
            (below[i], first, second) = (below[i - 1] + mass, first + moment, second + square);
        }
        double total = below[^1], shift = first / total;
        (LogTotal, Mean, StandardDeviation) = (logHeight + Math.Log(total), peak + shift, Math.Sqrt(second / total - shift * shift));
    }

    public double LogTotal { get; }

    public double Mean { get; }

    public double StandardDeviation { get; }

    public double Cdf(double x)
    {
        int panel = Sorting.CountBelow(edges, x) - 1;
        return panel < 0 ? 0 : panel == edges.Length - 1 ? 1 : (below[panel] + Panel(edges[panel], x, 0).Mass) / below[^1];
    }

    public double Quantile(double probability)
    {
        int end = Math.Clamp(Sorting.CountBelow(below, probability * below[^1]), 1, edges.Length - 1);
        return Roots.Between(x => Cdf(x) - probability, edges[end - 1], edges[end]);
    }

    private void AddLadder(List<double> cuts, double centre, double step, double ratio, int rungs)
    {
        if (!double.IsFinite(centre))
            return;
        cuts.Add(Math.Clamp(centre, pool.Low, pool.High));
        for (int rung = 0; rung < rungs; rung++, step *= ratio)
        {
            cuts.Add(Math.Clamp(centre - step, pool.Low, pool.High));
            cuts.Add(Math.Clamp(centre + step, pool.Low, pool.High));
        }
    }

    // Experts in conflict have a logarithmic pool that peaks far from all of them.
    private double Peak(double[] places)
    {
        int best = 0;
        double highest = double.NegativeInfinity;
        for (int i = 0; i < places.Length; i++)
        {
            double log = pool.LogDensity(places[i], out _);
            if (log > highest)
                (best, highest) = (i, log);
        }
        double left = places[Math.Max(0, best - 1)], right = places[Math.Min(places.Length - 1, best + 1)];
        return Slope(left) > 0 && Slope(right) < 0 ? Roots.Between(Slope, left, right) : places[best];
    }

    private double Slope(double x)
    {
        pool.LogDensity(x, out double slope);
        return slope;
    }

    private (double Mass, double Moment, double Square) Panel(double from, double to, double origin)
    {
        double mass = 0, moment = 0, square = 0;
        for (int i = 0; i < Rule.Nodes.Length; i++)
        {
            double x = from + (to - from) * Rule.Nodes[i];
            double part = (to - from) * Rule.Weights[i] * Math.Exp(pool.LogDensity(x, out _) - logHeight);
            (mass, moment, square) = (mass + part, moment + part * (x - origin), square + part * (x - origin) * (x - origin));
        }
        return (mass, moment, square);
    }
}
