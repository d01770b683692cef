using Ripen.Numerics;

namespace Ripen.Fitting;

/// <summary>One part of a prior that is a mixture of normal distributions.</summary>
/// <param name="LogHeight">
/// The log of its weight times its density at its mean, up to a constant that all parts share.
/// </param>
/// <param name="Mean">Its mean.</param>
/// <param name="Precision">The inverse of its covariance.</param>
internal sealed record NormalPrior(double LogHeight, double[] Mean, Matrix Precision) : ICurvedTerm
{
    /// <summary>log height − (x − mean)′·precision·(x − mean)/2.</summary>
    public double At(ReadOnlySpan<double> point)
    {
        Span<double> gap = stackalloc double[Mean.Length];
        point.CopyTo(gap);
        Simd.AddScaled(gap, -1, Mean);

        // The precision is symmetric, so its lower triangle is enough.
        double halfSquare = 0;
        for (int i = 0; i < gap.Length; i++)
            halfSquare += gap[i] * (Simd.Dot(gap[..i], Precision.Row(i)) + Precision[i, i] * gap[i] / 2);
        return LogHeight - halfSquare;
    }

    public void AddDerivatives(ReadOnlySpan<double> point, Span<double> gradient, Matrix information)
    {
        for (int i = 0; i < Mean.Length; i++)
            Simd.AddScaled(gradient, Mean[i] - point[i], Precision.Row(i));
        Simd.AddScaled(information.Values, 1, Precision.Values);
    }
}
