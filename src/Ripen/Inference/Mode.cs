using Ripen.Numerics;

namespace Ripen.Inference;

/// <summary>A peak of a density, with the covariance of the normal that approximates it there.</summary>
internal sealed record Mode(double[] Point, Matrix Covariance)
{
    /// <summary>
    /// Where a search ended. Without a proper maximum there, the sampler starts from a small scale and learns the rest.
    /// </summary>
    public static Mode At(Maximum found)
    {
        const double SmallVariance = 0.01;
        int size = found.Point.Length;
        Matrix covariance = found.Covariance ?? Matrix.Of(size, size, static (i, j) => i == j ? SmallVariance : 0);
        return new(found.Point, covariance);
    }

    /// <summary>
    /// The covariance's Cholesky factor; the identity if there is none, which only costs a sampler a longer warm-up.
    /// </summary>
    public Matrix Spread() => Covariance.Cholesky() ?? Matrix.Identity(Point.Length);
}
