using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Ripen.Numerics;

/// <summary>Arithmetic on spans of whole vectors of eight floats, where Monte Carlo error dwarfs rounding.</summary>
internal static class SingleMath
{
    private const float LowestPower = -30;
    private const float Log2E = 1.44269504f;

    // Adding 1.5·2²³ rounds to a whole number, which is then held in the sum's lowest bits.
    private const float Rounder = 12582912;

    /// <summary>The length rounded up to whole vectors.</summary>
    public static int Padded(int length) => (length + Singles.Width - 1) & -Singles.Width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Floats> AsLanes(Span<float> values) => MemoryMarshal.Cast<float, Floats>(values);

    /// <summary>a·b + c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats MulAdd(Floats a, Floats b, Floats c) => Fma.IsSupported ? Fma.MultiplyAdd(a, b, c) : a * b + c;

    /// <summary>eˣ to five digits, for x up to 80; lower powers than −30 count as −30, so that squares stay normal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Exp(Floats x)
    {
        // eˣ = 2ⁿ·eʳ, with n the whole number nearest to x/log 2, and eʳ from its series.
        x = Singles.Max(x, Vector256.Create(LowestPower));
        Floats rounded = MulAdd(x, Vector256.Create(Log2E), Vector256.Create(Rounder));
        Floats r = MulAdd(rounded - Vector256.Create(Rounder), Vector256.Create(-(float)Special.Ln2), x);
        Floats series = MulAdd(r, Vector256.Create(1f / 120), Vector256.Create(1f / 24));
        series = MulAdd(series, r, Vector256.Create(1f / 6));
        series = MulAdd(series, r, Vector256.Create(0.5f));
        series = MulAdd(series, r, Vector256.Create(1f));
        series = MulAdd(series, r, Vector256.Create(1f));
        return (series.AsInt32() + (rounded.AsInt32() << 23)).AsSingle();
    }

    public static float Dot(Span<float> a, Span<float> b)
    {
        Span<Floats> left = AsLanes(a);
        Span<Floats> right = AsLanes(b)[..left.Length];
        Floats even = Floats.Zero;
        Floats odd = Floats.Zero;
        int i = 0;
        for (; i + 1 < left.Length; i += 2)
        {
            even = MulAdd(left[i], right[i], even);
            odd = MulAdd(left[i + 1], right[i + 1], odd);
        }
        if (i < left.Length)
            even = MulAdd(left[i], right[i], even);
        return Vector256.Sum(even + odd);
    }

    /// <summary>target = Σ factorₖ·sourceₖ, over as many sources as there are factors.</summary>
    public static void Combine(Span<float> target, ReadOnlySpan<double> factors, float[][] sources)
    {
        target.Clear();
        Span<Floats> sums = AsLanes(target);
        int k = 0;
        for (; k + 4 <= factors.Length; k += 4)
        {
            Span<Floats> a = Singles.AsLanes(sources[k])[..sums.Length];
            Span<Floats> b = Singles.AsLanes(sources[k + 1])[..sums.Length];
            Span<Floats> c = Singles.AsLanes(sources[k + 2])[..sums.Length];
            Span<Floats> d = Singles.AsLanes(sources[k + 3])[..sums.Length];
            Floats ofA = Vector256.Create((float)factors[k]);
            Floats ofB = Vector256.Create((float)factors[k + 1]);
            Floats ofC = Vector256.Create((float)factors[k + 2]);
            Floats ofD = Vector256.Create((float)factors[k + 3]);
            for (int i = 0; i < sums.Length; i++)
            {
                Floats half = MulAdd(ofB, b[i], MulAdd(ofA, a[i], sums[i]));
                sums[i] = MulAdd(ofD, d[i], MulAdd(ofC, c[i], half));
            }
        }
        for (; k < factors.Length; k++)
            AddScaled(target, (float)factors[k], sources[k]);
    }

    /// <summary>target += factor·source.</summary>
    public static void AddScaled(Span<float> target, float factor, Span<float> source)
    {
        Span<Floats> sums = AsLanes(target);
        Span<Floats> terms = AsLanes(source)[..sums.Length];
        Floats times = Vector256.Create(factor);
        for (int i = 0; i < sums.Length; i++)
            sums[i] = MulAdd(times, terms[i], sums[i]);
    }

    public static void Scale(Span<float> values, float factor)
    {
        foreach (ref Floats lanes in AsLanes(values))
            lanes *= factor;
    }

    /// <summary>The sum, in double precision.</summary>
    public static double Sum(ReadOnlySpan<float> values)
    {
        ReadOnlySpan<Floats> lanes = MemoryMarshal.Cast<float, Floats>(values);
        Lanes lower = Lanes.Zero;
        Lanes upper = Lanes.Zero;
        foreach (Floats some in lanes)
        {
            lower += Vector256.WidenLower(some);
            upper += Vector256.WidenUpper(some);
        }
        double sum = Vector256.Sum(lower + upper);
        foreach (float value in values[(lanes.Length * Singles.Width)..])
            sum += value;
        return sum;
    }

    /// <summary>The sum of the squares, in double precision.</summary>
    public static double SumOfSquares(ReadOnlySpan<float> values)
    {
        ReadOnlySpan<Floats> lanes = MemoryMarshal.Cast<float, Floats>(values);
        Lanes lower = Lanes.Zero;
        Lanes upper = Lanes.Zero;
        foreach (Floats some in lanes)
        {
            lower = Simd.MulAdd(Vector256.WidenLower(some), Vector256.WidenLower(some), lower);
            upper = Simd.MulAdd(Vector256.WidenUpper(some), Vector256.WidenUpper(some), upper);
        }
        double sum = Vector256.Sum(lower + upper);
        foreach (float value in values[(lanes.Length * Singles.Width)..])
            sum += (double)value * value;
        return sum;
    }

    /// <summary>target += factor·(value + shift), in double precision.</summary>
    public static void AddWidened(Span<double> target, double factor, ReadOnlySpan<float> values, double shift)
    {
        ReadOnlySpan<Floats> from = MemoryMarshal.Cast<float, Floats>(values);
        Span<Lanes> to = Simd.AsLanes(target);
        Lanes times = Simd.All(factor);
        for (int i = 0; i < from.Length; i++)
        {
            to[2 * i] = Simd.MulAdd(times, Vector256.WidenLower(from[i]) + Simd.All(shift), to[2 * i]);
            to[2 * i + 1] = Simd.MulAdd(times, Vector256.WidenUpper(from[i]) + Simd.All(shift), to[2 * i + 1]);
        }
        for (int i = from.Length * Singles.Width; i < values.Length; i++)
            target[i] += factor * (values[i] + shift);
    }

    /// <summary>The values in double precision.</summary>
    public static double[] Widened(ReadOnlySpan<float> values)
    {
        double[] wide = GC.AllocateUninitializedArray<double>(values.Length);
        Widen(values, wide);
        return wide;
    }

    /// <summary>The same, into a span of the values' length.</summary>
    public static void Widen(ReadOnlySpan<float> values, Span<double> wide)
    {
        ReadOnlySpan<Floats> from = MemoryMarshal.Cast<float, Floats>(values);
        Span<Lanes> to = Simd.AsLanes(wide);
        for (int i = 0; i < from.Length; i++)
        {
            to[2 * i] = Vector256.WidenLower(from[i]);
            to[2 * i + 1] = Vector256.WidenUpper(from[i]);
        }
        for (int i = from.Length * Singles.Width; i < values.Length; i++)
            wide[i] = values[i];
    }

    /// <summary>Each value plus a shift, in single precision, into a span that is at least as long.</summary>
    public static void Narrow(ReadOnlySpan<double> values, double shift, Span<float> narrow)
    {
        ReadOnlySpan<Lanes> from = Simd.ReadLanes(values);
        Span<Floats> to = AsLanes(narrow[..values.Length]);
        for (int i = 0; i < to.Length; i++)
            to[i] = Vector256.Narrow(from[2 * i] + Simd.All(shift), from[2 * i + 1] + Simd.All(shift));
        for (int i = to.Length * Singles.Width; i < values.Length; i++)
            narrow[i] = (float)(values[i] + shift);
    }
}
