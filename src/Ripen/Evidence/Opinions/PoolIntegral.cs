using Ripen.Numerics;

namespace Ripen.Evidence;

/// <summary>
/// Integrals of a pool's density, by Gauss-Legendre panels that widen geometrically away from each expert's centre,
/// from the pool's peak and from the ends of each support. So narrow peaks, heavy tails and densities that are infinite
/// at an end are all resolved.
/// </summary>
internal sealed class PoolIntegral
{
    // A ladder of edges has this many rungs on each side, each step so many times the last.
    private const int Rungs = 64;
    private const double Widening = 1.5;
    private const double Narrowing = 0.5;

    private static readonly (double[] Nodes, double[] Weights) Rule = GaussRule.OnPanels([0, 1]);

    private readonly Pool pool;
    private readonly double[] edges;

    // The mass below each edge, with the density taken as a share of its peak's.
    private readonly double[] massBelow;
    private readonly double logPeakDensity;

    public PoolIntegral(Pool pool)
    {
        this.pool = pool;
        List<double> cuts = [];
        double narrowest = double.PositiveInfinity;
        foreach (Distribution component in pool.Components)
        {
            double median = component.Quantile(0.5);
            double interquartile = component.Quantile(0.75) - component.Quantile(0.25);
            double low = Math.Max(pool.Low, component.Support.Low);
            double high = Math.Min(pool.High, component.Support.High);
            narrowest = Math.Min(narrowest, interquartile);
            AddLadder(cuts, median, interquartile / 4, Widening, Rungs);
            AddLadder(cuts, low, Math.Abs(median - low), Narrowing, Rungs);
            AddLadder(cuts, high, Math.Abs(median - high), Narrowing, Rungs);
        }
        double peak = Peak(Sorting.Distinct(cuts.ToArray()));
        AddLadder(cuts, peak, narrowest / 16, Widening, Rungs / 2);
        edges = Sorting.Distinct(cuts.ToArray());
        logPeakDensity = pool.LogDensity(peak, out _);

        // Moments are taken about the peak, which keeps a narrow pool's digits.
        massBelow = new double[edges.Length];
        double firstMoment = 0;
        double secondMoment = 0;
        for (int i = 1; i < edges.Length; i++)
        {
            Moments panel = Panel(edges[i - 1], edges[i], peak);
            massBelow[i] = massBelow[i - 1] + panel.Mass;
            firstMoment += panel.First;
            secondMoment += panel.Second;
        }
        double total = massBelow[^1];
        double shift = firstMoment / total;
        LogTotal = logPeakDensity + Math.Log(total);
        Mean = peak + shift;
        StandardDeviation = Math.Sqrt(secondMoment / total - shift * shift);
    }

    public double LogTotal { get; }

    public double Mean { get; }

    public double StandardDeviation { get; }

    public double Cdf(double x)
    {
        int panel = Sorting.CountBelow(edges, x) - 1;
        if (panel < 0)
            return 0;
        if (panel == edges.Length - 1)
            return 1;
        return (massBelow[panel] + Panel(edges[panel], x, origin: 0).Mass) / massBelow[^1];
    }

    public double Quantile(double probability)
    {
        int end = Math.Clamp(Sorting.CountBelow(massBelow, probability * massBelow[^1]), 1, edges.Length - 1);
        return Roots.Between(x => Cdf(x) - probability, edges[end - 1], edges[end]);
    }

    private void AddLadder(List<double> cuts, double centre, double step, double ratio, int rungs)
    {
        if (!double.IsFinite(centre))
            return;
        cuts.Add(Math.Clamp(centre, pool.Low, pool.High));
        for (int rung = 0; rung < rungs; rung++)
        {
            cuts.Add(Math.Clamp(centre - step, pool.Low, pool.High));
            cuts.Add(Math.Clamp(centre + step, pool.Low, pool.High));
            step *= ratio;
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
            {
                best = i;
                highest = log;
            }
        }
        double left = places[Math.Max(0, best - 1)];
        double right = places[Math.Min(places.Length - 1, best + 1)];
        return Slope(left) > 0 && Slope(right) < 0 ? Roots.Between(Slope, left, right) : places[best];
    }

    private double Slope(double x)
    {
        pool.LogDensity(x, out double slope);
        return slope;
    }

    private Moments Panel(double from, double to, double origin)
    {
        double mass = 0;
        double first = 0;
        double second = 0;
        for (int i = 0; i < Rule.Nodes.Length; i++)
        {
            double x = from + (to - from) * Rule.Nodes[i];
            double part = (to - from) * Rule.Weights[i] * Math.Exp(pool.LogDensity(x, out _) - logPeakDensity);
            mass += part;
            first += part * (x - origin);
            second += part * (x - origin) * (x - origin);
        }
        return new(mass, first, second);
    }

    private readonly record struct Moments(double Mass, double First, double Second);
}
