using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ripen.Numerics;

namespace Ripen.Smoothing;

/// <summary>
/// The passes over the data that a tensor-product spline needs. Within a cell of the knots' grid the spline is a
/// polynomial, so the data matter only through each cell's sums of powers, and no design matrix is ever made. An array
/// of such sums, or of coefficients, has one index an axis, which runs over its cells and within each over the powers;
/// the last axis varies fastest.
/// </summary>
internal sealed class CellGrid(Axis[] axes, int rows)
{
    private const int Cubic = SplineBasis.Powers;
    private const int Sextic = 2 * Cubic - 1;

    private readonly double[] cells = new double[BlockFor(axes)];
    private readonly Matrix offsets = new(axes.Length + 1, BlockFor(axes));

    /// <summary>
    /// The places that a cell takes on an axis of <see cref="SumsOfPowers"/>. The last axis has a spare one, to fill
    /// two vectors.
    /// </summary>
    public int SexticPlaces(int axis) => axis == axes.Length - 1 ? Sextic + 1 : Sextic;

    /// <summary>
    /// Sums of powers up to the sixth, and for each response the sums of its deviation from its mean times powers up to
    /// the third.
    /// </summary>
    public double[] SumsOfPowers(Response[] responses, double[][] responseSums, Execution execution)
    {
        Layout wide = new(axes, Sextic);
        Layout narrow = new(axes, Cubic);
        var sums = new double[wide.Length];
        for (int r = 0; r < responses.Length; r++)
            responseSums[r] = new double[narrow.Length];
        for (int start = 0; start < rows; start += cells.Length)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            int count = Locate(start, wide, narrow);
            AddPowers(Simd.AsLanes(sums), wide, count);
            for (int r = 0; r < responses.Length; r++)
            {
                ReadOnlySpan<double> response = responses[r].Values.AsSpan(start, count);
                AddResponse(Simd.AsLanes(responseSums[r]), narrow, response, responses[r].Mean);
            }
        }
        return sums;
    }

    /// <summary>
    /// Writes the values at every row of piecewise cubics, each raised by its response's mean. A row of the inputs is
    /// read before any value is written for it.
    /// </summary>
    public void Evaluate(double[][] polynomials, Response[] responses, double[][] fitted)
    {
        var layout = new Layout(axes, Cubic);
        for (int start = 0; start < rows; start += cells.Length)
        {
            int count = Locate(start, layout);
            for (int r = 0; r < responses.Length; r++)
                Evaluate(Simd.ReadLanes(polynomials[r]), layout, fitted[r].AsSpan(start, count), responses[r].Mean);
        }
    }

    // With four axes the sums outgrow the cache, so a long block's rows are visited cell by cell.
    private static int BlockFor(Axis[] axes) => axes.Length > 3 ? 8192 : 512;

    private int Locate(int start, Layout layout, Layout? other = null)
    {
        int count = Math.Min(cells.Length, rows - start);
        for (int axis = 0; axis < axes.Length; axis++)
        {
            axes[axis].Locate(start, count, cells, offsets.Row(axis + 1));
            layout.Place(axis, cells);
            other?.Place(axis, cells);
        }
        return count;
    }

    // Adds each row's product over the axes of offset^power, for every set of powers from 0 to 6, to its own cell.
    private void AddPowers(Span<Lanes> sums, Layout layout, int count)
    {
        ReadOnlySpan<double> last = offsets.Row(axes.Length);
        ReadOnlySpan<double> before = offsets.Row(axes.Length - 1);
        int[] corners = layout.Corners;
        int[] outer = layout.Outer;
        double[] weights = layout.Weights;
        int inner = layout.Inner;
        int stride = layout.Stride;
        int[]? order = axes.Length > 3 ? layout.RowsByCell(count) : null;
        for (int next = 0; next < count; next++)
        {
            int i = order is null ? next : order[next];
            if (outer.Length > 1)
                layout.Weigh(offsets, i);
            Lanes lowPowers = PowersOf(last[i]);
            Lanes step = Simd.All(before[i]);
            Lanes highPowers = lowPowers * Simd.All(last[i] * last[i] * (last[i] * last[i]));
            for (int term = 0; term < outer.Length; term++)
            {
                Lanes weight = Simd.All(weights[term]);
                int at = corners[i] + outer[term];
                for (int power = 0; power < inner; power++, at += stride)
                {
                    sums[at] = Simd.MulAdd(weight, lowPowers, sums[at]);
                    sums[at + 1] = Simd.MulAdd(weight, highPowers, sums[at + 1]);
                    weight *= step;
                }
            }
        }
    }

    // The same with powers from 0 to 3, each times the response's deviation from its mean.
    private void AddResponse(Span<Lanes> sums, Layout layout, ReadOnlySpan<double> response, double mean)
    {
        ReadOnlySpan<double> last = offsets.Row(axes.Length);
        ReadOnlySpan<double> before = offsets.Row(axes.Length - 1);
        int[] corners = layout.Corners;
        int[] outer = layout.Outer;
        double[] weights = layout.Weights;
        int inner = layout.Inner;
        int stride = layout.Stride;
        for (int i = 0; i < response.Length; i++)
        {
            if (outer.Length > 1)
                layout.Weigh(offsets, i);
            Lanes powers = PowersOf(last[i]) * Simd.All(response[i] - mean);
            Lanes step = Simd.All(before[i]);
            for (int term = 0; term < outer.Length; term++)
            {
                Lanes weight = Simd.All(weights[term]);
                int at = corners[i] + outer[term];
                for (int power = 0; power < inner; power++, at += stride)
                {
                    sums[at] = Simd.MulAdd(weight, powers, sums[at]);
                    weight *= step;
                }
            }
        }
    }

    // fitted = mean + Σ over the sets of powers of the cell's coefficient × the product over the axes of offset^power.
    private void Evaluate(ReadOnlySpan<Lanes> polynomials, Layout layout, Span<double> fitted, double mean)
    {
        ReadOnlySpan<double> last = offsets.Row(axes.Length);
        ReadOnlySpan<double> before = offsets.Row(axes.Length - 1);
        int[] corners = layout.Corners;
        int[] outer = layout.Outer;
        double[] weights = layout.Weights;
        int inner = layout.Inner;
        int stride = layout.Stride;
        for (int i = 0; i < fitted.Length; i++)
        {
            if (outer.Length > 1)
                layout.Weigh(offsets, i);
            Lanes cubic = Lanes.Zero;
            Lanes step = Simd.All(before[i]);
            for (int term = 0; term < outer.Length; term++)
            {
                Lanes weight = Simd.All(weights[term]);
                int at = corners[i] + outer[term];
                for (int power = 0; power < inner; power++, at += stride)
                {
                    cubic = Simd.MulAdd(weight, polynomials[at], cubic);
                    weight *= step;
                }
            }
            fitted[i] = mean + Vector256.Sum(cubic * PowersOf(last[i]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes PowersOf(double x) => Vector256.Create(1, x, x * x, x * x * x);

    // Where things lie in an array, counted in vectors. The last axis's powers fill vectors, the one before is the
    // inner loop, and any others the outer.
    private sealed class Layout
    {
        private readonly int[] cellStrides;
        private readonly int powers;

        public Layout(Axis[] axes, int powers)
        {
            this.powers = powers;
            cellStrides = new int[axes.Length];
            Corners = new int[BlockFor(axes)];
            cellStrides[^1] = Simd.Padded(powers) / Simd.Width;
            Stride = cellStrides[^1] * axes[^1].Cells;
            int size = Stride;
            for (int axis = axes.Length - 2; axis >= 0; axis--)
            {
                if (axis < axes.Length - 2)
                {
                    var wider = new int[Outer.Length * powers];
                    for (int term = 0; term < wider.Length; term++)
                        wider[term] = Outer[term % Outer.Length] + term / Outer.Length * size;
                    Outer = wider;
                }
                cellStrides[axis] = size * powers;
                size = cellStrides[axis] * axes[axis].Cells;
            }
            Length = size * Simd.Width;
            Inner = axes.Length > 1 ? powers : 1;
            Weights = new double[Outer.Length];
            Weights[0] = 1;
        }

        public int Length { get; }

        public int Inner { get; }

        public int Stride { get; }

        /// <summary>From a cell's corner to each product of the outer axes' powers.</summary>
        public int[] Outer { get; } = [0];

        /// <summary>Those products at the row last weighed.</summary>
        public double[] Weights { get; }

        /// <summary>The start of each row's cell.</summary>
        public int[] Corners { get; }

        public void Place(int axis, ReadOnlySpan<double> cells)
        {
            Span<Vector256<int>> corners = MemoryMarshal.Cast<int, Vector256<int>>(Corners.AsSpan());
            ReadOnlySpan<Lanes> lanes = Simd.ReadLanes(cells);
            int stride = cellStrides[axis];
            if (axis == 0)
                corners.Clear();
            for (int i = 0; i < corners.Length; i++)
                corners[i] += Vector256.ConvertToInt32Native(Vector256.Narrow(lanes[2 * i], lanes[2 * i + 1])) * stride;
        }

        public int[] RowsByCell(int count)
        {
            var keys = new double[count];
            for (int i = 0; i < count; i++)
                keys[i] = Corners[i];
            return Sorting.Order(keys);
        }

        public void Weigh(Matrix offsets, int row)
        {
            double[] weights = Weights;
            int done = 1;
            for (int axis = cellStrides.Length - 3; axis >= 0; axis--, done *= powers)
            {
                double offset = offsets[axis + 1, row];
                for (int term = done; term < done * powers; term++)
                    weights[term] = weights[term - done] * offset;
            }
        }
    }
}
