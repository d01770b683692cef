using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>
/// Changes to the prior of the drift model, in clinical terms. Whatever is left out stays as it was learnt from past
/// trials, for the trial's stage of disease and kind of endpoint.
/// </summary>
public sealed record DriftPrior
{
    /// <summary>
    /// The 95% limits of the hazard at twice the length of the data, as a multiple of the hazard at their end.
    /// </summary>
    public (double Lower, double Upper)? Trend { get; init; }

    /// <summary>
    /// A number r above 1: before the trial, the hazard ratio between two arms at any one time was 95% sure to lie
    /// between 1/r and r.
    /// </summary>
    public double? HazardRatio { get; init; }

    /// <summary>
    /// The share of the log hazard ratio that is expected to remain each time that follow-up doubles, from 0 to 1.
    /// </summary>
    public double? Persistence { get; init; }

    /// <summary>
    /// The patients' age in years at time 0, which sets the mortality of old age when there is no life table. By
    /// default it is the trial's mean age, or 60.
    /// </summary>
    public double? Age { get; init; }

    /// <summary>
    /// What the trial's main times measure, where that is not overall survival. Its other endpoints speak for
    /// themselves.
    /// </summary>
    public Endpoint Endpoint { get; init; }

    /// <summary>What was learnt; cross-validation puts its own here.</summary>
    internal DriftConstants Constants { get; init; } = DriftConstants.Learnt;

    /// <summary>A factor on the standard deviation of the log hazard ratio, for checking how much it matters.</summary>
    internal double Widening { get; init; } = 1;

    internal DriftPrior Checked()
    {
        const double Furthest = 100;
        if (Trend is { } trend)
        {
            Require.Between(trend.Lower, 1 / Furthest, Furthest, "The lower limit of the trend");
            Require.Between(trend.Upper, 1 / Furthest, Furthest, "The upper limit of the trend");
            if (!(trend.Upper > trend.Lower))
                throw new InputException("The trend's upper limit must be above its lower one, as in 0.5 to 1.2.");
        }
        Require.Between(HazardRatio ?? 2, 1.01, Furthest, "The limit of the hazard ratio");
        Require.Between(Persistence ?? 1, 0, 1, "The persistence of the effect");
        Require.Between(Age ?? 0, 0, 110, "The age");
        return this;
    }
}
