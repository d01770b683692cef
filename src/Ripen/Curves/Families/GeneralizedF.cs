using Ripen.Numerics.Formulas;

namespace Ripen.Curves.Families;

/// <summary>Prentice's 1975 form: the generalized gamma as P falls to 0, and the log-logistic at Q = 0 and P = 1.</summary>
internal sealed class GeneralizedF() : Family("genf", new("mu", Link.Identity), new("sigma", Link.Log), new("Q", Link.Identity, Loose: 1.5), new("P", Link.Log))
{
    // Below this log P the shapes lose their digits, and the curve is the generalized gamma's to about one part in a million.
    private const double LeastLogP = -14;

    public override string Definition =>
        "S(t) = I(s2/(s2 + s1·exp(w)); s2, s1), where δ = √(Q² + 2P), s1 = 2/(δ(δ + Q)), s2 = 2/(δ(δ − Q)), w = δ(log t − mu)/sigma "
        + "and I is the regularised incomplete beta function";

    public override IEnumerable<Nesting> Nested =>
    [
        new(new GeneralizedGamma(), x => [.. x, -1]),
        new(new LogLogistic(), x => [x[1], Math.Log(2) / 2 - x[0], 0, 0]),
        new(new GeneralizedGamma(), x => [.. x, LeastLogP]),
    ];

    protected override int Location => 0;

    public override Hazard At(Expr time, Expr[] working)
    {
        Expr q = working[2], twiceP = 2 * Expr.Exp(Expr.Max(working[3], LeastLogP));
        Expr logDelta = 0.5 * Expr.Log(q * q + twiceP), delta = Expr.Exp(logDelta);
        // (δ + Q)(δ − Q) = 2P gives the smaller factor without cancellation.
        Expr first = 2 / (delta * Expr.WherePositive(q, delta + q, twiceP / (delta - q)));
        Expr second = 2 / (delta * Expr.WherePositive(q, twiceP / (delta + q), delta - q));
        return StandardLaw.OfLogTime(time, working[0], working[1] - logDelta, w =>
        {
            Expr logit = Expr.Log(second / first) - w;
            return StandardLaw.FromDensity(Laws.LogBetaDensity(logit, second, first), Laws.LogBetaCdf(logit, second, first));
        });
    }

    public override double[] Start(double logRate) => [-logRate, Math.Log(2) / 2, 0, 0];
}
