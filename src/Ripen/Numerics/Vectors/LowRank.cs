namespace Ripen.Numerics;

/// <summary>
/// Many long rows as combinations of a few: the rows are the first row plus <c>Coordinates · Basis</c>.
/// </summary>
internal sealed record LowRank(Matrix Coordinates, Matrix Basis)
{
    /// <summary>
    /// Gram-Schmidt, each time on the row that is furthest from the span so far; null if more directions are needed
    /// than allowed.
    /// </summary>
    /// <param name="rows">The rows.</param>
    /// <param name="scales">What each column's error is multiplied by.</param>
    /// <param name="tolerance">The greatest length of any row's scaled error.</param>
    /// <param name="mostRank">The number of directions allowed.</param>
    public static LowRank? Of(Matrix rows, double[] scales, double tolerance, int mostRank)
    {
        Matrix rest = Matrix.Of(rows.Rows, rows.Columns, (row, column) => (rows[row, column] - rows[0, column]) * scales[column]);
        var coordinates = new Matrix(rows.Rows, mostRank);
        var basis = new Matrix(mostRank, rows.Columns);
        for (int rank = 0; rank <= mostRank; rank++)
        {
            int furthest = 0;
            double longest = 0;
            for (int row = 0; row < rest.Rows; row++)
            {
                if (rank > 0)
                    Simd.AddScaled(rest.Row(row), -(coordinates[row, rank - 1] = Simd.Dot(rest.Row(row), basis.Row(rank - 1))), basis.Row(rank - 1));
                double length = Math.Sqrt(Simd.Dot(rest.Row(row), rest.Row(row)));
                (furthest, longest) = length > longest ? (row, length) : (furthest, longest);
            }
            if (longest <= tolerance)
                return new(Matrix.Of(rows.Rows, rank, (row, k) => coordinates[row, k]), Matrix.Of(rank, rows.Columns, (k, column) => basis[k, column] / scales[column]));
            if (rank < mostRank)
                Simd.AddScaled(basis.Row(rank), 1 / longest, rest.Row(furthest));
        }
        return null;
    }
}
