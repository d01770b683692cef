using System.Runtime.CompilerServices;
using Ripen.Numerics;

namespace Ripen.Smoothing;

/// <summary>
/// One input, cut into cells by knots at quantiles of its distinct values. An input with a very long tail is first
/// drawn in by asinh, about its median or (much like a logarithm) its least value, unless the responses follow it out
/// there.
/// </summary>
internal sealed class Axis
{
    private const int SampleSize = 1024;

    // The range, in interquartile ranges, beyond which one cubic can no longer serve a tail.
    private const double LongTail = 20;

    // The range beyond which a tail's sixth powers would drown the rest of the data in rounding.
    private const double LineOnly = 2000;

    // The quantile at which the transform that resembles a logarithm starts to bend.
    private const double LogLikeQuantile = 0.02;

    // Another transform is preferred only if it raises n·r² by more than this, which chance seldom does.
    private const double ClearGain = 8;

    // 2³² divided by the golden ratio.
    private const uint GoldenStep = 2654435769;

    private readonly double[] values;
    private readonly Transform transform;

    public Axis(double[] values, int knots, Response[] responses)
    {
        this.values = values;
        double[] sample = SampleOf(values);
        double[] distinct = Sorting.Distinct(sample);
        double median = Statistics.Quantile(distinct, 0.5);
        double spread = Statistics.Quantile(distinct, 0.75) - Statistics.Quantile(distinct, 0.25);
        double range = (distinct[^1] - distinct[0]) / spread;
        transform = new(median, 1 / spread, compressed: false);
        if (range > LongTail)
        {
            double least = distinct[0];
            double bend = Statistics.Quantile(distinct, LogLikeQuantile) - least;
            Transform aboutMedian = new(median, 1 / spread, compressed: true);
            Transform likeLog = new(least, 1 / bend, compressed: true);
            transform = MostLinear([aboutMedian, transform, likeLog], responses);
        }
        Sample = transform.Of(sample);
        bool isLineOnly = range > LineOnly && !transform.Compressed;
        Knots = PlaceKnots(transform.Of(distinct), isLineOnly ? 2 : knots);
    }

    /// <summary>Rising, from the least value to the greatest, on the axis's own scale.</summary>
    public double[] Knots { get; }

    /// <summary>Values that stand for all, on the axis's own scale. The knots are among them.</summary>
    public double[] Sample { get; }

    public int Cells => Knots.Length - 1;

    public double Width(int cell) => Knots[cell + 1] - Knots[cell];

    /// <summary>
    /// Where a cell's own coordinate is 0. The first cell's is its inner end, so that powers lose no digits where the
    /// data are.
    /// </summary>
    public double Origin(int cell) => Knots[Math.Max(cell, 1)];

    /// <summary>
    /// Gives each of some rows its cell, and its distance from the cell's origin. Both spans must reach to a whole
    /// vector.
    /// </summary>
    public void Locate(int start, int count, Span<double> cells, Span<double> offsets)
    {
        values.AsSpan(start, count).CopyTo(offsets);
        Span<Lanes> lanes = Simd.AsLanes(offsets[..Simd.Padded(count)]);
        Span<Lanes> cellLanes = Simd.AsLanes(cells);
        double[] knots = Knots;
        for (int i = 0; i < lanes.Length; i++)
        {
            Lanes x = transform.Of(lanes[i]);
            Lanes origin = Simd.All(knots[1]);
            Lanes cell = Lanes.Zero;
            for (int k = 1; k < knots.Length - 1; k++)
            {
                Lanes knot = Simd.All(knots[k]);
                Lanes beyond = Vector256.GreaterThanOrEqual(x, knot);
                cell += beyond & Simd.All(1);
                origin = Simd.Where(beyond, knot, origin);
            }
            lanes[i] = x - origin;
            cellLanes[i] = cell;
        }
    }

    // The one that best straightens the responses; an earlier one unless a later is clearly better.
    private Transform MostLinear(Transform[] choices, Response[] responses)
    {
        Transform chosen = choices[0];
        double best = Linearity(chosen.Of(values), responses);
        for (int k = 1; k < choices.Length; k++)
        {
            double linearity = Linearity(choices[k].Of(values), responses);
            if (linearity > best + ClearGain / values.Length)
            {
                chosen = choices[k];
                best = linearity;
            }
        }
        return chosen;
    }

    // Steps of the golden ratio fall in with no order that the rows may have. The extremes are always taken.
    private static double[] SampleOf(double[] values)
    {
        if (values.Length <= SampleSize)
            return values;
        var sample = new double[SampleSize];
        for (int i = 0; i < sample.Length; i++)
            sample[i] = values[(ulong)((uint)i * GoldenStep) * (ulong)values.Length >> 32];
        (double least, double most) = Statistics.Range(values);
        sample[0] = least;
        sample[1] = most;
        return sample;
    }

    // The sum over the responses of their squared correlations with x.
    private static double Linearity(double[] x, Response[] responses)
    {
        double sum = 0;
        foreach (Response response in responses)
        {
            double correlation = Statistics.Correlation(x, response.Values);
            sum += double.IsFinite(correlation) ? correlation * correlation : 0;
        }
        return sum;
    }

    private static double[] PlaceKnots(double[] distinct, int wanted)
    {
        const double LeastGap = 1e-4;
        var knots = new double[Math.Min(wanted, distinct.Length)];
        knots[0] = distinct[0];
        int count = 1;
        for (int k = 1; k < knots.Length - 1; k++)
        {
            double knot = distinct[(int)((distinct.Length - 1.0) * k / (knots.Length - 1) + 0.5)];
            if (knot - knots[count - 1] > LeastGap && distinct[^1] - knot > LeastGap)
                knots[count++] = knot;
        }
        knots[count++] = distinct[^1];
        return knots.AsSpan(0, count).ToArray();
    }

    private sealed class Transform(double centre, double factor, bool compressed)
    {
        public bool Compressed => compressed;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lanes Of(Lanes x)
        {
            Lanes z = (x - Simd.All(centre)) * Simd.All(factor);
            return compressed ? Asinh(z) : z;
        }

        public double[] Of(double[] raw)
        {
            var scaled = new double[raw.Length];
            ReadOnlySpan<Lanes> lanes = Simd.ReadLanes(raw);
            for (int i = 0; i < lanes.Length; i++)
                Simd.AsLanes(scaled)[i] = Of(lanes[i]);
            for (int i = lanes.Length * Simd.Width; i < raw.Length; i++)
                scaled[i] = Of(Simd.All(raw[i])).ToScalar();
            return scaled;
        }

        // asinh z = sign(z)·log(|z| + √(z² + 1)).
        private static Lanes Asinh(Lanes z)
        {
            Lanes size = Simd.Log(Vector256.Abs(z) + Vector256.Sqrt(Simd.MulAdd(z, z, Simd.All(1))));
            Lanes signBit = z & Simd.All(-0.0);
            return size ^ signBit;
        }
    }
}
