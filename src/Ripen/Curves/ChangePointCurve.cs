using Ripen.Numerics.Formulas;

namespace Ripen.Curves;

/// <summary>The hazard m·a·t^(a − 1), by its log m and log a.</summary>
internal sealed record WeibullSegment(Expr LogScale, Expr LogShape)
{
    public Expr Shape { get; } = Expr.Exp(LogShape);

    /// <summary>log(m·t^a).</summary>
    public Expr LogPower(Expr logTime) => LogScale + Shape * logTime;
}

/// <summary>A hazard ratio that goes to 1 after a change-point τ, as 1 − (1 − its start)·exp(−ω(t − τ)).</summary>
internal sealed record Fading(Expr LogStart, Expr LogRate);

/// <summary>One Weibull hazard up to and including a change-point, and another after it. Both count time from randomisation.</summary>
internal sealed class ChangePointCurve(WeibullSegment before, WeibullSegment after, Expr change, Fading? fading = null) : Curve
{
    public override Hazard At(double[] times)
    {
        // Each time takes its own segment's power before the one exponential; the later ones then swap the second segment's start for the first's.
        Expr logTime = Expr.Log(times), logChange = Expr.Log(change), since = (Expr)times - change;
        Expr logPower = before.LogPower(logTime) + Expr.WherePositive(since, after.LogScale - before.LogScale + (after.Shape - before.Shape) * logTime);
        Expr log = logPower - logTime + before.LogShape, logStep = after.LogShape - before.LogShape;
        Expr laterAtChange = Expr.Exp(after.LogPower(logChange)), offset = Expr.Exp(before.LogPower(logChange)) - laterAtChange;
        if (fading is not null)
        {
            Expr rate = Expr.Exp(fading.LogRate), lost = -Expr.ExpM1(fading.LogStart);
            logStep += Expr.Log(1 - lost * Expr.Exp(-rate * since));
            offset -= lost * laterAtChange * FadingIntegral.Of(Expr.Max(logTime - logChange, 0), after.Shape, rate * change);
        }
        return new(log + Expr.WherePositive(since, logStep), Expr.Exp(logPower) + Expr.WherePositive(since, offset));
    }
}
