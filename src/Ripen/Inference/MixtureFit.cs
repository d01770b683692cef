using Ripen.Numerics;

namespace Ripen.Inference;

/// <summary>Covers a cloud of draws with a mixture, by a few steps of the EM algorithm for normal components.</summary>
internal static class MixtureFit
{
    private const int MostPoints = 2000;
    private const int Components = 12;
    private const int Steps = 10;

    // Every point keeps this share in every component, so that none is ever empty.
    private const double LeastShare = 1e-12;

    // A point with a smaller share than this adds nothing to a covariance that is worth its cost.
    private const double NegligibleShare = 1e-4;

    /// <summary>
    /// The jumps that cover these draws, given the Cholesky factor of a scale that is typical of them.
    /// </summary>
    public static Jumps Of(Matrix draws, Matrix spread)
    {
        int count = Math.Min(MostPoints, draws.Rows);
        int Thinned(int row) => (int)((long)row * draws.Rows / count);
        Matrix points = Matrix.Of(count, draws.Columns, (row, column) => draws[Thinned(row), column]);
        Matrix typical = spread.Times(spread.Transposed());
        Matrix shares = FirstShares(points, spread);
        for (int step = 1; ; step++)
        {
            var parts = new Mode[Components];
            var logMasses = new double[Components];
            for (int k = 0; k < Components; k++)
            {
                parts[k] = Part(points, shares.Row(k), typical);
                logMasses[k] = Math.Log(Statistics.Sum(shares.Row(k)));
            }
            if (step == Steps)
                return new(parts, logMasses);
            Share(points, parts, logMasses, shares);
        }
    }

    // Each centre is the point furthest from the earlier ones, so thin tails get components of their own; points go to
    // the nearest.
    private static Matrix FirstShares(Matrix points, Matrix spread)
    {
        double[] distances = new double[points.Rows];
        double[] gap = new double[points.Columns];
        var nearest = new int[points.Rows];
        int centre = 0;
        for (int k = 0; k < Components; k++)
        {
            int furthest = 0;
            for (int i = 0; i < points.Rows; i++)
            {
                double distance = spread.SquaredDistance(points.Row(i), points.Row(centre), gap);
                if (k == 0 || distance < distances[i])
                {
                    distances[i] = distance;
                    nearest[i] = k;
                }
                furthest = distances[i] > distances[furthest] ? i : furthest;
            }
            centre = furthest;
        }
        return Matrix.Of(Components, points.Rows, (k, i) => nearest[i] == k ? 1 : LeastShare);
    }

    // The M step. Half a point's worth of the typical scale keeps a component of few points from collapsing.
    private static Mode Part(Matrix points, ReadOnlySpan<double> shares, Matrix typical)
    {
        double total = Statistics.Sum(shares);
        double[] mean = new double[points.Columns];
        double[] gap = new double[points.Columns];
        for (int i = 0; i < shares.Length; i++)
            Simd.AddScaled(mean, shares[i] / total, points.Row(i));
        var covariance = new Matrix(mean.Length, mean.Length);
        Simd.AddScaled(covariance.Values, 0.5 / (total + 1), typical.Values);
        for (int i = 0; i < shares.Length; i++)
        {
            if (shares[i] < NegligibleShare)
                continue;
            points.Row(i).CopyTo(gap);
            Simd.AddScaled(gap, -1, mean);
            for (int row = 0; row < gap.Length; row++)
                Simd.AddScaled(covariance.Row(row), shares[i] * gap[row] / (total + 1), gap);
        }
        return new(mean, covariance);
    }

    // The E step: each point's share in each component is in proportion to its mass times its normal density there.
    private static void Share(Matrix points, Mode[] parts, double[] logMasses, Matrix shares)
    {
        double[] gap = new double[points.Columns];
        double[] logs = new double[parts.Length];
        for (int k = 0; k < parts.Length; k++)
        {
            Matrix spread = parts[k].Spread();
            double logHeight = logMasses[k] - spread.LogDiagonal();
            for (int i = 0; i < points.Rows; i++)
                shares[k, i] = logHeight - spread.SquaredDistance(points.Row(i), parts[k].Point, gap) / 2;
        }
        for (int i = 0; i < points.Rows; i++)
        {
            for (int k = 0; k < logs.Length; k++)
                logs[k] = shares[k, i];
            double logTotal = Special.LogSumExp(logs);
            for (int k = 0; k < logs.Length; k++)
                shares[k, i] = LeastShare + Math.Exp(logs[k] - logTotal);
        }
    }
}
