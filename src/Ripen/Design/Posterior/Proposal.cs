using Ripen.Numerics;
using static Ripen.Design.Parameters;
using static Ripen.Numerics.Simd;

namespace Ripen.Design;

/// <summary>
/// The centre and axes from which an arm's posterior is sampled: a point is centre + Σ zᵢ·axisᵢ. They come from
/// Newton's method on finite differences, which needs no derivatives of the bound's integrals and fills all four lanes.
/// The importance weights mend whatever it leaves inexact.
/// </summary>
internal sealed class Proposal(ArmDensity density)
{
    // Lengths are in units of the axes, which tend to one posterior standard deviation.
    private const double DifferenceStep = 0.1;
    private const double LongestStep = 1000;
    private const double ShortestStep = 0.01;
    private const double ConvergedSquaredStep = 0.25;
    private const int MostNewtonSteps = 60;

    // The centre, two probes along each of five axes and one for each of ten pairs, rounded up to whole vectors.
    private const int MostProbes = 24;

    private readonly Lanes[] deviates = new Lanes[Count];
    private readonly Matrix probes = new(Count, MostProbes);
    private readonly double[] heights = new double[MostProbes];
    private readonly double[] centre = new double[Count];
    private Matrix axes = new(Count, Count);

    /// <summary>The last points placed.</summary>
    public Lanes[] Point { get; } = new Lanes[Count];

    /// <summary>
    /// Moves to the mode of this arm's posterior, with axes of one standard deviation; false if its density cannot be
    /// computed.
    /// </summary>
    public bool Fit(ArmData data)
    {
        Span<double> width = stackalloc double[Count];
        density.Load(data, centre, width);
        Array.Clear(axes.Values);
        for (int i = 0; i < Count; i++)
            axes[i, i] = width[i];
        Climb(DensityPart.Survival, 0, Dispersion);
        Climb(DensityPart.Cost, Dispersion, Count - Dispersion);
        if (!density.Factorises)
        {
            Calibrate();
            Climb(DensityPart.Whole, 0, Count);
        }

        // Each axis is made to move no earlier coordinate, so that a long tail along the last leaves the others alone.
        Matrix covariance = axes.Transposed().Times(axes);
        axes = covariance.Cholesky()?.Transposed() ?? axes;
        return density.Factorises || Calibrate();
    }

    /// <summary>The log density at these deviates from the centre.</summary>
    public Lanes LogDensity(DensityPart part, ReadOnlySpan<Lanes> z)
    {
        Place(z);
        return density.Evaluate(part, Point);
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

    // At four corners, one standard deviation out along every axis.
    private bool Calibrate()
    {
        for (int i = 0; i < Count; i++)
            deviates[i] = i % 2 == 0 ? Vector256.Create(1.0, 1, -1, -1) : Vector256.Create(1.0, -1, 1, -1);
        Place(deviates);
        return density.Calibrate(Point);
    }

    // With gradient g and curvature LL′, the axes become L⁻¹·axes, along which Newton's step is L⁻¹g.
    private void Climb(DensityPart part, int first, int size)
    {
        Span<double> step = stackalloc double[size];
        Span<double> column = stackalloc double[size];
        for (int round = 0; round < MostNewtonSteps; round++)
        {
            Matrix curvature = Differences(part, first, step);
            Matrix? root = DampedRoot(curvature, out bool regular);
            if (root is null)
            {
                ShortenAxes(first, size);
                continue;
            }
            root.SolveLower(step);
            double squaredStep = Dot(step, step);
            for (int k = 0; k < Count; k++)
            {
                for (int i = 0; i < size; i++)
                    column[i] = axes[first + i, k];
                root.SolveLower(column);
                for (int i = 0; i < size; i++)
                    axes[first + i, k] = column[i];
            }
            LineSearch(part, first, step);
            if (regular && squaredStep < ConvergedSquaredStep)
                return;
        }
    }

    // The gradient, and minus the Hessian, along the axes of one part:
    //   gᵢ = (f₊ᵢ − f₋ᵢ)/2h,   −Hᵢᵢ = (2f₀ − f₊ᵢ − f₋ᵢ)/h²,   −Hᵢⱼ = (f₊ᵢ + f₊ⱼ − f₀ − f₊ᵢ₊ⱼ)/h².
    private Matrix Differences(DensityPart part, int first, Span<double> gradient)
    {
        const double SquaredStep = DifferenceStep * DifferenceStep;
        int size = gradient.Length;
        int count = PlaceProbes(first, size);
        for (int batch = 0; batch * Width < count; batch++)
        {
            for (int i = 0; i < Count; i++)
                deviates[i] = AsLanes(probes.Row(i))[batch];
            AsLanes(heights)[batch] = LogDensity(part, deviates);
        }

        var curvature = new Matrix(size, size);
        double atCentre = heights[0];
        int pair = 1 + 2 * size;
        for (int i = 0; i < size; i++)
        {
            double ahead = heights[1 + 2 * i];
            double behind = heights[2 + 2 * i];
            gradient[i] = (ahead - behind) / (2 * DifferenceStep);
            curvature[i, i] = (2 * atCentre - ahead - behind) / SquaredStep;
            for (int j = 0; j < i; j++)
            {
                double aheadOnOther = heights[1 + 2 * j];
                curvature[i, j] = (ahead + aheadOnOther - atCentre - heights[pair]) / SquaredStep;
                curvature[j, i] = curvature[i, j];
                pair++;
            }
        }
        return curvature;
    }

    // The centre; then ahead and behind on each axis; then ahead on each pair of axes. Gives their number.
    private int PlaceProbes(int first, int size)
    {
        Array.Clear(probes.Values);
        int count = 1;
        for (int i = first; i < first + size; i++)
        {
            probes[i, count] = DifferenceStep;
            probes[i, count + 1] = -DifferenceStep;
            count += 2;
        }
        for (int i = first; i < first + size; i++)
        {
            for (int j = first; j < i; j++)
            {
                probes[i, count] = DifferenceStep;
                probes[j, count] = DifferenceStep;
                count++;
            }
        }
        return count;
    }

    // Levenberg's ridge, raised until there is a Cholesky factor. The least stops an axis growing more than tenfold.
    // The axes are regular when they were already within a factor of about three of one standard deviation.
    private static Matrix? DampedRoot(Matrix curvature, out bool regular)
    {
        const double LeastRidge = 0.01;
        const double MostRidge = 1e12;
        for (double ridge = LeastRidge; ridge < MostRidge; ridge *= 4)
        {
            for (int i = 0; i < curvature.Rows; i++)
                curvature[i, i] += ridge;
            if (curvature.Cholesky() is not { } root)
                continue;
            regular = ridge == LeastRidge;
            for (int i = 0; i < root.Rows; i++)
                regular &= root[i, i] is > 0.3 and < 3;
            return root;
        }
        regular = false;
        return null;
    }

    // Tries four lengths of Newton's step at once, and then ever shorter ones, until the best of them climbs.
    private void LineSearch(DensityPart part, int first, ReadOnlySpan<double> step)
    {
        const double Shrinkage = 64;
        Lanes multiples = Vector256.Create(1.6, 1, 0.4, 0.1);
        Array.Clear(deviates);
        double length = Math.Sqrt(Dot(step, step));
        for (double scale = Math.Min(1, LongestStep / length); scale * length > ShortestStep; scale /= Shrinkage)
        {
            for (int i = 0; i < step.Length; i++)
                deviates[first + i] = multiples * (scale * step[i]);
            Lanes reached = LogDensity(part, deviates);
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

    // For when the probes reached where the density cannot be computed.
    private void ShortenAxes(int first, int size)
    {
        const double Shrinkage = 8;
        foreach (ref double value in axes.Values.AsSpan(first * Count, size * Count))
            value /= Shrinkage;
    }
}
