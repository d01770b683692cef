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
        double ScaledGap(int row, int column) => (rows[row, column] - rows[0, column]) * scales[column];
        Matrix rest = Matrix.Of(rows.Rows, rows.Columns, ScaledGap);
        var coordinates = new Matrix(rows.Rows, mostRank);
        var basis = new Matrix(mostRank, rows.Columns);
        for (int rank = 0; rank <= mostRank; rank++)
        {
            int furthest = 0;
            double longest = 0;
            for (int row = 0; row < rest.Rows; row++)
            {
                Span<double> residual = rest.Row(row);
                if (rank > 0)
                {
                    ReadOnlySpan<double> newest = basis.Row(rank - 1);
                    double coordinate = Simd.Dot(residual, newest);
                    coordinates[row, rank - 1] = coordinate;
                    Simd.AddScaled(residual, -coordinate, newest);
                }
                double length = Math.Sqrt(Simd.Dot(residual, residual));
                if (length > longest)
                {
                    furthest = row;
                    longest = length;
                }
            }
            if (longest <= tolerance)
            {
                return new(
                    Matrix.Of(rows.Rows, rank, (row, k) => coordinates[row, k]),
                    Matrix.Of(rank, rows.Columns, (k, column) => basis[k, column] / scales[column]));
            }
            if (rank < mostRank)
                Simd.AddScaled(basis.Row(rank), 1 / longest, rest.Row(furthest));
        }
        return null;
    }
}
