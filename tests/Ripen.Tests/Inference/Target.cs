using Ripen.Inference;
using Ripen.Numerics;

namespace Ripen.Tests.Inference;

/// <summary>A log density given by a function that always writes its gradient.</summary>
internal sealed class Target(int dimension, Target.Function function) : ILogDensity
{
    private readonly double[] unwanted = new double[dimension];

    public delegate double Function(ReadOnlySpan<double> x, Span<double> gradient);

    public int Dimension => dimension;

    /// <summary>A centred normal, without its constant.</summary>
    public static Target Normal(Matrix covariance)
    {
        Matrix precision = covariance.Inverse()!;
        return new(covariance.Rows, (x, gradient) =>
        {
            precision.Times(x, gradient);
            foreach (ref double slope in gradient)
                slope = -slope;
            return 0.5 * Simd.Dot(x, gradient);
        });
    }

    /// <summary>The log of a Gamma(shape, 1) variable, without its constant Γ(shape).</summary>
    public static Target LogGamma(double shape) => new(1, (x, gradient) =>
    {
        gradient[0] = shape - Math.Exp(x[0]);
        return shape * x[0] - Math.Exp(x[0]);
    });

    public static Mode At(double variance, params double[] point) => new(point, Matrix.Of(point.Length, point.Length, (row, column) => row == column ? variance : 0));

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient) => function(point, gradient.IsEmpty ? unwanted : gradient);

    public ILogDensity Copy() => new Target(dimension, function);
}
