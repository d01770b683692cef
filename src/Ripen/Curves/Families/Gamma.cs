using Ripen.Numerics.Formulas;

namespace Ripen.Curves.Families;

internal sealed class Gamma() : Family("gamma", "Gamma", new("shape", Link.Log), new("rate", Link.Log))
{
    public override string Definition =>
        "S(t) = 1 − P(shape, rate·t), where P is the regularised incomplete gamma function";

    protected override int Location => 1;

    // The generalized gamma with mu = log(shape/rate) and sigma = Q = 1/√shape.
    public override Hazard At(Expr time, Expr[] working)
    {
        Expr logShape = working[0];
        Expr logRate = working[1];
        Expr logSigma = -0.5 * logShape;
        Expr q = Expr.Exp(logSigma);
        return StandardLaw.OfLogTime(time, logShape - logRate, logSigma, w => StandardLaw.LogGamma(w, q));
    }

    public override double[] Start(double logRate) => [0, logRate];

    // A time ratio divides the rate.
    public override Expr[] Shifted(Expr[] working, Expr effect) => base.Shifted(working, -effect);
}
