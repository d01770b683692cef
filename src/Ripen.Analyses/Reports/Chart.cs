namespace Ripen.Analyses.Reports;

internal enum SeriesKind
{
    Line,

    /// <summary>Holds each value until the next x.</summary>
    Step,

    Points,

    /// <summary>Solid between <see cref="Series.Lower"/> and Y, with no line: stacked states, or a region of a map.</summary>
    Area,

    /// <summary>A bar an x from <see cref="Series.Lower"/> to Y. Such series share their place, as in a tornado chart.</summary>
    Spans,

    /// <summary>One bar an x; horizontal, and named, where the chart has categories.</summary>
    Bars,
}

/// <summary>One set of values on a chart. Values that are not finite leave a gap.</summary>
/// <param name="Label">Its name in the legend, or null to stay out of it.</param>
/// <param name="Kind">How it is drawn.</param>
/// <param name="X">Horizontal places.</param>
/// <param name="Y">Values.</param>
internal sealed record Series(string? Label, SeriesKind Kind, double[] X, double[] Y)
{
    /// <summary>With <see cref="Upper"/>, a band around a line or error bars on points and bars.</summary>
    public double[]? Lower { get; init; }

    public double[]? Upper { get; init; }

    /// <summary>Series with the same number share a colour; null takes the next one, and <see cref="Neutral"/> is dark grey.</summary>
    public int? Colour { get; init; }

    public bool Dashed { get; init; }

    /// <summary>From 0, a faint thin line, to 1, a bold one; null for an ordinary line. A model's line takes its weight.</summary>
    public double? Emphasis { get; init; }

    /// <summary>Places along a line that get a short tick, as censored patients do on a Kaplan-Meier curve.</summary>
    public double[] TicksAt { get; init; } = [];

    public const int Neutral = -1;
}

/// <summary>A labelled vertical line (X alone), horizontal line (Y alone) or point (both).</summary>
internal sealed record Marker(string? Label, double? X = null, double? Y = null);

/// <summary>Numbers at risk beneath a survival chart.</summary>
internal sealed record RiskRow(string Label, double[] Times, int[] AtRisk)
{
    /// <summary>The number at any time, so that a chart in another unit can give it at that unit's round times.</summary>
    public Func<double, int>? CountAt { get; init; }
}

/// <summary>What a chart shows, apart from how any format draws it.</summary>
/// <param name="Name">Its file name, without an ending; writers make it safe.</param>
/// <param name="Title">The heading.</param>
/// <param name="XLabel">The horizontal axis.</param>
/// <param name="YLabel">The vertical axis.</param>
/// <param name="Series">What is drawn, back to front.</param>
internal sealed record Chart(string Name, string Title, string XLabel, string YLabel, IReadOnlyList<Series> Series)
{
    /// <summary>A sentence on how to read it.</summary>
    public string? Caption { get; init; }

    /// <summary>What <see cref="XLabel"/> counts. Writers convert its values, and add the unit to the label.</summary>
    public Measure XMeasure { get; init; } = Measure.Plain;

    /// <summary>What <see cref="YLabel"/> counts.</summary>
    public Measure YMeasure { get; init; } = Measure.Plain;

    /// <summary>Whether the horizontal ticks should fall on quarters and whole years. Writers set it.</summary>
    public bool XInMonths { get; init; }

    public bool LogX { get; init; }

    public bool LogY { get; init; }

    public (double Low, double High)? XRange { get; init; }

    public (double Low, double High)? YRange { get; init; }

    /// <summary>Names for the places 0, 1, 2… of bars or points, which then run down the side; the X label, range and scale describe the values.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    public IReadOnlyList<Marker> Markers { get; init; } = [];

    public IReadOnlyList<RiskRow> AtRisk { get; init; } = [];
}
