using Ripen.Numerics;

namespace Ripen.Fitting;

/// <summary>
/// The prior of the log hazard ratio between any two arms. It has mean 0, so it favours neither. With
/// u = log(time / the end of the data), it is normal with the covariance
///   sd(u)·sd(u′)·[lasting + (1 − lasting)·exp(−(|u − u′| / memory)^smoothness)],
/// where sd(u) = sd·exp(−fading·u).
/// Its standard deviation is small, middling or large, so that its tail is heavy and it gives way to a clear effect.
/// </summary>
internal sealed record EffectPrior
{
    public const int Sizes = 3;

    // A ratio that could not change at all would have no precision matrix.
    private const double MostLasting = 1 - 1e-4;

    // Effects are no larger before this u, a seventh of the way through the data.
    private const double Earliest = -2;

    /// <summary>The middling standard deviation, at the end of the data.</summary>
    public double Sd { get; init; }

    /// <summary>The ratio of each standard deviation to the one below it.</summary>
    public double Step { get; init; }

    /// <summary>The probability of the small standard deviation.</summary>
    public double SmallShare { get; init; }

    /// <summary>The probability of the large one.</summary>
    public double LargeShare { get; init; }

    /// <summary>The share of the variance that never changes.</summary>
    public double Lasting { get; init; }

    /// <summary>The distance in u over which the correlation of the rest falls to 1/e.</summary>
    public double Memory { get; init; }

    /// <summary>From 1, for a ratio that wanders as a random walk does, towards 2, for one that bends gently.</summary>
    public double Smoothness { get; init; }

    /// <summary>How fast effects shrink as time goes on. They shrink no further past the checked range.</summary>
    public double Fading { get; init; }

    /// <summary>
    /// The share of the log hazard ratio at the end of the data that is expected to remain at twice that time.
    /// </summary>
    public double Persistence => Correlation(Special.Ln2) * SizeAt(Special.Ln2);

    /// <summary>
    /// The hazard ratio r for which, at the end of the data, the ratio is between 1/r and r with probability 95%.
    /// </summary>
    public double RatioLimit
    {
        get
        {
            double logOfLogLimit = Roots.OfRising(log => Within(Math.Exp(log)) - 0.95, Math.Log(Sd));
            return Math.Exp(Math.Exp(logOfLogLimit));

            double Within(double limit) => Enumerable.Range(0, Sizes)
                .Sum(size => ProbabilityOf(size) * (2 * Special.NormalCdf(limit / SdOf(size)) - 1));
        }
    }

    public double SdOf(int size) => Sd * Math.Pow(Step, size - 1);

    public double ProbabilityOf(int size) => size switch
    {
        0 => SmallShare,
        1 => 1 - SmallShare - LargeShare,
        _ => LargeShare,
    };

    /// <summary>The same shape, stretched to this <see cref="RatioLimit"/>.</summary>
    public EffectPrior WithRatioLimit(double limit) => this with { Sd = Sd * Math.Log(limit) / Math.Log(RatioLimit) };

    /// <summary>
    /// The prior with this <see cref="Persistence"/>. Effects no longer fade, and the lasting share keeps its
    /// proportion.
    /// </summary>
    public EffectPrior WithPersistence(double persistence)
    {
        if (persistence > MostLasting)
            return this with { Lasting = 1, Fading = 0 };
        double lasting = Lasting * persistence / Persistence;
        double kept = (persistence - lasting) / (1 - lasting);
        double memory = Special.Ln2 / Math.Pow(-Math.Log(kept), 1 / Smoothness);
        return this with { Lasting = lasting, Memory = memory, Fading = 0 };
    }

    /// <summary>The covariance of the cells' log hazard ratios, for a standard deviation of 1.</summary>
    public Matrix UnitCovariance()
    {
        double[] u = DriftCells.Middles;
        double[] sizes = Array.ConvertAll(u, SizeAt);
        return Matrix.Of(u.Length, u.Length, (i, j) => sizes[i] * sizes[j] * Correlation(Math.Abs(u[i] - u[j])));
    }

    private double SizeAt(double u) => Math.Exp(-Fading * Math.Clamp(u, Earliest, DriftCells.Checked));

    private double Correlation(double distance)
    {
        double lasting = Math.Min(Lasting, MostLasting);
        return distance == 0 ? 1 : lasting + (1 - lasting) * Math.Exp(-Math.Pow(distance / Memory, Smoothness));
    }
}
