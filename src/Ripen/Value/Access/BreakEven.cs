using Ripen.Fitting;
using Ripen.Numerics;

namespace Ripen.Value;

/// <summary>The break-even rebate that a review will find, as seen from today.</summary>
public sealed class BreakEven
{
    private const double Tail = 0.025;

    /// <param name="atListPrice">Each arm's expected net benefit at the review with no rebate, in each future.</param>
    /// <param name="list">The expected list cost of the priced items, likewise.</param>
    /// <param name="priced">The arm that has them.</param>
    internal BreakEven(double[][] atListPrice, double[] list, int priced)
    {
        using var spare = new SpareArrays();
        double[] rebates = Rebates(atListPrice, list, priced, spare.Take(list.Length));
        var medians = new double[Replicates.Count];
        for (int r = 0; r < medians.Length; r++)
        {
            Range replicate = Replicates.Start(r, rebates.Length)..Replicates.Start(r + 1, rebates.Length);
            medians[r] = Quantile(rebates.AsSpan(replicate), 0.5);
        }
        StandardError = Statistics.StandardError(medians);
        Median = Quantile(rebates, 0.5);
        Lower = Quantile(rebates, Tail);
        Upper = Quantile(rebates, 1 - Tail);
    }

    /// <summary>Half of the futures need a greater rebate than this.</summary>
    public double Median { get; }

    /// <summary>The simulation error of the median.</summary>
    public double StandardError { get; }

    /// <summary>The lower end of the range that holds 95% of futures.</summary>
    public double Lower { get; }

    /// <summary>Its upper end.</summary>
    public double Upper { get; }

    // rebate = (the best other option's net benefit − the priced option's at its list price) ÷ the list cost,
    // each of them an expectation given that future's data.
    private static double[] Rebates(double[][] benefits, double[] list, int priced, double[] rebates)
    {
        for (int i = 0; i < rebates.Length; i++)
        {
            double bestOther = double.NegativeInfinity;
            for (int option = 0; option < benefits.Length; option++)
            {
                if (option != priced)
                    bestOther = Math.Max(bestOther, benefits[option][i]);
            }

            // Where nothing is expected to be bought, no rebate can close the gap.
            double gap = bestOther - benefits[priced][i];
            rebates[i] = list[i] > 0 ? gap / list[i] : Math.CopySign(double.PositiveInfinity, gap);
        }
        return rebates;
    }

    private static double Quantile(Span<double> values, double probability) =>
        Sorting.Select(values, (int)Math.Round(probability * (values.Length - 1)));
}
