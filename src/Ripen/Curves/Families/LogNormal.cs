using Ripen.Numerics.Formulas;

namespace Ripen.Curves.Families;

internal sealed class LogNormal()
    : Family("lognormal", "Log-normal", new("meanlog", Link.Identity), new("sdlog", Link.Log))
{
    public override string Definition => "S(t) = 1 − Φ((log t − meanlog)/sdlog)";

    protected override int Location => 0;

    public override Hazard At(Expr time, Expr[] working)
    {
        Expr meanLog = working[0];
        Expr logSdLog = working[1];
        return StandardLaw.OfLogTime(time, meanLog, logSdLog, StandardLaw.Normal);
    }

    public override double[] Start(double logRate) => [-logRate, 0.5];
}
