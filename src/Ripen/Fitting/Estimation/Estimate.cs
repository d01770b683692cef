using Ripen.Numerics;

namespace Ripen.Fitting;

/// <summary>
/// A quantity at the maximum, and over the draws. An infinite one is reported as infinite, and an undefined one as NaN.
/// </summary>
public sealed class Estimate
{
    internal Estimate(double value, ReadOnlySpan<double> draws, double standardError = double.NaN)
    {
        Value = value;
        Mean = Statistics.Mean(draws);
        StandardError = standardError;

        bool isDefined = true;
        foreach (double draw in draws)
            isDefined &= !double.IsNaN(draw);
        double[] quantiles = [double.NaN, double.NaN, double.NaN];
        if (isDefined)
            quantiles = Statistics.Quantiles(draws, [0.025, 0.5, 0.975]);
        Lower = quantiles[0];
        Median = quantiles[1];
        Upper = quantiles[2];
    }

    /// <summary>The value at the maximum; NaN for a model that has no regular one.</summary>
    public double Value { get; }

    /// <summary>The mean over the draws; infinite if any draw is.</summary>
    public double Mean { get; }

    /// <summary>The Monte Carlo error of <see cref="Mean"/>.</summary>
    public double StandardError { get; }

    /// <summary>The median over the draws.</summary>
    public double Median { get; }

    /// <summary>The lower 95% limit.</summary>
    public double Lower { get; }

    /// <summary>The upper 95% limit.</summary>
    public double Upper { get; }

    /// <inheritdoc/>
    public override string ToString()
    {
        double central = double.IsNaN(Value) ? Mean : Value;
        return $"{Words.Number(central)} (95% limits {Words.Number(Lower)} to {Words.Number(Upper)})";
    }
}
