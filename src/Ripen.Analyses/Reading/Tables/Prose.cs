using Ripen.Trials;

namespace Ripen.Analyses.Reading.Tables;

/// <summary>The titles, comments and footnotes around a table, which may state a unit or a legend.</summary>
internal sealed class Prose(IReadOnlyList<string> lines, Heading[] headings)
{
    private const string BeforeUnits = "in unit units is are";
    private const string TimeWords = "time times survival followup follow unit units os";

    public IReadOnlyList<string> Lines => lines;

    /// <summary>The lines that name no column, and so may be about any.</summary>
    public IEnumerable<string> General => lines.Where(line => Mentions(line).Count == 0);

    /// <summary>The passages that start at a column's name, and run to the next column's or the line's end.</summary>
    public List<string> About(Column column)
    {
        List<string> passages = [];
        foreach (string line in lines)
        {
            List<Mention> mentions = Mentions(line);
            for (int i = 0; i < mentions.Count; i++)
            {
                int end = i + 1 < mentions.Count ? mentions[i + 1].Start : line.Length;
                if (mentions[i].Header == column.Header)
                    passages.Add(line[mentions[i].Start..end]);
            }
        }
        return passages;
    }

    /// <summary>The unit that is stated for a column, as in "time (days)" or "time is in days".</summary>
    public TimeUnit? UnitOf(Column column) => StatedUnit(About(column), Spelling.WordsOf(column.Header).Count);

    /// <summary>The unit that is stated for times at large, as in "All times are in days".</summary>
    public TimeUnit? UnitOfTimes() =>
        StatedUnit(General.Where(line => Spelling.Mentions(line, TimeWords) && !Spelling.Mentions(line, "age")), -1);

    private static TimeUnit? StatedUnit(IEnumerable<string> passages, int wordsInName)
    {
        foreach (string passage in passages)
        {
            List<string> words = Spelling.WordsOf(passage);
            for (int i = 1; i < words.Count; i++)
            {
                bool introduced = i == wordsInName || Spelling.IsAmong(words[i - 1], BeforeUnits)
                    || passage.Contains($"({words[i]}", StringComparison.OrdinalIgnoreCase);
                // "In month 24" is a moment, so only plurals count.
                if (introduced && words[i].EndsWith('s') && words[i].Length > 2 && Spelling.Unit(words[i]) is { } unit)
                    return unit;
            }
        }
        return null;
    }

    private List<Mention> Mentions(string line)
    {
        List<Mention> mentions = [];
        foreach (Heading heading in headings)
        {
            int start = IndexOfName(line, heading.Header);
            if (start >= 0)
                mentions.Add(new(heading.Header, start));
        }
        mentions.Sort((one, other) => one.Start - other.Start);
        return mentions;
    }

    // A name stands as a word of its own, perhaps in the plural. After "=" it is a label of a legend, as in "1 =
    // event".
    private static int IndexOfName(string line, string name)
    {
        const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;
        if (name.Length == 0)
            return -1;
        for (int at = line.IndexOf(name, AnyCase); at >= 0; at = line.IndexOf(name, at + 1, AnyCase))
        {
            int end = at + name.Length;
            if (name.Length > 2 && end < line.Length && line[end] == 's')
                end++;
            bool startsWord = at == 0 || !IsInWord(line[at - 1]);
            bool endsWord = end == line.Length || !IsInWord(line[end]);
            if (startsWord && endsWord && !line.AsSpan(0, at).TrimEnd().EndsWith('='))
                return at;
        }
        return -1;
    }

    private static bool IsInWord(char letter) => char.IsLetterOrDigit(letter) || letter == '_';

    private sealed record Mention(string Header, int Start);
}
