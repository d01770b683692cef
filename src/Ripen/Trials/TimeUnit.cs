namespace Ripen.Trials;

/// <summary>The unit of a trial's times. A year is 365.25 days or 12 months.</summary>
public enum TimeUnit
{
    /// <summary>Days.</summary>
    Days,

    /// <summary>Weeks of seven days.</summary>
    Weeks,

    /// <summary>Twelfths of a year.</summary>
    Months,

    /// <summary>Years.</summary>
    Years,
}

internal static class TimeUnits
{
    public static double PerYear(this TimeUnit unit) => unit switch
    {
        TimeUnit.Days => 365.25,
        TimeUnit.Weeks => 365.25 / 7,
        TimeUnit.Months => 12,
        _ => 1,
    };

    public static double Convert(this TimeUnit from, double time, TimeUnit to) =>
        from == to ? time : time * to.PerYear() / from.PerYear();

    /// <summary>"month".</summary>
    public static string Singular(this TimeUnit unit) => Words.Key(unit)[..^1];

    /// <summary>"24 months".</summary>
    public static string Describe(this TimeUnit unit, double time) =>
        $"{Words.Number(time)} {(time == 1 ? unit.Singular() : Words.Key(unit))}";
}
