using System.Text;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Names as people spell them.</summary>
internal static class Spelling
{
    private const string Accented = "àáâãäåçèéêëìíîïñòóôõöùúûüý", Plain = "aaaaaaceeeeiiiinooooouuuuy";

    /// <summary>The words of a name in lower case: <c>OS_months</c>, <c>osMonths</c> and <c>OS (months)</c> all give "os" and "months".</summary>
    public static List<string> WordsOf(string name)
    {
        List<string> words = [];
        var word = new StringBuilder();
        for (int i = 0; i <= name.Length; i++)
        {
            char letter = i < name.Length ? name[i] : ' ';
            if (word.Length > 0 && (!char.IsLetterOrDigit(letter) || (char.IsUpper(letter) && char.IsLower(name[i - 1]))))
            {
                words.Add(word.ToString());
                word.Clear();
            }
            if (char.IsLetterOrDigit(letter))
                word.Append(Accented.IndexOf(letter = char.ToLowerInvariant(letter)) is >= 0 and int accent ? Plain[accent] : letter);
        }
        return words;
    }

    /// <summary>A name without its case, accents, spaces and punctuation.</summary>
    public static string Bare(string name) => string.Concat(WordsOf(name));

    /// <summary>Whether a word is in a list that is separated by spaces.</summary>
    public static bool IsAmong(string word, string list) => word.Length > 0 && $" {list} ".Contains($" {word} ", StringComparison.Ordinal);

    public static TimeUnit? Unit(string word) => word.ToLowerInvariant().TrimEnd('s') switch
    {
        "day" or "d" => TimeUnit.Days,
        "week" or "wk" or "w" => TimeUnit.Weeks,
        "month" or "mth" or "mon" or "mo" or "m" => TimeUnit.Months,
        "year" or "yr" or "y" => TimeUnit.Years,
        _ => null,
    };

    /// <summary>The unit that a header or label names, as in "Survival time (days)" or "OSMONTHS". A single letter is too little to go on.</summary>
    public static TimeUnit? UnitIn(string label)
    {
        List<string> words = WordsOf(label);
        for (int i = words.Count - 1; i >= 0; i--)
        {
            // The unit in "death within 30 days" belongs to the number.
            if (words[i].Length > 1 && !(i > 0 && char.IsDigit(words[i - 1][0])) && Unit(words[i][WithoutUnit(words[i]).Length..]) is { } unit)
                return unit;
        }
        return null;
    }

    /// <summary>A word without the unit that it is, or that it ends in.</summary>
    public static string WithoutUnit(string word)
    {
        foreach (string unit in (string[])["days", "weeks", "months", "years"])
        {
            if (word.EndsWith(unit, StringComparison.Ordinal))
                return word[..^unit.Length];
        }
        return word.Length > 1 && Unit(word) is not null ? "" : word;
    }

    /// <summary>A time with its unit, where that is known.</summary>
    public static string Time(double time, TimeUnit? unit) => unit?.Describe(time) ?? Words.Number(time);

    /// <summary>The user's text in quotes, short and on one line.</summary>
    public static string Quote(string text) => $"\"{(text.Length > 80 ? text[..80] + "…" : text).ReplaceLineEndings(" ")}\"";

    /// <summary>The first few of some names, quoted.</summary>
    public static string QuoteAll(IEnumerable<string> names) => Few(names.Select(Quote));

    /// <summary>"a, b, c and 20 more".</summary>
    public static string Few(IEnumerable<string> items, int most = 12)
    {
        string[] all = [.. items];
        return Words.List(all.Length > most ? [.. all[..most], $"{Words.Number(all.Length - most)} more"] : all);
    }

    /// <summary>" Did you mean …?" for the choice that is a few slips from the word, or nothing.</summary>
    public static string Suggest(string word, IEnumerable<string> choices)
    {
        string bare = Bare(word.Length > 80 ? word[..80] : word);
        string? nearest = choices.MinBy(choice => Distance(bare, Bare(choice)));
        return nearest is not null && Distance(bare, Bare(nearest)) <= Math.Max(1, Math.Max(bare.Length, nearest.Length) / 3) ? $" Did you mean \"{nearest}\"?" : "";
    }

    // Damerau-Levenshtein: insertions, deletions, substitutions and swaps of neighbours.
    private static int Distance(string a, string b)
    {
        int[] twoBack = new int[b.Length + 1], last = new int[b.Length + 1], row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 1; i <= a.Length; i++)
        {
            (twoBack, last, row) = (last, row, twoBack);
            row[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                row[j] = Math.Min(Math.Min(last[j], row[j - 1]) + 1, last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    row[j] = Math.Min(row[j], twoBack[j - 2] + 1);
            }
        }
        return row[^1];
    }
}
