namespace Ripen.Fitting;

/// <summary>What a <see cref="Prediction"/> is of.</summary>
public enum Quantity
{
    /// <summary>The share alive at a time.</summary>
    Survival,

    /// <summary>The hazard at a time.</summary>
    Hazard,

    /// <summary>The hazard ratio against the control at a time.</summary>
    HazardRatio,

    /// <summary>Mean survival up to the horizon.</summary>
    Rmst,

    /// <summary>Mean survival with no horizon, which may be infinite.</summary>
    LifeExpectancy,

    /// <summary>Median survival, which is infinite where more than half live for ever.</summary>
    MedianSurvival,
}

/// <summary>One quantity for an arm, or its difference or ratio against the control.</summary>
public sealed class Prediction
{
    internal Prediction(string arm, string? versus, Quantity quantity, double? time, Estimate estimate)
    {
        Arm = arm;
        Versus = versus;
        Quantity = quantity;
        Time = time;
        Estimate = estimate;
    }

    /// <summary>The arm.</summary>
    public string Arm { get; }

    /// <summary>The control, for a difference or ratio; otherwise null.</summary>
    public string? Versus { get; }

    /// <summary>What is predicted.</summary>
    public Quantity Quantity { get; }

    /// <summary>The time, or the horizon of a restricted mean; null where there is none.</summary>
    public double? Time { get; }

    /// <summary>Its value and limits.</summary>
    public Estimate Estimate { get; }

    /// <summary>The share of draws in which it is infinite.</summary>
    public double InfiniteShare { get; internal init; }
}
