using Ripen.Numerics;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// The prior of k change-points (Cooney 2024, section 5.3): the even-numbered among 2k + 1 ordered uniform times from
/// 0 to the end. For one change that is Beta(2, 2). It is cut off outside a region.
/// </summary>
/// <param name="Region">Where it has any density.</param>
/// <param name="End">The last time observed.</param>
/// <param name="IsReplaced">Whether the user's priors stand in its place, which leaves only the region.</param>
internal sealed record ChangePointPrior(ChangePointRegion Region, double End, bool IsReplaced)
{
    /// <summary>The log density inside the region, up to a constant.</summary>
    public double LogDensity(ReadOnlySpan<double> changes)
    {
        if (IsReplaced)
            return 0;

        // ρ(τ) ∝ ∏ (τⱼ − τⱼ₋₁), with τ₀ = 0 and τₖ₊₁ the end.
        double product = 1;
        double previous = 0;
        foreach (double change in changes)
        {
            product *= change - previous;
            previous = change;
        }
        return Math.Log(product * (End - previous));
    }

    /// <summary>
    /// Draws evenly from each change-point's interval, and keeps a draw in proportion to its density.
    /// </summary>
    public void Draw(Span<double> changes, RandomSource random)
    {
        // The density is highest for segments of equal length, and no segment is longer than the region lets it be.
        int segments = Region.Count + 1;
        double logOfLongest = 0;
        for (int j = 0; j < segments; j++)
            logOfLongest += Math.Log((j < Region.Count ? Region.Highs[j] : End) - (j == 0 ? 0 : Region.Lows[j - 1]));
        double logBound = IsReplaced ? 0 : Math.Min(logOfLongest, segments * Math.Log(End / segments));
        do
        {
            for (int j = 0; j < changes.Length; j++)
                changes[j] = double.Lerp(Region.Lows[j], Region.Highs[j], random.Uniform());
        }
        while (!Region.Contains(changes) || LogDensity(changes) - logBound < -random.Exponential());
    }

    /// <summary>The same prior with no change up to this time.</summary>
    public ChangePointPrior After(double earliest) => this with { Region = Region.Within(0, earliest, End) };

    /// <summary>
    /// The probability that one change-point lies between two times. It is exact for a single change; among several it
    /// ignores the few times of death that keep them apart.
    /// </summary>
    public double ProbabilityBetween(int index, double from, double to)
    {
        // τⱼ/end ~ Beta(2j, 2(k + 1 − j)), counting j from 1.
        var share = new BetaDistribution(2 * (index + 1), 2 * (Region.Count - index));
        double low = Region.Lows[index];
        double high = Region.Highs[index];
        double Cdf(double time) => share.Cdf(Math.Clamp(time, low, high) / End);
        return (Cdf(to) - Cdf(from)) / (Cdf(high) - Cdf(low));
    }
}
