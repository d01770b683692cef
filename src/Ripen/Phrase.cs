using System.Globalization;
using System.Runtime.CompilerServices;

namespace Ripen;

/// <summary>
/// Words that keep their <see cref="Mention"/>s apart, so that a report can give each in its reader's terms.
/// An interpolated string becomes one, as long as every piece that is joined to it with + is interpolated too.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Phrase(int literalLength, int formattedCount)
{
    // Each is a string or a mention.
    private readonly List<object> parts = new(2 * formattedCount + Math.Sign(literalLength));

    public static Phrase Of(Phrase words) => words;

    /// <summary>"a", "a and b", "a, b and c".</summary>
    public static Phrase List(IEnumerable<object> items, string conjunction = "and")
    {
        object[] all = [.. items];
        var list = new Phrase(0, all.Length);
        for (int i = 0; i < all.Length; i++)
        {
            if (i > 0)
                list.AppendLiteral(i < all.Length - 1 ? ", " : $" {conjunction} ");
            list.AppendFormatted(all[i]);
        }
        return list;
    }

    public void AppendLiteral(string text) => parts.Add(text);

    public void AppendFormatted(object? part)
    {
        if (part is Phrase inner)
            parts.AddRange(inner.parts);
        else if (part is Mention mention)
            parts.Add(mention);
        else
            parts.Add(Convert.ToString(part, CultureInfo.InvariantCulture) ?? "");
    }

    /// <summary>The words, with each mention as the function puts it.</summary>
    public string Say(Func<Mention, string> say) =>
        string.Concat(parts.ConvertAll(part => part as string ?? say((Mention)part)));

    /// <summary>The words in the analysis's own names and unit.</summary>
    public override string ToString() => Say(mention => mention.AsGiven);
}
