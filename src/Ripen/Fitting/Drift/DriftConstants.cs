using Ripen.Numerics;

namespace Ripen.Fitting;

/// <summary>The drift model's prior for one stage of disease and kind of endpoint.</summary>
internal sealed record StagePrior(HazardPrior Hazard, EffectPrior Effect);

/// <summary>The drift model's priors for one kind of endpoint.</summary>
/// <param name="Early">For early disease.</param>
/// <param name="Advanced">For advanced disease.</param>
/// <param name="Odds">Which of them a trial is likely to be of, where its stage is not given.</param>
internal sealed record EndpointPrior(StagePrior Early, StagePrior Advanced, StageOdds Odds)
{
    /// <summary>
    /// For a disease like neither. It is chosen and not learnt: the hazard is as likely to rise as to fall, by the most
    /// that either stage allows.
    /// </summary>
    public StagePrior Neither => Advanced with
    {
        Hazard = Advanced.Hazard with
        {
            Slope = 0,
            SlopeSd = Math.Max(Early.Hazard.SlopeSd, Advanced.Hazard.SlopeSd),
            Bend = 0,
            Trend = 0,
            TrendSd = Math.Max(Early.Hazard.TrendSd, Advanced.Hazard.TrendSd),
            TrendByRate = 0,
            TrendByLength = 0,
        },
    };
}

/// <summary>
/// The log odds of advanced disease: level + by rate × log event rate + by length × log length of the data.
/// </summary>
internal sealed record StageOdds(double Level, double ByRate, double ByLength)
{
    // These alone never make a stage less likely than this, so the shape of the hazard can still tell.
    private const double LeastProbability = 0.02;

    public double LogOdds(TrialScale scale) => Level + ByRate * scale.LogRate + ByLength * scale.LogLength;

    public double ProbabilityAdvanced(TrialScale scale) =>
        Math.Clamp(Special.Logistic(LogOdds(scale)), LeastProbability, 1 - LeastProbability);
}

/// <summary>All that the drift model has learnt from past trials.</summary>
/// <param name="Death">For overall survival.</param>
/// <param name="Progression">For progression, relapse, and the end of treatment.</param>
internal sealed partial record DriftConstants(EndpointPrior Death, EndpointPrior Progression);
