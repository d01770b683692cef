using Ripen.Analyses.Writing.Drawings;

namespace Ripen.Analyses.Writing.Charts;

/// <summary>The plotting area and its two axes. Where it is turned, a series' x runs down the side and its values across.</summary>
internal sealed record Frame(Box Box, Axis Across, Axis Up, bool IsTurned)
{
    // Far enough out that a line to a clamped point keeps its direction, and near enough for every renderer.
    private const double Beyond = 30;

    public double Left(double value) => Box.Left + Box.Width * Bounded(Across.Share(value));

    public double Top(double value) => Box.Bottom - Box.Height * Bounded(Up.Share(value));

    public Point At(double x, double y) => IsTurned ? new(Left(y), Top(x)) : new(Left(x), Top(y));

    /// <summary>Whether both values have a place on their axes, within the range or outside it.</summary>
    public bool CanDraw(double x, double y) =>
        double.IsFinite((IsTurned ? Up : Across).Share(x)) && double.IsFinite(Values.Share(y));

    /// <summary>The axis of the series' values.</summary>
    public Axis Values => IsTurned ? Across : Up;

    private static double Bounded(double share) => Math.Clamp(share, -Beyond, Beyond);
}
