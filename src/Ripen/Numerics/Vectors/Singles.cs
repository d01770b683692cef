using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace Ripen.Numerics;

/// <summary>
/// Eight floats at once, for simulated times, whose rounding of one part in ten million is nothing beside their own
/// randomness.
/// </summary>
internal static class Singles
{
    public const int Width = 8;

    // The layout of a float, and the bits of 1/√2.
    private const int MantissaBits = 23;
    private const int MantissaMask = 0x007fffff;
    private const int RootHalfBits = 0x3f3504f3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector256<float>> AsLanes(float[] values)
    {
        ref float first = ref MemoryMarshal.GetArrayDataReference(values);
        return MemoryMarshal.CreateSpan(ref Unsafe.As<float, Vector256<float>>(ref first), values.Length / Width);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Min(Vector256<float> a, Vector256<float> b) =>
        Avx.IsSupported ? Avx.Min(a, b) : Where(Vector256.LessThan(a, b), a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Max(Vector256<float> a, Vector256<float> b) =>
        Avx.IsSupported ? Avx.Max(a, b) : Where(Vector256.GreaterThan(a, b), a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Where(Vector256<float> mask, Vector256<float> then, Vector256<float> otherwise) =>
        Avx.IsSupported ? Avx.BlendVariable(otherwise, then, mask) : Vector256.ConditionalSelect(mask, then, otherwise);

    /// <summary>For each lane, the element of a table of eight at its own place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Pick(Vector256<float> table, Vector256<int> places) =>
        Avx2.IsSupported ? Avx2.PermuteVar8x32(table, places) : Vector256.Shuffle(table, places);

    /// <summary>The logarithm of normal numbers above zero, by the method of <see cref="Simd.Log"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Log(Vector256<float> x)
    {
        Vector256<int> bits = x.AsInt32() - Vector256.Create(RootHalfBits);
        Vector256<int> fraction = bits & Vector256.Create(MantissaMask);
        Vector256<float> mantissa = (fraction + Vector256.Create(RootHalfBits)).AsSingle();
        Vector256<float> s = (mantissa - Vector256.Create(1f)) / (mantissa + Vector256.Create(1f));
        Vector256<float> z = s * s;
        Vector256<float> series = (z * (2f / 7) + Vector256.Create(2f / 5)) * z + Vector256.Create(2f / 3);
        series = series * z + Vector256.Create(2f);
        return Vector256.ConvertToSingle(bits >> MantissaBits) * (float)Special.Ln2 + s * series;
    }
}
