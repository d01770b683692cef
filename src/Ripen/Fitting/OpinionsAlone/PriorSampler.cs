using Ripen.Numerics;

namespace Ripen.Fitting;

/// <summary>
/// Writes one independent draw of a structure's point from its default prior. Any thread may call it.
/// </summary>
internal delegate void PriorSampler(Span<double> point, RandomSource random);

/// <summary>Samplers of the priors that structures have.</summary>
internal static class PriorSamplers
{
    /// <summary>Every coordinate is normal, with mean 0 and this sd.</summary>
    public static PriorSampler Normal(double sd) => (point, random) =>
    {
        for (int i = 0; i < point.Length; i++)
            point[i] = sd * random.Normal();
    };

    /// <summary>A mixture of multivariate normals.</summary>
    public static PriorSampler Mixture(IReadOnlyList<NormalPrior> parts)
    {
        // A part's weight is its height × the root of its covariance's determinant.
        Matrix[] spreads = [.. parts.Select(part => part.Precision.Inverse()!.Cholesky()!)];
        double[] weights = [.. parts.Select((part, i) => part.LogHeight + spreads[i].LogDiagonal())];
        Special.Normalise(weights);
        PriorSampler standard = Normal(1);
        return (point, random) =>
        {
            int part = random.Choose(weights);
            Span<double> z = stackalloc double[point.Length];
            standard(z, random);
            spreads[part].Times(z, point);
            Simd.AddScaled(point, 1, parts[part].Mean);
        };
    }
}
