using Ripen.Numerics;

namespace Ripen.Fitting;

/// <summary>A quadrature rule for areas under drawn survival curves, refined until it suits those very curves.</summary>
/// <param name="Times">The nodes, rising, in whole vectors.</param>
/// <param name="Weights">Their weights.</param>
internal sealed record AreaRule(double[] Times, double[] Weights)
{
    /// <summary>How far the open-ended rule reaches, as the log of a multiple of the trial's mean time.</summary>
    public const double Reach = 60;

    /// <summary>A rule up to a horizon, on the square root of time, which tames a hazard that starts at infinity.</summary>
    public static AreaRule UpTo(double horizon, params DrawBlock[] blocks)
    {
        double[] edges = [0, 0.25, 0.5, 1, .. blocks.SelectMany(block => block.Breaks).Where(time => time < horizon).Select(time => Math.Sqrt(time / horizon))];
        return Refined(blocks, edges, root => horizon * root * root, root => 2 * horizon * root, tolerance: 1e-5);
    }

    /// <summary>A rule over all time, on its logarithm.</summary>
    public static AreaRule Unbounded(double typicalTime, DrawBlock block)
    {
        double[] edges = [-25, -6, -2, 0, 2, 4, 8, 20, Reach, .. block.Breaks.Where(time => time > 0).Select(time => Math.Log(time / typicalTime))];
        return Refined([block], edges, log => typicalTime * Math.Exp(log), log => typicalTime * Math.Exp(log), tolerance: 1e-4);
    }

    private static AreaRule Refined(DrawBlock[] blocks, double[] edges, Func<double, double> timeAt, Func<double, double> slopeAt, double tolerance)
    {
        // A single curve is cheap, and is the estimate that users check against other programs.
        bool single = blocks[0].Count == 1;
        edges = AdaptivePanels.Refine(Sorting.Distinct(edges), Integrands, single ? 1e-9 : tolerance, single ? 120 : 20);
        (double[] nodes, double[] weights) = GaussRule.OnPanels(edges);
        for (int i = 0; i < nodes.Length; i++)
            (nodes[i], weights[i]) = (timeAt(nodes[i]), weights[i] * slopeAt(nodes[i]));
        return new(nodes, weights);

        Matrix Integrands(double[] places)
        {
            double[] times = new double[places.Length], slopes = new double[places.Length];
            for (int i = 0; i < places.Length; i++)
                (times[i], slopes[i]) = (timeAt(places[i]), slopeAt(places[i]));
            Matrix[] each = Array.ConvertAll(blocks, block => block.ProbeSurvival(times));
            var values = new Matrix(each.Sum(survival => survival.Rows), places.Length);
            int filled = 0;
            foreach (Matrix survival in each)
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
