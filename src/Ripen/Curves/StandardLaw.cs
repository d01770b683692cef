using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using static Ripen.Numerics.Formulas.Expr;

namespace Ripen.Curves;

/// <summary>
/// The hazards of standard laws on the whole line. Most families are one of these at a transform w of time.
/// </summary>
internal static class StandardLaw
{
    public static Hazard ExtremeValue(Expr w) => new(w, Exp(w));

    public static Hazard Logistic(Expr w)
    {
        Expr cumulative = LogAddExp(w, 0);
        return new(w - cumulative, cumulative);
    }

    public static Hazard Normal(Expr w) => FromDensity(-0.5 * w * w - Special.LogSqrt2Pi, LogNormalTail(w));

    public static Hazard LogGamma(Expr w, Expr q) =>
        FromDensity(Laws.LogGammaDensity(w, q), Laws.LogGammaTail(w, q));

    public static Hazard FromDensity(Expr logDensity, Expr logSurvival) =>
        new Hazard(logDensity - logSurvival, -logSurvival).WithDensity(logDensity);

    /// <summary>The curve of T, where (log T − location)/scale follows the law.</summary>
    public static Hazard OfLogTime(Expr time, Expr location, Expr logScale, Func<Expr, Hazard> law)
    {
        Expr logTime = Log(time);
        Hazard standard = law((logTime - location) * Exp(-logScale));
        return Transformed(standard, logSlope: -logScale - logTime);
    }

    /// <summary>A law's hazard in w as one in time: the hazard and the density are each multiplied by dw/dt.</summary>
    public static Hazard Transformed(Hazard standard, Expr logSlope)
    {
        var inTime = new Hazard(standard.Log + logSlope, standard.Cumulative);
        return standard.KnowsDensity ? inTime.WithDensity(standard.LogDensity + logSlope) : inTime;
    }
}
