using System.Globalization;

namespace Ripen.Analyses.Reading;

/// <summary>Tells 25,000 with a thousands mark from a list of two numbers, which a comma also separates.</summary>
internal static class ThousandsMarks
{
    private const int GroupDigits = 3;

    // Thresholds that are compared in one analysis are seldom this many times apart.
    private const int ImplausibleStep = 5;

    /// <summary>The remedy, if two items that a bare comma joins are probably one number; otherwise null.</summary>
    /// <param name="before">The text before the comma.</param>
    /// <param name="after">The text after it, with any space kept.</param>
    /// <param name="isMoney">
    /// Whether they are sums of money, which run to thousands far more often than times do.
    /// </param>
    public static string? Remedy(string before, string after, bool isMoney)
    {
        before = before.TrimStart();
        string group = after.Split('.', ' ', '/')[0];
        bool couldBeOne = before.Length is > 0 and <= GroupDigits && before.All(char.IsAsciiDigit)
            && group.Length == GroupDigits && group.All(char.IsAsciiDigit);
        if (!couldBeOne)
            return null;

        int first = int.Parse(before, CultureInfo.InvariantCulture);
        int second = int.Parse(group, CultureInfo.InvariantCulture);
        bool isRoundStart = first is 0 or 10 or 50 or 100;
        bool isOddPair = isMoney && !isRoundStart && second > ImplausibleStep * first;
        if (group[0] != '0' && !isOddPair)
            return null;
        return $"\"{before},{after}\" looks like one number with a thousands separator, but a comma starts the next "
            + $"item of a list. Write {before}{after}; or, for two numbers, put a space after the comma.";
    }
}
