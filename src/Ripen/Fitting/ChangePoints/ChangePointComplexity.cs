using Ripen.Curves;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// The effective number of parameters in the DIC of a model with change-points, whose mean parameters describe no typical curve. The trial's
/// is WAIC's, and a source of evidence is judged at the mean curves. Both agree with the usual count for a regular model.
/// </summary>
internal static class ChangePointComplexity
{
    /// <summary>The count for the trial and then for each source, given their mean deviances.</summary>
    public static double[] Of(Target target, Matrix draws, double[] meanDeviances, double waic)
    {
        Curve[] curves = target.Evidence.Count == 0 ? [] : Array.ConvertAll<Curve, Curve>(target.Composition.Curves(target.Point), curve => new MeanCurve(curve, draws));
        return [waic - meanDeviances[0], .. target.Evidence.Select((term, i) => Math.Max(0, meanDeviances[i + 1] + 2 * term.LogDensity(curves).Values![0]))];
    }

    // Averaging the log hazard and the cumulative hazard keeps any survival or hazard ratio on which all draws agree.
    private sealed class MeanCurve(Curve curve, Matrix draws) : Curve
    {
        public override IEnumerable<double> Breaks => curve.Breaks;

        public override Hazard At(double[] times)
        {
            Hazard hazard = curve.At(times);
            Evaluator evaluator = new Formula(hazard.Log, Expr.Min(hazard.Cumulative, Hazard.Ceiling)).NewEvaluator();
            double[] log = new double[times.Length], cumulative = new double[times.Length];
            for (int row = 0; row < draws.Rows; row++)
            {
                evaluator.Evaluate(draws.Row(row));
                Simd.AddScaled(log, 1.0 / draws.Rows, evaluator[0]);
                Simd.AddScaled(cumulative, 1.0 / draws.Rows, evaluator[1]);
            }
            return new(log, cumulative);
        }
    }
}
