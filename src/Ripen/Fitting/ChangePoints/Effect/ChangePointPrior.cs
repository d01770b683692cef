using Ripen.Numerics.Formulas;

namespace Ripen.Fitting.ChangePoints;

/// <summary>The prior of a single change-point: Beta(2, 2) from 0 to the latest time, cut off below the earliest.</summary>
internal sealed record ChangePointPrior(double Earliest, double Latest)
{
    /// <summary>The log density inside the range, up to a constant.</summary>
    public double LogDensity(double change) => Math.Log(change * (Latest - change));

    /// <inheritdoc cref="LogDensity(double)"/>
    public Expr LogDensity(Expr change) => Expr.Log(change * (Latest - change));

    public double ProbabilityBetween(double from, double to) => (Uncut(to) - Uncut(from)) / (1 - Uncut(Earliest));

    private double Uncut(double time)
    {
        double share = Math.Clamp(time, Earliest, Latest) / Latest;
        return share * share * (3 - 2 * share);
    }
}
