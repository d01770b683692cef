using Ripen.Analyses.Reading.Tables;

namespace Ripen.Analyses.Reading;

/// <summary>
/// The meaning of an event column's codes, as its header, a second header row, a comment or a note gives it.
/// </summary>
internal static class Legend
{
    private const string Fillers = "is are means for if still patient patients the a has had was were denotes "
        + "indicates that who as coded";

    /// <summary>The word for each code that is explained, as in "0 = dead, 1 = alive" or "dead = 0".</summary>
    public static Dictionary<string, string> Of(InputTable table, Column column)
    {
        foreach (string text in (string[])[column.Header, .. column.Remarks])
        {
            static bool IsLabel(string word) => (EventCoding.Meaning(word) ?? EventCoding.Flag(word)) is not null;
            Dictionary<string, string> legend = In(text, IsLabel);
            if (legend.Count > 0)
                return legend;
            if (text.Contains('=') && Spelling.Mentions(text, "0 1"))
            {
                table.Report.Add(Note.Warning($"{table.Name}: the legend {Spelling.Quote(text)} is not understood.")
                    .Advising("Check the coding that is echoed, and if it is wrong list the events in event-codes."));
            }
        }

        // A legend that names no column is this one's only if it tells the dead from the living.
        foreach (string line in table.Prose.General.Concat(Beside(table)))
        {
            Dictionary<string, string> legend = In(line, word => EventCoding.Meaning(word) is not null);
            if (legend.Count > 1 || (legend.Count == 1 && line.Contains('=')))
                return legend;
        }
        return [];
    }

    // A key may be typed in a spare column, beside the first few patients.
    private static IEnumerable<string> Beside(InputTable table)
    {
        const int RowsSearched = 10;
        InputTable whole = table.Whole();
        foreach (Column column in whole.Columns)
        {
            IEnumerable<int> rows = whole.AllRows.Take(RowsSearched).Where(row => column.Cell(row).Contains((byte)'='));
            yield return string.Join("; ", rows.Select(column.Text));
        }
    }

    /// <summary>The codes in a text that stand beside a word of some kind, each with that word.</summary>
    public static Dictionary<string, string> In(string text, Func<string, bool> isLabel)
    {
        bool hasEquals = text.Contains('=');
        List<string> words = Spelling.WordsOf(text);
        words.RemoveAll(word => Spelling.IsAmong(word, Fillers) && !(word == "a" && hasEquals));
        // "No event" and "not censored" are one label each.
        for (int i = 0; i + 1 < words.Count; i++)
        {
            if (words[i] is "no" or "not" && EventCoding.Meaning(words[i] + words[i + 1]) is not null)
            {
                words[i] += words[i + 1];
                words.RemoveAt(i + 1);
            }
        }

        Dictionary<string, string> codesFirst = Pairs(step: 1);
        Dictionary<string, string> labelsFirst = Pairs(step: -1);
        bool endsInCode = words.Count > 0 && IsCode(words[^1]);
        // Without a sign between them, "death 1" is more likely a name than a legend.
        if (labelsFirst.Count == 1 && !hasEquals && !text.Contains('('))
            labelsFirst.Clear();
        if (codesFirst.Count == labelsFirst.Count)
            return endsInCode ? labelsFirst : codesFirst;
        return codesFirst.Count > labelsFirst.Count ? codesFirst : labelsFirst;

        bool IsCode(string word) => word.Length == 1 && (char.IsAsciiDigit(word[0]) || hasEquals);

        Dictionary<string, string> Pairs(int step)
        {
            Dictionary<string, string> pairs = [];
            for (int i = 0; i < words.Count; i++)
            {
                if (IsCode(words[i]) && words.ElementAtOrDefault(i + step) is { Length: > 1 } label && isLabel(label))
                    pairs[words[i]] = label;
            }
            return pairs;
        }
    }
}
