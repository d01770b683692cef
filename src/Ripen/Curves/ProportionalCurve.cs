using Ripen.Numerics.Formulas;

namespace Ripen.Curves;

/// <summary>Another curve's hazard times a ratio: h(t) = ratio·h₀(t), and so S(t) = S₀(t)^ratio.</summary>
internal sealed class ProportionalCurve(Curve baseline, Expr ratio) : Curve
{
    public override IEnumerable<double> Breaks => baseline.Breaks;

    public override Hazard At(double[] times)
    {
        Hazard hazard = baseline.At(times);
        return new(hazard.Log + Expr.Log(ratio), hazard.Cumulative * ratio);
    }
}
