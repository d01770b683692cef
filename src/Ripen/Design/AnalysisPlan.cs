using Ripen.Numerics;

namespace Ripen.Design;

/// <summary>
/// A joint model of survival time T and total cost, whose mean is cost-start + cost-rate·T (Beavers and Stamey 2018).
/// </summary>
public enum CostModel
{
    /// <summary>
    /// Weibull survival and gamma costs: <c>shape</c>, <c>scale</c>, <c>cost-shape</c>, <c>cost-start</c> and
    /// <c>cost-rate</c>.
    /// </summary>
    WeibullGamma,

    /// <summary>
    /// Normal survival and costs: <c>mean</c>, <c>sd</c>, <c>cost-sd</c>, <c>cost-start</c> and <c>cost-rate</c>.
    /// </summary>
    NormalNormal,

    /// <summary>As <see cref="WeibullGamma"/>, with log-normal costs of the same mean and variance.</summary>
    WeibullLognormal,
}

/// <summary>What the cost so far of a patient who is still alive contributes to the likelihood.</summary>
public enum CensoredCosts
{
    /// <summary>Nothing: the patient informs survival alone.</summary>
    Ignore,

    /// <summary>
    /// A lower bound on the total cost, as in Beavers and Stamey. It overstates costs, because that censoring is
    /// informative.
    /// </summary>
    Bound,

    /// <summary>A cost whose mean is cost-start + cost-rate·(time so far).</summary>
    Accrual,
}

/// <summary>How a two-arm trial with censored survival times and costs is analysed.</summary>
public sealed record AnalysisPlan
{
    /// <summary>The model fitted to each arm.</summary>
    public CostModel Model { get; init; }

    /// <summary>The use made of censored costs.</summary>
    public CensoredCosts CensoredCosts { get; init; }

    /// <summary>
    /// Whether the default priors are weak ones scaled to the design or the data, so that the units of money and time
    /// change nothing. Otherwise they are Beavers and Stamey's, which suit costs near 100 and times of a few units.
    /// </summary>
    public bool ScalesPriors { get; init; }

    /// <summary>
    /// Analysis priors for both arms, by parameter name, in place of the defaults. In the normal model
    /// <c>variance</c> and <c>cost-variance</c> may stand for <c>sd</c> and <c>cost-sd</c>. A positive parameter's
    /// prior is cut off at zero.
    /// </summary>
    public IReadOnlyDictionary<string, Distribution>? Priors { get; init; }

    /// <summary>Priors for the control arm alone; they override <see cref="Priors"/>.</summary>
    public IReadOnlyDictionary<string, Distribution>? ControlPriors { get; init; }

    /// <summary>Priors for the treatment arm alone; they override <see cref="Priors"/>.</summary>
    public IReadOnlyDictionary<string, Distribution>? TreatmentPriors { get; init; }
}
