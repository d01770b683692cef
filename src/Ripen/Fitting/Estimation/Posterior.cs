using Ripen.Inference;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Fitting;

/// <summary>What a fit knows of its point, as something to draw from.</summary>
/// <param name="mode">The maximum, where there is a regular one.</param>
internal abstract class Posterior(double[]? mode)
{
    public double[]? Mode { get; } = mode;

    public abstract int Dimension { get; }

    /// <summary>Draws for one replicate, a row each, in no useful order.</summary>
    public abstract Matrix Draw(int count, int replicate, RandomSource random);

    /// <summary>Draws for all replicates, one after another.</summary>
    public Matrix Draw(int count, RandomSource random)
    {
        var points = new Matrix(count, Dimension);
        for (int r = 0; r < Replicates.Count; r++)
        {
            int start = Replicates.Start(r, count);
            int length = Replicates.Start(r + 1, count) - start;
            Draw(length, r, random.Fork(r)).Values.CopyTo(points.Values, start * Dimension);
        }
        return points;
    }
}

/// <summary>The normal approximation at a maximum, less any points whose curves are not proper.</summary>
/// <param name="mode">The maximum.</param>
/// <param name="spread">The lower Cholesky factor of the covariance.</param>
/// <param name="validity">0 at valid points, and −∞ elsewhere; null if all are valid.</param>
internal sealed class NormalPosterior(double[] mode, Matrix spread, Formula? validity) : Posterior(mode)
{
    public Matrix Spread => spread;

    public Formula? Validity => validity;

    /// <summary>The share of the normal distribution that is not valid.</summary>
    public double RejectedShare { get; set; }

    public override int Dimension => spread.Rows;

    public override Matrix Draw(int count, int replicate, RandomSource random)
    {
        Matrix points = new QuasiRandom(count, Dimension, random).Normal();
        Evaluator? check = validity?.NewEvaluator();
        Span<double> z = stackalloc double[Dimension];
        for (int i = 0; i < count; i++)
        {
            points.Row(i).CopyTo(z);
            while (!Place(z, points.Row(i), check))
            {
                foreach (ref double value in z)
                    value = random.Normal();
            }
        }
        return points;
    }

    /// <summary>Writes the point so many standard errors from the mode, and says whether it is valid.</summary>
    public bool Place(ReadOnlySpan<double> z, Span<double> point, Evaluator? check)
    {
        double[] centre = Mode!;
        for (int i = 0; i < point.Length; i++)
        {
            ReadOnlySpan<double> row = spread.Row(i);
            double sum = 0;
            for (int j = 0; j <= i; j++)
                sum += row[j] * z[j];
            point[i] = sum + centre[i];
        }
        check?.Evaluate(point);
        return check is null || check[0][0] == 0;
    }
}

/// <summary>
/// Stored draws. Each replicate draws on its own stretch of them, so the replicates' scatter includes the sampler's
/// error.
/// </summary>
/// <param name="mode">The maximum, where there is a regular one.</param>
/// <param name="sample">A row a draw.</param>
internal abstract class StoredPosterior(double[]? mode, Matrix sample) : Posterior(mode)
{
    public Matrix Sample => sample;

    public override int Dimension => sample.Columns;

    public override Matrix Draw(int count, int replicate, RandomSource random)
    {
        int start = Replicates.Start(replicate, sample.Rows);
        int length = Replicates.Start(replicate + 1, sample.Rows) - start;
        double offset = random.Uniform();
        var points = new Matrix(count, Dimension);
        for (int i = 0; i < count; i++)
            sample.Row(start + (int)((i + offset) * length / count)).CopyTo(points.Row(i));
        return points;
    }
}

/// <summary>The chains of a Bayesian fit.</summary>
internal sealed class SampledPosterior(double[]? mode, Chains chains) : StoredPosterior(mode, chains.Draws)
{
    public Chains Chains => chains;
}

/// <summary>Draws from a normal approximation, corrected by <see cref="Tempering"/>.</summary>
internal sealed class ParticlePosterior(double[] mode, Matrix particles) : StoredPosterior(mode, particles)
{
    /// <summary>The normal distribution at the maximum, where there is one. It is known to be poor.</summary>
    public NormalPosterior? Approximation { get; init; }
}
