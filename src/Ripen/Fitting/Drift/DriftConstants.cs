using Ripen.Numerics;

namespace Ripen.Fitting;

/// <summary>The drift model's prior for one stage of disease and kind of endpoint.</summary>
internal sealed record StagePrior(HazardPrior Hazard, EffectPrior Effect);

/// <summary>The drift model's priors for one kind of endpoint.</summary>
/// <param name="Early">For early disease.</param>
/// <param name="Advanced">For advanced disease.</param>
/// <param name="EvenLogRate">The log event rate, for each year at risk, at which the stages are equally likely.</param>
/// <param name="OddsByRate">What the log odds of advanced disease gain for each unit of the log event rate.</param>
internal sealed record EndpointPrior(StagePrior Early, StagePrior Advanced, double EvenLogRate, double OddsByRate)
{
    // The event rate alone never makes a stage less likely than this, so the shape of the hazard can still tell.
    private const double LeastProbability = 0.02;

    /// <summary>The probability that a trial whose stage is not given is of advanced disease.</summary>
    public double ProbabilityAdvanced(TrialScale scale) => Math.Clamp(
        Special.Logistic(OddsByRate * (scale.LogRate - EvenLogRate)), LeastProbability, 1 - LeastProbability);
}

/// <summary>All that the drift model has learnt from past trials.</summary>
/// <param name="Death">For overall survival.</param>
/// <param name="Progression">For progression, relapse, and the end of treatment.</param>
internal sealed partial record DriftConstants(EndpointPrior Death, EndpointPrior Progression);
