using System.Buffers;
using System.Text;
using System.Text.Unicode;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Reading.Tables;

/// <summary>Text in any encoding, as UTF-8.</summary>
internal static class Decoding
{
    /// <summary>The file's text without a byte-order mark. UTF-8 is not copied.</summary>
    /// <param name="file">The file.</param>
    /// <param name="codePage">The key that may name the code page of text that is not Unicode.</param>
    /// <param name="guessed">Whether Windows-1252 had to be assumed.</param>
    public static ReadOnlyMemory<byte> ToUtf8(InputFile file, Setting? codePage, out bool guessed)
    {
        Encoding? encoding = file.Content switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        byte[] bytes = encoding is null ? file.Content : Encoding.Convert(encoding, Encoding.UTF8, file.Content);
        ReadOnlyMemory<byte> text = Trimmed(bytes);
        if (text.Span.Contains((byte)0))
        {
            throw new InputException($"{file.Name} holds binary data, so it is neither text nor an Excel workbook. "
                + "Save or export it as CSV or xlsx.");
        }
        guessed = false;
        if (Utf8.IsValid(text.Span))
            return text;
        guessed = codePage is not { Exists: true };
        if (guessed)
            return Mended(text.Span, CodePage(null));
        return Encoding.UTF8.GetBytes(CodePage(codePage).GetString(text.Span));
    }

    /// <summary>A text within a binary file that does not say how it is encoded.</summary>
    public static string Field(ReadOnlySpan<byte> text, Setting codePage) =>
        (Utf8.IsValid(text) ? Encoding.UTF8 : CodePage(codePage)).GetString(text);

    // What is valid UTF-8 stays so, since files pasted together can mix the two.
    private static ReadOnlyMemory<byte> Mended(ReadOnlySpan<byte> text, Encoding codePage)
    {
        var mended = new MemoryStream(text.Length);
        while (!Ascii.IsValid(text))
        {
            int start = text.IndexOfAnyInRange((byte)128, (byte)255);
            bool valid = Rune.DecodeFromUtf8(text[start..], out _, out int length) == OperationStatus.Done;
            ReadOnlySpan<byte> letter = text.Slice(start, length);
            mended.Write(text[..start]);
            mended.Write(valid ? letter : Encoding.UTF8.GetBytes(codePage.GetString(letter)));
            text = text[(start + length)..];
        }
        mended.Write(text);
        return mended.GetBuffer().AsMemory(0, (int)mended.Length);
    }

    // Scripts that append can leave two marks; DOS programs end with Ctrl-Z, and some pad with zeros.
    private static ReadOnlyMemory<byte> Trimmed(ReadOnlyMemory<byte> text)
    {
        while (text.Span is [0xEF, 0xBB, 0xBF, ..])
            text = text[3..];
        while (text.Span is [.., 0x1A or 0])
            text = text[..^1];
        return text;
    }

    private static Encoding CodePage(Setting? name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return Encoding.GetEncoding(name is { Exists: true } ? name.Text() : "windows-1252");
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw name!.Error("It must name a code page, such as windows-1250, macintosh or shift_jis.");
        }
    }
}
