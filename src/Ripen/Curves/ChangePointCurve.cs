using Ripen.Numerics.Formulas;

namespace Ripen.Curves;

/// <summary>The hazard m·a·t^(a − 1), by its log m and log a.</summary>
internal sealed record WeibullSegment(Expr LogScale, Expr LogShape)
{
    public Expr Shape { get; } = Expr.Exp(LogShape);

    public Expr LogHazard(Expr logTime) => LogScale + LogShape + (Shape - 1) * logTime;

    public Expr Cumulative(Expr logTime) => Expr.Exp(LogScale + Shape * logTime);
}

/// <summary>A hazard ratio that goes to 1 after a change-point τ, as 1 − (1 − its start)·exp(−ω(t − τ)).</summary>
internal sealed record Fading(Expr LogStart, Expr LogRate);

/// <summary>One Weibull hazard up to and including a change-point, and another after it. Both count time from randomisation.</summary>
internal sealed class ChangePointCurve(WeibullSegment before, WeibullSegment after, Expr change, Fading? fading = null) : Curve
{
    public override Hazard At(double[] times)
    {
        Expr logTime = Expr.Log(times), logChange = Expr.Log(change), since = (Expr)times - change, logRatio = Expr.Max(logTime - logChange, 0);
        Expr logLater = after.LogHazard(logTime), gained = after.Cumulative(logTime) * -Expr.ExpM1(-after.Shape * logRatio);
        if (fading is not null)
        {
            Expr rate = Expr.Exp(fading.LogRate), lost = -Expr.ExpM1(fading.LogStart);
            logLater += Expr.Log(1 - lost * Expr.Exp(-rate * since));
            gained -= lost * after.Cumulative(logChange) * FadingIntegral.Of(logRatio, after.Shape, rate * change);
        }
        return new(Expr.WherePositive(since, logLater, before.LogHazard(logTime)), before.Cumulative(Expr.Min(logTime, logChange)) + Expr.WherePositive(since, gained));
    }
}
