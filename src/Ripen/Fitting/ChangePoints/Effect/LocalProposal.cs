using Ripen.Numerics;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// An approximation to the posterior while the change-points lie in one small region: even in the change-points, and
/// for the other coordinates a product of <see cref="AxisProfile"/>s through the <see cref="LocalPeak"/>.
/// </summary>
internal sealed class LocalProposal
{
    // Correlations measured at the peak do not hold far out on a plateau, so an axis drags the later coordinates with
    // it for only this many sds.
    private const double LongestDrag = 3;

    private const double FirstGuessAtSd = 0.1;

    // The number of coordinates before the change-points.
    private readonly int size;
    private readonly LocalPeak peak;
    private readonly AxisProfile[] profiles;
    private readonly double logDeterminant;

    /// <summary>Fits the region, starting from the fit to a wider one if there is any.</summary>
    public LocalProposal(ChangePointDensity density, ChangePointRegion region, LocalProposal? wider)
    {
        Region = region;
        size = density.Layout.FirstChange;
        double[] start = wider is null ? new double[density.Layout.Dimension] : [.. wider.peak.Point];
        region.Centre(start.AsSpan(size));
        Volume = region.Volume(start.AsSpan(size));
        Matrix axes = wider?.peak.Axes ?? Matrix.Of(size, size, static (i, j) => i == j ? FirstGuessAtSd : 0);
        peak = new(start, axes);

        // Evidence can rule the start out. The trial's own peak may do; if not, this describes the trial alone.
        if (!double.IsFinite(density.At(peak.Point)))
        {
            peak.Climb(point => density.At(point, withRest: false));
            IsRuledOut = !double.IsFinite(density.At(peak.Point));
        }
        double top = peak.Climb(Target);

        // The marginal density is the top × the axes' determinant × the area under each profile.
        logDeterminant = peak.Axes.LogDiagonal();
        LogHeight = top + logDeterminant;
        profiles = new AxisProfile[size];
        for (int axis = 0; axis < size; axis++)
        {
            profiles[axis] = Profile(Target, top, axis);
            LogHeight += profiles[axis].LogTotal;
        }

        Rises = new double[region.Count];
        Ranges = new double[region.Count];
        if (!double.IsFinite(top))
            return;
        for (int change = 0; change < region.Count; change++)
            (Rises[change], Ranges[change]) = AtEnds(Target, top, change);

        double Target(double[] point) => density.At(point, withRest: !IsRuledOut);
    }

    public ChangePointRegion Region { get; }

    public double Volume { get; }

    /// <summary>The change-points in the middle of the region.</summary>
    public ReadOnlySpan<double> Centre => peak.Point.AsSpan(size);

    /// <summary>The log of the change-points' marginal density there, up to the posterior's constant.</summary>
    public double LogHeight { get; }

    /// <summary>Whether the evidence has no density at the peak, so that <see cref="LogHeight"/> ignores it.</summary>
    public bool IsRuledOut { get; }

    /// <summary>By change-point, how far the log density at its higher end is above the middle's; at least 0.</summary>
    public double[] Rises { get; }

    /// <summary>By change-point, how much the log density differs among its ends and the middle.</summary>
    public double[] Ranges { get; }

    /// <summary>Draws a point and returns its log density; z is scratch space.</summary>
    public double Draw(RandomSource random, Span<double> z, Span<double> point)
    {
        for (int axis = 0; axis < size; axis++)
            z[axis] = profiles[axis].Draw(random);
        Place(z, point);
        Region.Draw(point[size..], random);
        return LogDensityOnAxes(z, point[size..]);
    }

    /// <summary>The log density of a point whose change-points are in the region; z is scratch space.</summary>
    public double LogDensity(ReadOnlySpan<double> point, Span<double> z)
    {
        for (int i = 0; i < size; i++)
            z[i] = (point[i] - peak.Point[i] - Drag(i, z)) / peak.Axes[i, i];
        return LogDensityOnAxes(z, point[size..]);
    }

    /// <summary>Moves a point by so many sds: along an axis, or in that axis's own coordinate alone.</summary>
    public void Shift(Span<double> point, int axis, double distance, bool alone)
    {
        if (alone)
            point[axis] += distance * peak.Axes[axis, axis];
        else
            peak.Shift(point, axis, distance);
    }

    private double LogDensityOnAxes(ReadOnlySpan<double> z, ReadOnlySpan<double> changes)
    {
        double log = -logDeterminant - Math.Log(Region.Volume(changes));
        for (int axis = 0; axis < size; axis++)
            log += profiles[axis].LogDensity(z[axis]);
        return log;
    }

    private void Place(ReadOnlySpan<double> z, Span<double> point)
    {
        for (int i = 0; i < size; i++)
            point[i] = peak.Point[i] + Drag(i, z) + peak.Axes[i, i] * z[i];
    }

    private double Drag(int coordinate, ReadOnlySpan<double> z)
    {
        ReadOnlySpan<double> loadings = peak.Axes.Row(coordinate);
        double drag = 0;
        for (int axis = 0; axis < coordinate; axis++)
            drag += loadings[axis] * Math.Clamp(z[axis], -LongestDrag, LongestDrag);
        return drag;
    }

    private AxisProfile Profile(Func<double[], double> target, double top, int axis)
    {
        if (!double.IsFinite(top))
            return new(static distance => -distance * distance);

        double[] point = [.. peak.Point];
        var z = new double[size];
        return new(distance =>
        {
            z[axis] = distance;
            Place(z, point);
            return target(point) - top;
        });
    }

    // Moves one change-point nearly to each end of its interval, with the later ones in the middle of what is left.
    private (double Rise, double Range) AtEnds(Func<double[], double> target, double top, int change)
    {
        const double Inset = 0.01;
        double[] point = [.. peak.Point];
        double low = Region.LowGiven(change, Centre);
        double high = Region.Highs[change];
        double left = GainAt(low + Inset * (high - low));
        double right = GainAt(high - Inset * (high - low));
        double rise = Math.Max(0, Math.Max(left, right));
        return (rise, rise - Math.Min(0, Math.Min(left, right)));

        double GainAt(double time)
        {
            Span<double> changes = point.AsSpan(size);
            changes[change] = time;
            for (int later = change + 1; later < changes.Length; later++)
                changes[later] = (Region.LowGiven(later, changes) + Region.Highs[later]) / 2;
            return target(point) - top;
        }
    }
}
