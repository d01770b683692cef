using Ripen.Numerics.Formulas;

namespace Ripen.Curves.Families;

internal sealed class LogLogistic()
    : Family("loglogistic", "Log-logistic", new("shape", Link.Log), new("scale", Link.Log))
{
    public override string Definition => "S(t) = 1/(1 + (t/scale)^shape)";

    protected override int Location => 1;

    // shape·(log T − log scale) has the logistic distribution.
    public override Hazard At(Expr time, Expr[] working)
    {
        Expr logShape = working[0];
        Expr logScale = working[1];
        return StandardLaw.OfLogTime(time, logScale, -logShape, StandardLaw.Logistic);
    }

    public override double[] Start(double logRate) => [0, -logRate];
}
