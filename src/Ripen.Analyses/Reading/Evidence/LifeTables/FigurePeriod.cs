using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>The length of time that each figure of a life table covers.</summary>
/// <param name="Count">So many of the unit.</param>
/// <param name="Unit">The unit.</param>
internal sealed record FigurePeriod(double Count, TimeUnit Unit)
{
    public static FigurePeriod Year { get; } = new(1, TimeUnit.Years);

    public double Years => Count / Unit.PerYear();

    /// <summary>The period that a text names, as in "monthly", "per week", "3-month" or "28 days"; or null.</summary>
    public static FigurePeriod? In(string text)
    {
        List<string> words = Spelling.WordsOf(text);
        for (int i = 0; i < words.Count; i++)
        {
            if (Adverb(words[i]) is { } named)
                return named;
            if (words[i].Length < 3 || Spelling.Unit(words[i]) is not { } unit)
                continue;
            double? count = i == 0 ? null : Count(words[i - 1]);
            if (count is not null)
                return new(count.Value, unit);
            if (unit != TimeUnit.Years || (i > 0 && words[i - 1] == "per"))
                return new(1, unit);
        }
        return null;

        // A larger number is a calendar year, or a number of people.
        static double? Count(string word) => word switch
        {
            "one" => 1,
            "three" => 3,
            "five" => 5,
            "six" => 6,
            "ten" => 10,
            _ => Setting.ParseNumber(word) is > 0 and < 400 ? Setting.ParseNumber(word) : null,
        };
    }

    public string Describe(string figures)
    {
        if (this == Year)
            return $"annual {figures}";
        return $"{figures} per {(Count == 1 ? Words.Key(Unit).TrimEnd('s') : Unit.Describe(Count))}";
    }

    private static FigurePeriod? Adverb(string word) => word switch
    {
        "daily" => new(1, TimeUnit.Days),
        "weekly" => new(1, TimeUnit.Weeks),
        "fortnightly" => new(2, TimeUnit.Weeks),
        "monthly" => new(1, TimeUnit.Months),
        "quarterly" or "quarter" => new(3, TimeUnit.Months),
        "annual" or "yearly" or "annum" or "1qx" => Year,
        _ => null,
    };
}
