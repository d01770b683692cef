using System.Runtime.CompilerServices;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Ripen.Numerics;

/// <summary>The sums of products of columns of floats, as a regression needs them.</summary>
internal static class Gram
{
    // Four columns by three keep twelve sums in registers, so that each number read is used several times.
    private const int TileRows = 4;
    private const int TileColumns = 3;

    /// <summary>Adds X′X to the lower triangle of a matrix. Elements above the diagonal are left meaningless.</summary>
    /// <param name="columns">The columns of X.</param>
    /// <param name="length">How many of their rows count. The rest, up to a multiple of 8, must add nothing.</param>
    /// <param name="totals">A square with a row for each column.</param>
    public static void Add(float[][] columns, int length, Matrix totals)
    {
        int vectors = (length + Floats.Count - 1) / Floats.Count;
        Span<float> tile = stackalloc float[TileRows * TileColumns];
        for (int top = 0; top < columns.Length; top += TileRows)
        {
            int bottom = Math.Min(top + TileRows, columns.Length);
            for (int left = 0; left < bottom; left += TileColumns)
            {
                int right = Math.Min(left + TileColumns, columns.Length);
                Tile(columns.AsSpan(top..bottom), columns.AsSpan(left..right), vectors, tile);
                for (int row = top; row < bottom; row++)
                {
                    for (int column = left; column < right; column++)
                        totals[row, column] += tile[(row - top) * TileColumns + column - left];
                }
            }
        }
    }

    // The dot product of each of some columns with each of some others. A short list repeats its last.
    private static void Tile(Span<float[]> some, Span<float[]> others, int vectors, Span<float> dots)
    {
        Span<Floats> a = Singles.AsLanes(some[0])[..vectors];
        Span<Floats> b = Singles.AsLanes(some[Math.Min(1, some.Length - 1)])[..a.Length];
        Span<Floats> c = Singles.AsLanes(some[Math.Min(2, some.Length - 1)])[..a.Length];
        Span<Floats> d = Singles.AsLanes(some[^1])[..a.Length];
        Span<Floats> x = Singles.AsLanes(others[0])[..a.Length];
        Span<Floats> y = Singles.AsLanes(others[Math.Min(1, others.Length - 1)])[..a.Length];
        Span<Floats> z = Singles.AsLanes(others[^1])[..a.Length];
        ThreeSums withA = default;
        ThreeSums withB = default;
        ThreeSums withC = default;
        ThreeSums withD = default;
        for (int i = 0; i < a.Length; i++)
        {
            Floats first = x[i];
            Floats second = y[i];
            Floats third = z[i];
            withA.Add(a[i], first, second, third);
            withB.Add(b[i], first, second, third);
            withC.Add(c[i], first, second, third);
            withD.Add(d[i], first, second, third);
        }
        withA.WriteTo(dots);
        withB.WriteTo(dots[TileColumns..]);
        withC.WriteTo(dots[(2 * TileColumns)..]);
        withD.WriteTo(dots[(3 * TileColumns)..]);
    }

    private struct ThreeSums
    {
        private Floats first;
        private Floats second;
        private Floats third;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Floats factor, Floats x, Floats y, Floats z)
        {
            first = SingleMath.MulAdd(factor, x, first);
            second = SingleMath.MulAdd(factor, y, second);
            third = SingleMath.MulAdd(factor, z, third);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void WriteTo(Span<float> sums)
        {
            sums[0] = Vector256.Sum(first);
            sums[1] = Vector256.Sum(second);
            sums[2] = Vector256.Sum(third);
        }
    }
}
