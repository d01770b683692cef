using Ripen.Numerics;

namespace Ripen.Smoothing;

/// <summary>
/// All that least squares needs of the data: X'X, X'y, y'y and the number of rows. The first column of X is the
/// constant.
/// </summary>
internal sealed record NormalEquations(Matrix Gram, double[] Products, double Squares, int Rows);

/// <summary>
/// Least squares under a weighted sum of diagonal penalties, whose weights maximise the restricted likelihood (REML).
/// </summary>
internal sealed class PenalisedFit
{
    // Each row counts for a little less when smoothness is chosen (mgcv's gamma), because overfitting inflates the
    // value of information.
    private const double RemlGamma = 1.4;

    // An exact fit is taken to leave this share of the squares, so that its logarithm is finite.
    private const double LeastUnexplained = 1e-10;

    // Bounds on a penalty's weight; the upper is per row.
    private const double LeastWeight = 1e-12;
    private const double MostWeightPerRow = 1e4;

    private readonly NormalEquations data;
    private readonly IReadOnlyList<double[]> penalties;
    private readonly double[] weights;
    private readonly double[] penalty;
    private readonly Matrix lower;

    // Minus twice the restricted log likelihood, but for a constant.
    private readonly double score;
    private double[]? inverseDiagonal;

    private PenalisedFit(NormalEquations data, IReadOnlyList<double[]> penalties, double[] weights, Matrix work)
    {
        this.data = data;
        this.penalties = penalties;
        this.weights = weights;
        penalty = Total(weights);
        lower = Factor(data.Gram, penalty, work);

        // With X′X + S = LL′, the coefficients are L′⁻¹L⁻¹X′y, and the penalised residual squares y′y − |L⁻¹X′y|².
        Coefficients = data.Products.AsSpan().ToArray();
        lower.SolveLower(Coefficients);
        double explained = Simd.Dot(Coefficients, Coefficients);
        double unexplained = Math.Max(data.Squares - explained, LeastUnexplained * data.Squares);
        lower.SolveLowerTransposed(Coefficients);

        // Wood (2011), with the variance profiled out:
        //   score = log |X′X + S| − log |S|₊ + (n − unpenalised coefficients)/γ · log(penalised residual squares).
        int residualRows = data.Rows;
        for (int i = 0; i < penalty.Length; i++)
        {
            bool isPenalised = penalty[i] > 0;
            score += Math.Log(lower[i, i] * lower[i, i] / (isPenalised ? penalty[i] : 1));
            if (!isPenalised)
                residualRows--;
        }
        residualRows = Math.Max(residualRows, 1);
        ResidualVariance = unexplained / residualRows;
        score += residualRows / RemlGamma * Math.Log(unexplained);
    }

    public double[] Coefficients { get; }

    public double ResidualVariance { get; }

    /// <summary>The trace of the hat matrix: the number of coefficients less tr(S(X′X + S)⁻¹).</summary>
    public double DegreesOfFreedom => data.Squares > 0 ? penalty.Length - Simd.Dot(penalty, InverseDiagonal) : 1;

    private double[] InverseDiagonal => inverseDiagonal ??= lower.InverseDiagonalOfSquare();

    public static PenalisedFit Of(NormalEquations data, IReadOnlyList<double[]> penalties)
    {
        // The search starts with hardly any penalty, because from a heavy one it cannot see a pattern that only rough
        // functions hold.
        const double FirstWeightPerRow = 0.02;
        var weights = new double[penalties.Count];
        for (int k = 0; k < weights.Length; k++)
            weights[k] = FirstWeightPerRow * data.Rows / Math.Max(1, Sorting.Sorted(penalties[k])[^1]);
        var work = new Matrix(data.Gram.Rows, data.Gram.Rows);
        var best = new PenalisedFit(data, penalties, weights, work);
        bool nothingToChoose = !(data.Squares > 0) || weights.Length == 0;
        if (nothingToChoose)
            return best;

        // A trust region on the log weights. Each attempt costs a Cholesky factor, so a large basis gets fewer.
        const double FirstRadius = 6;
        const double SmallestRadius = 0.2;
        const double Shrinkage = 3;
        const int LargeBasis = 300;
        int mostAttempts = data.Gram.Rows > LargeBasis ? 10 : 40;
        double remlTolerance = 0.02 + 0.001 * data.Gram.Rows;

        double radius = FirstRadius;
        for (int attempt = 0; attempt < mostAttempts && radius > SmallestRadius; attempt++)
        {
            var next = new PenalisedFit(data, penalties, best.BetterWeights(Math.Exp(radius)), work);
            double gain = best.score - next.score;
            if (gain > 0)
                best = next;
            else
                radius /= Shrinkage;
            if (Math.Abs(gain) < remlTolerance)
                break;
        }
        return best;
    }

    /// <summary>
    /// The Cholesky factor of X'X plus a diagonal, with the least ridge that rounding needs. The constant gets none, so
    /// the mean is kept.
    /// </summary>
    private static Matrix Factor(Matrix gram, double[] diagonal, Matrix work)
    {
        const double LeastRidge = 1e-11;
        const double MostRidge = 1e3;
        gram.Values.AsSpan().CopyTo(work.Values);
        for (double ridge = LeastRidge; ridge < MostRidge; ridge *= 100)
        {
            for (int i = 1; i < diagonal.Length; i++)
                work[i, i] = gram[i, i] + diagonal[i] + ridge * (Math.Abs(gram[i, i]) + 1);
            if (work.Cholesky() is { } lower)
                return lower;
        }
        throw new ArgumentException("The sums of products are not finite.", nameof(gram));
    }

    /// <summary>A coefficient's square over its posterior variance.</summary>
    public double Strength(int index)
    {
        if (!(data.Squares > 0))
            return 0;
        return Coefficients[index] * Coefficients[index] / (ResidualVariance * InverseDiagonal[index]);
    }

    // Fellner-Schall updates (Wood and Fasiolo 2017), for each penalty Sₖ:
    //   λₖ ← λₖ · tr((S⁻ − (X′X + S)⁻¹)·Sₖ) / (β′Sₖβ/σ²), the roughness expected over that found.
    // They are repeated with each coefficient's evidence held as it is here. That has the true gradient, is exact for
    // orthogonal columns, and costs no further factorisation.
    private double[] BetterWeights(double mostChange)
    {
        const int Sweeps = 25;
        const double Tiny = 1e-300;
        double[] inverse = InverseDiagonal;
        var information = new double[inverse.Length];
        var signal = new double[inverse.Length];
        for (int i = 0; i < inverse.Length; i++)
        {
            information[i] = Math.Max(1 / inverse[i] - penalty[i], 0);
            signal[i] = Strength(i) / inverse[i] / RemlGamma;
        }

        double[] next = weights.AsSpan().ToArray();
        var expected = new double[inverse.Length];
        var found = new double[inverse.Length];
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            double[] total = Total(next);
            for (int i = 0; i < total.Length; i++)
            {
                double precision = total[i] + information[i];
                bool isPenalised = total[i] > 0;
                expected[i] = isPenalised ? information[i] / (total[i] * precision) : 0;
                found[i] = isPenalised ? signal[i] / (precision * precision) : 0;
            }
            for (int k = 0; k < next.Length; k++)
            {
                double ratio = (Simd.Dot(penalties[k], expected) + Tiny) / (Simd.Dot(penalties[k], found) + Tiny);
                double trusted = Math.Clamp(next[k] * ratio, weights[k] / mostChange, weights[k] * mostChange);
                next[k] = Math.Clamp(trusted, LeastWeight, MostWeightPerRow * data.Rows);
            }
        }
        return next;
    }

    private double[] Total(double[] by)
    {
        var total = new double[data.Gram.Rows];
        for (int k = 0; k < by.Length; k++)
            Simd.AddScaled(total, by[k], penalties[k]);
        return total;
    }
}
