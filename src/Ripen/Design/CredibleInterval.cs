using Ripen.Numerics;

namespace Ripen.Design;

/// <summary>A posterior median with its central 95% interval.</summary>
public sealed class CredibleInterval
{
    internal CredibleInterval(ReadOnlySpan<double> draws)
    {
        double[] sorted = Sorting.Sorted(draws);
        (Median, Lower, Upper) = (Statistics.Quantile(sorted, 0.5), Statistics.Quantile(sorted, 0.025), Statistics.Quantile(sorted, 0.975));
        double reach = 1 / Math.Sqrt(sorted.Length);
        MedianStandardError = (Statistics.Quantile(sorted, 0.5 + reach) - Statistics.Quantile(sorted, 0.5 - reach)) / 4;
    }

    /// <summary>The median.</summary>
    public double Median { get; }

    /// <summary>The 2.5% point.</summary>
    public double Lower { get; }

    /// <summary>The 97.5% point.</summary>
    public double Upper { get; }

    /// <summary>The Monte Carlo error that the median would have with independent draws; the true error is smaller.</summary>
    public double MedianStandardError { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{Words.Number(Median)} (95% interval {Words.Number(Lower)} to {Words.Number(Upper)})";
}
