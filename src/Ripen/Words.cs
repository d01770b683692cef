using System.Globalization;

namespace Ripen;

/// <summary>Numbers and lists as messages show them, whatever the machine's locale.</summary>
internal static class Words
{
    /// <summary>A value as the user gave it.</summary>
    public static string Exact(double value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>A result rounded for reading: whole numbers keep every digit, with thousands marked.</summary>
    public static string Number(double value, int significant = 3)
    {
        if (double.IsNaN(value))
            return "undefined";
        if (double.IsInfinity(value))
            return value > 0 ? "infinite" : "minus infinite";
        double size = Math.Abs(value);
        if (size == 0)
            return "0";
        if (size < 1e-4 || size >= 1e15)
            return value.ToString("0." + new string('#', significant - 1) + "e+0", CultureInfo.InvariantCulture);
        int decimals = Math.Max(0, significant - 1 - (int)Math.Floor(Math.Log10(size)));
        return value.ToString("#,0." + new string('#', decimals), CultureInfo.InvariantCulture);
    }

    /// <summary>A value to so many significant digits, as an error is quoted.</summary>
    public static double Rounded(double value, int significant) =>
        double.Parse(value.ToString($"G{significant}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    public static string Percent(double share) => Number(100 * share, 2) + "%";

    public static string Capitalised(string text) =>
        text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>"1 patient", "2 patients".</summary>
    public static string Count(long count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>"a", "a and b", "a, b and c".</summary>
    public static string List(IEnumerable<string> items, string conjunction = "and")
    {
        string[] all = [.. items];
        return all.Length < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}";
    }

    /// <summary>An enumeration's value as analysis files spell it: AfterTrial is "after-trial".</summary>
    public static string Key(Enum value) => Key(value.ToString());

    public static string Key(string name) =>
        string.Concat(name.Select((c, i) => (i > 0 && char.IsUpper(c) ? "-" : "") + char.ToLowerInvariant(c)));
}
