using Ripen.Numerics.Formulas;

namespace Ripen.Curves.Families;

internal sealed class Gamma() : Family("gamma", new("shape", Link.Log), new("rate", Link.Log))
{
    public override string Definition => "S(t) = 1 − P(shape, rate·t), where P is the regularised incomplete gamma function";

    protected override int Location => 1;

    // The generalized gamma with mu = log(shape/rate) and sigma = Q = 1/√shape.
    public override Hazard At(Expr time, Expr[] working)
    {
        Expr logSigma = -0.5 * working[0];
        return StandardLaw.OfLogTime(time, working[0] - working[1], logSigma, w => StandardLaw.LogGamma(w, Expr.Exp(logSigma)));
    }

    public override double[] Start(double logRate) => [0, logRate];

    public override Expr[] Shifted(Expr[] working, Expr effect) => base.Shifted(working, -effect);
}
