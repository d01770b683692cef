using Ripen.Numerics.Formulas;

namespace Ripen.Curves.Families;

internal sealed class Gompertz() : Family("gompertz", new("shape", Link.Identity, Loose: 10), new("rate", Link.Log))
{
    public override string Definition => "S(t) = exp(−rate·(exp(shape·t) − 1)/shape)";

    public override Parameter Effect => HazardRatio;

    protected override int Location => 1;

    // H(t) = rate·t·(eˣ − 1)/x with x = shape·t, so shape 0 (the exponential) needs no branch.
    public override Hazard At(Expr time, Expr[] working)
    {
        Expr growth = working[0] * time;
        return new(working[1] + growth, Expr.Exp(working[1]) * time * Expr.ExpM1OverX(growth));
    }

    public override double[] Start(double logRate) => [0, logRate];

    public override Expr[] Stretched(Expr[] working, double logFactor) => [working[0] * Math.Exp(-logFactor), working[1] - logFactor];
}
