using Ripen.Numerics;

namespace Ripen.Design;

/// <summary>A posterior median with its central 95% interval.</summary>
public sealed class CredibleInterval
{
    internal CredibleInterval(ReadOnlySpan<double> draws, double effective)
    {
        double[] sorted = Sorting.Sorted(draws);
        (Median, Lower, Upper) = (Statistics.Quantile(sorted, 0.5), Statistics.Quantile(sorted, 0.025), Statistics.Quantile(sorted, 0.975));
        double reach = 1 / Math.Sqrt(effective);
        MedianStandardError = (Statistics.Quantile(sorted, 0.5 + reach) - Statistics.Quantile(sorted, 0.5 - reach)) / 4;
    }

    /// <summary>The median.</summary>
    public double Median { get; }

    /// <summary>The 2.5% point.</summary>
    public double Lower { get; }

    /// <summary>The 97.5% point.</summary>
    public double Upper { get; }

    /// <summary>The Monte Carlo error of the median. It errs on the large side, by taking the draws as independent.</summary>
    public double MedianStandardError { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{Words.Number(Median)} (95% interval {Words.Number(Lower)} to {Words.Number(Upper)})";
}
