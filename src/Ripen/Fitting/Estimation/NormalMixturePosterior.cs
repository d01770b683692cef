using Ripen.Numerics;

namespace Ripen.Fitting;

/// <summary>A weighted mixture of normal distributions. Its <see cref="Posterior.Mode"/> is its mean.</summary>
/// <param name="parts">The normal distributions, at all of whose points the curves are proper.</param>
/// <param name="weights">Their weights, which add up to 1.</param>
internal sealed class NormalMixturePosterior(NormalPosterior[] parts, double[] weights)
    : Posterior(MeanOf(parts, weights))
{
    public NormalPosterior[] Parts => parts;

    public double[] Weights => weights;

    public override int Dimension => parts[0].Dimension;

    /// <summary>Each part gets rows in proportion to its weight.</summary>
    public override Matrix Draw(int count, int replicate, RandomSource random)
    {
        var points = new Matrix(count, Dimension);
        double reach = random.Uniform();
        int filled = 0;
        for (int k = 0; k < parts.Length; k++)
        {
            reach += weights[k] * count;
            int end = k == parts.Length - 1 ? count : Math.Min((int)reach, count);
            Matrix z = BalancedNormals(end - filled, random);
            for (int i = 0; i < z.Rows; i++)
                parts[k].Place(z.Row(i), points.Row(filled + i), check: null);
            filled = end;
        }
        return points;
    }

    private static double[] MeanOf(NormalPosterior[] parts, double[] weights)
    {
        var mean = new double[parts[0].Dimension];
        for (int k = 0; k < parts.Length; k++)
            Simd.AddScaled(mean, weights[k], parts[k].Mode);
        return mean;
    }

    // Rows of (z − mean z)·√(n/(n − 1)). Each is still exactly standard normal, but they add up to zero, so whatever is
    // nearly linear in the point has nearly no error in its mean. A lattice does worse in so many dimensions.
    private Matrix BalancedNormals(int rows, RandomSource random)
    {
        var z = new Matrix(rows, Dimension);
        foreach (ref double value in z.Values.AsSpan())
            value = random.Normal();
        if (rows < 2)
            return z;

        double[] means = z.ColumnMeans();
        double stretch = Math.Sqrt(rows / (rows - 1.0));
        for (int i = 0; i < rows; i++)
        {
            Span<double> row = z.Row(i);
            for (int d = 0; d < row.Length; d++)
                row[d] = (row[d] - means[d]) * stretch;
        }
        return z;
    }
}
