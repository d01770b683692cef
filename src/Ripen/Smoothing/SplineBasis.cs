using Ripen.Numerics;

namespace Ripen.Smoothing;

/// <summary>
/// The natural cubic splines on an axis, in Demmler and Reinsch's form: the constant, the line, and then ever rougher
/// functions, orthonormal over the data. In this form the penalty ∫f″² is diagonal, and so is that of any tensor
/// product.
/// </summary>
internal sealed class SplineBasis
{
    /// <summary>The number of coefficients in a cubic.</summary>
    public const int Powers = 4;

    // The constant and the line, which have no roughness.
    private const int Straight = 2;
    private const double MostRoughness = 1e12;

    public SplineBasis(Axis axis)
    {
        Axis = axis;
        Pieces = Orthonormal(Spanning(axis), axis);
        Roughness = new double[Size];

        // The eigenvectors of the penalty among the curved functions make it diagonal, and keep them orthonormal.
        int curved = Size - Straight;
        Matrix penalty = Matrix.Of(curved, curved, (a, b) => Curvature(a + Straight, b + Straight));
        (double[] values, Matrix vectors) = penalty.Eigen();
        Matrix curves = Matrix.Of(curved, Pieces.Columns, (row, column) => Pieces[row + Straight, column]);
        Matrix rotated = vectors.Times(curves);
        for (int k = 0; k < curved; k++)
        {
            rotated.Row(k).CopyTo(Pieces.Row(Size - 1 - k));
            Roughness[Size - 1 - k] = Math.Clamp(Math.Abs(values[k] / values[^1]), 1, MostRoughness);
        }
    }

    public Axis Axis { get; }

    public int Size => Axis.Knots.Length;

    /// <summary>A row a function: for each cell, its cubic in the distance from the cell's origin.</summary>
    public Matrix Pieces { get; }

    /// <summary>Each function's ∫f″², relative to that of the smoothest curved one.</summary>
    public double[] Roughness { get; }

    public static double ValueAt(ReadOnlySpan<double> pieces, int cell, double offset)
    {
        ReadOnlySpan<double> cubic = pieces.Slice(cell * Powers, Powers);
        return cubic[0] + offset * (cubic[1] + offset * (cubic[2] + offset * cubic[3]));
    }

    // 1, x, and for each inner knot the spline whose second derivative is 1 there and 0 at the other knots, and which
    // is 0 on the side of the middle.
    private static Matrix Spanning(Axis axis)
    {
        int size = axis.Knots.Length;
        var pieces = new Matrix(size, axis.Cells * Powers);
        const int NoPeak = -1;
        Integrate(axis, pieces.Row(0), NoPeak, anchor: 0, startValue: 1, startSlope: 0);
        Integrate(axis, pieces.Row(1), NoPeak, anchor: 0, startValue: 0, startSlope: 1);
        for (int function = Straight; function < size; function++)
        {
            int peak = function - 1;
            int anchor = 2 * peak < size ? peak + 1 : peak - 1;
            Integrate(axis, pieces.Row(function), peak, anchor, startValue: 0, startSlope: 0);
        }
        return pieces;
    }

    // Carries a value and slope outward from the anchor knot, cell by cell.
    private static void Integrate(
        Axis axis,
        Span<double> pieces,
        int peak,
        int anchor,
        double startValue,
        double startSlope)
    {
        for (int direction = -1; direction <= 1; direction += 2)
        {
            double value = startValue;
            double slope = startSlope;
            for (int to = anchor + direction; to >= 0 && to <= axis.Cells; to += direction)
            {
                // Taylor's series from the knot already reached, whose second and third derivatives are known.
                int from = to - direction;
                int cell = Math.Min(from, to);
                double step = axis.Knots[to] - axis.Knots[from];
                double shift = axis.Origin(cell) - axis.Knots[from];
                double second = from == peak ? 1 : 0;
                double third = ((to == peak ? 1 : 0) - second) / step;
                pieces[cell * Powers] = value + shift * (slope + shift * (second / 2 + shift * third / 6));
                pieces[cell * Powers + 1] = slope + shift * (second + shift * third / 2);
                pieces[cell * Powers + 2] = (second + shift * third) / 2;
                pieces[cell * Powers + 3] = third / 6;
                value += step * (slope + step * (second / 2 + step * third / 6));
                slope += step * (second + step * third / 2);
            }
        }
    }

    // Modified Gram-Schmidt over the axis's sample.
    private static Matrix Orthonormal(Matrix pieces, Axis axis)
    {
        int count = axis.Sample.Length;
        var values = new Matrix(pieces.Rows, count);
        for (int i = 0; i < count; i++)
        {
            int cell = Math.Clamp(Sorting.CountBelow(axis.Knots, axis.Sample[i]) - 1, 0, axis.Cells - 1);
            double offset = axis.Sample[i] - axis.Origin(cell);
            for (int function = 0; function < pieces.Rows; function++)
                values[function, i] = ValueAt(pieces.Row(function), cell, offset);
        }
        for (int function = 0; function < pieces.Rows; function++)
        {
            Span<double> row = values.Row(function);
            for (int earlier = 0; earlier < function; earlier++)
            {
                double share = Simd.Dot(row, values.Row(earlier)) / count;
                Simd.AddScaled(row, -share, values.Row(earlier));
                Simd.AddScaled(pieces.Row(function), -share, pieces.Row(earlier));
            }
            double scale = 1 / Math.Sqrt(Simd.Dot(row, row) / count);
            foreach (ref double value in row)
                value *= scale;
            foreach (ref double coefficient in pieces.Row(function))
                coefficient *= scale;
        }
        return pieces;
    }

    // ∫f″g″. Within a cell each is a line, so the integral is width·(product at the middle + slopes·width²/12).
    private double Curvature(int f, int g)
    {
        double sum = 0;
        for (int cell = 0; cell < Axis.Cells; cell++)
        {
            double middle = Axis.Knots[cell] + Axis.Width(cell) / 2 - Axis.Origin(cell);
            double width = Axis.Width(cell);
            double slopeF = 6 * Pieces[f, cell * Powers + 3];
            double slopeG = 6 * Pieces[g, cell * Powers + 3];
            double middleF = 2 * Pieces[f, cell * Powers + 2] + slopeF * middle;
            double middleG = 2 * Pieces[g, cell * Powers + 2] + slopeG * middle;
            sum += width * (middleF * middleG + slopeF * slopeG * width * width / 12);
        }
        return sum;
    }
}
