using Ripen.Numerics.Formulas;

namespace Ripen.Curves;

/// <summary>
/// A curve's log hazard and cumulative hazard at some times. A formula pays only for the one that it uses.
/// </summary>
internal sealed record Hazard(Expr Log, Expr Cumulative)
{
    /// <summary>Stands in for an infinite cumulative hazard, so that differences stay defined.</summary>
    public const double Ceiling = 1e300;

    // A copy made with another hazard keeps this, but no longer matches it.
    private Hazard? original;
    private Expr? logDensity;

    /// <summary>
    /// Whether the density was given, and so needs no survival function, which is often the dear part.
    /// </summary>
    public bool KnowsDensity => original?.Log == Log && original.Cumulative == Cumulative;

    /// <summary>log f = log h − H.</summary>
    public Expr LogDensity => KnowsDensity ? logDensity! : Log - Cumulative;

    public Expr Survival => Expr.Exp(-Cumulative);

    /// <summary>The same hazard, with a direct formula for its log density.</summary>
    public Hazard WithDensity(Expr log) => new(Log, Cumulative) { original = this, logDensity = log };
}

/// <summary>A survival curve, as a formula of a model's parameters. Whatever wraps a curve is a curve.</summary>
internal abstract class Curve
{
    /// <summary>
    /// Times at which the hazard jumps or bends sharply, whatever the parameters; quadrature starts new panels there.
    /// </summary>
    public virtual IEnumerable<double> Breaks => [];

    /// <summary>The curve at times above zero, in any order.</summary>
    public abstract Hazard At(double[] times);

    /// <summary>The cumulative hazard at times that may include zero. It is always finite.</summary>
    public Expr CumulativeAt(double[] times)
    {
        double[] positive = [.. times];
        for (int i = 0; i < positive.Length; i++)
            positive[i] = times[i] > 0 ? times[i] : 1;
        Expr cumulative = Expr.Min(At(positive).Cumulative, Hazard.Ceiling);
        return times.AsSpan().SequenceEqual(positive) ? cumulative : Expr.WherePositive(times, cumulative);
    }
}
