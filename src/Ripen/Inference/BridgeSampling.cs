using Ripen.Numerics;

namespace Ripen.Inference;

/// <summary>
/// The integral of a density from draws of it, by Meng and Wong's (1996) optimal bridge to a fitted normal.
/// </summary>
internal static class BridgeSampling
{
    private const int MostIterations = 200;
    private const double Tolerance = 1e-9;
    /// <summary>
    /// The log of the integral of the density as given, with its standard error (Frühwirth-Schnatter 2004); NaN if the
    /// draws do not vary. The first half of the draws fits the normal and the second half crosses the bridge, since
    /// using the same draws for both biases the answer.
    /// </summary>
    public static (double Value, double Error) LogMarginalLikelihood(
        ILogDensity density, Matrix draws, RandomSource random)
    {
        int size = draws.Columns;
        int count = draws.Rows / 2;
        Matrix fitting = Matrix.Of(draws.Rows - count, size, (row, column) => draws[row, column]);
        double[] centre = fitting.ColumnMeans();
        double[] standard = new double[size];
        double[] point = new double[size];
        if (fitting.Covariance().Cholesky() is not { } spread)
            return (double.NaN, double.NaN);
        double logScale = spread.LogDiagonal() + size * Special.LogSqrt2Pi;

        // The log ratio of the density to the normal, at the draws and at as many of the normal's own.
        double[] atDraws = new double[count];
        double[] atProposals = new double[count];
        for (int i = 0; i < count; i++)
        {
            Span<double> draw = draws.Row(fitting.Rows + i);
            atDraws[i] = density.Evaluate(draw, []) + logScale + 0.5 * spread.SquaredDistance(draw, centre, standard);
            for (int j = 0; j < size; j++)
                standard[j] = random.Normal();
            spread.Times(standard, point);
            Simd.AddScaled(point, 1, centre);
            atProposals[i] = density.Evaluate(point, []) + logScale + 0.5 * Simd.Dot(standard, standard);
        }

        return Bridge(atDraws, atProposals);
    }

    // Meng and Wong's iteration for Z, with ratios r of the density to the normal:
    //   Z ← Z · Σ over proposals r/(r + Z) ÷ Σ over draws Z/(r + Z).
    // At the solution the two means are equal, and the relative error of Z adds theirs in quadrature.
    private static (double Value, double Error) Bridge(double[] atDraws, double[] atProposals)
    {
        var fromDraws = new double[atDraws.Length];
        var fromProposals = new double[atDraws.Length];
        double logIntegral = Statistics.Mean(atDraws);
        double change = 1;
        for (int iteration = 0; iteration < MostIterations && Math.Abs(change) > Tolerance; iteration++)
        {
            for (int i = 0; i < atDraws.Length; i++)
            {
                fromDraws[i] = Special.Logistic(logIntegral - atDraws[i]);
                fromProposals[i] = Special.Logistic(atProposals[i] - logIntegral);
            }
            change = Math.Log(Statistics.Sum(fromProposals) / Statistics.Sum(fromDraws));
            logIntegral += change;
        }
        double drawError = Convergence.StandardError(fromDraws, 1);
        double proposalError = Statistics.StandardError(fromProposals);
        double error = Math.Sqrt(drawError * drawError + proposalError * proposalError);
        return (logIntegral, error / Statistics.Mean(fromDraws));
    }
}
