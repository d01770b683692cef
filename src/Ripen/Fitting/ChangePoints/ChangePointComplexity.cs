using Ripen.Curves;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// The effective number of parameters in the DIC of a model with change-points, whose mean parameters describe no
/// typical curve. The trial's is WAIC's, and a source of evidence is judged at the mean curves. Both agree with the
/// usual count for a regular model.
/// </summary>
internal static class ChangePointComplexity
{
    /// <summary>The count for the trial and then for each source, given their mean deviances.</summary>
    public static double[] Of(LogPosterior target, Matrix draws, double[] meanDeviances, double waic)
    {
        Curve[] meanCurves = Array.ConvertAll<Curve, Curve>(target.Curves, curve => new MeanCurve(curve, draws));
        var counts = new double[1 + target.Evidence.Count];
        counts[0] = waic - meanDeviances[0];
        for (int source = 1; source < counts.Length; source++)
        {
            // pD = the mean deviance − the deviance at the mean (Spiegelhalter and others 2002).
            double devianceAtMean = -2 * target.Evidence[source - 1].LogDensity(meanCurves).Values![0];
            counts[source] = Math.Max(0, meanDeviances[source] - devianceAtMean);
        }
        return counts;
    }

    // Averaging the log hazard and the cumulative hazard keeps any survival or hazard ratio on which all draws agree.
    private sealed class MeanCurve(Curve curve, Matrix draws) : Curve
    {
        public override IEnumerable<double> Breaks => curve.Breaks;

        public override Hazard At(double[] times)
        {
            Hazard hazard = curve.At(times);
            Evaluator evaluator = new Formula(hazard.Log, Expr.Min(hazard.Cumulative, Hazard.Ceiling)).NewEvaluator();
            var log = new double[times.Length];
            var cumulative = new double[times.Length];
            for (int draw = 0; draw < draws.Rows; draw++)
            {
                evaluator.Evaluate(draws.Row(draw));
                Simd.AddScaled(log, 1.0 / draws.Rows, evaluator[0]);
                Simd.AddScaled(cumulative, 1.0 / draws.Rows, evaluator[1]);
            }
            return new(log, cumulative);
        }
    }
}
