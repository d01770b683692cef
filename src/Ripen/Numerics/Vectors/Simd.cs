using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace Ripen.Numerics;

/// <summary>
/// Elementary functions on four doubles at once, good to a few units in the last place. They are written here, and not
/// taken from the framework, so that they inline into precompiled code: a run of half a second cannot wait for the JIT.
/// </summary>
internal static partial class Simd
{
    public const int Width = 4;

    // Adding 1.5 * 2^52 rounds to a whole number and leaves it in the low bits.
    private const double RoundingShift = 6755399441055744.0;

    // log 2 in two parts, the first of which can be multiplied by a whole number without rounding.
    private const double Ln2High = 0.6931471803691238;
    private const double Ln2Low = 1.9082149292705877e-10;
    private const double Log2OfE = 1.4426950408889634;

    // Exp overflows before the first, and is taken as zero below the second.
    private const double LargestPower = 710;
    private const double LeastPower = -707;

    // The layout of a double, and the bits of 1/√2 and of their distance below those of 1.
    private const int MantissaBits = 52;
    private const long MantissaMask = 0x000fffffffffffff;
    private const long ExponentBias = 1023;
    private const long RootHalfBits = 0x3fe6a09e667f3bcd;
    private const long RootHalfToOne = 0x00095f619980c433;
    private const double TwoTo52 = 4503599627370496.0;
    private const double LeastNormal = 2.2250738585072014e-308;

    /// <summary>The length rounded up to whole vectors.</summary>
    public static int Padded(int length) => (length + Width - 1) & -Width;

    /// <summary>The whole vectors of a span; pad the span to reach every element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Lanes> AsLanes(Span<double> values) => MemoryMarshal.Cast<double, Lanes>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Lanes> ReadLanes(ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, Lanes>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes All(double value) => Vector256.Create(value);

    /// <summary>a·b + c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes MulAdd(Lanes a, Lanes b, Lanes c) => Fma.IsSupported ? Fma.MultiplyAdd(a, b, c) : a * b + c;

    /// <summary>The smaller, or b where either is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Min(Lanes a, Lanes b) =>
        Avx.IsSupported ? Avx.Min(a, b) : Where(Vector256.LessThan(a, b), a, b);

    /// <summary>The larger, or b where either is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Max(Lanes a, Lanes b) =>
        Avx.IsSupported ? Avx.Max(a, b) : Where(Vector256.GreaterThan(a, b), a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Where(Lanes mask, Lanes then, Lanes otherwise) =>
        Avx.IsSupported ? Avx.BlendVariable(otherwise, then, mask) : Vector256.ConditionalSelect(mask, then, otherwise);

    /// <summary>eˣ; results below 1e-307 are 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Exp(Lanes x)
    {
        // eˣ = 2ᵏ·eʳ, with k whole and |r| at most ½·log 2. Half of 2ᵏ is used, so that k may reach 1024.
        Lanes bounded = Min(All(LargestPower), x);
        Lanes shifted = MulAdd(bounded, All(Log2OfE), All(RoundingShift));
        Lanes k = shifted - All(RoundingShift);
        Lanes r = MulAdd(k, All(-Ln2Low), MulAdd(k, All(-Ln2High), bounded));
        Lanes halfScale = ((shifted.AsInt64() + Vector256.Create(ExponentBias - 1)) << MantissaBits).AsDouble();
        Lanes result = MulAdd(ExpRemainder(r), r * r, r + All(1)) * halfScale;
        return Vector256.AndNot(result + result, Vector256.LessThan(x, All(LeastPower)));
    }

    /// <summary>eˣ − 1, accurate near 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes ExpM1(Lanes x) => ExpM1(x, Exp(x));

    /// <summary>The same, where eˣ is at hand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes ExpM1(Lanes x, Lanes exp) => Where(IsSmall(x), MulAdd(ExpRemainder(x), x * x, x), exp - All(1));

    /// <summary>(eˣ − 1 − x)/x², accurate near 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes ExpM2OverX2(Lanes x) => ExpM2OverX2(x, Exp(x));

    /// <summary>The same, where eˣ is at hand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes ExpM2OverX2(Lanes x, Lanes exp) =>
        Where(IsSmall(x), ExpRemainder(x), (exp - All(1) - x) / (x * x));

    /// <summary>The derivative of (eˣ − 1 − x)/x², given its value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes ExpM2OverX2Slope(Lanes x, Lanes value)
    {
        Lanes series = MulAdd(MulAdd(MulAdd(All(1.0 / 180), x, All(1.0 / 40)), x, All(1.0 / 12)), x, All(1.0 / 6));
        Lanes direct = MulAdd(x - All(2), value, All(1)) / x;
        return Where(Vector256.LessThan(Vector256.Abs(x), All(0.01)), series, direct);
    }

    /// <summary>The natural logarithm; subnormal arguments count as 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Log(Lanes x)
    {
        // Splits x into 2^k times a mantissa between 1/√2 and √2, whose log is 2·atanh(s).
        Vector256<long> bits = x.AsInt64() + Vector256.Create(RootHalfToOne);
        Lanes k = ((bits >>> MantissaBits) | All(TwoTo52).AsInt64()).AsDouble() - All(TwoTo52 + ExponentBias);
        Lanes mantissa = ((bits & Vector256.Create(MantissaMask)) + Vector256.Create(RootHalfBits)).AsDouble();
        Lanes s = (mantissa - All(1)) / (mantissa + All(1));
        Lanes z = s * s;
        Lanes z2 = z * z;

        // 2·atanh(s) = 2s + 2s³/3 + 2s⁵/5 + …, as two interleaved chains.
        Lanes odd = MulAdd(MulAdd(All(2.0 / 19), z2, All(2.0 / 15)), z2, All(2.0 / 11));
        odd = MulAdd(MulAdd(odd, z2, All(2.0 / 7)), z2, All(2.0 / 3));
        Lanes even = MulAdd(MulAdd(MulAdd(All(2.0 / 17), z2, All(2.0 / 13)), z2, All(2.0 / 9)), z2, All(2.0 / 5));
        Lanes log = MulAdd(k, All(Special.Ln2), MulAdd(s * z, MulAdd(even, z, odd), s + s));

        // Infinity and NaN pass through, zero gives −∞, and a negative number gives NaN.
        log = Where(Vector256.LessThan(x, All(double.PositiveInfinity)), log, x);
        log = Where(Vector256.LessThan(x, All(LeastNormal)), All(double.NegativeInfinity), log);
        return log | Vector256.LessThan(x, Lanes.Zero);
    }

    /// <summary>log(1 + x), accurate near 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Log1P(Lanes x)
    {
        Lanes sum = All(1) + x;
        return Log(sum) + (((x - (sum - All(1))) / sum) & Vector256.LessThan(Vector256.Abs(x), All(1)));
    }

    /// <summary>log(1 − p), from whichever of p and 1 − p holds more digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes LogOneMinus(Lanes p, Lanes rest)
    {
        Lanes small = Vector256.LessThan(p, All(0.5));
        Lanes rounded = All(1) - p;
        return Log(Where(small, rounded, rest)) + (((All(1) - rounded - p) / rounded) & small);
    }

    /// <summary>
    /// log Γ(x) for x above 0, good to about 1e-13: Stirling's series, after eight steps of the recurrence where x is
    /// small.
    /// </summary>
    public static Lanes LogGamma(Lanes x)
    {
        Lanes small = Vector256.LessThan(x, All(8));
        Lanes pair = x * (x + All(7));

        // x(x + 1)…(x + 7), whose factors pair off as x(x + 7) plus 0, 6, 10 and 12.
        Lanes steps = Where(small, pair * (pair + All(6)) * (pair + All(10)) * (pair + All(12)), All(1));
        Lanes y = x + (All(8) & small);
        Lanes inverse = All(1) / y;
        Lanes z = inverse * inverse;
        Lanes series = MulAdd(MulAdd(All(-691.0 / 360360), z, All(1.0 / 1188)), z, All(-1.0 / 1680));
        series = MulAdd(MulAdd(MulAdd(series, z, All(1.0 / 1260)), z, All(-1.0 / 360)), z, All(1.0 / 12));
        return MulAdd(y - All(0.5), Log(y), MulAdd(series, inverse, All(Special.LogSqrt2Pi) - y)) - Log(steps);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes IsSmall(Lanes x) => Vector256.LessThan(Vector256.Abs(x), All(0.35));

    // Taylor series of (eʳ − 1 − r)/r² for |r| up to 0.35, as two interleaved chains.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes ExpRemainder(Lanes r)
    {
        Lanes r2 = r * r;
        Lanes even = MulAdd(MulAdd(All(1.0 / 479001600), r2, All(1.0 / 3628800)), r2, All(1.0 / 40320));
        Lanes odd = MulAdd(MulAdd(All(1.0 / 6227020800), r2, All(1.0 / 39916800)), r2, All(1.0 / 362880));
        even = MulAdd(MulAdd(MulAdd(even, r2, All(1.0 / 720)), r2, All(1.0 / 24)), r2, All(0.5));
        odd = MulAdd(MulAdd(MulAdd(odd, r2, All(1.0 / 5040)), r2, All(1.0 / 120)), r2, All(1.0 / 6));
        return MulAdd(odd, r, even);
    }
}
