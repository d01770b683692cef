using Ripen.Numerics.Formulas;
using static Ripen.Curves.Families.GeneralizedGamma;

namespace Ripen.Curves.Families;

/// <summary>
/// Prentice's 1975 form: the generalized gamma as P falls to 0, and the log-logistic at Q = 0 and P = 1.
/// </summary>
internal sealed class GeneralizedF() : Family("genf", "Generalized F", Mu, Sigma, Q, new("P", Link.Log))
{
    // Below this log P the shapes lose their digits, and the curve is the generalized gamma's to one part in a million.
    private const double LeastLogP = -14;

    public override string Definition =>
        "S(t) = I(s2/(s2 + s1·exp(w)); s2, s1), where δ = √(Q² + 2P), s1 = 2/(δ(δ + Q)), s2 = 2/(δ(δ − Q)), "
        + "w = δ(log t − mu)/sigma and I is the regularised incomplete beta function";

    public override IEnumerable<Nesting> Nested =>
    [
        new(new GeneralizedGamma(), generalizedGamma => [.. generalizedGamma, -1]),
        new(new LogLogistic(), logLogistic => FromLogLogistic(logLogistic[0], logLogistic[1])),
        new(new GeneralizedGamma(), generalizedGamma => [.. generalizedGamma, LeastLogP]),
    ];

    protected override int Location => 0;

    public override Hazard At(Expr time, Expr[] working)
    {
        Expr mu = working[0];
        Expr logSigma = working[1];
        Expr q = working[2];
        Expr twiceP = 2 * Expr.Exp(Expr.Max(working[3], LeastLogP));
        Expr logDelta = 0.5 * Expr.Log(q * q + twiceP);
        Expr delta = Expr.Exp(logDelta);

        // (δ + Q)(δ − Q) = 2P gives the smaller factor without cancellation.
        Expr s1 = 2 / (delta * Expr.WherePositive(q, delta + q, twiceP / (delta - q)));
        Expr s2 = 2 / (delta * Expr.WherePositive(q, twiceP / (delta + q), delta - q));
        return StandardLaw.OfLogTime(time, mu, logSigma - logDelta, w =>
        {
            Expr logit = Expr.Log(s2 / s1) - w;
            return StandardLaw.FromDensity(Laws.LogBetaDensity(logit, s2, s1), Laws.LogBetaCdf(logit, s2, s1));
        });
    }

    public override double[] Start(double logRate) => FromLogLogistic(logShape: 0, logScale: -logRate);

    // mu = log scale, sigma = √2/shape, Q = 0 and P = 1.
    private static double[] FromLogLogistic(double logShape, double logScale) =>
        [logScale, Math.Log(2) / 2 - logShape, 0, 0];
}
