using Ripen.Numerics;

namespace Ripen.Fitting.ChangePoints;

/// <summary>The peak of a density while its change-points stay put, and the Laplace approximation there.</summary>
/// <param name="point">Where the search starts, change-points included.</param>
/// <param name="axes">A first guess at <see cref="Axes"/>.</param>
internal sealed class LocalPeak(double[] point, Matrix axes)
{
    public double[] Point => point;

    /// <summary>The lower Cholesky factor of the covariance of all but the change-points.</summary>
    public Matrix Axes { get; private set; } = axes;

    private int Size => Axes.Rows;

    /// <summary>Moves a point along an axis, by so many sds.</summary>
    public void Shift(Span<double> moved, int axis, double distance)
    {
        for (int i = axis; i < Size; i++)
            moved[i] += distance * Axes[i, axis];
    }

    /// <summary>
    /// Newton's method on differences along the current axes; returns the log density reached. The profiles that are
    /// traced from here make up for a peak that is slightly off, so it stops early.
    /// </summary>
    public double Climb(Func<double[], double> target)
    {
        const int MostSteps = 40;
        const double SmallDecrement = 0.3;
        double value = target(point);
        var slopes = new double[Size];
        var stepOnAxes = new double[Size];
        var move = new double[Size];
        for (int step = 0; step < MostSteps && double.IsFinite(value); step++)
        {
            if (InverseCurvature(target, value, slopes) is not { } covariance)
                break;
            Matrix toMove = Axes.Times(covariance);
            toMove.Times(slopes, move);
            covariance.Times(slopes, stepOnAxes);
            double newtonDecrement = Simd.Dot(slopes, stepOnAxes);
            Axes = toMove.Times(Axes.Transposed()).Cholesky() ?? Axes;

            double before = value;
            value = Backtrack(target, move, value);
            if (newtonDecrement < SmallDecrement || value == before)
                break;
        }
        return value;
    }

    // Takes the longest share of the move that gains anything, and returns the log density there.
    private double Backtrack(Func<double[], double> target, double[] move, double value)
    {
        const double LongestMove = 3;
        const double SmallestShare = 1e-4;
        const double Shrinkage = 3;
        double length = Math.Sqrt(Simd.Dot(move, move));
        for (double share = Math.Min(1, LongestMove / length); share > SmallestShare; share /= Shrinkage)
        {
            double[] there = [.. point];
            Simd.AddScaled(there.AsSpan(0, Size), share, move);
            double found = target(there);
            if (found > value)
            {
                Array.Copy(there, point, Size);
                return found;
            }
        }
        return value;
    }

    // Also fills in the slopes along the axes. Null against a wall.
    private Matrix? InverseCurvature(Func<double[], double> target, double value, double[] slopes)
    {
        const double Nudge = 0.01;
        var moved = new double[point.Length];
        var ahead = new double[Size];
        var curvature = new Matrix(Size, Size);
        for (int i = 0; i < Size; i++)
        {
            double behind = Gain(i, i, -Nudge);
            ahead[i] = Gain(i, i, Nudge);
            slopes[i] = (ahead[i] - behind) / (2 * Nudge);
            curvature[i, i] = -(ahead[i] + behind) / (Nudge * Nudge);
            for (int j = 0; j < i; j++)
            {
                curvature[i, j] = (ahead[i] + ahead[j] - Gain(i, j, Nudge)) / (Nudge * Nudge);
                curvature[j, i] = curvature[i, j];
            }
        }
        return double.IsFinite(Statistics.Sum(curvature.Values)) ? InverseWithRidge(curvature) : null;

        double Gain(int first, int second, double distance)
        {
            Array.Copy(point, moved, moved.Length);
            Shift(moved, first, distance);
            if (second != first)
                Shift(moved, second, distance);
            return target(moved) - value;
        }
    }

    // Where the density is not concave, a growing ridge is added. No direction is left looser than twice the prior.
    private Matrix? InverseWithRidge(Matrix curvature)
    {
        const double Floor = 1 / (4 * SegmentLayout.PriorSd * SegmentLayout.PriorSd);
        const double LargestRidge = 1e12;
        const double Growth = 4;
        Matrix identityOnAxes = Axes.Transposed().Times(Axes);
        for (double ridge = Floor; ridge < LargestRidge; ridge *= Growth)
        {
            bool concave = curvature.Cholesky() is not null;
            Simd.AddScaled(curvature.Values, concave ? Floor : ridge, identityOnAxes.Values);
            if (concave)
                return curvature.Inverse();
        }
        return null;
    }
}
