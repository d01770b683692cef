namespace Ripen.Analyses.Reading;

/// <summary>Pairs the arms or options that two files name, which need not share an order or a spelling.</summary>
internal sealed class NamePairing
{
    private const string Fillers = "arm arms group grp cohort strategy option curve the";
    private const string Controls = "comparator comp control ctrl ctl usual soc standard placebo pbo current old bsc "
        + "reference ref baseline";
    private const string Treated = "intervention int treatment treat treated trt tx new experimental active drug";

    /// <summary>
    /// Pairs by equal names first, then by shortened ones, and last by words for the control and its rival.
    /// </summary>
    public NamePairing(IReadOnlyList<string> wanted, IReadOnlyList<string> offered)
    {
        Places = new int[wanted.Count];
        Array.Fill(Places, -1);
        List<string>[] wantedWords = [.. wanted.Select(WordsOf)];
        List<string>[] offeredWords = [.. offered.Select(WordsOf)];
        // Equal names at equal places pair even if they are repeated.
        for (int i = 0; i < Math.Min(wanted.Count, offered.Count); i++)
        {
            if (wanted[i].Length > 0 && wanted[i] == offered[i])
                Places[i] = i;
        }
        Pair(offered.Count, (i, j) => wanted[i].Length > 0 && wanted[i] == offered[j]);
        Pair(offered.Count, (i, j) => AreEqual(wantedWords[i], offeredWords[j]));
        int sure = Places.Count(place => place >= 0);
        Pair(offered.Count, (i, j) => AreAlike(wantedWords[i], offeredWords[j]));
        Pair(offered.Count, (i, j) => Role(wantedWords[i]) is { } role && role == Role(offeredWords[j]));
        IsLoose = Places.Count(place => place >= 0) > sure;
    }

    /// <summary>For each name that is wanted, its place among those offered, or −1.</summary>
    public int[] Places { get; }

    /// <summary>Whether any pair rests on less than equal names.</summary>
    public bool IsLoose { get; }

    public bool IsComplete => Array.IndexOf(Places, -1) < 0;

    /// <summary>
    /// Whether any name was found at another place than its own, so that pairing by place would be wrong.
    /// </summary>
    public bool IsMoved => Enumerable.Range(0, Places.Length).Any(i => Places[i] >= 0 && Places[i] != i);

    public static bool IsControl(string name) => Role(WordsOf(name)) == "control";

    // A pair is made only where neither name could go with another that is still free.
    private void Pair(int offered, Func<int, int, bool> match)
    {
        bool progress = true;
        while (progress)
        {
            progress = false;
            for (int i = 0; i < Places.Length; i++)
            {
                if (Places[i] >= 0)
                    continue;
                int[] free = [.. Enumerable.Range(0, offered).Where(j => !Places.Contains(j) && match(i, j))];
                if (free.Length != 1)
                    continue;
                if (Enumerable.Range(0, Places.Length).Count(rival => Places[rival] < 0 && match(rival, free[0])) > 1)
                    continue;
                Places[i] = free[0];
                progress = true;
            }
        }
    }

    private static List<string> WordsOf(string name)
    {
        // "Drug (n = 120)"
        int size = name.Replace('N', 'n').IndexOf("(n", StringComparison.Ordinal);
        List<string> words = Spelling.WordsOf(size > 0 && name.Contains('=') ? name[..size] : name);
        // "SoC" is one word.
        if (name.Length <= 4 && name.All(char.IsLetter))
            words = name.Length == 0 ? [] : [string.Concat(words)];
        List<string> telling = words.FindAll(word => !Spelling.IsAmong(word, Fillers));
        return telling.Count > 0 ? telling : words;
    }

    private static bool AreEqual(List<string> one, List<string> other) =>
        one.Count > 0 && string.Concat(one) == string.Concat(other);

    private static bool AreAlike(List<string> one, List<string> other) => Shortens(one, other) || Shortens(other, one);

    // "chemo" shortens "chemotherapy alone", and "uc" shortens "usual care". "No drug" is not a longer "drug".
    private static bool Shortens(List<string> brief, List<string> full)
    {
        if (brief.Count == 0 || IsNegated(brief) != IsNegated(full))
            return false;
        string initials = string.Concat(full.Select(word => word[0]));
        if (full.Count > 1 && brief is [var only] && only == initials)
            return true;
        return brief.TrueForAll(word => full.Exists(longer => longer == word || IsStartOf(word, longer)));
    }

    private static bool IsStartOf(string word, string longer) =>
        word.Length >= 3 && char.IsLetter(word[^1]) && longer.StartsWith(word, StringComparison.Ordinal);

    private static bool IsNegated(List<string> words) => words.Exists(word => word is "no" or "not" or "without");

    private static string? Role(List<string> words)
    {
        if (IsNegated(words) || words.Exists(word => Spelling.IsAmong(word, Controls)))
            return "control";
        return words.Count > 0 && words.TrueForAll(word => Spelling.IsAmong(word, Treated)) ? "treated" : null;
    }
}
