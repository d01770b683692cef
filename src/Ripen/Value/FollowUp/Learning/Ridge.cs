using Ripen.Numerics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Ripen.Value.Futures;

/// <summary>A column of a regression: the product of one, two or three variables.</summary>
/// <param name="Penalty">Terms with the same number share a penalty.</param>
/// <param name="Factors">The variables, padded to whole vectors.</param>
internal sealed record Term(int Penalty, params float[][] Factors);

/// <summary>
/// Ridge regression of several responses by one linear smoother, so that the fit of any combination of them is that
/// combination of their fits. The penalties maximise the marginal likelihood of a guide (MacKay 1992).
/// </summary>
internal sealed class Ridge
{
    /// <summary>Sums are taken in single precision over this many rows at a time, and then added up in double.</summary>
    public const int BlockLength = 512;

    private const int Iterations = 6;

    // Penalties, as shares of the number of rows. The least covers the rounding of the sums.
    private const double LeastPenalty = 1e-5;
    private const double FirstPenalty = 1e-3;
    private const double MostPenalty = 1e4;

    private readonly IReadOnlyList<Term> terms;
    private readonly int rows;
    private readonly float[][] block;

    /// <param name="terms">The columns, besides the constant.</param>
    /// <param name="guide">The response that chooses the penalties.</param>
    /// <param name="responses">Those to be fitted. All are departures from their means, padded to whole vectors.</param>
    /// <param name="rows">The number of rows, from the first.</param>
    /// <param name="blocks">Working space, which it takes over.</param>
    public Ridge(IReadOnlyList<Term> terms, float[] guide, float[][] responses, int rows, Workspace blocks)
    {
        this.terms = terms;
        this.rows = rows;
        blocks.Release();
        block = [.. terms.Select(_ => blocks.Take())];
        Matrix sums = SumsOfProducts([guide, .. responses], blocks);
        double[] scales = Standardise(sums);

        int guideRow = terms.Count + 1;
        Matrix lower = Penalised(sums, sums.Row(guideRow)[..terms.Count], squares: sums[guideRow, guideRow]);
        Coefficients = Matrix.Of(responses.Length, terms.Count, (r, j) => sums[guideRow + 1 + r, j]);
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
        var fitted = new float[Coefficients.Rows][];
        for (int r = 0; r < fitted.Length; r++)
            fitted[r] = GC.AllocateUninitializedArray<float>(SingleMath.Padded(rows));
        for (int start = 0; start < rows; start += BlockLength)
        {
            int length = Fill(start);
            for (int r = 0; r < fitted.Length; r++)
                SingleMath.Combine(fitted[r].AsSpan(start, length), Coefficients.Row(r), block);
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
            Span<Floats> product = SingleMath.AsLanes(block[j].AsSpan(0, length));
            Span<Floats> soFar = SingleMath.AsLanes(factors[0].AsSpan(start, length))[..product.Length];
            if (factors.Length == 1)
                soFar.CopyTo(product);
            for (int f = 1; f < factors.Length; f++)
            {
                Span<Floats> factor = SingleMath.AsLanes(factors[f].AsSpan(start, length))[..product.Length];
                for (int i = 0; i < product.Length; i++)
                    product[i] = soFar[i] * factor[i];
                soFar = product;
            }
            block[j].AsSpan(count).Clear();
        }
        return length;
    }

    // The lower triangle of Z′Z, where Z's columns are the terms, the constant, and then the responses.
    private Matrix SumsOfProducts(float[][] responses, Workspace blocks)
    {
        float[] ones = blocks.Take();
        ones.AsSpan().Fill(1);
        float[][] responseBlocks = Array.ConvertAll(responses, _ => blocks.Take());
        float[][] columns = [.. block, ones, .. responseBlocks];
        var sums = new Matrix(columns.Length, columns.Length);
        for (int start = 0; start < rows; start += BlockLength)
        {
            int length = Fill(start);
            for (int r = 0; r < responses.Length; r++)
            {
                responses[r].AsSpan(start, length).CopyTo(responseBlocks[r]);
                responseBlocks[r].AsSpan(Math.Min(BlockLength, rows - start)).Clear();
            }
            Gram.Add(columns, length, sums);
        }
        return sums;
    }

    // Makes those the sums for the terms centred and scaled to unit variance; gives what each was multiplied by.
    private double[] Standardise(Matrix sums)
    {
        // A term that hardly varies about its mean is lost in rounding, and is left out.
        const double LeastVariation = 1e-3;
        int count = terms.Count;
        Span<double> totals = sums.Row(count);
        var scales = new double[count];
        for (int j = 0; j < count; j++)
        {
            double variation = sums[j, j] - totals[j] * totals[j] / rows;
            scales[j] = variation > LeastVariation * sums[j, j] ? Math.Sqrt(rows / variation) : 0;
            for (int k = 0; k <= j; k++)
                sums[j, k] = (sums[j, k] - totals[j] * totals[k] / rows) * scales[j] * scales[k];
            for (int response = count + 1; response < sums.Rows; response++)
                sums[response, j] *= scales[j];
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
        var lower = new Matrix(terms.Count, terms.Count);
        Factor(gram, penalties, lower);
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
            Factor(gram, penalties, lower);
        }
        return lower;
    }

    private void Factor(Matrix gram, double[] penalties, Matrix lower)
    {
        for (double more = 1; more < 1e12; more *= 10)
        {
            for (int j = 0; j < lower.Rows; j++)
            {
                gram.Row(j)[..j].CopyTo(lower.Row(j));
                lower[j, j] = gram[j, j] + more * penalties[terms[j].Penalty];
            }
            if (lower.TryFactor())
                return;
        }
        throw new InvalidOperationException("The summaries of the simulated futures are not finite.");
    }
}
