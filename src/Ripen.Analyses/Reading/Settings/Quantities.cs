using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>
/// Reads a number or a distribution: by its parameters, by its mean and standard error, or by its limits.
/// </summary>
internal static class Quantities
{
    private const string Forms = "A distribution is one of {normal: [mean, sd]}, {lognormal: [meanlog, sdlog]}, "
        + "{beta: [a, b]}, {gamma: [shape, rate]}, {inverse-gamma: [shape, scale]}, {uniform: [low, high]} and "
        + "{t: [location, scale, df]}. Or give a mean and standard error, as in {beta: {mean: 0.7, se: 0.05}}, "
        + "or 95% limits, as in {lognormal: {lower: 0.6, upper: 0.9}}.";

    private const string NotARate = "This is not an amount for each unit of time, so it takes no unit. Remove that.";

    /// <summary>Whether a quantity names the period that it is for, as a rate may.</summary>
    public static bool HasPeriod(Setting quantity) =>
        quantity.IsMap ? quantity["per"].Exists : quantity.Value is { } text && SplitRate(text) is not null;

    public static Distribution Read(Setting quantity)
    {
        if (HasPeriod(quantity))
            throw (quantity.IsMap ? quantity["per"] : quantity).Error(NotARate);
        return quantity.IsMap ? Uncertain(quantity, unit: null) : quantity.Number();
    }

    public static Distribution ReadRate(Setting rate, TimeUnit unit)
    {
        if (!HasPeriod(rate))
            return Read(rate);
        if (rate.IsMap)
            return Uncertain(rate, unit: null).Times(1 / Period(rate["per"].Text(), unit, rate["per"]));
        (double amount, string period) = SplitRate(rate.Text())!.Value;
        return amount / Period(period, unit, rate);
    }

    public static Distribution ReadTime(Setting time, TimeUnit unit)
    {
        if (!time.IsMap)
            return time.Time(unit);
        if (HasPeriod(time))
            throw time["per"].Error("A time takes its unit with its numbers: {gamma: {mean: 2 years, se: 6 months}}.");
        return Uncertain(time, unit);
    }

    /// <summary>The distribution that a key names, or null if it names none with that many numbers.</summary>
    /// <param name="named">The key, such as <c>beta</c>.</param>
    /// <param name="unit">For a time, the unit in which it is wanted.</param>
    public static Distribution? Named(Setting named, TimeUnit? unit) =>
        named.Locate(() => named.IsMap ? BySummary(named, unit) : ByParameters(named, unit));

    private static Distribution Uncertain(Setting quantity, TimeUnit? unit)
    {
        if (quantity.Entries.Where(entry => entry.Key != "per").ToList() is not [Setting only])
            throw quantity.Error(Forms);
        return Named(only, unit) ?? throw only.Error(Forms);
    }

    private static Distribution? ByParameters(Setting named, TimeUnit? unit)
    {
        IReadOnlyList<Setting> given = named.IsList ? named.Items : [];
        return (named.Key, given.Count) switch
        {
            ("normal", 2) => Distribution.Normal(Amount(given[0], unit), Amount(given[1], unit)),
            ("lognormal", 2) => Distribution.LogNormal(given[0].Number(), given[1].Number()),
            ("beta", 2) => Distribution.Beta(given[0].Number(), given[1].Number()),
            ("gamma", 2) => Distribution.Gamma(given[0].Number(), given[1].Number()),
            ("inverse-gamma", 2) => Distribution.InverseGamma(given[0].Number(), given[1].Number()),
            ("uniform", 2) => Distribution.Uniform(Amount(given[0], unit), Amount(given[1], unit)),
            ("t", 3) => Distribution.StudentT(Amount(given[0], unit), Amount(given[1], unit), given[2].Number()),
            _ => null,
        };
    }

    private static Distribution? BySummary(Setting named, TimeUnit? unit)
    {
        if (named.Key is not ("normal" or "lognormal" or "beta" or "gamma"))
            return null;

        bool takesLimits = named.Key is "normal" or "lognormal";
        string keys = string.Join(' ', named.Entries.Select(entry => entry.Key).Order(StringComparer.Ordinal));
        if (keys == "lower upper" && takesLimits)
        {
            double lower = Amount(named["lower"], unit);
            double upper = Amount(named["upper"], unit);
            if (named.Key == "normal")
                return Distribution.NormalWithLimits(lower, upper);
            return Distribution.LogNormalWithLimits(lower, upper);
        }
        if (keys is not ("mean se" or "mean sd"))
        {
            string limits = takesLimits
                ? "or else the 95% limits `lower` and `upper`"
                : "as only a normal or lognormal takes limits";
            throw named.Error($"It must have just the keys `mean` and `se`, {limits}.");
        }

        double mean = Amount(named["mean"], unit);
        double error = Amount(named[keys == "mean se" ? "se" : "sd"], unit);
        return named.Key switch
        {
            "normal" => Distribution.Normal(mean, error),
            "lognormal" => Distribution.LogNormalWithMean(mean, error),
            "beta" => Distribution.BetaWithMean(mean, error),
            _ => Distribution.GammaWithMean(mean, error),
        };
    }

    private static double Amount(Setting number, TimeUnit? unit) =>
        unit is null || Setting.ParseNumber(number.Text()) is not null ? number.Number() : number.Time(unit.Value);

    /// <summary>The two parts of "1200/year" or "1200 per year", or null for any other text.</summary>
    private static (double Amount, string Period)? SplitRate(string text)
    {
        string[] parts = text.Split(["/", " per "], StringSplitOptions.TrimEntries);
        if (parts.Length == 2 && parts[1].Any(char.IsLetter) && Setting.ParseNumber(parts[0]) is { } amount)
            return (amount, parts[1]);
        return null;
    }

    /// <summary>The length of "year" or "3 weeks" in the given unit.</summary>
    private static double Period(string text, TimeUnit unit, Setting place)
    {
        double? length = Spelling.Unit(text)?.Convert(1, unit) ?? Setting.ParseTime(text, unit);
        if (length > 0)
            return length.Value;
        throw place.Error("The period must be day, week, month or year, or a time such as 3 weeks.");
    }
}
