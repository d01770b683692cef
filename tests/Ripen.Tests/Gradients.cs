using Ripen.Inference;
using Ripen.Numerics.Formulas;

namespace Ripen.Tests;

internal static class Gradients
{
    /// <summary>Asserts that the exact gradient of a scalar formula agrees with central differences.</summary>
    public static void MatchDifferences(Func<Expr[], Expr> formula, double[] point, double tolerance = 1e-6)
    {
        var density = new FormulaDensity(formula(Expr.Parameters(point.Length)), point.Length);
        var gradient = new double[point.Length];
        Assert.True(double.IsFinite(density.Evaluate(point, gradient)));
        for (int i = 0; i < point.Length; i++)
        {
            double[] ahead = [.. point], behind = [.. point];
            ahead[i] += 1e-6;
            behind[i] -= 1e-6;
            double difference = (density.Evaluate(ahead, []) - density.Evaluate(behind, [])) / 2e-6;
            Assert.Equal(difference, gradient[i], tolerance * (1 + Math.Abs(difference)));
        }
    }
}
