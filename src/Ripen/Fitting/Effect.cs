namespace Ripen.Fitting;

/// <summary>How a model lets the arms differ.</summary>
public enum Effect
{
    /// <summary>Each arm is fitted on its own.</summary>
    Separate,

    /// <summary>
    /// The arms share every parameter but one treatment term: a hazard, time or odds ratio, as suits the family.
    /// </summary>
    Constant,

    /// <summary>
    /// For splines: the arms' curves meet at the lower boundary knot, and all other coefficients are by arm.
    /// </summary>
    Varying,

    /// <summary>
    /// One hazard ratio up to an unknown change-point, and another after it. This and the effects below are for the
    /// Weibull and the exponential; <see cref="Model.Changes"/> gives them more change-points, each with a new ratio.
    /// </summary>
    Step,

    /// <summary>No effect up to an unknown change-point, and a hazard ratio after it.</summary>
    Delay,

    /// <summary>A hazard ratio up to an unknown change-point, and no effect after it.</summary>
    Loss,

    /// <summary>
    /// A hazard ratio up to an unknown change-point, which then goes to 1 at an unknown exponential rate.
    /// </summary>
    Converging,

    /// <summary>
    /// The control follows one curve throughout. A treated arm has its own up to an unknown change-point, and the
    /// control's hazard after it. In a piecewise model, each arm has its own changes and all share the last hazard.
    /// </summary>
    Rejoin,

    /// <summary>
    /// A hazard ratio up to an unknown change-point, after which each arm has its own rate and shape.
    /// </summary>
    Diverging,

    /// <summary>A hazard ratio between two unknown change-points, and no effect before or after.</summary>
    Temporary,
}
