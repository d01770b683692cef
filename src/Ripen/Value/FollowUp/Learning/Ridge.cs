using Ripen.Numerics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Ripen.Value.Futures;

/// <summary>A column of a regression: the product of one, two or three variables.</summary>
/// <param name="Penalty">Terms with the same number share a penalty.</param>
/// <param name="Factors">The variables, padded to whole vectors.</param>
internal sealed record Term(int Penalty, params float[][] Factors);

/// <summary>
/// Ridge regression of several responses by one linear smoother, so that the fit of any combination of them is that
/// combination of their fits. The penalties maximise the marginal likelihood of the first response (MacKay 1992).
/// </summary>
internal sealed class Ridge
{
    // Sums are taken in single precision over this many rows at a time, and then added up in double.
    private const int BlockLength = 512;
    private const int Iterations = 6;

    // Penalties, as shares of the number of rows. The least covers the rounding of the sums.
    private const double LeastPenalty = 1e-5;
    private const double FirstPenalty = 1e-3;
    private const double MostPenalty = 1e4;

    private readonly IReadOnlyList<Term> terms;
    private readonly int rows;
    private readonly float[][] block;

    /// <param name="terms">The columns, besides the constant.</param>
    /// <param name="responses">Departures from their means, padded with zeros to whole vectors.</param>
    /// <param name="rows">The number of rows.</param>
    public Ridge(IReadOnlyList<Term> terms, float[][] responses, int rows)
    {
        this.terms = terms;
        this.rows = rows;
        block = [.. terms.Select(_ => new float[BlockLength])];
        var gram = new Matrix(terms.Count, terms.Count);
        var products = new Matrix(responses.Length, terms.Count);
        double[] scales = Standardise(gram, products, responses);
        double squares = 0;
        foreach (float value in responses[0])
            squares += (double)value * value;

        Matrix lower = Penalised(gram, products.Row(0), squares);
        Coefficients = products;
        for (int r = 0; r < responses.Length; r++)
        {
            Span<double> coefficients = Coefficients.Row(r);
            lower.SolveLower(coefficients);
            lower.SolveLowerTransposed(coefficients);
            for (int j = 0; j < coefficients.Length; j++)
                coefficients[j] *= scales[j];
        }
    }

    /// <summary>A row for each response, and a column for each term.</summary>
    public Matrix Coefficients { get; }

    /// <summary>Each response's fitted values, but for a constant, padded to whole vectors.</summary>
    public float[][] Fitted()
    {
        float[][] fitted = [.. Enumerable.Range(0, Coefficients.Rows).Select(_ => new float[SingleMath.Padded(rows)])];
        for (int start = 0; start < rows; start += BlockLength)
        {
            int length = Fill(start);
            for (int r = 0; r < fitted.Length; r++)
                SingleMath.AddCombination(fitted[r].AsSpan(start, length), Coefficients.Row(r), block);
        }
        return fitted;
    }

    // Works out the terms at a block of rows, and gives its padded length.
    private int Fill(int start)
    {
        int count = Math.Min(BlockLength, rows - start);
        int length = SingleMath.Padded(count);
        for (int j = 0; j < block.Length; j++)
        {
            float[][] factors = terms[j].Factors;
            factors[0].AsSpan(start, length).CopyTo(block[j]);
            for (int f = 1; f < factors.Length; f++)
            {
                Span<Floats> factor = SingleMath.AsLanes(factors[f].AsSpan(start, length));
                Span<Floats> product = Singles.AsLanes(block[j])[..factor.Length];
                for (int i = 0; i < factor.Length; i++)
                    product[i] *= factor[i];
            }
            block[j].AsSpan(count).Clear();
        }
        return length;
    }

    // X′X and X′y for the terms centred and scaled to unit variance; gives what each was multiplied by.
    private double[] Standardise(Matrix gram, Matrix products, float[][] responses)
    {
        var sums = new double[block.Length];
        var ones = new float[BlockLength];
        ones.AsSpan().Fill(1);
        for (int start = 0; start < rows; start += BlockLength)
        {
            int length = Fill(start);
            SingleMath.AddDots(ones.AsSpan(0, length), block, sums);
            for (int j = 0; j < block.Length; j++)
                SingleMath.AddDots(block[j].AsSpan(0, length), block.AsSpan(0, j + 1), gram.Row(j));
            for (int r = 0; r < responses.Length; r++)
                SingleMath.AddDots(responses[r].AsSpan(start, length), block, products.Row(r));
        }

        // A term that hardly varies about its mean is lost in rounding, and is left out.
        const double LeastVariation = 1e-3;
        var scales = new double[block.Length];
        for (int j = 0; j < block.Length; j++)
        {
            double variation = gram[j, j] - sums[j] * sums[j] / rows;
            scales[j] = variation > LeastVariation * gram[j, j] ? Math.Sqrt(rows / variation) : 0;
            for (int k = 0; k <= j; k++)
            {
                gram[j, k] = (gram[j, k] - sums[j] * sums[k] / rows) * scales[j] * scales[k];
                gram[k, j] = gram[j, k];
            }
            for (int r = 0; r < responses.Length; r++)
                products[r, j] *= scales[j];
        }
        return scales;
    }

    // The Cholesky factor of X′X + Λ. With γ a set of terms' effective number, Σ(1 − λ·[(X′X + Λ)⁻¹]ⱼⱼ), the marginal
    // likelihood is greatest where λ = γ·σ²/Σβⱼ².
    private Matrix Penalised(Matrix gram, ReadOnlySpan<double> products, double squares)
    {
        int sets = terms.Count == 0 ? 0 : terms.Max(term => term.Penalty) + 1;
        var penalties = new double[sets];
        penalties.AsSpan().Fill(FirstPenalty * rows);
        Matrix lower = Factor(gram, penalties);
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            double[] coefficients = products.ToArray();
            lower.SolveLower(coefficients);
            double unexplained = Math.Max(squares - Simd.Dot(coefficients, coefficients), 1e-6 * squares);
            lower.SolveLowerTransposed(coefficients);
            double[] inverse = lower.InverseDiagonalOfSquare();
            var effective = new double[sets];
            var sizes = new double[sets];
            for (int j = 0; j < coefficients.Length; j++)
            {
                int set = terms[j].Penalty;
                effective[set] += 1 - penalties[set] * inverse[j];
                sizes[set] += coefficients[j] * coefficients[j];
            }
            for (int set = 0; set < sets; set++)
            {
                double noise = unexplained / rows;
                double best = sizes[set] > 0 ? effective[set] * noise / sizes[set] : double.PositiveInfinity;
                penalties[set] = Math.Clamp(best, LeastPenalty * rows, MostPenalty * rows);
            }
            lower = Factor(gram, penalties);
        }
        return lower;
    }

    private Matrix Factor(Matrix gram, double[] penalties)
    {
        var penalised = new Matrix(gram.Rows, gram.Rows);
        gram.Values.CopyTo(penalised.Values, 0);
        for (double more = 1; more < 1e12; more *= 10)
        {
            for (int j = 0; j < gram.Rows; j++)
                penalised[j, j] = gram[j, j] + more * penalties[terms[j].Penalty];
            if (penalised.Cholesky() is { } lower)
                return lower;
        }
        throw new InvalidOperationException("The summaries of the simulated futures are not finite.");
    }
}
