using Ripen.Fitting;
using Ripen.Numerics;

namespace Ripen.Economics;

/// <summary>
/// Stretches of time on each of which some curves are close to polynomials in √t; the root tames a hazard that starts
/// at infinity. They depend on the curves and the horizon alone, so no item changes the value of another.
/// </summary>
internal sealed class Panels
{
    // The error allowed in a panel, as a share of the area under a curve.
    private const double Tolerance = 1e-5;
    private const int MostPanels = 20;

    // A single curve is cheap, and is the estimate that users check against other programs.
    private const int PanelsForOne = 60;

    // Past the horizon, where only the last months of life look, each panel ends this much later than the one before.
    private const double Growth = 1.25;

    // A window that ends this near an edge, in proportion, ends at it.
    private const double Rounding = 1e-12;

    private readonly double[] edges;
    private readonly double[] laterBreaks;

    private Panels(double[] edges, double[] laterBreaks)
    {
        this.edges = edges;
        this.laterBreaks = laterBreaks;
    }

    /// <summary>Panels that suit a sample of the rows of these blocks.</summary>
    public static Panels For(DrawBlock[] blocks, double horizon)
    {
        double[] breaks = [.. blocks.SelectMany(block => block.Breaks)];
        double[] roots = [.. breaks.Where(time => time < horizon).Select(time => Math.Sqrt(time / horizon))];
        double[] first = Sorting.Distinct([0, 0.25, 0.5, 1, .. roots]);
        double[] refined = AdaptivePanels.Refine(first, Integrands, Tolerance, MostPanels);
        return new(Array.ConvertAll(refined, TimeAt), Array.FindAll(breaks, time => time > horizon));

        double TimeAt(double root) => horizon * root * root;

        // ∫ S(t) dt is proportional to ∫ S(horizon·u²)·u du.
        Matrix Integrands(double[] places)
        {
            double[] times = Array.ConvertAll(places, TimeAt);
            Matrix[] probes = Array.ConvertAll(blocks, block => block.ProbeSurvival(times));
            var values = new Matrix(probes.Sum(survival => survival.Rows), places.Length);
            int filled = 0;
            foreach (Matrix survival in probes)
            {
                for (int row = 0; row < survival.Rows; row++)
                {
                    for (int i = 0; i < places.Length; i++)
                        values[filled + row, i] = survival[row, i] * places[i];
                }
                filled += survival.Rows;
            }
            return values;
        }
    }

    /// <summary>The Gauss rule for ∫ f(t) dt between two times, taken on √t.</summary>
    public static (double[] Times, double[] Weights) Gauss(double from, double until)
    {
        (double[] nodes, double[] weights) = GaussRule.OnPanels([Math.Sqrt(from), Math.Sqrt(until)]);
        for (int i = 0; i < nodes.Length; i++)
        {
            weights[i] *= 2 * nodes[i];
            nodes[i] *= nodes[i];
        }
        return (nodes, weights);
    }

    /// <summary>The same panels split finely, and at these further breaks, for a single curve.</summary>
    public Panels Finer(double[] breaks)
    {
        double horizon = edges[^1];
        int parts = Math.Max(1, PanelsForOne / (edges.Length - 1));
        List<double> finer = [.. edges, .. Array.FindAll(breaks, time => time < horizon)];
        for (int panel = 0; panel < edges.Length - 1; panel++)
        {
            for (int part = 1; part < parts; part++)
            {
                double root = double.Lerp(Math.Sqrt(edges[panel]), Math.Sqrt(edges[panel + 1]), (double)part / parts);
                finer.Add(root * root);
            }
        }
        return new(Sorting.Distinct([.. finer]), Array.FindAll(breaks, time => time > horizon));
    }

    /// <summary>A window cut at the panels' edges: its start, the edges inside it, and its end.</summary>
    public double[] Cut(double from, double until)
    {
        List<double> all = [.. edges];
        while (all[^1] < until)
            all.Add(all[^1] * Growth);
        all.AddRange(laterBreaks);
        double start = Snapped(from);
        double end = Snapped(until);
        return Sorting.Distinct([start, .. all.FindAll(edge => edge > start && edge < end), end]);
    }

    private double Snapped(double time)
    {
        int near = Array.FindIndex(edges, edge => Math.Abs(edge - time) <= Rounding * time);
        return near < 0 ? time : edges[near];
    }
}
