using Ripen.Numerics;

namespace Ripen.Smoothing;

/// <summary>
/// The inputs that carry information. One that is constant, or a linear function of earlier ones, is dropped. One that
/// is very nearly such a function is replaced by what remains of it, which holds the same information on a scale that a
/// spline can see.
/// </summary>
internal sealed class UsableInputs
{
    // Shares of an input's variance that earlier inputs leave unexplained. The first allows for files rounded to five
    // digits.
    private const double Collinear = 1e-8;
    private const double NearlyCollinear = 1e-3;
    private const double Rounding = 1e-13;
    private const int Block = 256;

    public UsableInputs(IReadOnlyList<double[]> inputs)
    {
        // A Cholesky factor of the kept inputs grows a row at a time. Its next pivot is what they leave unexplained.
        Matrix products = CentredProducts(inputs);
        Matrix lower = new(inputs.Count, inputs.Count);
        int[] kept = new int[inputs.Count];
        int[] dropped = new int[inputs.Count];
        for (int j = 0; j < inputs.Count; j++)
        {
            int count = Columns.Count;
            Span<double> row = lower.Row(count);
            for (int k = 0; k < count; k++)
                row[k] = (products[j, kept[k]] - Simd.Dot(row[..k], lower.Row(k))) / lower[k, k];
            double rest = products[j, j] - Simd.Dot(row[..count], row);
            if (IsConstant(inputs[j]) || !(rest > Collinear * products[j, j]))
            {
                dropped[j - count] = j;
                continue;
            }
            row[count] = Math.Sqrt(rest);
            kept[count] = j;
            bool isDistinct = rest > NearlyCollinear * products[j, j];
            Columns.Add(isDistinct ? inputs[j] : Remainder(inputs, kept, lower, count));
        }
        Dropped = dropped.AsSpan(0, inputs.Count - Columns.Count).ToArray();
    }

    public List<double[]> Columns { get; } = [];

    public int[] Dropped { get; }

    /// <summary>Whether the values differ by no more than rounding.</summary>
    public static bool IsConstant(double[] values)
    {
        foreach (double value in values)
        {
            if (Math.Abs(value - values[0]) > Rounding * Math.Abs(values[0]))
                return false;
        }
        return true;
    }

    // The residuals of the newest kept input on the earlier ones, whose slopes come by back substitution.
    private static double[] Remainder(IReadOnlyList<double[]> inputs, int[] kept, Matrix lower, int count)
    {
        double[] slopes = lower.Row(count)[..count].ToArray();
        double[] remainder = inputs[kept[count]].AsSpan().ToArray();
        for (int k = count - 1; k >= 0; k--)
        {
            slopes[k] /= lower[k, k];
            Simd.AddScaled(slopes.AsSpan(0, k), -slopes[k], lower.Row(k));
            Simd.AddScaled(remainder, -slopes[k], inputs[kept[k]]);
        }
        return remainder;
    }

    // The lower triangle of the sums of products about the means.
    private static Matrix CentredProducts(IReadOnlyList<double[]> inputs)
    {
        int count = inputs.Count;
        int rows = count == 0 ? 0 : inputs[0].Length;
        Matrix products = new(count, count);
        Matrix block = new(count, Block);
        var means = new double[count];
        for (int j = 0; j < count; j++)
        {
            means[j] = Statistics.Mean(inputs[j]);
            if (!double.IsFinite(means[j]))
                throw new ArgumentException("An input is not finite.", nameof(inputs));
        }
        for (int start = 0; start < rows; start += Block)
        {
            int length = Math.Min(Block, rows - start);
            for (int j = 0; j < count; j++)
            {
                Span<double> centred = block.Row(j)[..length];
                centred.Fill(-means[j]);
                Simd.AddScaled(centred, 1, inputs[j].AsSpan(start));
                for (int k = 0; k <= j; k++)
                    products[j, k] += Simd.Dot(centred, block.Row(k));
            }
        }
        return products;
    }
}
