using Ripen.Numerics.Formulas;

namespace Ripen.Curves;

/// <summary>
/// The weighted average of several survival curves: of models, or of patients with different covariates.
/// </summary>
internal sealed class Mixture(IReadOnlyList<Curve> curves, IReadOnlyList<Expr> logWeights) : Curve
{
    public override IEnumerable<double> Breaks => curves.SelectMany(curve => curve.Breaks);

    // S = Σ wᵢ·Sᵢ and f = Σ wᵢ·Sᵢ·hᵢ, summed as logs; then h = f/S.
    public static Hazard Of(IReadOnlyList<Hazard> parts, IReadOnlyList<Expr> logWeights)
    {
        Expr logSurvival = logWeights[0] - parts[0].Cumulative;
        Expr logDensity = logSurvival + parts[0].Log;
        for (int i = 1; i < parts.Count; i++)
        {
            Expr logShare = logWeights[i] - parts[i].Cumulative;
            logSurvival = Expr.LogAddExp(logSurvival, logShare);
            logDensity = Expr.LogAddExp(Finite(logDensity), Finite(logShare + parts[i].Log));
        }
        return new(logDensity - logSurvival, Expr.Max(0, -logSurvival));
    }

    public override Hazard At(double[] times) => Of([.. curves.Select(curve => curve.At(times))], logWeights);

    private static Expr Finite(Expr log) => Expr.Max(log, -Hazard.Ceiling);
}
