namespace Ripen.Numerics;

// Arithmetic on spans of any length.
internal static partial class Simd
{
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Lanes> left = ReadLanes(a);
        ReadOnlySpan<Lanes> right = ReadLanes(b[..a.Length]);
        Lanes first = Lanes.Zero;
        Lanes second = Lanes.Zero;
        int i = 0;
        for (; i + 1 < left.Length; i += 2)
        {
            first = MulAdd(left[i], right[i], first);
            second = MulAdd(left[i + 1], right[i + 1], second);
        }
        if (i < left.Length)
            first = MulAdd(left[i], right[i], first);
        double sum = Vector256.Sum(first + second);
        for (int j = left.Length * Width; j < a.Length; j++)
            sum += a[j] * b[j];
        return sum;
    }

    /// <summary>target *= source, element by element.</summary>
    public static void Multiply(Span<double> target, ReadOnlySpan<double> source)
    {
        Span<Lanes> to = AsLanes(target);
        ReadOnlySpan<Lanes> from = ReadLanes(source[..target.Length]);
        for (int i = 0; i < to.Length; i++)
            to[i] *= from[i];
        for (int j = to.Length * Width; j < target.Length; j++)
            target[j] *= source[j];
    }

    /// <summary>target += factor·source.</summary>
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        Span<Lanes> to = AsLanes(target);
        ReadOnlySpan<Lanes> from = ReadLanes(source[..target.Length]);
        for (int i = 0; i < to.Length; i++)
            to[i] = MulAdd(All(factor), from[i], to[i]);
        for (int j = to.Length * Width; j < target.Length; j++)
            target[j] += factor * source[j];
    }

    /// <summary>Replaces each value by its exponential.</summary>
    public static void Exp(Span<double> values)
    {
        Span<Lanes> whole = AsLanes(values);
        foreach (ref Lanes lanes in whole)
            lanes = Exp(lanes);
        foreach (ref double value in values[(whole.Length * Width)..])
            value = Exp(All(value)).ToScalar();
    }
}
