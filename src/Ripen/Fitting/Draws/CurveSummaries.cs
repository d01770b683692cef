using Ripen.Numerics;

namespace Ripen.Fitting;

/// <summary>For every row of a block and each of its arms, the quantities that predictions report. Each array has a value a row.</summary>
internal sealed class CurveSummaries
{
    private CurveSummaries(int rows, int times)
    {
        (RestrictedMean, Mean, Median) = (new double[rows], new double[rows], new double[rows]);
        (Survival, LogHazard) = (new(times, rows), new(times, rows));
    }

    public double[] RestrictedMean { get; }

    public double[] Mean { get; }

    public double[] Median { get; }

    /// <summary>A row a time.</summary>
    public Matrix Survival { get; }

    public Matrix LogHazard { get; }

    /// <summary>The summaries of each arm in the block. With no horizon, only those at the times are made.</summary>
    public static CurveSummaries[] Of(DrawBlock block, double? horizon, double[] times, double typicalTime, Execution execution)
    {
        CurveSummaries[] all = Array.ConvertAll(block.Arms, _ => new CurveSummaries(block.Count, times.Length));
        if (times.Length > 0)
        {
            block.ForEachRow(times, hazards: true, execution, (row, place, reader, survival) =>
            {
                for (int i = 0; i < times.Length; i++)
                    (all[place].Survival[i, row], all[place].LogHazard[i, row]) = (survival[i], reader.LogHazard(place)[i]);
            });
        }
        if (horizon is null)
            return all;
        AreaRule restricted = AreaRule.UpTo(horizon.Value, block), unbounded = AreaRule.Unbounded(typicalTime, block);
        double end = typicalTime * Math.Exp(AreaRule.Reach);
        double[] grid = [.. unbounded.Times, end, Math.E * end], logGrid = Array.ConvertAll(grid, Math.Log);
        block.ForEachRow([.. restricted.Times, .. grid], hazards: false, execution, (row, place, reader, survival) =>
        {
            ReadOnlySpan<double> cumulative = reader.Cumulative(place)[restricted.Times.Length..];
            all[place].RestrictedMean[row] = Simd.Dot(restricted.Weights, survival);
            all[place].Mean[row] = Simd.Dot(unbounded.Weights, survival.AsSpan(restricted.Times.Length)) + Beyond(end, cumulative[^2], cumulative[^1]);
            all[place].Median[row] = MedianOf(logGrid, cumulative);
        });
        return all;
    }

    // Far out, survival falls as a power of time, or faster. The mean is finite just when that power is above 1.
    private static double Beyond(double time, double cumulative, double oneLogLater)
    {
        double power = oneLogLater - cumulative;
        return cumulative > 1e12 ? 0 : power > 1 ? time * Math.Exp(-cumulative) / (power - 1) : double.PositiveInfinity;
    }

    // Where the cubic through the four nearest points of the log cumulative hazard, over log time, passes log log 2.
    private static double MedianOf(double[] logTimes, ReadOnlySpan<double> cumulative)
    {
        int above = Sorting.CountBelow(cumulative, Special.Ln2);
        if (above == 0 || above == cumulative.Length)
            return above == 0 ? 0 : double.PositiveInfinity;
        int first = Math.Clamp(above - 2, 0, cumulative.Length - 4);
        Lanes gaps = Simd.Log(Simd.Max(Vector256.Create(cumulative.Slice(first, 4)), Simd.All(1e-300)) / Special.Ln2);
        ReadOnlySpan<double> x = logTimes.AsSpan(first, 4);
        double d01 = (gaps[1] - gaps[0]) / (x[1] - x[0]), d12 = (gaps[2] - gaps[1]) / (x[2] - x[1]), d23 = (gaps[3] - gaps[2]) / (x[3] - x[2]);
        double bend = (d12 - d01) / (x[2] - x[0]), twist = ((d23 - d12) / (x[3] - x[1]) - bend) / (x[3] - x[0]);
        double low = logTimes[above - 1], high = logTimes[above], atLow = gaps[above - 1 - first], atHigh = gaps[above - first], root = low;
        for (int step = 0; step < 6 && atHigh > atLow; step++)
        {
            root = low - atLow * (high - low) / (atHigh - atLow);
            double gap = gaps[0] + (root - x[0]) * (d01 + (root - x[1]) * (bend + (root - x[2]) * twist));
            (low, atLow, high, atHigh) = gap < 0 ? (root, gap, high, atHigh) : (low, atLow, root, gap);
        }
        return Math.Exp(root);
    }
}
