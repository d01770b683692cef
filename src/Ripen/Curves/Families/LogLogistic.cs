using Ripen.Numerics.Formulas;

namespace Ripen.Curves.Families;

internal sealed class LogLogistic() : Family("loglogistic", new("shape", Link.Log), new("scale", Link.Log))
{
    public override string Definition => "S(t) = 1/(1 + (t/scale)^shape)";

    protected override int Location => 1;

    public override Hazard At(Expr time, Expr[] working) => StandardLaw.OfLogTime(time, working[1], -working[0], StandardLaw.Logistic);

    public override double[] Start(double logRate) => [0, -logRate];
}
