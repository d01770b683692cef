using Ripen.Curves;

namespace Ripen.Fitting;

/// <summary>How uncertainty about a model's parameters is found.</summary>
public enum InferenceMethod
{
    /// <summary>The normal approximation at the maximum of the likelihood, penalised by any evidence.</summary>
    MaximumLikelihood,

    /// <summary>The full posterior.</summary>
    Bayes,
}

/// <summary>What models are weighted by: each in proportion to exp(−criterion/2).</summary>
public enum Criterion
{
    /// <summary>Akaike's criterion.</summary>
    Aic,

    /// <summary>Schwarz's criterion, counting patients.</summary>
    Bic,

    /// <summary>The deviance criterion, which counts external evidence too.</summary>
    Dic,

    /// <summary>Watanabe's criterion, over the trial's patients.</summary>
    Waic,

    /// <summary>Pareto-smoothed leave-one-out cross-validation, over the trial's patients.</summary>
    Loo,

    /// <summary>The pseudo-marginal likelihood, over the trial's patients.</summary>
    Pml,

    /// <summary>The same weight for every model that could be fitted.</summary>
    Equal,
}

/// <summary>Whether the arms may follow different models in one draw.</summary>
public enum FamilyChoice
{
    /// <summary>Each arm has its own weights, unless a joint model or evidence ties it to another.</summary>
    ByArm,

    /// <summary>Every arm has the same model in each draw, weighted by its fit to them all.</summary>
    Shared,
}

/// <summary>Choices that hold for every model of an extrapolation.</summary>
public sealed record FitOptions
{
    /// <summary>How uncertainty is found.</summary>
    public InferenceMethod Inference { get; init; }

    /// <summary>
    /// What models are weighted by. The default is AIC; under Bayes it is WAIC, or DIC once there is evidence.
    /// </summary>
    public Criterion? WeightBy { get; init; }

    /// <summary>Weights by model name, in place of a criterion. A model that is not named gets none.</summary>
    public IReadOnlyDictionary<string, double>? Weights { get; init; }

    /// <summary>Whether the arms may follow different models in one draw.</summary>
    public FamilyChoice Families { get; init; }

    /// <summary>Options from outside the trial, each of which becomes an arm of the draws.</summary>
    public IReadOnlyList<Comparator> Comparators { get; init; } = [];

    /// <summary>The general population's mortality.</summary>
    public Background? Background { get; init; }

    /// <summary>The fading of the treatment effect.</summary>
    public Waning? Waning { get; init; }

    /// <summary>The time up to which a spline's hazard must stay positive; by default, for ever.</summary>
    public double Horizon { get; init; } = double.PositiveInfinity;

    /// <summary>The number of draws of curves.</summary>
    public int Draws { get; init; } = 10_000;

    /// <summary>The seed of every random number.</summary>
    public long Seed { get; init; } = 1;
}
