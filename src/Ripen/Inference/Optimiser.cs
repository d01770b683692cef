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

    // Log densities this close are equally good.
    private const double Tie = 1e-4;

    /// <summary>The highest end of several searches, or a proper maximum that is as good as it.</summary>
    public static Maximum Best(IReadOnlyList<Maximum> found)
    {
        Maximum highest = found.MaxBy(each => each.Value)!;
        return ProperAbove(highest.Value - Tie, found).MaxBy(each => each.Value) ?? highest;
    }

    /// <summary>The best end, then the other proper maxima that differ from it and from each other.</summary>
    public static List<Maximum> Distinct(IReadOnlyList<Maximum> found)
    {
        List<Maximum> distinct = [Best(found)];
        double least = distinct[0].Value - NegligibleDrop;
        foreach (Maximum each in ProperAbove(least, found).OrderByDescending(each => each.Value))
        {
            if (!distinct.Exists(known => each.IsNear(known.Point)))
                distinct.Add(each);
        }
        return distinct;
    }

    private static IEnumerable<Maximum> ProperAbove(double least, IReadOnlyList<Maximum> found) =>
        found.Where(each => each.Failure is null && each.Value > least);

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
    private const double FirstAxis = 0.01;

    // The search has converged when Newton's decrement g′H⁻¹g, which is twice the gain that it promises, and the
    // length of its step are both this small.
    private const double ConvergedDecrement = 1e-9;
    private const double RoundingOfValue = 1e-13;
    private const double ConvergedLength = 1e-3;

    // It has stalled after so many steps in a row that each gain less than this.
    private const double StalledGain = 1e-8;
    private const int MostStalls = 4;

    // A search that runs out of steps while gaining less than this is on a plateau.
    private const double PlateauGain = 1e-4;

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
        axes = Matrix.Of(size, size, static (row, column) => row == column ? FirstAxis : 0);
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
        int stalls = 0;
        for (int step = 0; step < MostSteps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            bool concave = Whiten();

            // With the whitened axes as the rows of A, the inverse of the curvature is A′A and Newton's step is A′Ag.
            var slopes = new double[size];
            var move = new double[size];
            axes.Times(gradient, slopes);
            for (int k = 0; k < size; k++)
                Simd.AddScaled(move, slopes[k], axes.Row(k));
            double decrement = Simd.Dot(slopes, slopes);
            double length = Norm(move);
            double longestMove = 3 + 0.3 * Norm(point);
            double before = value;
            LineSearch(move, Math.Min(1, longestMove / length), decrement);
            gain = value - before;

            // On a plateau the promised gain vanishes too, but the steps stay long.
            bool promisesNothing = decrement < ConvergedDecrement + RoundingOfValue * Math.Abs(value);
            if (concave && step > 0 && promisesNothing && length < ConvergedLength)
                return End(null);
            stalls = gain < StalledGain ? stalls + 1 : 0;
            if (stalls == MostStalls)
                return End(FailureAtStall(concave, decrement, length));
        }
        return End(gain < PlateauGain ? SearchFailure.Flat : SearchFailure.StillRising);
    }

    // Rounding can stall a search just short of a proper maximum, so looser limits apply.
    private static SearchFailure? FailureAtStall(bool concave, double decrement, double length)
    {
        const double NearDecrement = 1e-5;
        const double NearLength = 1e-2;
        const double FlatDecrement = 1e-2;
        if (concave && decrement < NearDecrement && length < NearLength)
            return null;
        return decrement < FlatDecrement ? SearchFailure.Flat : SearchFailure.StillRising;
    }

    private static double Norm(ReadOnlySpan<double> vector) => Math.Sqrt(Simd.Dot(vector, vector));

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
        // Differences reach no further than this share of an axis, nor this distance.
        const double LargestShare = 1e-3;
        const double LargestDistance = 1e-4;
        var curvature = new Matrix(size, size);
        double[] ahead = new double[size];
        double[] behind = new double[size];
        for (int k = 0; k < size; k++)
        {
            double step = Math.Min(LargestShare, LargestDistance / Norm(axes.Row(k)));
            double span = Probe(k, step, ahead) + Probe(k, -step, behind);
            if (!(span > 0))
                continue;

            // The fall in the gradient gives one column of the curvature, which is averaged with its row.
            Simd.AddScaled(behind, -1, ahead);
            for (int j = 0; j < size; j++)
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
            double most = LongestAxis / Norm(axes.Row(k));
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

    // Backtracks by thirds until Armijo's condition holds: the gain is at least a small part of that promised.
    private void LineSearch(double[] move, double share, double decrement)
    {
        const double ArmijoPart = 1e-4;
        int attempts = decrement < ConvergedDecrement ? 1 : 30;
        var slopes = new double[size];
        for (int attempt = 0; attempt < attempts; attempt++, share /= 3)
        {
            double[] there = [.. point];
            Simd.AddScaled(there, share, move);
            double found = density.Evaluate(there, slopes);
            if (found >= value + ArmijoPart * share * decrement)
            {
                point = there;
                value = found;
                slopes.CopyTo(gradient, 0);
                return;
            }
        }
    }
}
