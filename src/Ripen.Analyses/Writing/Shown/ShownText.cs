namespace Ripen.Analyses.Writing;

internal static class ShownText
{
    /// <summary>Text without the control characters that would steer a terminal or break an XML file.</summary>
    public static string Printable(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
            return text;
        char[] letters = text.ToCharArray();
        for (int i = 0; i < letters.Length; i++)
        {
            if (char.IsSurrogatePair(text, i))
                i++;
            else if (char.IsControl(letters[i]) || char.IsSurrogate(letters[i]) || letters[i] >= '\uFFFE')
                letters[i] = ' ';
        }
        return new(letters);
    }

    /// <summary>A code as words: "logMarginalLikelihood" gives "Log marginal likelihood".</summary>
    public static string Spelt(string code) => Words.Capitalised(Words.Key(code).TrimStart('-').Replace('-', ' '));
}
