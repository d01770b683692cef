using Ripen.Numerics;

namespace Ripen.Inference;

/// <summary>Why a search did not end at a proper maximum.</summary>
internal enum SearchFailure
{
    /// <summary>The density is zero at the start.</summary>
    BadStart,

    /// <summary>The density was still rising when the search gave up.</summary>
    StillRising,

    /// <summary>The value has settled, but on a ridge or plateau: the Hessian is not positive definite.</summary>
    Flat,
}

/// <summary>Where a search ended.</summary>
/// <param name="Point">The best point found.</param>
/// <param name="Value">The log density there.</param>
/// <param name="Covariance">The inverse of the negative Hessian; null unless this is a proper maximum.</param>
/// <param name="Failure">Null at a proper maximum.</param>
/// <param name="Loosest">The parameter that the density pins down least.</param>
internal sealed record Maximum(double[] Point, double Value, Matrix? Covariance, SearchFailure? Failure, int Loosest)
{
    // A mode this far below the best, in log density, holds no weight.
    private const double NegligibleDrop = 15;

    /// <summary>The highest end of several searches, or a proper maximum that is as good as it.</summary>
    public static Maximum Best(IReadOnlyList<Maximum> found)
    {
        Maximum highest = found.MaxBy(each => each.Value)!;
        return found.Where(each => each.Failure is null && each.Value > highest.Value - 1e-4).MaxBy(each => each.Value) ?? highest;
    }

    /// <summary>The best end, then the other proper maxima that differ from it and from each other.</summary>
    public static List<Maximum> Distinct(IReadOnlyList<Maximum> found)
    {
        List<Maximum> distinct = [Best(found)];
        foreach (Maximum each in found.Where(each => each.Failure is null && each.Value > distinct[0].Value - NegligibleDrop).OrderByDescending(each => each.Value))
        {
            if (!distinct.Exists(known => each.IsNear(known.Point)))
                distinct.Add(each);
        }
        return distinct;
    }

    // Within a tenth of a standard error.
    private bool IsNear(double[] other) =>
        Mode.At(this).Spread().SquaredDistance(Point, other, new double[other.Length]) < 0.01;
}

/// <summary>
/// Newton's method with a line search. Curvature comes from differences of the exact gradient along axes that are
/// whitened anew at each step, so parameters that are badly scaled or nearly collinear keep their digits.
/// </summary>
internal sealed class Optimiser
{
    private const int MostSteps = 150;

    // An axis longer than this, a standard error of 1,000, counts as flat.
    private const double LongestAxis = 1000;

    private readonly ILogDensity density;
    private readonly int size;
    private readonly double[] gradient;
    private double[] point;
    private double value;
    private Matrix axes;

    private Optimiser(ILogDensity density, double[] start)
    {
        this.density = density;
        size = start.Length;
        point = [.. start];
        gradient = new double[start.Length];
        axes = Matrix.Of(size, size, static (row, column) => row == column ? 0.01 : 0);
        value = density.Evaluate(point, gradient);
    }

    /// <summary>Climbs from the start, and never ends below it.</summary>
    public static Maximum Maximise(ILogDensity density, double[] start, CancellationToken cancellation = default) =>
        new Optimiser(density, start).Climb(cancellation);

    private Maximum Climb(CancellationToken cancellation)
    {
        if (!double.IsFinite(value))
            return End(SearchFailure.BadStart);
        double gain = 0;
        for (int step = 0, stalls = 0; step < MostSteps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            bool concave = Whiten();
            double[] slopes = new double[size];
            double[] move = new double[size];
            axes.Times(gradient, slopes);
            for (int k = 0; k < size; k++)
                Simd.AddScaled(move, slopes[k], axes.Row(k));
            double promise = Simd.Dot(slopes, slopes);
            double length = Math.Sqrt(Simd.Dot(move, move));
            double before = value;
            Search(move, Math.Min(1, (3 + 0.3 * Math.Sqrt(Simd.Dot(point, point))) / length), promise);
            gain = value - before;
            // On a plateau the promised gain vanishes too, but the steps stay long.
            if (concave && step > 0 && promise < 1e-9 + 1e-13 * Math.Abs(value) && length < 1e-3)
                return End(null);
            stalls = gain < 1e-8 ? stalls + 1 : 0;
            if (stalls == 4)
                return End(concave && promise < 1e-5 && length < 1e-2 ? null : promise < 1e-2 ? SearchFailure.Flat : SearchFailure.StillRising);
        }
        return End(gain < 1e-4 ? SearchFailure.Flat : SearchFailure.StillRising);
    }

    private Maximum End(SearchFailure? failure)
    {
        Matrix covariance = axes.Transposed().Times(axes);
        int loosest = 0;
        for (int i = 1; i < size; i++)
            loosest = covariance[i, i] > covariance[loosest, loosest] ? i : loosest;
        return new(point, value, failure is null ? covariance : null, failure, loosest);
    }

    // Turns the axes into the Hessian's, each one standard error long. Says whether all of them curve downwards.
    private bool Whiten()
    {
        var curvature = new Matrix(size, size);
        double[] ahead = new double[size];
        double[] behind = new double[size];
        for (int k = 0; k < size; k++)
        {
            double step = Math.Min(1e-3, 1e-4 / Math.Sqrt(Simd.Dot(axes.Row(k), axes.Row(k))));
            double span = Probe(k, step, ahead) + Probe(k, -step, behind);
            Simd.AddScaled(behind, -1, ahead);
            for (int j = 0; j < size && span > 0; j++)
            {
                double half = Simd.Dot(behind, axes.Row(j)) / span / 2;
                curvature[j, k] += half;
                curvature[k, j] += half;
            }
        }
        (double[] values, Matrix vectors) = curvature.Eigen();
        axes = vectors.Times(axes);
        bool concave = true;
        for (int k = 0; k < size; k++)
        {
            double wanted = 1 / Math.Sqrt(Math.Abs(values[k]));
            double most = LongestAxis / Math.Sqrt(Simd.Dot(axes.Row(k), axes.Row(k)));
            concave &= values[k] > 0 && wanted < most;
            foreach (ref double element in axes.Row(k))
                element *= wanted < most ? wanted : most;
        }
        return concave;
    }

    // The gradient a step along an axis, and the size of the step; against a wall, the gradient here and no step.
    private double Probe(int axis, double step, double[] result)
    {
        double[] there = [.. point];
        Simd.AddScaled(there, step, axes.Row(axis));
        if (double.IsFinite(density.Evaluate(there, result)))
            return Math.Abs(step);
        gradient.CopyTo(result, 0);
        return 0;
    }

    private void Search(double[] move, double share, double promise)
    {
        var slopes = new double[size];
        for (int halving = 0; halving < (promise < 1e-9 ? 1 : 30); halving++, share /= 3)
        {
            double[] there = [.. point];
            Simd.AddScaled(there, share, move);
            double found = density.Evaluate(there, slopes);
            if (found >= value + 1e-4 * share * promise)
            {
                point = there;
                value = found;
                slopes.CopyTo(gradient, 0);
                return;
            }
        }
    }
}
