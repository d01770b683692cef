using Ripen.Numerics.Formulas;

namespace Ripen.Curves;

/// <summary>The hazard m·a·t^(a − 1), by the logs of its rate m and its shape a.</summary>
internal sealed record WeibullSegment(Expr LogRate, Expr LogShape)
{
    public Expr Shape { get; } = Expr.Exp(LogShape);

    /// <summary>log(m·t^a).</summary>
    public Expr LogPower(Expr logTime) => LogRate + Shape * logTime;
}

/// <summary>A hazard ratio that goes to 1 after a change-point τ, as 1 − (1 − its start)·exp(−ω(t − τ)).</summary>
internal sealed record Fading(Expr LogStart, Expr LogOmega);

/// <summary>
/// A Weibull hazard between each two change-points, with time counted from randomisation in all of them.
/// A change-point belongs to the segment that it ends.
/// </summary>
/// <param name="segments">The hazards, in order.</param>
/// <param name="changes">One fewer, in order.</param>
/// <param name="fading">A hazard ratio that multiplies the last segment's hazard, if any.</param>
internal sealed class ChangePointCurve(WeibullSegment[] segments, Expr[] changes, Fading? fading = null) : Curve
{
    // Cooney 2024, equation 5.1. With Pⱼ(t) = mⱼ·t^aⱼ, a time t in segment j has
    //   h(t) = aⱼ·Pⱼ(t)/t  and  H(t) = Pⱼ(t) + Σ over earlier changes [Pᵢ(τᵢ) − Pᵢ₊₁(τᵢ)].
    // Each time picks its own segment's logs first, so that it needs only one exponential.
    public override Hazard At(double[] times)
    {
        Expr logTime = Expr.Log(times);
        Expr logPower = segments[0].LogPower(logTime);
        Expr logFactor = segments[0].LogShape;
        Expr offset = 0;
        for (int j = 0; j < changes.Length; j++)
        {
            WeibullSegment before = segments[j];
            WeibullSegment after = segments[j + 1];
            Expr logTau = Expr.Log(changes[j]);
            Expr since = (Expr)times - changes[j];
            Expr afterAtTau = Expr.Exp(after.LogPower(logTau));
            Expr powerStep = after.LogRate - before.LogRate + (after.Shape - before.Shape) * logTime;
            Expr factorStep = after.LogShape - before.LogShape;
            Expr offsetStep = Expr.Exp(before.LogPower(logTau)) - afterAtTau;
            if (fading is not null && j == changes.Length - 1)
            {
                // Equation 5.2: the hazard is multiplied by 1 − benefit·exp(−ω·(t − τ)).
                Expr omega = Expr.Exp(fading.LogOmega);
                Expr benefit = -Expr.ExpM1(fading.LogStart);
                Expr faded = FadingIntegral.Of(Expr.Max(logTime - logTau, 0), after.Shape, omega * changes[j]);
                factorStep += Expr.Log(1 - benefit * Expr.Exp(-omega * since));
                offsetStep -= benefit * afterAtTau * faded;
            }
            logPower += Expr.WherePositive(since, powerStep);
            logFactor += Expr.WherePositive(since, factorStep);
            offset += Expr.WherePositive(since, offsetStep);
        }
        return new(logPower - logTime + logFactor, Expr.Exp(logPower) + offset);
    }
}
