namespace Ripen.Fitting.ChangePoints;

/// <summary>What a change-point does to the control's hazard.</summary>
public enum Baseline
{
    /// <summary>Its rate and shape change there too.</summary>
    Changes,

    /// <summary>It follows one curve throughout, so that only the treatment effect changes.</summary>
    Constant,

    /// <summary>Its rate changes there, and its shape does not.</summary>
    Rate,
}
