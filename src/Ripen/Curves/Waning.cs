using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Curves;

/// <summary>
/// The scale on which a treatment effect fades, as the share w that is lost rises linearly from 0 to 1.
/// </summary>
public enum WaningScale
{
    /// <summary>The log hazard ratio against the control is 1 − w times the model's.</summary>
    LogRatio,

    /// <summary>The hazard is (1 − w)·treated + w·control.</summary>
    Hazard,
}

/// <summary>
/// A treatment effect that fades: between two times, each arm's hazard goes over to the control's in the same draw.
/// Time on treatment does not wane.
/// </summary>
public sealed class Waning
{
    private const int FixedCells = 48;
    private const int UncertainCells = 64;

    // Uncertain waning lies within the fine cells but for this chance at each end.
    private const double TailChance = 0.001;
    private const int TailCells = 6;

    // Of the end and the length, just one is given.
    private readonly CurveInput start;
    private readonly CurveInput? end;
    private readonly CurveInput? length;

    /// <summary>Waning between these times since randomisation; if they are equal, the effect stops at once.</summary>
    public Waning(double from, double to) : this(from, to, null, WaningScale.LogRatio)
    {
    }

    private Waning(Distribution from, Distribution? to, Distribution? over, WaningScale scale)
    {
        start = Input("from", from, "start");
        end = to is null ? null : Input("to", to, "end");
        length = over is null ? null : Input("over", over, "length");
        Scale = scale;
        From = from.Mean;
        To = Require.Positive(to?.Mean ?? From + over!.Mean, "The end of waning");
        if (To < From)
        {
            throw new InputException(
                $"Waning ends at {Words.Exact(To)}, before it starts at {Words.Exact(From)}. Swap the two times.");
        }
    }

    /// <summary>The last time with the full effect; its mean, if it is uncertain.</summary>
    public double From { get; }

    /// <summary>The time from which every arm has the control's hazard; its mean, if it is uncertain.</summary>
    public double To { get; }

    /// <summary>The scale on which the effect fades.</summary>
    public WaningScale Scale { get; }

    internal Distribution Start => start.Quantity;

    /// <summary>Null where the length was given instead.</summary>
    internal Distribution? End => end?.Quantity;

    /// <summary>Null where the end was given instead.</summary>
    internal Distribution? Length => length?.Quantity;

    internal IEnumerable<CurveInput> Inputs => [start, end ?? length!];

    internal bool IsFixed => Inputs.All(input => input.Quantity.IsFixed);

    /// <summary>Where the hazard bends, if those times are known.</summary>
    internal double[] Breaks => IsFixed ? [From, To] : [];

    /// <summary>Waning between two times, either of which may be uncertain.</summary>
    /// <param name="from">The last time with the full effect.</param>
    /// <param name="to">
    /// The first time with none. In a draw where it comes first, the effect stops at once at the start.
    /// </param>
    /// <param name="scale">The scale on which the effect fades.</param>
    public static Waning Between(Distribution from, Distribution to, WaningScale scale = WaningScale.LogRatio) =>
        new(from, to, null, scale);

    /// <summary>Waning with a start and a length, either of which may be uncertain.</summary>
    /// <param name="from">The last time with the full effect.</param>
    /// <param name="length">How long the effect takes to go.</param>
    /// <param name="scale">The scale on which the effect fades.</param>
    public static Waning Over(Distribution from, Distribution length, WaningScale scale = WaningScale.LogRatio) =>
        new(from, null, length, scale);

    /// <summary>The treated curve, waned towards the control's; by default with the times at their means.</summary>
    internal Curve Apply(Curve treated, Curve control, InputValue? valueOf = null)
    {
        valueOf ??= CurveInput.AtMean;
        Expr from = valueOf(start);
        Expr to = end is null ? from + valueOf(length!) : Expr.Max(valueOf(end), from);
        bool areKnown = from.Values is not null && to.Values is not null;
        double[] edges = areKnown ? EdgesBetween(from.Values![0], to.Values![0]) : UncertainEdges;
        return new WanedCurve(treated, control, from, to, Scale, edges);
    }

    private static double[] EdgesBetween(double from, double to) =>
        Sorting.Distinct([0, to, .. Enumerable.Range(0, FixedCells).Select(i => from + (to - from) * i / FixedCells)]);

    // Even in the square root of time over the span where waning may lie, and halving or doubling outside it.
    private double[] UncertainEdges => field ??= SpanningEdges();

    private double[] SpanningEdges()
    {
        double earliest = Math.Max(Start.Quantile(TailChance), 0);
        double latestStart = Start.Quantile(1 - TailChance);
        double latestEnd = End?.Quantile(1 - TailChance) ?? latestStart + Length!.Quantile(1 - TailChance);
        double latest = Math.Max(latestStart, latestEnd);
        List<double> edges = [0];
        for (int i = 0; i <= UncertainCells; i++)
        {
            double root = double.Lerp(Math.Sqrt(earliest), Math.Sqrt(latest), (double)i / UncertainCells);
            edges.Add(root * root);
        }
        for (int i = 1; i <= TailCells; i++)
            edges.AddRange(Math.ScaleB(earliest, -i), Math.ScaleB(latest, i));
        return Sorting.Distinct([.. edges]);
    }

    private static CurveInput Input(string key, Distribution time, string part) =>
        new($"waning.{key}", CurveInput.RequireTime(time, $"The {part} of waning"), $"{part} of waning");
}
