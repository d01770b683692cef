using Ripen.Numerics.Formulas;

namespace Ripen.Curves.Families;

internal sealed class LogNormal() : Family("lognormal", new("meanlog", Link.Identity), new("sdlog", Link.Log))
{
    public override string Definition => "S(t) = 1 − Φ((log t − meanlog)/sdlog)";

    protected override int Location => 0;

    public override Hazard At(Expr time, Expr[] working) => StandardLaw.OfLogTime(time, working[0], working[1], StandardLaw.Normal);

    public override double[] Start(double logRate) => [-logRate, 0.5];
}
