using Ripen.Numerics.Formulas;

namespace Ripen.Curves.Families;

internal sealed class Exponential() : Family("exponential", new Parameter("rate", Link.Log))
{
    public override string Definition => "S(t) = exp(−rate·t)";

    public override Parameter Effect => HazardRatio;

    protected override int Location => 0;

    public override Hazard At(Expr time, Expr[] working) => new(working[0].Spread(time.Length), Expr.Exp(working[0]) * time);

    public override double[] Start(double logRate) => [logRate];

    public override Expr[] Stretched(Expr[] working, double logFactor) => [working[0] - logFactor];
}
