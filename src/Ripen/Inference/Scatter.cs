using Ripen.Numerics;

namespace Ripen.Inference;

/// <summary>
/// Learns a sampler's scale from a window of warm-up draws and their gradients. The geometric mean of the draws'
/// covariance and the inverse of the gradients' is exact for a normal density from any few draws, and minimises the
/// Fisher divergence from a standard normal otherwise.
/// </summary>
internal sealed class Scatter(Matrix spread, int chains, int window)
{
    // The start of a window is still finding its step.
    private readonly int skipped = window / 5;
    private readonly Matrix positions = new(chains * (window - window / 5), spread.Rows);
    private readonly Matrix gradients = new(chains * (window - window / 5), spread.Rows);

    /// <summary>Keeps a position, and the gradient with respect to the whitened position.</summary>
    public void Record(int chain, int draw, ReadOnlySpan<double> position, ReadOnlySpan<double> gradient)
    {
        if (draw < skipped)
            return;
        int row = chain * (window - skipped) + draw - skipped;
        position.CopyTo(positions.Row(row));
        spread.SolveLower(positions.Row(row));
        gradient.CopyTo(gradients.Row(row));
    }

    /// <summary>
    /// The new Cholesky factor, and the greatest factor by which the variance in any direction rose or fell.
    /// </summary>
    public (Matrix Spread, double Change) Rescaled()
    {
        // With the gradients' covariance R·R' and the draws' C, the mean is R⁻ᵀ(R'CR)^½R⁻¹.
        int size = spread.Rows;
        if (Steadied(gradients).Cholesky() is not { } root)
            return (spread, 1);
        Matrix whitened = root.Transposed().Times(Steadied(positions)).Times(root);
        (double[] values, Matrix vectors) = whitened.Eigen();
        Matrix half = Matrix.Of(size, size, (row, column) => Math.Pow(values[row], 0.25) * vectors[row, column]);
        for (int row = 0; row < size; row++)
            root.SolveLowerTransposed(half.Row(row));
        Matrix mean = half.Transposed().Times(half);
        if (mean.Cholesky() is not { } factor)
            return (spread, 1);
        double[] changes = mean.Eigen().Values;
        return (spread.Times(factor), Math.Max(changes[0], 1 / changes[^1]));
    }

    // A little of the identity keeps the present scale in directions about which the window says nothing.
    private static Matrix Steadied(Matrix sample)
    {
        Matrix covariance = sample.Covariance();
        for (int i = 0; i < covariance.Rows; i++)
            covariance[i, i] += 1.0 / sample.Rows;
        return covariance;
    }
}
