using System.Globalization;
using System.Text;

namespace Ripen.Analyses.Reading.Tables;

internal enum DecimalMark
{
    Unknown,
    Point,
    Comma,
}

/// <summary>
/// Numbers as any country's spreadsheets write them. Only 1,234 and 1.234 need to be told their mark.
/// </summary>
internal static class Numbers
{
    private const int LongestNumber = 400;

    // Any 19 digits fit in 64 bits.
    private const int MostDigits = 19;
    private const int GroupDigits = 3;

    private static readonly double[] PowersOfTen =
    [
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9,
        1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
    ];

    /// <summary>Reads a finite number. It fails on an ambiguous one if the mark is unknown.</summary>
    public static bool TryParse(ReadOnlySpan<byte> cell, DecimalMark mark, out double value) =>
        TryPlain(cell, mark, out value) || TryFormatted(cell, mark, out value, out _);

    /// <summary>The decimal mark that a cell proves, if any.</summary>
    public static DecimalMark MarkOf(ReadOnlySpan<byte> cell)
    {
        if (cell.IndexOfAny((byte)'.', (byte)',') < 0)
            return DecimalMark.Unknown;
        return TryFormatted(cell, DecimalMark.Unknown, out _, out DecimalMark proved) ? proved : DecimalMark.Unknown;
    }

    // Digits and at most one point: nearly every cell of a large file.
    private static bool TryPlain(ReadOnlySpan<byte> cell, DecimalMark mark, out double value)
    {
        value = 0;
        ReadOnlySpan<byte> digits = cell is [(byte)'-', ..] ? cell[1..] : cell;
        ulong whole = 0;
        int point = -1;
        for (int i = 0; i < digits.Length; i++)
        {
            uint digit = (uint)(digits[i] - '0');
            if (digit <= 9)
                whole = whole * 10 + digit;
            else if (digits[i] == '.' && point < 0)
                point = i;
            else
                return false;
        }
        int decimals = point < 0 ? 0 : digits.Length - point - 1;
        if (digits.Length == (point < 0 ? 0 : 1))
            return false;
        bool mayBeGrouped = decimals == GroupDigits && point is >= 1 and <= GroupDigits && digits[0] != '0';
        if (mayBeGrouped && mark != DecimalMark.Point)
            return false;
        bool tooLong = digits.Length > MostDigits
            && (decimals >= PowersOfTen.Length || digits.TrimStart("0."u8).Length >= MostDigits);
        if (tooLong)
        {
            bool parsed = double.TryParse(cell, NumberStyles.Float, NumberFormatInfo.InvariantInfo, out value);
            return parsed && double.IsFinite(value);
        }
        value = (digits.Length < cell.Length ? -1 : 1) * Quotient(whole, PowersOfTen[decimals]);
        return true;
    }

    // An integer up to 2⁵³ is exact, so one division rounds correctly (Clinger 1990). Above that, the exact remainder
    // corrects the quotient to within 2⁻¹⁰⁴, and a quotient by at most 10¹⁹ that is not a tie lies 2⁻⁹⁹ or more from
    // one.
    private static double Quotient(ulong whole, double power)
    {
        double high = whole;
        double quotient = high / power;
        if (whole <= 1UL << 53)
            return quotient;
        long low = (long)(whole - (ulong)high);
        double remainder = Math.FusedMultiplyAdd(-quotient, power, high) + low;
        return quotient + remainder / power;
    }

    private static bool TryFormatted(
        ReadOnlySpan<byte> cell, DecimalMark mark, out double value, out DecimalMark proved)
    {
        value = 0;
        proved = DecimalMark.Unknown;
        // A comma at the end is a separator that has been left behind.
        if (cell.IsEmpty || cell.Length > LongestNumber || char.IsAsciiLetter((char)cell[0]) || cell[^1] == ',')
            return false;
        Span<char> buffer = stackalloc char[cell.Length];
        ReadOnlySpan<char> text = WithoutSigns(buffer[..Encoding.UTF8.GetChars(cell, buffer)], out double divisor);
        int exponent = text.ContainsAny('e', 'E') ? text.IndexOfAny('e', 'E') : text.Length;
        int last = text[..exponent].LastIndexOfAny('.', ',');
        int wholeEnd = exponent;
        if (last >= 0)
        {
            DecimalMark own = text[last] == '.' ? DecimalMark.Point : DecimalMark.Comma;
            DecimalMark other = text[last] == '.' ? DecimalMark.Comma : DecimalMark.Point;
            bool repeated = text[..last].Contains(text[last]);
            bool endsInGroup = text.Length == last + 1 + GroupDigits && exponent == text.Length;
            bool ambiguous = endsInGroup && last is >= 1 and <= GroupDigits && text[0] != '0';
            if (ambiguous && mark == DecimalMark.Unknown)
                return false;
            wholeEnd = repeated || (ambiguous && mark != own) ? exponent : last;
            proved = repeated ? other : own;
        }

        Span<char> plain = stackalloc char[cell.Length];
        int length = Ungroup(text[..wholeEnd], plain);
        if (length < 0)
            return false;
        text[wholeEnd..].CopyTo(plain[length..]);
        if (wholeEnd < exponent)
            plain[length] = '.';
        length += text.Length - wholeEnd;
        const NumberStyles Style = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        bool parsed = double.TryParse(plain[..length], Style, NumberFormatInfo.InvariantInfo, out value);
        value /= divisor;
        return parsed && double.IsFinite(value);
    }

    // Signs, an accountant's brackets, currency symbols, per cent and Excel's leading apostrophe.
    private static ReadOnlySpan<char> WithoutSigns(ReadOnlySpan<char> text, out double divisor)
    {
        static ReadOnlySpan<char> Bare(ReadOnlySpan<char> text) => text.Trim("£$€¥ \u00A0\u202F");
        text = Bare(text.TrimStart('\''));
        bool bracketed = text is ['(', .., ')'];
        bool negative = bracketed || text is ['-' or '−' or '–', ..];
        bool percent = text is [.., '%'];
        divisor = (negative ? -1 : 1) * (percent ? 100 : 1);
        int before = negative || text is ['+', ..] ? 1 : 0;
        int after = bracketed || percent ? 1 : 0;
        return Bare(text[before..^after]);
    }

    /// <summary>Copies the digits of a whole number grouped, if at all, in threes. Gives their count, or −1.</summary>
    private static int Ungroup(ReadOnlySpan<char> text, Span<char> digits)
    {
        int length = 0;
        int group = 0;
        char mark = '\0';
        foreach (char letter in text)
        {
            if (char.IsAsciiDigit(letter))
            {
                digits[length++] = letter;
                group++;
                continue;
            }
            bool fits = mark == '\0'
                ? group is >= 1 and <= GroupDigits && text[0] != '0'
                : group == GroupDigits && letter == mark;
            if (!fits || !",. '’\u00A0\u202F\u2009".Contains(letter))
                return -1;
            mark = letter;
            group = 0;
        }
        return mark == '\0' || group == GroupDigits ? length : -1;
    }
}
