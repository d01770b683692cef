using Ripen.Numerics.Formulas;

namespace Ripen.Curves.Families;

internal sealed class Gompertz()
    : Family("gompertz", "Gompertz", new("shape", Link.Identity, UnidentifiedAboveSe: 10), new("rate", Link.Log))
{
    public override string Definition => "S(t) = exp(−rate·(exp(shape·t) − 1)/shape)";

    public override Parameter Effect => HazardRatio;

    protected override int Location => 1;

    // H(t) = rate·t·(eˣ − 1)/x with x = shape·t, so shape 0 (the exponential) needs no branch.
    public override Hazard At(Expr time, Expr[] working)
    {
        Expr shape = working[0];
        Expr logRate = working[1];
        Expr growth = shape * time;
        return new(logRate + growth, Expr.Exp(logRate) * time * Expr.ExpM1OverX(growth));
    }

    public override double[] Start(double logRate) => [0, logRate];

    public override Expr[] Stretched(Expr[] working, double logFactor)
    {
        Expr shape = working[0];
        Expr logRate = working[1];
        return [shape * Math.Exp(-logFactor), logRate - logFactor];
    }
}
