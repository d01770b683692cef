namespace Ripen.Analyses.Reading;

/// <summary>What a column of a model's results measures.</summary>
internal enum PsaMeasure
{
    Costs,
    Effects,
    NetBenefit,

    /// <summary>Ratios, thresholds and verdicts, which follow from the others.</summary>
    Derived,
}

/// <summary>
/// What a header such as "Inc. QALYs, A vs usual care" says: the measure, the option, and against what.
/// </summary>
internal sealed class OutcomeLabel
{
    private const string CostWords = "cost costs";
    private const string EffectWords = "effect effects effectiveness eff qaly qalys ly lys lyg lifeyears daly dalys "
        + "utility";
    private const string BenefitWords = "nb nmb nhb inb inmb inhb";
    private const string DerivedWords = "icer icers icur acer evpi wtp threshold lambda quadrant costeffective";
    private const string IncrementWords = "inc incr incremental increment delta δ diff difference inb inmb inhb";
    private const string Qualifiers = "total tot discounted disc undiscounted benefit benefits monetary averted "
        + "avoided gained savings gbp usd eur thousands millions";

    private static readonly string[] Contrasts = [" vs. ", " vs ", "_vs_", ".vs.", " versus ", " minus ", " v "];

    /// <summary>Reads a header.</summary>
    /// <param name="header">The column's own header.</param>
    /// <param name="over">A label that spans it, which may hold the measure or the option.</param>
    public OutcomeLabel(string header, string over)
    {
        Text = $"{over} {header}".Trim();
        Measure = MeasureIn(header) ?? MeasureIn(over);
        string option = Without(header, $"{CostWords} {EffectWords} {BenefitWords} {Qualifiers}");
        if (option.Length == 0)
            option = Without(over, $"{CostWords} {EffectWords} {BenefitWords} {Qualifiers}");

        string? contrast = Array.Find(Contrasts, word => option.Contains(word, StringComparison.OrdinalIgnoreCase));
        // A dash joins many things, so it subtracts only where one side is plainly the control.
        string[] sides = option.Split(" - ");
        if (contrast is null && sides.Length == 2 && Array.Exists(sides, NamePairing.IsControl))
            contrast = " - ";
        if (contrast is not null)
        {
            int at = option.IndexOf(contrast, StringComparison.OrdinalIgnoreCase);
            Versus = Tidy(option[(at + contrast.Length)..]);
            option = option[..at];
        }
        IsIncrement = Versus is not null || Says(IncrementWords) || Text.Contains('Δ');
        Option = Numbered(Tidy(option));
        Compared = Numbered(Without(option.Replace("Δ", ""), IncrementWords));
    }

    public string Text { get; }

    /// <summary>Null where the header does not say.</summary>
    public PsaMeasure? Measure { get; }

    /// <summary>
    /// The header without the words for its measure: "cost_new" is the option "new". It may be empty.
    /// </summary>
    public string Option { get; }

    /// <summary>Whether it has a word for a difference, which an option's own name may have too.</summary>
    public bool IsIncrement { get; }

    /// <summary>The option's name if the column is an increment: "Inc cost A vs B" is of A.</summary>
    public string Compared { get; }

    /// <summary>The option that is subtracted, where the header names it.</summary>
    public string? Versus { get; }

    public static bool IsOnlyMeasure(string text) => new OutcomeLabel(text, "") is { Measure: not null, Option: "" };

    public bool Says(string words) => LetterRuns(Text).Exists(word => Spelling.IsAmong(word, words));

    private static PsaMeasure? MeasureIn(string text)
    {
        List<string> words = LetterRuns(text);
        bool Has(string list) => words.Exists(word => Spelling.IsAmong(word, list));
        string bare = string.Concat(words);
        bool cost = Has(CostWords);
        bool effect = Has(EffectWords) || bare.Contains("lifeyear", StringComparison.Ordinal);
        if (Has(DerivedWords) || (cost && Has("effective")) || (cost && effect && (Has("per") || text.Contains('/'))))
            return PsaMeasure.Derived;
        if (Has(BenefitWords) || (Has("net") && Has("benefit benefits")))
            return PsaMeasure.NetBenefit;
        if (cost == effect)
            return null;
        return cost ? PsaMeasure.Costs : PsaMeasure.Effects;
    }

    // "costs2" and "totalCost" each have the word "cost".
    private static List<string> LetterRuns(string text) =>
        Spelling.WordsOf(string.Concat(text.Select(letter => char.IsDigit(letter) ? ' ' : letter)));

    private static string Without(string name, string words)
    {
        foreach (string phrase in (string[])["net benefit", "net monetary", "net health", "net_benefit", "life years"])
            name = name.Replace(phrase, "", StringComparison.OrdinalIgnoreCase);
        int start = 0;
        while (start < name.Length)
        {
            int end = start;
            while (end < name.Length && char.IsLetter(name[end]) && (end == start || !StartsWord(name, end)))
                end++;
            if (Spelling.IsAmong(name[start..end].ToLowerInvariant(), words))
                name = name.Remove(start, end - start);
            else
                start = Math.Max(end, start + 1);
        }
        return Tidy(name);
    }

    private static bool StartsWord(string name, int at) => char.IsUpper(name[at]) && char.IsLower(name[at - 1]);

    private static string Tidy(string name)
    {
        // Brackets that hold only a unit of money, as in (£) and ($000s), or nothing.
        int open = name.LastIndexOfAny(['(', '[']);
        int close = open < 0 ? -1 : name.IndexOfAny([')', ']'], open);
        bool isMoney = close > open && name.AsSpan(open..close).ContainsAny("£$€");
        if (close > open && name.AsSpan((open + 1)..close).Trim(isMoney ? "£$€0'skm " : " ").IsEmpty)
            name = name.Remove(open, close - open + 1);
        name = name.Trim(' ', '_', '.', '-', ':', ',');
        bool bracketed = name is ['(', .., ')'] && name.LastIndexOf('(') == 0;
        return bracketed ? name[1..^1].Trim() : name;
    }

    // "costs2" is "option 2".
    private static string Numbered(string name) =>
        name.Length is 1 or 2 && char.IsAsciiDigit(name[0]) ? $"option {name}" : name;
}
