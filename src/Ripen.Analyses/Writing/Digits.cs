using System.Globalization;

namespace Ripen.Analyses.Writing;

/// <summary>Finite numbers as the bytes of <see cref="Words.Exact"/>, for tables of draws.</summary>
internal static class Digits
{
    /// <summary>The most bytes that a number takes, as in -1.2345678901234567E-308.</summary>
    public const int Longest = 24;

    /// <summary>Writes a number, and gives its length.</summary>
    public static int Write(double number, Span<byte> target)
    {
        number.TryFormat(target, out int length, provider: CultureInfo.InvariantCulture);
        return length;
    }
}
