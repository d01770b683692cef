using Ripen.Inference;
using Ripen.Numerics.Formulas;

namespace Ripen.Tests.Inference;

public class OptimiserTests
{
    private static readonly Expr[] X = Expr.Parameters(2);

    [Fact]
    public void Rosenbrock_valley_has_its_top_at_one_one_with_the_known_covariance()
    {
        Expr bend = X[1] - X[0] * X[0];
        Maximum found = Maximise(-(1 - X[0]) * (1 - X[0]) - 100 * bend * bend);
        Assert.Equal(1, found.Point[0], 1e-7);
        Assert.Equal(1, found.Point[1], 1e-7);
        Assert.Equal(0.5, found.Covariance![0, 0], 1e-3);
        Assert.Equal(2.005, found.Covariance[1, 1], 1e-2);
    }

    [Fact]
    public void Plateau_is_not_taken_for_a_maximum()
    {
        Maximum found = Maximise(-X[0] * X[0] - Expr.Exp(X[1]));
        Assert.Equal((SearchFailure.Flat, 1, null), (found.Failure, found.Loosest, found.Covariance));
    }

    [Fact]
    public void Endless_slope_is_reported() => Assert.Equal(SearchFailure.StillRising, Maximise(X[0] - X[1] * X[1]).Failure);

    private static Maximum Maximise(Expr density) => Optimiser.Maximise(new FormulaDensity(density, 2), [-1.2, 1], TestContext.Current.CancellationToken);
}
