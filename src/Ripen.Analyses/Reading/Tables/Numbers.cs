using System.Globalization;
using System.Text;

namespace Ripen.Analyses.Reading.Tables;

internal enum DecimalMark
{
    Unknown,
    Point,
    Comma,
}

/// <summary>Numbers as spreadsheets write them in any country. Only the form of 1,234 and 1.234 needs to be told its decimal mark.</summary>
internal static class Numbers
{
    private const int LongestNumber = 400;

    private static readonly double[] PowersOfTen =
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19];

    /// <summary>Reads a finite number. It fails on an ambiguous one if the mark is unknown.</summary>
    public static bool TryParse(ReadOnlySpan<byte> cell, DecimalMark mark, out double value) =>
        TryPlain(cell, mark, out value) || TryFormatted(cell, mark, out value, out _);

    /// <summary>The decimal mark that a cell proves, if any.</summary>
    public static DecimalMark MarkOf(ReadOnlySpan<byte> cell) =>
        cell.IndexOfAny((byte)'.', (byte)',') >= 0 && TryFormatted(cell, DecimalMark.Unknown, out _, out DecimalMark proved) ? proved : DecimalMark.Unknown;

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
        if (digits.Length == (point < 0 ? 0 : 1) || (decimals == 3 && point is >= 1 and <= 3 && digits[0] != '0' && mark != DecimalMark.Point))
            return false;
        if (digits.Length > 19 && (decimals >= PowersOfTen.Length || digits.TrimStart("0."u8).Length > 18))
            return double.TryParse(cell, NumberStyles.Float, NumberFormatInfo.InvariantInfo, out value) && double.IsFinite(value);
        value = (digits.Length < cell.Length ? -1 : 1) * Quotient(whole, PowersOfTen[decimals]);
        return true;
    }

    // An integer up to 2⁵³ is exact, so one division rounds correctly (Clinger 1990). Above that, the exact remainder corrects the quotient
    // to within 2⁻¹⁰⁴, and a quotient by at most 10¹⁹ that is not a tie lies 2⁻⁹⁹ or more from one.
    private static double Quotient(ulong whole, double power)
    {
        double high = whole, quotient = high / power;
        return whole <= 1UL << 53 ? quotient : quotient + (Math.FusedMultiplyAdd(-quotient, power, high) + (long)(whole - (ulong)high)) / power;
    }

    private static bool TryFormatted(ReadOnlySpan<byte> cell, DecimalMark mark, out double value, out DecimalMark proved)
    {
        (value, proved) = (0, DecimalMark.Unknown);
        if (cell.IsEmpty || cell.Length > LongestNumber || char.IsAsciiLetter((char)cell[0]))
            return false;
        Span<char> buffer = stackalloc char[cell.Length], plain = stackalloc char[cell.Length];
        ReadOnlySpan<char> text = WithoutSigns(buffer[..Encoding.UTF8.GetChars(cell, buffer)], out double divisor);
        int exponent = text.IndexOfAny('e', 'E') is >= 0 and int e ? e : text.Length, last = text[..exponent].LastIndexOfAny('.', ',');
        int end = exponent;
        if (last >= 0)
        {
            DecimalMark own = text[last] == '.' ? DecimalMark.Point : DecimalMark.Comma;
            bool repeated = text[..last].Contains(text[last]);
            bool ambiguous = text.Length == last + 4 && exponent == text.Length && last is >= 1 and <= 3 && text[0] != '0';
            if (ambiguous && mark == DecimalMark.Unknown)
                return false;
            end = repeated || (ambiguous && mark != own) ? exponent : last;
            proved = !repeated ? own : own == DecimalMark.Point ? DecimalMark.Comma : DecimalMark.Point;
        }
        int length = Ungroup(text[..end], plain);
        if (length < 0)
            return false;
        text[end..].CopyTo(plain[length..]);
        if (end < exponent)
            plain[length] = '.';
        const NumberStyles Style = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        bool parsed = double.TryParse(plain[..(length + text.Length - end)], Style, NumberFormatInfo.InvariantInfo, out value);
        value /= divisor;
        return parsed && double.IsFinite(value);
    }

    // Signs, an accountant's brackets, currency symbols, per cent and Excel's leading apostrophe.
    private static ReadOnlySpan<char> WithoutSigns(ReadOnlySpan<char> text, out double divisor)
    {
        static ReadOnlySpan<char> Bare(ReadOnlySpan<char> text) => text.Trim("£$€¥ \u00A0\u202F");
        text = Bare(text.TrimStart('\''));
        bool bracketed = text is ['(', .., ')'], negative = text is ['-' or '−' or '–', ..], percent = text is [.., '%'];
        divisor = (bracketed || negative ? -1 : 1) * (percent ? 100 : 1);
        return Bare(text[(bracketed || negative || text is ['+', ..] ? 1 : 0)..^(bracketed || percent ? 1 : 0)]);
    }

    /// <summary>Copies the digits of a whole number whose groups, if any, are of three, and returns their count, or −1.</summary>
    private static int Ungroup(ReadOnlySpan<char> text, Span<char> digits)
    {
        int length = 0, group = 0;
        char mark = '\0';
        foreach (char letter in text)
        {
            if (char.IsAsciiDigit(letter))
            {
                digits[length++] = letter;
                group++;
                continue;
            }
            bool fits = mark == '\0' ? group is >= 1 and <= 3 && text[0] != '0' : group == 3 && letter == mark;
            if (!fits || !",. '’\u00A0\u202F\u2009".Contains(letter))
                return -1;
            (mark, group) = (letter, 0);
        }
        return mark == '\0' || group == 3 ? length : -1;
    }
}
