using Ripen.Numerics;
using static Ripen.Design.Parameters;
using static Ripen.Numerics.Simd;

namespace Ripen.Design;

/// <summary>
/// The centre and axes from which an arm's posterior is sampled: a point is centre + Σ zᵢ·axisᵢ. They come from Newton's method on differences,
/// which needs no derivatives of the bound's integrals and fills all four lanes. The importance weights mend whatever it leaves inexact.
/// </summary>
internal sealed class Proposal(ArmDensity density)
{
    private const double Probe = 0.1;
    private const double LongestStep = 1000;
    private const int MostProbes = 24;

    private readonly Lanes[] deviates = new Lanes[Count];
    private readonly Matrix probes = new(Count, MostProbes);
    private readonly double[] heights = new double[MostProbes];
    private readonly double[] centre = new double[Count];
    private Matrix axes = new(Count, Count);

    /// <summary>The last points placed.</summary>
    public Lanes[] Point { get; } = new Lanes[Count];

    /// <summary>Moves to the mode of this arm's posterior, with axes of one standard deviation; false if its density cannot be computed.</summary>
    public bool Fit(ArmData data)
    {
        Span<double> width = stackalloc double[Count];
        density.Load(data, centre, width);
        Array.Clear(axes.Values);
        for (int i = 0; i < Count; i++)
            axes[i, i] = width[i];
        Climb(Factor.Survival, 0, Dispersion);
        Climb(Factor.Cost, Dispersion, Count - Dispersion);
        if (!density.Factorises)
        {
            Calibrate();
            Climb(Factor.Whole, 0, Count);
        }
        // Makes each axis move no earlier coordinate, so that a long tail along the last leaves the others where they are.
        axes = axes.Transposed().Times(axes).Cholesky()?.Transposed() ?? axes;
        return density.Factorises || Calibrate();
    }

    /// <summary>The log density at these deviates from the centre.</summary>
    public Lanes LogDensity(Factor factor, ReadOnlySpan<Lanes> z)
    {
        Place(z);
        return density.Evaluate(factor, Point);
    }

    /// <summary>Takes the mean and covariance that the posterior has in the present deviates.</summary>
    public void Match(ReadOnlySpan<double> mean, Matrix covariance)
    {
        if (covariance.Cholesky() is not { } root)
            return;
        for (int i = 0; i < Count; i++)
            AddScaled(centre, mean[i], axes.Row(i));
        axes = root.Transposed().Times(axes);
    }

    private void Place(ReadOnlySpan<Lanes> z)
    {
        for (int k = 0; k < Count; k++)
        {
            Lanes x = All(centre[k]);
            for (int i = 0; i < Count; i++)
                x = MulAdd(z[i], All(axes[i, k]), x);
            Point[k] = x;
        }
    }

    private bool Calibrate()
    {
        for (int i = 0; i < Count; i++)
            deviates[i] = i % 2 == 0 ? Vector256.Create(1.0, 1, -1, -1) : Vector256.Create(1.0, -1, 1, -1);
        Place(deviates);
        return density.Calibrate(Point);
    }

    private void Climb(Factor factor, int first, int size)
    {
        Span<double> step = stackalloc double[size], column = stackalloc double[size];
        for (int round = 0; round < 60; round++)
        {
            Matrix curvature = Differences(factor, first, step);
            Matrix? root = Damped(curvature, out bool regular);
            if (root is null)
            {
                Shorten(first, size);
                continue;
            }
            root.SolveLower(step);
            double distance = Dot(step, step);
            for (int k = 0; k < Count; k++)
            {
                for (int i = 0; i < size; i++)
                    column[i] = axes[first + i, k];
                root.SolveLower(column);
                for (int i = 0; i < size; i++)
                    axes[first + i, k] = column[i];
            }
            Advance(factor, first, step);
            if (regular && distance < 0.25)
                return;
        }
    }

    // The gradient, and minus the Hessian, along the axes of one factor.
    private Matrix Differences(Factor factor, int first, Span<double> gradient)
    {
        int size = gradient.Length, count = 1;
        Array.Clear(probes.Values);
        for (int i = first; i < first + size; i++)
        {
            (probes[i, count], probes[i, count + 1]) = (Probe, -Probe);
            count += 2;
        }
        for (int i = first; i < first + size; i++)
        {
            for (int j = first; j < i; j++, count++)
                probes[i, count] = probes[j, count] = Probe;
        }
        for (int batch = 0; batch * Width < count; batch++)
        {
            for (int i = 0; i < Count; i++)
                deviates[i] = AsLanes(probes.Row(i))[batch];
            AsLanes(heights)[batch] = LogDensity(factor, deviates);
        }
        var curvature = new Matrix(size, size);
        for (int i = 0, pair = 1 + 2 * size; i < size; i++)
        {
            gradient[i] = (heights[1 + 2 * i] - heights[2 + 2 * i]) / (2 * Probe);
            curvature[i, i] = (2 * heights[0] - heights[1 + 2 * i] - heights[2 + 2 * i]) / (Probe * Probe);
            for (int j = 0; j < i; j++, pair++)
                curvature[i, j] = curvature[j, i] = (heights[1 + 2 * i] + heights[1 + 2 * j] - heights[0] - heights[pair]) / (Probe * Probe);
        }
        return curvature;
    }

    // The least ridge stops an axis growing more than tenfold. The axes are regular when they were already near one standard deviation.
    private static Matrix? Damped(Matrix curvature, out bool regular)
    {
        for (double ridge = 0.01; ridge < 1e12; ridge *= 4)
        {
            for (int i = 0; i < curvature.Rows; i++)
                curvature[i, i] += ridge;
            if (curvature.Cholesky() is not { } root)
                continue;
            regular = ridge == 0.01;
            for (int i = 0; i < root.Rows; i++)
                regular &= root[i, i] is > 0.3 and < 3;
            return root;
        }
        regular = false;
        return null;
    }

    // Tries four lengths of Newton's step at once, and then ever shorter ones, until the best of them climbs.
    private void Advance(Factor factor, int first, ReadOnlySpan<double> step)
    {
        Array.Clear(deviates);
        double length = Math.Sqrt(Dot(step, step));
        for (double scale = Math.Min(1, LongestStep / length); scale * length > 0.01; scale /= 64)
        {
            for (int i = 0; i < step.Length; i++)
                deviates[first + i] = Vector256.Create(1.6, 1, 0.4, 0.1) * (scale * step[i]);
            Lanes reached = LogDensity(factor, deviates);
            int best = 0;
            for (int lane = 1; lane < Width; lane++)
                best = reached[lane] > reached[best] ? lane : best;
            if (!(reached[best] > heights[0]))
                continue;
            for (int k = 0; k < Count; k++)
                centre[k] = Point[k][best];
            return;
        }
    }

    private void Shorten(int first, int size)
    {
        foreach (ref double value in axes.Values.AsSpan(first * Count, size * Count))
            value /= 8;
    }
}
