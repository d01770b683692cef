namespace Ripen.Fitting;

/// <summary>How a model lets the arms differ.</summary>
public enum Effect
{
    /// <summary>Each arm is fitted on its own.</summary>
    Separate,

    /// <summary>The arms share every parameter but one treatment term: a hazard, time or odds ratio, as suits the family.</summary>
    Constant,

    /// <summary>For splines: the arms' curves meet at the lower boundary knot, and all other coefficients are by arm.</summary>
    Varying,
}
