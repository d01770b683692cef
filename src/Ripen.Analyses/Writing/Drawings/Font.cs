using System.Collections.Concurrent;
using System.Globalization;
using SkiaSharp;

namespace Ripen.Analyses.Writing.Drawings;

/// <summary>
/// The bundled Liberation Sans at one size. Its letters are as wide as Arial's and Helvetica's, so a layout measured here also holds in a browser and in Word.
/// A letter that it lacks is taken from the machine's own fonts.
/// </summary>
internal sealed record Font(double Size, bool Bold = false)
{
    public const string Families = "Arial, 'Liberation Sans', Helvetica, sans-serif";

    private const float MeasuredAt = 1000;
    private static readonly SKTypeface RegularFace = Load("Regular");
    private static readonly SKTypeface BoldFace = Load("Bold");
    private static readonly ConcurrentDictionary<string, Letter> RegularLetters = new();
    private static readonly ConcurrentDictionary<string, Letter> BoldLetters = new();

    public double LineHeight => 1.35 * Size;

    public double Width(string text) => Letters(text).Sum(letter => letter.Width) * Size;

    /// <summary>The text in pieces that one typeface each can draw.</summary>
    public IEnumerable<(string Text, SKTypeface Face)> Runs(string text)
    {
        List<Letter> letters = [.. Letters(text)];
        for (int start = 0, end = 1; start < letters.Count; end++)
        {
            if (end < letters.Count && letters[end].Face == letters[start].Face)
                continue;
            yield return (string.Concat(letters[start..end].Select(letter => letter.Text)), letters[start].Face);
            start = end;
        }
    }

    /// <summary>Lines no wider than given, broken at spaces, or inside a word that would not fit otherwise.</summary>
    public List<string> Wrap(string text, double width)
    {
        var lines = new List<string>();
        string line = "";
        double used = 0;
        foreach (Letter letter in Letters(text))
        {
            line += letter.Text;
            used += letter.Width * Size;
            if (used <= width + 1e-6 || letter.Text == " " || line.Length == letter.Text.Length)
                continue;
            int end = line.LastIndexOf(' ') is > 0 and int space ? space + 1 : line.Length - letter.Text.Length;
            lines.Add(line[..end].TrimEnd());
            line = line[end..];
            used = Width(line);
        }
        lines.Add(line);
        return lines;
    }

    /// <summary>The text on one line, with an ellipsis if it had to be cut.</summary>
    public string Fit(string text, double width) => Width(text) <= width + 1e-6 ? text : Wrap(text.Replace(' ', '\u00A0'), width - Size)[0] + "…";

    public static SKFont Skia(SKTypeface face, float size) => new(face, size) { Hinting = SKFontHinting.None, LinearMetrics = true, Subpixel = true };

    private IEnumerable<Letter> Letters(string text)
    {
        for (TextElementEnumerator each = StringInfo.GetTextElementEnumerator(ShownTable.Printable(text)); each.MoveNext();)
            yield return (Bold ? BoldLetters : RegularLetters).GetOrAdd(each.GetTextElement(), Measure, Bold ? BoldFace : RegularFace);
    }

    private static Letter Measure(string letter, SKTypeface own)
    {
        int code = char.ConvertToUtf32(letter, 0);
        SKFontManager machine = SKFontManager.Default;
        SKTypeface face = Draws(own, code) ? own
            : machine.MatchCharacter(code) ?? machine.FontFamilies.Order(StringComparer.Ordinal)
                .Select(family => machine.MatchFamily(family)).FirstOrDefault(other => Draws(other, code)) ?? own;
        using SKFont font = Skia(face, MeasuredAt);
        return new(letter, face, font.MeasureText(letter) / MeasuredAt);
    }

    private static bool Draws(SKTypeface? face, int code)
    {
        using SKFont? font = face is null ? null : Skia(face, MeasuredAt);
        return font?.ContainsGlyph(code) == true;
    }

    private static SKTypeface Load(string weight)
    {
        using Stream stream = typeof(Font).Assembly.GetManifestResourceStream($"fonts/LiberationSans-{weight}.ttf")!;
        return SKTypeface.FromData(SKData.Create(stream));
    }

    private sealed record Letter(string Text, SKTypeface Face, double Width);
}
