using System.Collections.Concurrent;
using System.Globalization;
using SkiaSharp;

namespace Ripen.Analyses.Writing.Drawings;

/// <summary>One letter as people see it, which may be several characters.</summary>
/// <param name="Text">Those characters.</param>
/// <param name="Face">The face that has it.</param>
/// <param name="Width">As a share of the size of type.</param>
internal sealed record Letter(string Text, SKTypeface Face, double Width);

/// <summary>One weight of the bundled Liberation Sans. A letter that it lacks is taken from the machine's own fonts.</summary>
internal sealed class Typeface
{
    private const float MeasuredAt = 1000;

    private readonly SKTypeface own;
    private readonly Letter?[] ascii = new Letter?[128];
    private readonly ConcurrentDictionary<string, Letter> others = new();

    private Typeface(string weight)
    {
        string resource = $"fonts/LiberationSans-{weight}.ttf";
        using Stream stream = typeof(Typeface).Assembly.GetManifestResourceStream(resource)!;
        own = SKTypeface.FromData(SKData.Create(stream));
    }

    public static Typeface Regular { get; } = new("Regular");

    public static Typeface Bold { get; } = new("Bold");

    public static SKFont Skia(SKTypeface face, float size) =>
        new(face, size) { Hinting = SKFontHinting.None, LinearMetrics = true, Subpixel = true };

    public List<Letter> Letters(string text)
    {
        text = ShownText.Printable(text);
        var letters = new List<Letter>(text.Length);
        for (int at = 0; at < text.Length; at += letters[^1].Text.Length)
        {
            // An accent that follows a plain letter belongs to it.
            bool isPlain = char.IsAscii(text[at]) && (at + 1 == text.Length || char.IsAscii(text[at + 1]));
            letters.Add(isPlain ? Plain(text[at]) : others.GetOrAdd(StringInfo.GetNextTextElement(text, at), Measure));
        }
        return letters;
    }

    private static bool Draws(SKTypeface? face, int code)
    {
        using SKFont? font = face is null ? null : Skia(face, MeasuredAt);
        return font?.ContainsGlyph(code) == true;
    }

    private static SKTypeface? OnMachine(int code)
    {
        SKFontManager machine = SKFontManager.Default;
        IEnumerable<string> families = machine.FontFamilies.Order(StringComparer.Ordinal);
        return machine.MatchCharacter(code)
            ?? families.Select(family => machine.MatchFamily(family)).FirstOrDefault(face => Draws(face, code));
    }

    private Letter Plain(char letter) => ascii[letter] ??= Measure(new(letter, 1));

    private Letter Measure(string letter)
    {
        int code = char.ConvertToUtf32(letter, 0);
        SKTypeface face = Draws(own, code) ? own : OnMachine(code) ?? own;
        using SKFont font = Skia(face, MeasuredAt);
        return new(letter, face, font.MeasureText(letter) / MeasuredAt);
    }
}
