using Ripen.Numerics;
using static Ripen.Numerics.Simd;

namespace Ripen.Fitting.ChangePoints;

/// <summary>Sums of products that are held as logs, in whole vectors.</summary>
internal static class LogSums
{
    /// <summary>The logs of so many zeros.</summary>
    public static double[] Zeros(int length)
    {
        var logs = new double[length];
        for (int i = 0; i < length; i++)
            logs[i] = double.NegativeInfinity;
        return logs;
    }

    /// <summary>Writes exp(a + b − scale), where the scale is the largest a + b, and returns the scale.</summary>
    public static double ScaledProducts(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> products)
    {
        ReadOnlySpan<Lanes> first = ReadLanes(a);
        ReadOnlySpan<Lanes> second = ReadLanes(b);
        Span<Lanes> lanes = AsLanes(products);
        Lanes top = All(double.MinValue);
        for (int i = 0; i < lanes.Length; i++)
        {
            lanes[i] = first[i] + second[i];
            top = Max(lanes[i], top);
        }
        double scale = Math.Max(Math.Max(top[0], top[1]), Math.Max(top[2], top[3]));
        for (int i = 0; i < lanes.Length; i++)
            lanes[i] = Exp(lanes[i] - All(scale));
        return scale;
    }

    /// <summary>log Σ exp(a + b), over as many terms as the scratch space holds.</summary>
    public static double OfProducts(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> scratch) =>
        ScaledProducts(a, b, scratch) + Math.Log(Statistics.Sum(scratch));
}
