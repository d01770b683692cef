using Ripen.Numerics;

namespace Ripen.Design;

/// <summary>A posterior median with its central 95% interval.</summary>
public sealed class CredibleInterval
{
    internal CredibleInterval(ReadOnlySpan<double> draws, double effective)
    {
        double[] sorted = Sorting.Sorted(draws);
        Median = Statistics.Quantile(sorted, 0.5);
        Lower = Statistics.Quantile(sorted, 0.025);
        Upper = Statistics.Quantile(sorted, 0.975);

        // The share of draws below the true median has sd 1/(2√n), so these two quantiles are four errors apart.
        double twoErrors = 1 / Math.Sqrt(effective);
        double above = Statistics.Quantile(sorted, 0.5 + twoErrors);
        double below = Statistics.Quantile(sorted, 0.5 - twoErrors);
        MedianStandardError = (above - below) / 4;
    }

    /// <summary>The median.</summary>
    public double Median { get; }

    /// <summary>The 2.5% point.</summary>
    public double Lower { get; }

    /// <summary>The 97.5% point.</summary>
    public double Upper { get; }

    /// <summary>
    /// The Monte Carlo error of the median. It errs on the large side, by taking the draws as independent.
    /// </summary>
    public double MedianStandardError { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Words.Number(Median)} (95% interval {Words.Number(Lower)} to {Words.Number(Upper)})";
}
