namespace Ripen.Numerics;

/// <summary>A dense matrix stored by rows, with the few factorisations that small problems need.</summary>
internal sealed class Matrix(int rows, int columns)
{
    // From this row on, a Cholesky factor is quicker made four rows at a time.
    private const int FirstBlockedRow = 32;
    private const int MostJacobiSweeps = 60;
    private const double Rounding = 1e-16;

    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public double[] Values { get; } = new double[checked(rows * columns)];

    public ref double this[int row, int column] => ref Values[row * Columns + column];

    public static Matrix Identity(int size) => Of(size, size, (row, column) => row == column ? 1 : 0);

    public static Matrix Of(int rows, int columns, Func<int, int, double> element)
    {
        var matrix = new Matrix(rows, columns);
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
                matrix[row, column] = element(row, column);
        }
        return matrix;
    }

    public Span<double> Row(int row) => Values.AsSpan(row * Columns, Columns);

    public double[] Column(int column)
    {
        var values = new double[Rows];
        for (int row = 0; row < Rows; row++)
            values[row] = this[row, column];
        return values;
    }

    public Matrix Transposed() => Of(Columns, Rows, (row, column) => this[column, row]);

    public Matrix Times(Matrix other)
    {
        var product = new Matrix(Rows, other.Columns);
        for (int row = 0; row < Rows; row++)
        {
            for (int inner = 0; inner < Columns; inner++)
                Simd.AddScaled(product.Row(row), this[row, inner], other.Row(inner));
        }
        return product;
    }

    /// <summary>result = this·vector.</summary>
    public void Times(ReadOnlySpan<double> vector, Span<double> result)
    {
        for (int row = 0; row < Rows; row++)
            result[row] = Simd.Dot(Row(row), vector);
    }

    public double[] ColumnMeans()
    {
        var means = new double[Columns];
        for (int row = 0; row < Rows; row++)
            Simd.AddScaled(means, 1.0 / Rows, Row(row));
        return means;
    }

    /// <summary>The covariance of the columns, each row being one draw.</summary>
    public Matrix Covariance()
    {
        double[] means = ColumnMeans();
        double[] centred = new double[Columns];
        var covariance = new Matrix(Columns, Columns);
        for (int row = 0; row < Rows; row++)
        {
            Row(row).CopyTo(centred);
            Simd.AddScaled(centred, -1, means);
            for (int column = 0; column < Columns; column++)
                Simd.AddScaled(covariance.Row(column), centred[column] / (Rows - 1), centred);
        }
        return covariance;
    }

    /// <summary>The sum of the logs of the diagonal: the log determinant of a triangle.</summary>
    public double LogDiagonal()
    {
        double sum = 0;
        for (int i = 0; i < Rows; i++)
            sum += Math.Log(this[i, i]);
        return sum;
    }

    /// <summary>The lower triangle L with L·L' equal to this, or null if this is not positive definite.</summary>
    public Matrix? Cholesky()
    {
        var lower = new Matrix(Rows, Rows);
        for (int row = 0; row < Rows; row++)
            Row(row)[..(row + 1)].CopyTo(lower.Row(row));
        return lower.TryFactor() ? lower : null;
    }

    /// <summary>Turns its own lower triangle into that L, or says that it is not positive definite.</summary>
    public bool TryFactor()
    {
        Span<double> four = Rows > FirstBlockedRow ? new double[Rows * Simd.Width] : [];
        int done = 0;
        for (int row = 0; row < Rows; row++)
        {
            if (row % Simd.Width == 0 && row >= FirstBlockedRow)
            {
                StartFourRows(row, four);
                done = row;
            }
            for (int column = done; column <= row; column++)
            {
                double rest = this[row, column] - Simd.Dot(Row(row)[..column], Row(column));
                if (column == row && !(rest > 0 && double.IsFinite(rest)))
                    return false;
                this[row, column] = column == row ? Math.Sqrt(rest) : rest / this[column, column];
            }
        }
        return true;
    }

    /// <summary>The diagonal of the inverse of L·L', this being the lower triangle L.</summary>
    public double[] InverseDiagonalOfSquare()
    {
        double[] diagonal = new double[Simd.Padded(Rows)];
        double[] four = new double[Simd.Padded(Rows) * Simd.Width];
        for (int first = 0; first < Rows; first += Simd.Width)
        {
            Array.Clear(four);
            for (int k = 0; k < Simd.Width; k++)
                four[k * Simd.Width + k] = 1;
            Span<Lanes> columns = Simd.AsLanes(four)[..(Rows - first)];
            SolveFour(first, columns);
            Lanes squares = Lanes.Zero;
            foreach (Lanes element in columns)
                squares = Simd.MulAdd(element, element, squares);
            Simd.AsLanes(diagonal)[first / Simd.Width] = squares;
        }
        return diagonal.AsSpan(0, Rows).ToArray();
    }

    /// <summary>Solves L·x = b in place, this being the lower triangle L.</summary>
    public void SolveLower(Span<double> b)
    {
        for (int row = 0; row < Rows; row++)
            b[row] = (b[row] - Simd.Dot(b[..row], Row(row))) / this[row, row];
    }

    /// <summary>
    /// The squared Mahalanobis distance between two points, this being the lower Cholesky factor of the covariance.
    /// </summary>
    public double SquaredDistance(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> scratch)
    {
        double sum = 0;
        for (int row = 0; row < Rows; row++)
        {
            double rest = a[row] - b[row];
            for (int column = 0; column < row; column++)
                rest -= this[row, column] * scratch[column];
            scratch[row] = rest / this[row, row];
            sum += scratch[row] * scratch[row];
        }
        return sum;
    }

    /// <summary>Solves L'·x = b in place, this being the lower triangle L.</summary>
    public void SolveLowerTransposed(Span<double> b)
    {
        for (int row = Rows - 1; row >= 0; row--)
        {
            b[row] /= this[row, row];
            Simd.AddScaled(b[..row], -b[row], Row(row));
        }
    }

    /// <summary>The inverse of a symmetric matrix, or null if it is not positive definite.</summary>
    public Matrix? Inverse()
    {
        if (Cholesky() is not { } lower)
            return null;
        Matrix inverse = Identity(Rows);
        for (int row = 0; row < Rows; row++)
        {
            lower.SolveLower(inverse.Row(row));
            lower.SolveLowerTransposed(inverse.Row(row));
        }
        return inverse;
    }

    /// <summary>
    /// A small symmetric matrix's eigenvalues, largest first, and its eigenvectors as rows, by Jacobi's rotations.
    /// </summary>
    public (double[] Values, Matrix Vectors) Eigen()
    {
        Matrix a = Transposed();
        Matrix vectors = Identity(Rows);
        bool rotated = true;
        for (int sweep = 0; sweep < MostJacobiSweeps && rotated; sweep++)
        {
            rotated = false;
            for (int p = 0; p < Rows; p++)
            {
                for (int q = p + 1; q < Rows; q++)
                {
                    if (!(Math.Abs(a[p, q]) > Rounding * (Math.Abs(a[p, p]) + Math.Abs(a[q, q]))))
                        continue;
                    rotated = true;

                    // The smaller root t of t² + 2·gap·t − 1 is the tangent of the angle that clears a[p, q].
                    double gap = (a[q, q] - a[p, p]) / (2 * a[p, q]);
                    double tangent = (gap < 0 ? -1 : 1) / (Math.Abs(gap) + Math.Sqrt(gap * gap + 1));
                    double cosine = 1 / Math.Sqrt(tangent * tangent + 1);
                    double sine = tangent * cosine;
                    for (int k = 0; k < Rows; k++)
                        Rotate(ref a[k, p], ref a[k, q], cosine, sine);
                    for (int k = 0; k < Rows; k++)
                    {
                        Rotate(ref a[p, k], ref a[q, k], cosine, sine);
                        Rotate(ref vectors[p, k], ref vectors[q, k], cosine, sine);
                    }
                    a[p, q] = 0;
                    a[q, p] = 0;
                }
            }
        }
        var diagonal = new double[Rows];
        for (int i = 0; i < Rows; i++)
            diagonal[i] = -a[i, i];
        int[] order = Sorting.Order(diagonal);
        var values = new double[Rows];
        for (int i = 0; i < Rows; i++)
            values[i] = -diagonal[order[i]];
        return (values, Of(Rows, Rows, (row, column) => vectors[order[row], column]));
    }

    /// <summary>Turns the point (x, y) through an angle.</summary>
    public static void Rotate(ref double x, ref double y, double cosine, double sine)
    {
        double turnedX = cosine * x - sine * y;
        y = sine * x + cosine * y;
        x = turnedX;
    }

    // Fills the columns before `first` in the next four rows of a Cholesky factor.
    private void StartFourRows(int first, Span<double> four)
    {
        int count = Math.Min(Simd.Width, Rows - first);
        for (int k = 0; k < count; k++)
        {
            for (int column = 0; column < first; column++)
                four[column * Simd.Width + k] = this[first + k, column];
        }
        SolveFour(0, Simd.AsLanes(four)[..first]);
        for (int k = 0; k < count; k++)
        {
            for (int column = 0; column < first; column++)
                this[first + k, column] = four[column * Simd.Width + k];
        }
    }

    // Forward substitution for a right-hand side in each lane, on the part of this lower triangle that starts at
    // `first`.
    private void SolveFour(int first, Span<Lanes> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            ReadOnlySpan<double> row = Row(first + i).Slice(first, i);
            Lanes a = Lanes.Zero;
            Lanes b = Lanes.Zero;
            Lanes c = Lanes.Zero;
            Lanes d = Lanes.Zero;
            int k = 0;
            for (; k + 3 < row.Length; k += 4)
            {
                a = Simd.MulAdd(Simd.All(row[k]), x[k], a);
                b = Simd.MulAdd(Simd.All(row[k + 1]), x[k + 1], b);
                c = Simd.MulAdd(Simd.All(row[k + 2]), x[k + 2], c);
                d = Simd.MulAdd(Simd.All(row[k + 3]), x[k + 3], d);
            }
            for (; k < row.Length; k++)
                a = Simd.MulAdd(Simd.All(row[k]), x[k], a);
            x[i] = (x[i] - (a + b + (c + d))) / Simd.All(this[first + i, first + i]);
        }
    }

}
