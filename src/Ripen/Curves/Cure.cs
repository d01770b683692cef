namespace Ripen.Curves;

/// <summary>How a cured fraction c joins a family's survival function S₀.</summary>
public enum Cure
{
    /// <summary>Nobody is cured.</summary>
    None,

    /// <summary>S = c + (1 − c)·S₀.</summary>
    Mixture,

    /// <summary>S = c^(1 − S₀).</summary>
    NonMixture,
}
