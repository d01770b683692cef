namespace Ripen.Numerics;

/// <summary>Summaries of a sample.</summary>
internal static class Statistics
{
    public static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
            sum += value;
        return sum;
    }

    public static double Mean(ReadOnlySpan<double> values) => Sum(values) / values.Length;

    /// <summary>The variance with divisor n − 1.</summary>
    public static double Variance(ReadOnlySpan<double> values)
    {
        double mean = Mean(values);
        double sum = 0;
        foreach (double value in values)
            sum += (value - mean) * (value - mean);
        return sum / (values.Length - 1);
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
        double share = position - index;
        double below = sorted[index];
        if (share == 0 || below == sorted[index + 1])
            return below;
        return (1 - share) * below + share * sorted[index + 1];
    }
}
