using Ripen.Numerics.Formulas;

namespace Ripen.Curves.Families;

internal sealed class Weibull() : Family("weibull", new("shape", Link.Log), new("scale", Link.Log))
{
    public override string Definition => "S(t) = exp(−(t/scale)^shape)";

    public override Parameter Effect => HazardRatio;

    protected override int Location => 1;

    public override Hazard At(Expr time, Expr[] working) => StandardLaw.OfLogTime(time, working[1], -working[0], StandardLaw.ExtremeValue);

    public override double[] Start(double logRate) => [0, -logRate];

    public override Expr[] Shifted(Expr[] working, Expr effect) => base.Shifted(working, -effect * Expr.Exp(-working[0]));

    public override Expr[] Stretched(Expr[] working, double logFactor) => base.Shifted(working, logFactor);
}
