using Ripen.Numerics;

namespace Ripen.Inference;

/// <summary>A peak of a density, with the covariance of the normal that approximates it there.</summary>
internal sealed record Mode(double[] Point, Matrix Covariance)
{
    /// <summary>The covariance's Cholesky factor; the identity if there is none, which only costs a sampler a longer warm-up.</summary>
    public Matrix Spread() => Covariance.Cholesky() ?? Matrix.Identity(Point.Length);
}
