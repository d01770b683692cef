using System.Numerics;
using Ripen.Numerics;

namespace Ripen.Smoothing;

/// <summary>
/// A penalised tensor product of natural cubic splines, on the space of mgcv's <c>te</c>. Each margin has one smoothing
/// parameter for its main effect and one for its interactions, and each interaction can shrink away, so that absent
/// ones cost no degrees of freedom.
/// </summary>
internal sealed class TensorSpline
{
    private const int Powers = SplineBasis.Powers;

    private readonly SplineBasis[] margins;
    private readonly Response[] responses;
    private readonly CellGrid grid;
    private readonly int rows;
    private readonly int size = 1;

    /// <summary>
    /// Prepares to fit the responses. The guides choose each axis's scale: the responses, or those that they are
    /// residuals of.
    /// </summary>
    public TensorSpline(IReadOnlyList<double[]> inputs, Response[] responses, Response[] guides)
    {
        this.responses = responses;
        rows = inputs[0].Length;
        margins = new SplineBasis[inputs.Count];
        int knots = KnotsPerInput(inputs.Count, rows);
        var axes = new Axis[inputs.Count];
        for (int j = 0; j < axes.Length; j++)
        {
            axes[j] = new(inputs[j], knots, guides);
            margins[j] = new(axes[j]);
            size *= margins[j].Size;
        }
        grid = new(axes, rows);
    }

    /// <param name="execution">Threads and cancellation.</param>
    /// <param name="into">Arrays to take the fitted values, which may be the inputs.</param>
    public Smooth Fit(Execution execution, double[][]? into = null)
    {
        double[][] sums = new double[responses.Length][];
        double[][] polynomials = new double[responses.Length][];
        Matrix gram = Gram(grid.SumsOfPowers(responses, sums, execution));
        List<double[]> penalties = Penalties();
        var freedom = new double[responses.Length];
        execution.For(null, responses.Length, r =>
        {
            double[] products = Transform(sums[r], j => margins[j].Pieces);
            var fit = PenalisedFit.Of(new(gram, products, responses[r].Squares, rows), penalties);
            polynomials[r] = Transform(fit.Coefficients, j => margins[j].Pieces.Transposed());
            freedom[r] = fit.DegreesOfFreedom;
        });
        string method = margins.Length == 1 ? Smooth.OneSpline : Smooth.Tensor;
        double[][] fitted = into ?? Smoother.NewColumns(responses);
        grid.Evaluate(polynomials, responses, fitted);
        return new(fitted, freedom, method);
    }

    // One input gets a knot for every 50 rows. Several get mgcv's five each, if that leaves three rows a coefficient.
    private static int KnotsPerInput(int inputs, int rows)
    {
        const int Usual = 5;
        const int Most = 16;
        if (inputs == 1)
            return Math.Clamp(rows / 50, Usual, Most);
        return Math.Pow(Usual, inputs) <= rows / 3.0 ? Usual : Usual - 1;
    }

    // Multiplies each index of an array by its own matrix. Each step takes the last index and puts its result first.
    private double[] Transform(double[] array, Func<int, Matrix> matrixOf)
    {
        for (int j = margins.Length - 1; j >= 0; j--)
        {
            Matrix matrix = matrixOf(j);
            int others = array.Length / matrix.Columns;
            var next = new double[others * matrix.Rows];
            for (int other = 0; other < others; other++)
            {
                ReadOnlySpan<double> line = array.AsSpan(other * matrix.Columns, matrix.Columns);
                for (int row = 0; row < matrix.Rows; row++)
                    next[row * others + other] = Simd.Dot(line, matrix.Row(row));
            }
            array = next;
        }
        return array;
    }

    // An element of X'X is the sum over rows of a product, over the margins, of two of the margin's functions.
    private Matrix Gram(double[] sumsOfPowers)
    {
        double[] byPairs = Transform(sumsOfPowers, PairProducts);
        int[][] functions = Functions();
        var gram = new Matrix(size, size);
        for (int a = 0; a < size; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                int at = 0;
                for (int j = 0; j < margins.Length; j++)
                    at = at * Pair(margins[j].Size, 0) + Pair(functions[a][j], functions[b][j]);
                gram[a, b] = byPairs[at];
                gram[b, a] = byPairs[at];
            }
        }
        return gram;
    }

    // The index of an unordered pair, in a lower triangle stored by rows.
    private static int Pair(int a, int b) => a >= b ? a * (a + 1) / 2 + b : b * (b + 1) / 2 + a;

    // For each pair of a margin's functions, their product as a polynomial in each cell.
    private Matrix PairProducts(int j)
    {
        Matrix pieces = margins[j].Pieces;
        int cells = margins[j].Axis.Cells;
        int places = grid.SexticPlaces(j);
        var products = new Matrix(Pair(pieces.Rows, 0), cells * places);
        for (int a = 0; a < pieces.Rows; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                for (int at = 0; at < pieces.Columns; at++)
                {
                    int cell = at / Powers;
                    int power = at % Powers;
                    Span<double> product = products.Row(Pair(a, b)).Slice(cell * places + power, Powers);
                    Simd.AddScaled(product, pieces[a, at], pieces.Row(b)[(cell * Powers)..]);
                }
            }
        }
        return products;
    }

    // For each coefficient, which function of each margin it multiplies.
    private int[][] Functions()
    {
        var functions = new int[size][];
        for (int i = 0; i < size; i++)
        {
            functions[i] = new int[margins.Length];
            int rest = i;
            for (int j = margins.Length - 1; j >= 0; j--)
            {
                functions[i][j] = rest % margins[j].Size;
                rest /= margins[j].Size;
            }
        }
        return functions;
    }

    // In order: each margin's roughness in its main effect; the same in its interactions; and a ridge on each set of
    // margins that interact, whose index has one bit for each margin. Those that touch no coefficient are left out.
    private List<double[]> Penalties()
    {
        int count = margins.Length;
        var penalties = new double[2 * count + (1 << count)][];
        int[][] functions = Functions();
        for (int i = 0; i < size; i++)
        {
            int involved = 0;
            for (int j = 0; j < count; j++)
                involved |= functions[i][j] > 0 ? 1 << j : 0;
            bool interaction = BitOperations.PopCount((uint)involved) > 1;
            if (interaction)
                Penalise(2 * count + involved, i, 1);
            for (int j = 0; j < count; j++)
            {
                if (functions[i][j] > 1)
                    Penalise(interaction ? count + j : j, i, margins[j].Roughness[functions[i][j]]);
            }
        }
        return [.. Array.FindAll(penalties, penalty => penalty is not null)];

        void Penalise(int penalty, int coefficient, double amount)
        {
            penalties[penalty] ??= new double[size];
            penalties[penalty][coefficient] = amount;
        }
    }
}
