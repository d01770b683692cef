using Ripen.Numerics;

namespace Ripen.Curves;

/// <summary>How a life table's ages and sexes become one curve.</summary>
public enum BackgroundMix
{
    /// <summary>The sexes' rates are averaged, at one age.</summary>
    Static,

    /// <summary>The sexes' survival is averaged, at one age.</summary>
    Dynamic,

    /// <summary>Survival is averaged over the trial's patients, each with their own age and sex.</summary>
    Individual,
}

/// <summary>How the general population's hazard joins a model's.</summary>
public enum BackgroundUse
{
    /// <summary>It is added beyond the last time observed in any arm.</summary>
    AfterTrial,

    /// <summary>It is added from time 0.</summary>
    Always,

    /// <summary>The larger of the two hazards holds.</summary>
    Floor,

    /// <summary>
    /// The model is fitted as an excess hazard, by each patient's age and sex, and the population's is added from time
    /// 0.
    /// </summary>
    Likelihood,

    /// <summary>The curves are left alone; the table serves only as evidence and for comparison.</summary>
    None,
}

/// <summary>The mortality of a general population matched to the trial.</summary>
/// <param name="Table">The life table.</param>
public sealed record Background(LifeTable Table)
{
    private static readonly Distribution NoExcess = 1;

    /// <summary>Age in years at time 0; by default from the trial's patients.</summary>
    public double? Age { get; init; }

    /// <summary>The share who are male; by default from the trial's patients.</summary>
    public double? Male { get; init; }

    /// <summary>How ages and sexes are averaged.</summary>
    public BackgroundMix Mix { get; init; }

    /// <summary>How the population's hazard joins each model's.</summary>
    public BackgroundUse Apply { get; init; }

    /// <summary>
    /// The standardised mortality ratio: what multiplies the population's hazard wherever it joins a curve.
    /// </summary>
    public Distribution Ratio { get; init; } = NoExcess;
}
