namespace Ripen.Curves;

/// <summary>The transform of survival that a Royston-Parmar spline describes.</summary>
public enum SplineScale
{
    /// <summary>The log cumulative hazard; with no knots, the Weibull.</summary>
    Hazard,

    /// <summary>The log odds of death; with no knots, the log-logistic.</summary>
    Odds,

    /// <summary>The probit of death; with no knots, the log-normal.</summary>
    Normal,
}
