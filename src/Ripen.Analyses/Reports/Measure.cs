namespace Ripen.Analyses.Reports;

/// <summary>What a figure counts, which decides how <see cref="Display"/> converts it and names its unit.</summary>
/// <param name="Kind">How it is treated.</param>
/// <param name="Singular">The name of one unit, for <see cref="MeasureKind.Named"/>.</param>
/// <param name="Per">For money or a rate, what it is divided by, as in money per QALY.</param>
internal sealed record Measure(MeasureKind Kind, string Singular = "", Measure? Per = null)
{
    /// <summary>A count, ratio or parameter, which has no unit to show.</summary>
    public static Measure Plain { get; } = new(MeasureKind.Plain);

    /// <summary>A time in the trial's unit.</summary>
    public static Measure Time { get; } = new(MeasureKind.Time);

    /// <summary>Events per unit of the trial's time.</summary>
    public static Measure Rate { get; } = new(MeasureKind.Plain, Per: Time);

    /// <summary>A probability or share from 0 to 1, which is shown as a percentage.</summary>
    public static Measure Share { get; } = new(MeasureKind.Share);

    /// <summary>A difference between shares, which is shown in percentage points.</summary>
    public static Measure Points { get; } = new(MeasureKind.Points, "percentage point");

    /// <summary>A ratio of hazards, which tables bound so that a few wild draws give no absurd figure.</summary>
    public static Measure Ratio { get; } = new(MeasureKind.Ratio);

    public static Measure Money { get; } = new(MeasureKind.Money);

    public static Measure Qalys { get; } = Named("QALY");

    /// <summary>Years, whatever the trial's unit.</summary>
    public static Measure Years { get; } = Named("year");

    /// <summary>Any other unit, by its name in the singular.</summary>
    public static Measure Named(string singular) => new(MeasureKind.Named, singular);

    /// <summary>A threshold or an ICER.</summary>
    public static Measure MoneyPer(Measure effect) => Money with { Per = effect };
}

internal enum MeasureKind
{
    Plain,
    Ratio,
    Time,
    Share,
    Points,
    Money,
    Named,
}
