using SkiaSharp;

namespace Ripen.Analyses.Writing.Drawings;

/// <summary>
/// The bundled typeface at one size. Its letters are as wide as Arial's and Helvetica's, so a layout measured here
/// also holds in a browser and in Word.
/// </summary>
internal sealed record Font(double Size, bool Bold = false)
{
    public const string Families = "Arial, 'Liberation Sans', Helvetica, sans-serif";

    private const double Rounding = 1e-6;

    public double LineHeight => 1.35 * Size;

    public double Width(string text) => WidthOf(Letters(text));

    /// <summary>The text in pieces that one typeface each can draw.</summary>
    public IEnumerable<(string Text, SKTypeface Face)> Runs(string text)
    {
        List<Letter> letters = Letters(text);
        int start = 0;
        for (int end = 1; end <= letters.Count; end++)
        {
            if (end < letters.Count && letters[end].Face == letters[start].Face)
                continue;
            yield return (Joined(letters[start..end]), letters[start].Face);
            start = end;
        }
    }

    /// <summary>Lines no wider than given, broken at spaces, or inside a word that would not fit otherwise.</summary>
    public List<string> Wrap(string text, double width)
    {
        List<Letter> letters = Letters(text);
        var lines = new List<string>();
        int start = 0;
        int lastSpace = 0;
        double used = 0;
        for (int i = 0; i < letters.Count; i++)
        {
            used += letters[i].Width * Size;
            if (letters[i].Text == " ")
                lastSpace = i;
            if (used <= width + Rounding || lastSpace == i || start == i)
                continue;
            int next = lastSpace > start ? lastSpace + 1 : i;
            lines.Add(Joined(letters[start..next]).TrimEnd());
            start = next;
            used = WidthOf(letters[start..(i + 1)]);
        }
        lines.Add(Joined(letters[start..]));
        return lines;
    }

    /// <summary>The text on one line, with an ellipsis if it had to be cut.</summary>
    public string Fit(string text, double width) =>
        Width(text) <= width + Rounding ? text : Wrap(text.Replace(' ', '\u00A0'), width - Size)[0] + "…";

    private static string Joined(List<Letter> letters) => string.Concat(letters.ConvertAll(letter => letter.Text));

    private List<Letter> Letters(string text) => (Bold ? Typeface.Bold : Typeface.Regular).Letters(text);

    private double WidthOf(List<Letter> letters)
    {
        double width = 0;
        foreach (Letter letter in letters)
            width += letter.Width;
        return width * Size;
    }
}
