using Ripen.Numerics.Formulas;

namespace Ripen.Curves;

/// <summary>
/// A hazard that is constant between changes. A change belongs to the segment that it ends, and a segment may be empty.
/// </summary>
/// <param name="logHazards">One for each segment.</param>
/// <param name="changes">One fewer, in order.</param>
internal sealed class PiecewiseCurve(Expr[] logHazards, Expr[] changes) : Curve
{
    // H(t) = Σ λⱼ·[min(t, τⱼ) − min(t, τⱼ₋₁)], with τ₀ = 0 and no end to the last segment.
    public override Hazard At(double[] times)
    {
        Expr time = times;
        Expr log = logHazards[0];
        Expr cumulative = 0;
        Expr start = 0;
        for (int j = 0; j < changes.Length; j++)
        {
            Expr end = Expr.Min(time, changes[j]);
            cumulative += Expr.Exp(logHazards[j]) * (end - start);
            log += Expr.WherePositive(time - changes[j], logHazards[j + 1] - logHazards[j]);
            start = end;
        }
        return new(log.Spread(times.Length), cumulative + Expr.Exp(logHazards[^1]) * (time - start));
    }
}
