using Ripen.Numerics;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// An approximation to the posterior while the change-point lies in one short interval: even in the change-point, and for the other
/// coordinates a product of <see cref="Slice"/>s through the peak, along the axes of the Laplace approximation there.
/// </summary>
internal sealed class Patch
{
    // Correlations measured at the peak do not hold far out on a plateau, so an axis drags the later coordinates only this many sds.
    private const double LongestDrag = 3;

    private readonly int size;
    private readonly double[] peak;
    private readonly Slice[] slices;
    private readonly double logVolume;
    private Matrix axes;

    /// <summary>Fits the interval, starting from a wider patch's fit if there is one.</summary>
    public Patch(ChangePointDensity density, double low, double high, Patch? parent)
    {
        (Low, High, size) = (low, high, density.Layout.ChangePoint);
        peak = parent is null ? new double[size + 1] : [.. parent.peak];
        axes = parent?.axes ?? Matrix.Of(size, size, static (row, column) => row == column ? 0.1 : 0);
        peak[size] = (low + high) / 2;

        // Evidence can rule the start out. The trial's own peak may do; if not, the patch describes the trial alone and is seldom proposed.
        bool withRest = double.IsFinite(density.At(peak));
        if (!withRest)
        {
            Climb(point => density.At(point, withRest: false));
            withRest = double.IsFinite(density.At(peak));
        }
        double Target(double[] point) => density.At(point, withRest);
        double top = Climb(Target);
        double[] point = [.. peak], z = new double[size];
        (slices, logVolume) = (new Slice[size], axes.LogDiagonal());
        LogHeight = top + logVolume;
        for (int axis = 0; axis < size; axis++)
        {
            slices[axis] = new(distance =>
            {
                z[axis] = distance;
                Place(z, point);
                return double.IsFinite(top) ? Target(point) - top : -distance * distance;
            });
            z[axis] = 0;
            LogHeight += slices[axis].LogTotal;
        }
        IsRuledOut = !withRest;
        (Rise, Range) = Ends(Target, top);
    }

    public double Low { get; }

    public double High { get; }

    /// <summary>The log of the change-point's marginal density in the middle, up to the posterior's constant.</summary>
    public double LogHeight { get; }

    /// <summary>Whether the evidence has no density at the peak, so that <see cref="LogHeight"/> ignores it.</summary>
    public bool IsRuledOut { get; }

    /// <summary>How far the log density at the higher end is above the middle's; 0 if neither is.</summary>
    public double Rise { get; }

    /// <summary>How much the log density differs among the ends and the middle.</summary>
    public double Range { get; }

    /// <summary>Draws a point and returns its log density; z is scratch space.</summary>
    public double Draw(RandomSource random, Span<double> z, Span<double> point)
    {
        for (int axis = 0; axis < size; axis++)
            z[axis] = slices[axis].Draw(random);
        Place(z, point);
        point[size] = Low + (High - Low) * random.Uniform();
        return LogDensityOnAxes(z);
    }

    /// <summary>The log density of a point whose change-point is in the interval; z is scratch space.</summary>
    public double LogDensity(ReadOnlySpan<double> point, Span<double> z)
    {
        for (int i = 0; i < size; i++)
            z[i] = (point[i] - peak[i] - Drag(i, z)) / axes[i, i];
        return LogDensityOnAxes(z);
    }

    /// <summary>Moves a point along an axis, by so many sds.</summary>
    public void Shift(Span<double> point, int axis, double distance, bool alone)
    {
        for (int i = axis; i < (alone ? axis + 1 : size); i++)
            point[i] += distance * axes[i, axis];
    }

    private double LogDensityOnAxes(ReadOnlySpan<double> z)
    {
        double log = -logVolume - Math.Log(High - Low);
        for (int axis = 0; axis < size; axis++)
            log += slices[axis].LogDensity(z[axis]);
        return log;
    }

    private void Place(ReadOnlySpan<double> z, Span<double> point)
    {
        for (int i = 0; i < size; i++)
            point[i] = peak[i] + Drag(i, z) + axes[i, i] * z[i];
    }

    private double Drag(int coordinate, ReadOnlySpan<double> z)
    {
        double drag = 0;
        for (int axis = 0; axis < coordinate; axis++)
            drag += axes[coordinate, axis] * Math.Clamp(z[axis], -LongestDrag, LongestDrag);
        return drag;
    }

    private (double Rise, double Range) Ends(Func<double[], double> target, double top)
    {
        double[] point = [.. peak];
        point[size] = Low + 0.01 * (High - Low);
        double left = target(point) - top;
        point[size] = High - 0.01 * (High - Low);
        double right = target(point) - top, rise = Math.Max(0, Math.Max(left, right));
        return double.IsFinite(top) ? (rise, rise - Math.Min(0, Math.Min(left, right))) : (0, 0);
    }

    // Newton's method on differences along the current axes. The slices make up for a peak that is slightly off, so it stops early.
    private double Climb(Func<double[], double> target)
    {
        double value = target(peak);
        double[] slopes = new double[size], move = new double[size];
        for (int step = 0; step < 40 && double.IsFinite(value); step++)
        {
            if (Curvature(target, value, slopes) is not { } covariance)
                break;
            Matrix toMove = axes.Times(covariance);
            toMove.Times(slopes, move);
            double promise = Simd.Dot(slopes, Product(covariance, slopes)), before = value;
            axes = toMove.Times(axes.Transposed()).Cholesky() ?? axes;
            for (double share = Math.Min(1, 3 / Math.Sqrt(Simd.Dot(move, move))); share > 1e-4 && value == before; share /= 3)
            {
                double[] there = [.. peak];
                Simd.AddScaled(there.AsSpan(0, size), share, move);
                if (target(there) is var found && found > value)
                {
                    value = found;
                    Array.Copy(there, peak, size);
                }
            }
            if (promise < 0.3 || value == before)
                break;
        }
        return value;
    }

    private static double[] Product(Matrix matrix, double[] vector)
    {
        var product = new double[matrix.Rows];
        matrix.Times(vector, product);
        return product;
    }

    // The slopes and the inverse curvature along the axes, or null against a wall. Where the density is not concave, a ridge is added.
    private Matrix? Curvature(Func<double[], double> target, double value, double[] slopes)
    {
        const double Step = 0.01;
        double[] point = new double[size + 1], ahead = new double[size];
        double At(int first, int second, double distance)
        {
            Array.Copy(peak, point, point.Length);
            Shift(point, first, distance, alone: false);
            Shift(point, second, first == second ? 0 : distance, alone: false);
            return target(point) - value;
        }
        var curvature = new Matrix(size, size);
        for (int i = 0; i < size; i++)
        {
            double behind = At(i, i, -Step);
            ahead[i] = At(i, i, Step);
            (slopes[i], curvature[i, i]) = ((ahead[i] - behind) / (2 * Step), -(ahead[i] + behind) / (Step * Step));
            for (int j = 0; j < i; j++)
                curvature[i, j] = curvature[j, i] = (ahead[i] + ahead[j] - At(i, j, Step)) / (Step * Step);
        }
        if (!double.IsFinite(Statistics.Sum(curvature.Values)))
            return null;

        // No direction is looser than twice the prior.
        Matrix loosest = axes.Transposed().Times(axes);
        double floor = 1 / (4 * SegmentLayout.PriorSd * SegmentLayout.PriorSd);
        for (double ridge = floor; ridge < 1e12; ridge *= 4)
        {
            bool concave = curvature.Cholesky() is not null;
            Simd.AddScaled(curvature.Values, concave ? floor : ridge, loosest.Values);
            if (concave)
                return curvature.Inverse();
        }
        return null;
    }
}
