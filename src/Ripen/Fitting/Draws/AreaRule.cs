using Ripen.Numerics;

namespace Ripen.Fitting;

/// <summary>
/// A quadrature rule for areas under drawn survival curves, refined until it suits those very curves.
/// </summary>
/// <param name="Times">The nodes, rising, in whole vectors.</param>
/// <param name="Weights">Their weights.</param>
internal sealed record AreaRule(double[] Times, double[] Weights)
{
    /// <summary>How far the open-ended rule reaches, as the log of a multiple of the trial's mean time.</summary>
    public const double Reach = 60;

    // The error allowed in a panel, as a share of the area.
    private const double RestrictedTolerance = 1e-5;
    private const double UnboundedTolerance = 1e-4;
    private const int MostPanels = 20;

    // However many breaks the curves have, so many panels may still be halved.
    private const int FewestHalvings = 8;

    // A single curve is cheap, and is the estimate that users check against other programs.
    private const double SingleTolerance = 1e-9;
    private const int SingleEffort = 6;

    /// <summary>
    /// A rule up to a horizon, on the square root of time, which tames a hazard that starts at infinity.
    /// </summary>
    public static AreaRule UpTo(double horizon, params DrawBlock[] blocks)
    {
        IEnumerable<double> breaks = blocks.SelectMany(block => block.Breaks).Where(time => time < horizon);
        double[] edges = [0, 0.25, 0.5, 1, .. breaks.Select(time => Math.Sqrt(time / horizon))];
        return Refined(blocks, edges, root => horizon * root * root, root => 2 * horizon * root, RestrictedTolerance);
    }

    /// <summary>A rule over all time, on its logarithm.</summary>
    public static AreaRule Unbounded(double typicalTime, DrawBlock block)
    {
        IEnumerable<double> breaks = block.Breaks.Where(time => time > 0);
        double[] edges = [-25, -6, -2, 0, 2, 4, 8, 20, Reach, .. breaks.Select(time => Math.Log(time / typicalTime))];
        double TimeAt(double log) => typicalTime * Math.Exp(log);
        return Refined([block], edges, TimeAt, slopeAt: TimeAt, UnboundedTolerance);
    }

    // ∫ S(t) dt = ∫ S(t(x))·t′(x) dx, by Gauss's rule on panels of x.
    private static AreaRule Refined(
        DrawBlock[] blocks, double[] edges, Func<double, double> timeAt, Func<double, double> slopeAt, double tolerance)
    {
        bool single = blocks[0].Count == 1;
        int effort = single ? SingleEffort : 1;
        edges = Sorting.Distinct(edges);
        int mostPanels = Math.Max(effort * MostPanels, edges.Length + effort * FewestHalvings);
        edges = AdaptivePanels.Refine(edges, Integrands, single ? SingleTolerance : tolerance, mostPanels);
        (double[] nodes, double[] weights) = GaussRule.OnPanels(edges);
        for (int i = 0; i < nodes.Length; i++)
        {
            weights[i] *= slopeAt(nodes[i]);
            nodes[i] = timeAt(nodes[i]);
        }
        return new(nodes, weights);

        Matrix Integrands(double[] places)
        {
            double[] times = Array.ConvertAll(places, place => timeAt(place));
            double[] slopes = Array.ConvertAll(places, place => slopeAt(place));
            Matrix[] byBlock = Array.ConvertAll(blocks, block => block.ProbeSurvival(times));
            var values = new Matrix(byBlock.Sum(survival => survival.Rows), places.Length);
            int filled = 0;
            foreach (Matrix survival in byBlock)
            {
                for (int row = 0; row < survival.Rows; row++, filled++)
                {
                    for (int i = 0; i < places.Length; i++)
                        values[filled, i] = survival[row, i] * slopes[i];
                }
            }
            return values;
        }
    }
}
