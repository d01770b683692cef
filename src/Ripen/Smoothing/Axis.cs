using System.Runtime.CompilerServices;
using Ripen.Numerics;

namespace Ripen.Smoothing;

/// <summary>
/// One input, cut into cells by knots at quantiles of its distinct values. An input with a very long tail is first drawn in by asinh,
/// unless the responses follow it out there.
/// </summary>
internal sealed class Axis
{
    private const int SampleSize = 1024;

    // The range, in interquartile ranges, beyond which one cubic can no longer serve a tail.
    private const double LongTail = 20;

    private readonly double[] values;
    private readonly double centre;
    private readonly double inverseSpread;
    private readonly bool compressed;

    public Axis(double[] values, int knots, Response[] responses)
    {
        this.values = values;
        int[] rows = SampleRows(values);
        double[] sample = Pick(values, rows), distinct = Sorting.Distinct(sample);
        double spread = Statistics.Quantile(distinct, 0.75) - Statistics.Quantile(distinct, 0.25);
        (centre, inverseSpread) = (Statistics.Quantile(distinct, 0.5), 1 / spread);
        Sample = Scaled(sample);
        if (distinct[^1] - distinct[0] > LongTail * spread)
        {
            double plain = Linearity(Sample, rows, responses);
            compressed = true;
            compressed = Linearity(Scaled(sample), rows, responses) > plain;
            Sample = Scaled(sample);
        }
        Knots = PlaceKnots(Scaled(distinct), knots);
    }

    /// <summary>Rising, from the least value to the greatest, on the axis's own scale.</summary>
    public double[] Knots { get; }

    /// <summary>Values that stand for all, on the axis's own scale. The knots are among them.</summary>
    public double[] Sample { get; }

    public int Cells => Knots.Length - 1;

    public double Width(int cell) => Knots[cell + 1] - Knots[cell];

    /// <summary>Where a cell's own coordinate is 0. The first cell's is its inner end, so that powers lose no digits where the data are.</summary>
    public double Origin(int cell) => Knots[Math.Max(cell, 1)];

    /// <summary>Gives each of some rows its cell, and its distance from the cell's origin. Both spans must reach to a whole vector.</summary>
    public void Locate(int start, int count, Span<long> cells, Span<double> offsets)
    {
        values.AsSpan(start, count).CopyTo(offsets);
        Span<Lanes> lanes = Simd.AsLanes(offsets[..Simd.Padded(count)]);
        double[] knots = Knots;
        for (int i = 0; i < lanes.Length; i++)
        {
            Lanes x = Scale(lanes[i]), origin = Simd.All(knots[1]);
            Vector256<long> cell = Vector256<long>.Zero;
            for (int k = 1; k < knots.Length - 1; k++)
            {
                Lanes knot = Simd.All(knots[k]), beyond = Vector256.GreaterThanOrEqual(x, knot);
                cell -= beyond.AsInt64();
                origin = Simd.Where(beyond, knot, origin);
            }
            lanes[i] = x - origin;
            cell.CopyTo(cells[(i * Simd.Width)..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Scale(Lanes x)
    {
        Lanes z = (x - Simd.All(centre)) * Simd.All(inverseSpread);
        return compressed ? Asinh(z) : z;
    }

    private static Lanes Asinh(Lanes z) => Simd.Log(Vector256.Abs(z) + Vector256.Sqrt(Simd.MulAdd(z, z, Simd.All(1)))) ^ (z & Simd.All(-0.0));

    private double[] Scaled(double[] raw)
    {
        var scaled = new double[raw.Length];
        for (int i = 0; i < raw.Length; i++)
            scaled[i] = Scale(Simd.All(raw[i])).ToScalar();
        return scaled;
    }

    // Steps of the golden ratio fall in with no order that the rows may have. The extremes are always taken.
    private static int[] SampleRows(double[] values)
    {
        var rows = new int[Math.Min(values.Length, SampleSize)];
        for (int i = 0; i < rows.Length; i++)
            rows[i] = values.Length <= SampleSize ? i : (int)((ulong)((uint)i * 2654435769u) * (ulong)values.Length >> 32);
        if (values.Length <= SampleSize)
            return rows;
        double least = double.PositiveInfinity, most = double.NegativeInfinity;
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] < least)
                (least, rows[0]) = (values[i], i);
            if (values[i] > most)
                (most, rows[1]) = (values[i], i);
        }
        return rows;
    }

    private static double[] Pick(double[] values, int[] rows)
    {
        var picked = new double[rows.Length];
        for (int i = 0; i < rows.Length; i++)
            picked[i] = values[rows[i]];
        return picked;
    }

    // The sum over the responses of their squared correlations with x.
    private static double Linearity(double[] x, int[] rows, Response[] responses)
    {
        double sum = 0;
        foreach (Response response in responses)
        {
            double correlation = Statistics.Correlation(x, Pick(response.Values, rows));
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
}
