using System.Buffers;

namespace Ripen.Numerics;

/// <summary>Summaries of a sample.</summary>
internal static class Statistics
{
    public static double Sum(ReadOnlySpan<double> values)
    {
        ReadOnlySpan<Lanes> whole = Simd.ReadLanes(values);
        Lanes sums = Lanes.Zero;
        foreach (Lanes lanes in whole)
            sums += lanes;
        double sum = Vector256.Sum(sums);
        foreach (double value in values[(whole.Length * Simd.Width)..])
            sum += value;
        return sum;
    }

    public static double[] RunningTotals(double[] values)
    {
        double[] totals = [.. values];
        for (int i = 1; i < totals.Length; i++)
            totals[i] += totals[i - 1];
        return totals;
    }

    public static double Mean(ReadOnlySpan<double> values) => Sum(values) / values.Length;

    /// <summary>The variance with divisor n − 1.</summary>
    public static double Variance(ReadOnlySpan<double> values) =>
        SquaresAbout(values, Mean(values)) / (values.Length - 1);

    /// <summary>Σ (value − centre)².</summary>
    public static double SquaresAbout(ReadOnlySpan<double> values, double centre)
    {
        ReadOnlySpan<Lanes> whole = Simd.ReadLanes(values);
        Lanes sums = Lanes.Zero;
        foreach (Lanes lanes in whole)
            sums += (lanes - Simd.All(centre)) * (lanes - Simd.All(centre));
        double sum = Vector256.Sum(sums);
        foreach (double value in values[(whole.Length * Simd.Width)..])
            sum += (value - centre) * (value - centre);
        return sum;
    }

    /// <summary>The least and the greatest of some values, none of which is NaN.</summary>
    public static (double Least, double Most) Range(ReadOnlySpan<double> values)
    {
        ReadOnlySpan<Lanes> whole = Simd.ReadLanes(values);
        Lanes least = Simd.All(values[0]);
        Lanes most = least;
        foreach (Lanes lanes in whole)
        {
            least = Simd.Min(lanes, least);
            most = Simd.Max(lanes, most);
        }
        foreach (double value in values[(whole.Length * Simd.Width)..])
        {
            least = Simd.Min(Simd.All(value), least);
            most = Simd.Max(Simd.All(value), most);
        }
        double leastOfAll = Math.Min(Math.Min(least[0], least[1]), Math.Min(least[2], least[3]));
        double mostOfAll = Math.Max(Math.Max(most[0], most[1]), Math.Max(most[2], most[3]));
        return (leastOfAll, mostOfAll);
    }

    /// <summary>The standard error of the mean of independent values.</summary>
    public static double StandardError(ReadOnlySpan<double> values) => Math.Sqrt(Variance(values) / values.Length);

    /// <summary>Pearson's correlation; NaN if either is constant.</summary>
    public static double Correlation(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double meanX = Mean(x);
        double meanY = Mean(y);
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
            sum += (x[i] - meanX) * (y[i] - meanY);
        return sum / (x.Length - 1) / (Math.Sqrt(Variance(x)) * Math.Sqrt(Variance(y)));
    }

    /// <summary>
    /// A quantile of sorted values by linear interpolation (R's default); infinite values stay infinite.
    /// </summary>
    public static double Quantile(ReadOnlySpan<double> sorted, double probability)
    {
        double position = probability * (sorted.Length - 1);
        int index = (int)position;
        return Between(sorted[index], sorted[Math.Min(index + 1, sorted.Length - 1)], position - index);
    }

    /// <summary>The same quantiles of values in any order, at rising probabilities, without sorting them.</summary>
    public static double[] Quantiles(ReadOnlySpan<double> values, ReadOnlySpan<double> probabilities)
    {
        double[] memory = ArrayPool<double>.Shared.Rent(values.Length);
        Span<double> copy = memory.AsSpan(0, values.Length);
        values.CopyTo(copy);
        var quantiles = new double[probabilities.Length];
        int settled = 0;
        for (int i = 0; i < quantiles.Length; i++)
        {
            double position = probabilities[i] * (copy.Length - 1);
            int index = (int)position;
            double below = Sorting.Select(copy[settled..], index - settled);
            double above = index + 1 < copy.Length ? Range(copy[(index + 1)..]).Least : below;
            quantiles[i] = Between(below, above, position - index);
            settled = index;
        }
        ArrayPool<double>.Shared.Return(memory);
        return quantiles;
    }

    private static double Between(double below, double above, double share) =>
        share == 0 || below == above ? below : (1 - share) * below + share * above;
}
