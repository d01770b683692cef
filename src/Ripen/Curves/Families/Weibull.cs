using Ripen.Numerics.Formulas;

namespace Ripen.Curves.Families;

internal sealed class Weibull() : Family("weibull", "Weibull", new("shape", Link.Log), new("scale", Link.Log))
{
    public override string Definition => "S(t) = exp(−(t/scale)^shape)";

    public override Parameter Effect => HazardRatio;

    protected override int Location => 1;

    // shape·(log T − log scale) has the extreme value distribution.
    public override Hazard At(Expr time, Expr[] working)
    {
        Expr logShape = working[0];
        Expr logScale = working[1];
        return StandardLaw.OfLogTime(time, logScale, -logShape, StandardLaw.ExtremeValue);
    }

    public override double[] Start(double logRate) => [0, -logRate];

    // A hazard ratio r multiplies the scale by r^(−1/shape).
    public override Expr[] Shifted(Expr[] working, Expr effect)
    {
        Expr logShape = working[0];
        return base.Shifted(working, -effect * Expr.Exp(-logShape));
    }

    public override Expr[] Stretched(Expr[] working, double logFactor) => base.Shifted(working, logFactor);
}
