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
            Draw(Replicates.Start(r + 1, count) - start, r, random.Fork(r)).Values.CopyTo(points.Values, start * Dimension);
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
        var points = new Matrix(count, Dimension);
        var lattice = new QuasiRandom(count, Dimension, random);
        Evaluator? check = validity?.NewEvaluator();
        Span<double> z = stackalloc double[Dimension];
        for (int i = 0; i < count; i++)
        {
            lattice.Normal(i, z);
            while (!Place(z, points.Row(i), check))
            {
                foreach (ref double value in z)
                    value = random.Normal();
            }
        }
        return points;
    }

    /// <summary>Writes the point that lies so many standard errors from the mode, and says whether it is valid.</summary>
    public bool Place(ReadOnlySpan<double> z, Span<double> point, Evaluator? check)
    {
        spread.Times(z, point);
        Simd.AddScaled(point, 1, Mode);
        check?.Evaluate(point);
        return check is null || check[0][0] == 0;
    }
}

/// <summary>A posterior sample. Each replicate draws on its own stretch of the chains, so their scatter includes the sampler's error.</summary>
internal sealed class SampledPosterior(double[]? mode, Chains chains) : Posterior(mode)
{
    public Chains Chains => chains;

    public override int Dimension => chains.Draws.Columns;

    public override Matrix Draw(int count, int replicate, RandomSource random)
    {
        int start = Replicates.Start(replicate, chains.Draws.Rows), length = Replicates.Start(replicate + 1, chains.Draws.Rows) - start;
        double offset = random.Uniform();
        var points = new Matrix(count, Dimension);
        for (int i = 0; i < count; i++)
            chains.Draws.Row(start + (int)((i + offset) * length / count)).CopyTo(points.Row(i));
        return points;
    }
}
