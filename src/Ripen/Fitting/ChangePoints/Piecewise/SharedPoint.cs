using Ripen.Inference;

namespace Ripen.Fitting.ChangePoints;

/// <summary>The point of all the arms that evidence ties together, which their chains update in turn.</summary>
/// <param name="rest">The part of the log density that the exact posterior does not know.</param>
internal sealed class SharedPoint(ILogDensity rest)
{
    public double[] Values { get; } = new double[rest.Dimension];

    /// <summary>The rest of the log density at the chains' present state.</summary>
    public double LogRest { get; set; } = double.NegativeInfinity;

    public double Evaluate() => rest.Evaluate(Values, []);
}
