using Ripen.Inference;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting;

/// <summary>
/// The covariance of a maximum of weighted patients' likelihood, which their information alone would misstate.
/// </summary>
internal static class RobustCovariance
{
    // For central differences in standardised coordinates, where it leaves an error of about 1e-9.
    private const double Step = 1e-5;

    /// <summary>The sandwich where the trial is weighted, and otherwise the covariance as it was given.</summary>
    /// <param name="target">The fit's log density.</param>
    /// <param name="point">Its maximum.</param>
    /// <param name="covariance">The inverse of the whole density's information there.</param>
    public static Matrix Of(LogPosterior target, double[] point, Matrix covariance)
    {
        if (!target.Context.Trial.IsWeighted)
            return covariance;

        // Binder 1983: V = A⁻¹·B·A⁻¹, where A is the information and B = Σ wᵢ²·sᵢ·sᵢ′ over the patients' scores sᵢ.
        // Evidence and priors are not a weighted sample, so what they add to A they add to B as well.
        Matrix variability = ScoreVariance(target, point);
        if (target.Evidence.Count > 0 || target.Model.Priors.Count > 0)
        {
            Expr outside = target.UserPrior + Linear.Total(target.EvidenceTerms);
            Simd.AddScaled(variability.Values, 1, Information(outside, point).Values);
        }
        return covariance.Times(variability).Times(covariance);
    }

    private static Matrix ScoreVariance(LogPosterior target, double[] point)
    {
        double[] squaredWeights = [.. target.Patients.SquaredWeights.SelectMany(squares => squares)];
        Evaluator patients = new Formula([.. target.Patients.Terms]).NewEvaluator();
        Matrix scores = Slopes(point, squaredWeights.Length, (at, logLikelihoods) =>
        {
            patients.Evaluate(at);
            patients.CopyTo(logLikelihoods);
        });
        Matrix weighted = Matrix.Of(scores.Rows, scores.Columns, (j, i) => squaredWeights[i] * scores[j, i]);
        return Matrix.Of(point.Length, point.Length, (j, k) => Simd.Dot(weighted.Row(j), scores.Row(k)));
    }

    private static Matrix Information(Expr logDensity, double[] point)
    {
        var density = new FormulaDensity(logDensity, point.Length);
        Matrix hessian = Slopes(point, point.Length, (at, gradient) => density.Evaluate(at, gradient));
        return Matrix.Of(point.Length, point.Length, (j, k) => -(hessian[j, k] + hessian[k, j]) / 2);
    }

    /// <summary>The derivatives of a function's values, a row for each coordinate.</summary>
    private static Matrix Slopes(double[] point, int count, Action<double[], double[]> evaluate)
    {
        var slopes = new Matrix(point.Length, count);
        var above = new double[count];
        var below = new double[count];
        for (int j = 0; j < point.Length; j++)
        {
            double[] moved = [.. point];
            moved[j] = point[j] + Step;
            evaluate(moved, above);
            moved[j] = point[j] - Step;
            evaluate(moved, below);
            for (int i = 0; i < count; i++)
                slopes[j, i] = (above[i] - below[i]) / (2 * Step);
        }
        return slopes;
    }
}
