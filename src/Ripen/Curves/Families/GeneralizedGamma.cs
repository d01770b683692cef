using Ripen.Numerics.Formulas;

namespace Ripen.Curves.Families;

internal sealed class GeneralizedGamma() : Family("gengamma", new("mu", Link.Identity), new("sigma", Link.Log), new("Q", Link.Identity, Loose: 1.5))
{
    public override string Definition =>
        "S(t) = 1 − P(1/Q², exp(Q·w)/Q²) for Q > 0 and P(1/Q², exp(Q·w)/Q²) for Q < 0, where w = (log t − mu)/sigma and P is the regularised incomplete gamma function";

    public override IEnumerable<Nesting> Nested =>
    [
        new(new LogNormal(), x => [x[0], x[1], 0]),
        new(new Weibull(), x => [x[1], -x[0], 1], x => -Math.Exp(-x[0])),
        new(new Gamma(), x => [x[0] - x[1], -x[0] / 2, Math.Exp(-x[0] / 2)]),
    ];

    protected override int Location => 0;

    public override Hazard At(Expr time, Expr[] working) => StandardLaw.OfLogTime(time, working[0], working[1], w => StandardLaw.LogGamma(w, working[2]));

    public override double[] Start(double logRate) => [-logRate, 0, 1];
}
