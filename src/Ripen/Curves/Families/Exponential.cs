using Ripen.Numerics.Formulas;

namespace Ripen.Curves.Families;

internal sealed class Exponential() : Family("exponential", "Exponential", new Parameter("rate", Link.Log))
{
    public override string Definition => "S(t) = exp(−rate·t)";

    public override Parameter Effect => HazardRatio;

    protected override int Location => 0;

    // h(t) = rate and H(t) = rate·t.
    public override Hazard At(Expr time, Expr[] working)
    {
        Expr logRate = working[0];
        return new(logRate.Spread(time.Length), Expr.Exp(logRate) * time);
    }

    public override double[] Start(double logRate) => [logRate];

    public override Expr[] Stretched(Expr[] working, double logFactor) => Shifted(working, -logFactor);
}
