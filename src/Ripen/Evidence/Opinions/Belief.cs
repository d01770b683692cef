using Ripen.Numerics;

namespace Ripen.Evidence;

/// <summary>
/// A distribution of a quantity as a fit uses it: truncated to the values that the quantity can take.
/// </summary>
public class Belief
{
    internal Belief(Pool pool) => Pool = pool;

    /// <summary>The mean; infinite or NaN where there is none.</summary>
    public double Mean => Pool.Mean;

    /// <summary>The standard deviation; infinite where there is none.</summary>
    public double StandardDeviation => Pool.StandardDeviation;

    /// <summary>The 2.5% point.</summary>
    public double Lower => Quantile(0.025);

    /// <summary>The 97.5% point.</summary>
    public double Upper => Quantile(0.975);

    private protected Pool Pool { get; }

    /// <summary>The density at a value.</summary>
    public double Density(double value) => Math.Exp(Pool.LogDensity(value, out _));

    /// <summary>The probability of this value or less.</summary>
    public double Cdf(double value) => Pool.Cdf(value);

    /// <summary>The value with this probability at or below it.</summary>
    public double Quantile(double probability) =>
        Pool.Quantile(Require.Between(probability, 0, 1, "The probability"));
}

/// <summary>One expert's distribution, and how much information it claims.</summary>
public sealed class ExpertBelief : Belief
{
    internal ExpertBelief(Pool alone, string name, double weight, OpinionQuantity quantity) : base(alone)
    {
        Name = name;
        Weight = weight;
        EffectiveSampleSize = quantity switch
        {
            OpinionQuantity.Survival or OpinionQuantity.ConditionalSurvival => EffectiveSampleSize.OfSurvival(alone),
            OpinionQuantity.Median or OpinionQuantity.Mean => EffectiveSampleSize.OfTime(alone),
            OpinionQuantity.HazardRatio => EffectiveSampleSize.OfHazardRatio(alone),
            _ => EffectiveSampleSize.None,
        };
    }

    /// <summary>The expert's name, or "Expert 1" and so on.</summary>
    public string Name { get; }

    /// <summary>The expert's share of the pool; the shares add up to 1.</summary>
    public double Weight { get; }

    /// <summary>The distribution that was stated or fitted, before truncation.</summary>
    public Distribution Distribution => Pool.Components[0];

    /// <summary>The size of the study that would be as sure.</summary>
    public EffectiveSampleSize EffectiveSampleSize { get; }

    internal Expert Stated => Pool.Experts[0];
}
