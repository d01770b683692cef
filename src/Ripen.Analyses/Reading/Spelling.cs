using System.Text;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Names as people spell them.</summary>
internal static class Spelling
{
    private const string Accented = "àáâãäåçèéêëìíîïñòóôõöùúûüý";
    private const string Plain = "aaaaaaceeeeiiiinooooouuuuy";
    private const int LongestQuoted = 80;

    /// <summary>A name's words in lower case: OS_months, osMonths and OS (months) all give "os" and "months".</summary>
    public static List<string> WordsOf(string name)
    {
        List<string> words = [];
        var word = new StringBuilder();
        for (int i = 0; i <= name.Length; i++)
        {
            char letter = i < name.Length ? name[i] : ' ';
            bool inWord = char.IsLetterOrDigit(letter);
            if (word.Length > 0 && (!inWord || (char.IsUpper(letter) && char.IsLower(name[i - 1]))))
            {
                words.Add(word.ToString());
                word.Clear();
            }
            if (!inWord)
                continue;
            char lower = char.ToLowerInvariant(letter);
            int accent = Accented.IndexOf(lower);
            word.Append(accent < 0 ? lower : Plain[accent]);
        }
        return words;
    }

    /// <summary>A name without its case, accents, spaces and punctuation.</summary>
    public static string Bare(string name) => string.Concat(WordsOf(name));

    /// <summary>Whether a word is in a list that is separated by spaces.</summary>
    public static bool IsAmong(string word, string list)
    {
        if (word.Length == 0)
            return false;
        const StringComparison Exactly = StringComparison.Ordinal;
        for (int at = list.IndexOf(word, Exactly); at >= 0; at = list.IndexOf(word, at + 1, Exactly))
        {
            int end = at + word.Length;
            if ((at == 0 || list[at - 1] == ' ') && (end == list.Length || list[end] == ' '))
                return true;
        }
        return false;
    }

    /// <summary>Whether any word of a text is in a list that is separated by spaces.</summary>
    public static bool Mentions(string text, string list) => WordsOf(text).Exists(word => IsAmong(word, list));

    /// <summary>Whether every word of a text is in such a list.</summary>
    public static bool HasOnly(string text, string list) => WordsOf(text).TrueForAll(word => IsAmong(word, list));

    public static TimeUnit? Unit(string word) => word.ToLowerInvariant().TrimEnd('s') switch
    {
        "day" or "d" or "dy" => TimeUnit.Days,
        "week" or "wk" or "w" => TimeUnit.Weeks,
        "month" or "mth" or "mon" or "mo" or "m" => TimeUnit.Months,
        "year" or "yr" or "y" => TimeUnit.Years,
        _ => null,
    };

    /// <summary>
    /// The unit that a header or label names, as in "Survival time (days)" or "OSMONTHS".
    /// A single letter is too little to go on, unless it stands in brackets, as in "time (d)".
    /// </summary>
    public static TimeUnit? UnitIn(string label)
    {
        if (label is [.., '(' or '[', 'd' or 'w' or 'y', ')' or ']'])
            return Unit(label[^2..^1]);
        List<string> words = WordsOf(label);
        for (int i = words.Count - 1; i >= 0; i--)
        {
            // The unit in "death within 30 days" belongs to the number.
            bool followsNumber = i > 0 && char.IsDigit(words[i - 1][0]);
            if (words[i].Length > 1 && !followsNumber && Unit(words[i][WithoutUnit(words[i]).Length..]) is { } unit)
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
    public static string Quote(string text)
    {
        string shown = text.Length > LongestQuoted ? text[..LongestQuoted] + "…" : text;
        return $"\"{shown.ReplaceLineEndings(" ")}\"";
    }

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
        const int LettersPerSlip = 3;
        string bare = Bare(word.Length > LongestQuoted ? word[..LongestQuoted] : word);
        if (choices.MinBy(choice => Distance(bare, Bare(choice))) is not { } nearest)
            return "";
        int allowed = Math.Max(1, Math.Max(bare.Length, nearest.Length) / LettersPerSlip);
        return Distance(bare, Bare(nearest)) <= allowed ? $" Did you mean \"{nearest}\"?" : "";
    }

    // Damerau-Levenshtein: insertions, deletions, substitutions and swaps of neighbours.
    private static int Distance(string a, string b)
    {
        int[] twoBack = new int[b.Length + 1];
        int[] last = new int[b.Length + 1];
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 1; i <= a.Length; i++)
        {
            int[] spare = twoBack;
            twoBack = last;
            last = row;
            row = spare;
            row[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                int substituted = last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                row[j] = Math.Min(Math.Min(last[j], row[j - 1]) + 1, substituted);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    row[j] = Math.Min(row[j], twoBack[j - 2] + 1);
            }
        }
        return row[^1];
    }
}
