namespace Ripen.Value;

/// <summary>
/// A value of information found by regression, at one threshold, with the means to judge that regression.
/// </summary>
public sealed class RegressionValue : InformationValue
{
    internal RegressionValue(double value, double standardError) : base(value, standardError) { }

    /// <summary>The willingness to pay; NaN where there is net benefit alone.</summary>
    public double Wtp { get; internal init; }

    /// <summary>"spline", "tensor spline", "selected splines", or "mean" where no input varies.</summary>
    public string Method { get; internal init; } = "";

    /// <summary>The most effective degrees of freedom that the regression of any increment took.</summary>
    public double DegreesOfFreedom { get; internal init; }

    /// <summary>The share of the variance of incremental net benefit that is explained.</summary>
    public double Explained { get; internal init; }

    /// <summary>The standard deviation of the residuals of incremental net benefit.</summary>
    public double ResidualSd { get; internal init; }

    /// <summary>
    /// The gain that the draws really show from acting on the fitted values, minus the gain that the fit claims. It is
    /// near zero when the fit is right where the decision changes.
    /// </summary>
    public double Misfit { get; internal init; }

    /// <summary>
    /// About the value that so flexible a fit would find in pure noise. An estimate near it may be no more than that.
    /// </summary>
    public double Chance { get; internal init; }
}
