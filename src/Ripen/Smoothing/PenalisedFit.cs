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
    private const double Caution = 1.4;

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
        Coefficients = data.Products.AsSpan().ToArray();
        lower.SolveLower(Coefficients);
        double unexplained = Math.Max(data.Squares - Simd.Dot(Coefficients, Coefficients), 1e-10 * data.Squares);
        lower.SolveLowerTransposed(Coefficients);
        int free = data.Rows;
        for (int i = 0; i < penalty.Length; i++)
        {
            score += Math.Log(lower[i, i] * lower[i, i] / (penalty[i] > 0 ? penalty[i] : 1));
            free -= penalty[i] > 0 ? 0 : 1;
        }
        ResidualVariance = unexplained / Math.Max(free, 1);
        score += Math.Max(free, 1) / Caution * Math.Log(unexplained);
    }

    public double[] Coefficients { get; }

    public double ResidualVariance { get; }

    /// <summary>The trace of the hat matrix.</summary>
    public double DegreesOfFreedom => data.Squares > 0 ? penalty.Length - Simd.Dot(penalty, InverseDiagonal) : 1;

    private double[] InverseDiagonal => inverseDiagonal ??= lower.InverseDiagonalOfSquare();

    public static PenalisedFit Of(NormalEquations data, IReadOnlyList<double[]> penalties)
    {
        // The search starts with hardly any penalty, because from a heavy one it cannot see a pattern that only rough
        // functions hold.
        var weights = new double[penalties.Count];
        for (int k = 0; k < weights.Length; k++)
            weights[k] = 0.02 * data.Rows / Math.Max(1, Sorting.Sorted(penalties[k])[^1]);
        var work = new Matrix(data.Gram.Rows, data.Gram.Rows);
        var best = new PenalisedFit(data, penalties, weights, work);
        int attempts = data.Squares > 0 && weights.Length > 0 ? data.Gram.Rows > 300 ? 10 : 40 : 0;
        for (double reach = 6; attempts-- > 0 && reach > 0.2;)
        {
            var next = new PenalisedFit(data, penalties, best.BetterWeights(Math.Exp(reach)), work);
            double gain = best.score - next.score;
            if (gain > 0)
                best = next;
            else
                reach /= 3;
            if (Math.Abs(gain) < 0.02 + 0.001 * data.Gram.Rows)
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
        gram.Values.AsSpan().CopyTo(work.Values);
        for (double ridge = 1e-11; ridge < 1e3; ridge *= 100)
        {
            for (int i = 1; i < diagonal.Length; i++)
                work[i, i] = gram[i, i] + diagonal[i] + ridge * (Math.Abs(gram[i, i]) + 1);
            if (work.Cholesky() is { } lower)
                return lower;
        }
        throw new ArgumentException("The sums of products are not finite.", nameof(gram));
    }

    /// <summary>A coefficient's square over its posterior variance.</summary>
    public double Strength(int index) =>
        data.Squares > 0 ? Coefficients[index] * Coefficients[index] / (ResidualVariance * InverseDiagonal[index]) : 0;

    // Fellner-Schall updates (Wood and Fasiolo 2017), repeated with each coefficient's evidence held as it is here.
    // That has the true gradient, is exact for orthogonal columns, and costs no further factorisation.
    private double[] BetterWeights(double mostChange)
    {
        double[] inverse = InverseDiagonal;
        double[] next = weights.AsSpan().ToArray();
        double[] information = new double[inverse.Length];
        double[] signal = new double[inverse.Length];
        double[] expected = new double[inverse.Length];
        double[] found = new double[inverse.Length];
        for (int i = 0; i < inverse.Length; i++)
        {
            information[i] = Math.Max(1 / inverse[i] - penalty[i], 0);
            signal[i] = Strength(i) / inverse[i] / Caution;
        }
        for (int sweep = 0; sweep < 25; sweep++)
        {
            double[] total = Total(next);
            for (int i = 0; i < total.Length; i++)
            {
                double precision = total[i] + information[i];
                (expected[i], found[i]) = total[i] > 0 ? (information[i] / (total[i] * precision), signal[i] / (precision * precision)) : (0, 0);
            }
            for (int k = 0; k < next.Length; k++)
            {
                double ratio = (Simd.Dot(penalties[k], expected) + 1e-300) / (Simd.Dot(penalties[k], found) + 1e-300);
                next[k] = Math.Clamp(Math.Clamp(next[k] * ratio, weights[k] / mostChange, weights[k] * mostChange), 1e-12, 1e4 * data.Rows);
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
