namespace Ripen.Analyses.Writing;

/// <summary>The parameters whose names run words together, as a reader would write them.</summary>
internal static class ParameterWords
{
    private static readonly string[] Names =
    [
        "lastChangePoint", "changePoint", "firstRate", "finalRate", "fadingRate",
        "hazardRatio", "oddsRatio", "timeRatio", "probitShift",
    ];

    // Any name may end with its side of a change-point.
    private static readonly string[] Sides = ["Before", "After"];

    /// <summary>A parameter's name, or a formula of them: "changePoint2" gives "change-point 2".</summary>
    public static string In(string text)
    {
        foreach (string name in Names)
        {
            string[] parts = text.Split(name);
            text = parts[0] + string.Concat(parts.Skip(1).Select(rest => Spelt(name) + SetApart(rest)));
        }
        foreach (string side in Sides)
            text = string.Join($" {side.ToLowerInvariant()}", text.Split(side).Select(part => part.TrimEnd()));
        return text;
    }

    private static string Spelt(string name) =>
        Words.Key(name).Replace('-', ' ').Replace("change point", "change-point", StringComparison.Ordinal);

    // A name may go on with a number, or with a covariate in brackets.
    private static string SetApart(string rest) => rest is ['(' or (>= '0' and <= '9'), ..] ? $" {rest}" : rest;
}
