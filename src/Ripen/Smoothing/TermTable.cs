using Ripen.Numerics;

namespace Ripen.Smoothing;

/// <summary>
/// Passes over the data for a model whose terms are products of single inputs' spline functions. A term lists its
/// factors in rising order, each as input × <see cref="Width"/> + function. Terms are made a block of rows at a time,
/// and never kept.
/// </summary>
internal sealed class TermTable(SplineBasis[] bases, int rows, Execution execution)
{
    /// <summary>The most functions an input has, its constant included.</summary>
    public const int Width = 8;

    private const int Block = 256;
    private const int Parts = 4;

    /// <summary>Calls the visitor with each block's terms, and adds up what it adds to its sums.</summary>
    public double[] Sum(IReadOnlyList<int[]> terms, int length, Action<Rows, double[]> visit)
    {
        var sums = new double[Parts][];
        execution.For(null, Parts, () => new Rows(bases, terms), (part, block) =>
        {
            sums[part] = new double[length];
            for (int start = part * Block; start < rows; start += Parts * Block)
            {
                execution.Cancellation.ThrowIfCancellationRequested();
                block.MoveTo(start, Math.Min(Block, rows - start));
                visit(block, sums[part]);
            }
        });
        for (int part = 1; part < Parts; part++)
            Simd.AddScaled(sums[0], 1, sums[part]);
        return sums[0];
    }

    public static void Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> product)
    {
        ReadOnlySpan<Lanes> left = Simd.ReadLanes(a);
        ReadOnlySpan<Lanes> right = Simd.ReadLanes(b);
        Span<Lanes> result = Simd.AsLanes(product);
        for (int i = 0; i < result.Length; i++)
            result[i] = left[i] * right[i];
    }

    /// <summary>
    /// A block of rows. Every span has a whole block's length, and terms and factors are 0 past the last row.
    /// </summary>
    internal sealed class Rows(SplineBasis[] bases, IReadOnlyList<int[]> terms)
    {
        private readonly Matrix factors = new(bases.Length * Width, Block);
        private readonly Matrix offsets = new(bases.Length, Block);
        private readonly Matrix values = new(terms.Count, Block);
        private readonly double[] cells = new double[bases.Length * Block];
        private readonly bool[] made = new bool[bases.Length * Width];

        public int Start { get; private set; }

        public int Count { get; private set; }

        /// <summary>Spare rows for a visitor's own use.</summary>
        public Matrix Scratch { get; } = new(3, Block);

        public ReadOnlySpan<double> Term(int index) => values.Row(index);

        public ReadOnlySpan<double> Factor(int factor)
        {
            Span<double> row = factors.Row(factor);
            if (made[factor])
                return row;
            int input = factor / Width;
            ReadOnlySpan<double> pieces = bases[input].Pieces.Row(factor % Width);
            ReadOnlySpan<double> at = offsets.Row(input)[..Count];
            ReadOnlySpan<double> within = cells.AsSpan(input * Block, Count);
            for (int i = 0; i < at.Length; i++)
                row[i] = SplineBasis.ValueAt(pieces, (int)within[i], at[i]);
            row[Count..].Clear();
            made[factor] = true;
            return row;
        }

        /// <summary>Writes the response's deviations from its mean.</summary>
        public void Centre(Response response, Span<double> into)
        {
            into.Clear();
            for (int i = 0; i < Count; i++)
                into[i] = response.Values[Start + i] - response.Mean;
        }

        /// <summary>Adds a multiple of a sum of the terms.</summary>
        public void AddTerms(Span<double> target, double sign, double[] coefficients)
        {
            for (int t = 0; t < coefficients.Length; t++)
                Simd.AddScaled(target, sign * coefficients[t], Term(t));
        }

        public void MoveTo(int start, int count)
        {
            Start = start;
            Count = count;
            Array.Clear(made);
            for (int input = 0; input < bases.Length; input++)
                bases[input].Axis.Locate(start, count, cells.AsSpan(input * Block), offsets.Row(input));
            for (int t = 0; t < terms.Count; t++)
            {
                Span<double> row = values.Row(t);
                row[..count].Fill(1);
                row[count..].Clear();
                foreach (int factor in terms[t])
                    Multiply(row, Factor(factor), row);
            }
        }
    }
}
