using Ripen.Numerics.Formulas;

namespace Ripen.Curves;

/// <summary>The weighted average of several survival curves: of models, or of patients with different covariates.</summary>
internal sealed class Mixture(IReadOnlyList<Curve> curves, IReadOnlyList<Expr> logWeights) : Curve
{
    public override IEnumerable<double> Breaks => curves.SelectMany(curve => curve.Breaks);

    public static Hazard Of(IReadOnlyList<Hazard> parts, IReadOnlyList<Expr> logWeights)
    {
        Expr logSurvival = logWeights[0] - parts[0].Cumulative, logDensity = logSurvival + parts[0].Log;
        for (int i = 1; i < parts.Count; i++)
        {
            Expr logShare = logWeights[i] - parts[i].Cumulative;
            logSurvival = Expr.LogAddExp(logSurvival, logShare);
            logDensity = Expr.LogAddExp(Expr.Max(logDensity, -Hazard.Ceiling), Expr.Max(logShare + parts[i].Log, -Hazard.Ceiling));
        }
        return new(logDensity - logSurvival, Expr.Max(0, -logSurvival));
    }

    public override Hazard At(double[] times) => Of([.. curves.Select(curve => curve.At(times))], logWeights);
}
