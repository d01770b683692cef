using Ripen.Numerics;

namespace Ripen.Fitting;

/// <summary>The quantities that predictions report, for one arm. Each array has a value for each draw.</summary>
internal sealed class CurveSummaries
{
    // Past this cumulative hazard nothing is left to add to a mean.
    private const double Extinct = 1e12;
    private const int MedianSteps = 6;

    private CurveSummaries(int draws, int times)
    {
        RestrictedMean = new double[draws];
        Mean = new double[draws];
        Median = new double[draws];
        Survival = new(times, draws);
        LogHazard = new(times, draws);
    }

    public double[] RestrictedMean { get; }

    public double[] Mean { get; }

    public double[] Median { get; }

    /// <summary>A row for each time.</summary>
    public Matrix Survival { get; }

    public Matrix LogHazard { get; }

    /// <summary>The summaries of each arm in the block. With no horizon, only those at the times are made.</summary>
    public static CurveSummaries[] Of(
        DrawBlock block, double? horizon, double[] times, double typicalTime, Execution execution)
    {
        CurveSummaries[] all = Array.ConvertAll(block.Arms, _ => new CurveSummaries(block.Count, times.Length));
        if (times.Length > 0)
            FillAtTimes(all, block, times, execution);
        if (horizon is not null)
            FillAreas(all, block, horizon.Value, typicalTime, execution);
        return all;
    }

    private static void FillAtTimes(CurveSummaries[] all, DrawBlock block, double[] times, Execution execution) =>
        block.ForEachRow(times, hazards: true, execution, (draw, place, reader, survival) =>
        {
            for (int i = 0; i < times.Length; i++)
            {
                all[place].Survival[i, draw] = survival[i];
                all[place].LogHazard[i, draw] = reader.LogHazard(place)[i];
            }
        });

    private static void FillAreas(
        CurveSummaries[] all, DrawBlock block, double horizon, double typicalTime, Execution execution)
    {
        AreaRule restricted = AreaRule.UpTo(horizon, block);
        AreaRule unbounded = AreaRule.Unbounded(typicalTime, block);
        double end = typicalTime * Math.Exp(AreaRule.Reach);
        double[] grid = [.. unbounded.Times, end, Math.E * end];
        double[] logGrid = Array.ConvertAll(grid, Math.Log);
        block.ForEachRow([.. restricted.Times, .. grid], hazards: false, execution, (draw, place, reader, survival) =>
        {
            ReadOnlySpan<double> cumulative = reader.Cumulative(place)[restricted.Times.Length..];
            double upToEnd = Simd.Dot(unbounded.Weights, survival.AsSpan(restricted.Times.Length));
            all[place].RestrictedMean[draw] = Simd.Dot(restricted.Weights, survival);
            all[place].Mean[draw] = upToEnd + AreaBeyond(end, cumulative[^2], cumulative[^1]);
            all[place].Median[draw] = MedianOf(logGrid, cumulative);
        });
    }

    // Far out, survival falls as t^−p or faster, where p = H(e·t) − H(t). The area beyond t is then t·S(t)/(p − 1),
    // which is finite just when p is above 1.
    private static double AreaBeyond(double time, double cumulative, double oneLogLater)
    {
        if (cumulative > Extinct)
            return 0;
        double power = oneLogLater - cumulative;
        return power > 1 ? time * Math.Exp(-cumulative) / (power - 1) : double.PositiveInfinity;
    }

    // The root of y = log(H/log 2) over x = log t. Newton's divided differences give the cubic through the four nearest
    // points, and false position finds its root.
    private static double MedianOf(double[] logTimes, ReadOnlySpan<double> cumulative)
    {
        int above = Sorting.CountBelow(cumulative, Special.Ln2);
        if (above == 0)
            return 0;
        if (above == cumulative.Length)
            return double.PositiveInfinity;

        int first = Math.Clamp(above - 2, 0, cumulative.Length - 4);
        ReadOnlySpan<double> x = logTimes.AsSpan(first, 4);
        Lanes y = Simd.Log(Simd.Max(Vector256.Create(cumulative.Slice(first, 4)), Simd.All(1e-300)) / Special.Ln2);
        double firstSlope = (y[1] - y[0]) / (x[1] - x[0]);
        double secondSlope = (y[2] - y[1]) / (x[2] - x[1]);
        double thirdSlope = (y[3] - y[2]) / (x[3] - x[2]);
        double quadratic = (secondSlope - firstSlope) / (x[2] - x[0]);
        double cubic = ((thirdSlope - secondSlope) / (x[3] - x[1]) - quadratic) / (x[3] - x[0]);

        double low = logTimes[above - 1];
        double high = logTimes[above];
        double atLow = y[above - 1 - first];
        double atHigh = y[above - first];
        double root = low;
        for (int step = 0; step < MedianSteps && atHigh > atLow; step++)
        {
            root = low - atLow * (high - low) / (atHigh - atLow);
            double atRoot = y[0] + (root - x[0]) * (firstSlope + (root - x[1]) * (quadratic + (root - x[2]) * cubic));
            if (atRoot < 0)
            {
                low = root;
                atLow = atRoot;
            }
            else
            {
                high = root;
                atHigh = atRoot;
            }
        }
        return Math.Exp(root);
    }
}
