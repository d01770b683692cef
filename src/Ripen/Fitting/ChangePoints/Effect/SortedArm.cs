using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// An arm's exits and late entries in order of time. The arm's total cumulative hazard is the weighted sum of the cumulative hazard at
/// these points: an exit counts 1 and an entry −1.
/// </summary>
internal sealed class SortedArm
{
    private readonly double[] deaths;
    private readonly double[] logDeathSums;

    /// <summary>Sorts an arm. The covariates have a row a patient of the arm.</summary>
    public SortedArm(IReadOnlyList<Patient> patients, Matrix covariates)
    {
        double[] times = new double[2 * patients.Count], died = new double[patients.Count];
        int count = 0;
        DeathCovariates = new double[covariates.Columns];
        for (int i = 0; i < patients.Count; i++)
        {
            (times[2 * i], times[2 * i + 1]) = (patients[i].Time, patients[i].Entry);
            if (!patients[i].Event)
                continue;
            died[count++] = patients[i].Time;
            Simd.AddScaled(DeathCovariates, 1, covariates.Row(i));
        }
        (deaths, logDeathSums) = (Sorting.Sorted(died.AsSpan(0, count)), new double[count + 1]);
        for (int i = 0; i < count; i++)
            logDeathSums[i + 1] = logDeathSums[i] + Math.Log(deaths[i]);
        (LogTimes, Weights, Covariates) = Points(times, covariates);
    }

    /// <summary>Padded to whole vectors by points of no weight.</summary>
    public double[] LogTimes { get; }

    public double[] Weights { get; }

    /// <summary>A row a covariate and a column a point.</summary>
    public Matrix Covariates { get; }

    /// <summary>Each covariate's sum over the deaths.</summary>
    public double[] DeathCovariates { get; }

    public ReadOnlySpan<double> Deaths => deaths;

    public int DeathsBy(double time) => Sorting.CountBelow(deaths, Math.BitIncrement(time));

    /// <summary>The sum of the log times of the first so many deaths.</summary>
    public double LogDeathSum(int count) => logDeathSums[count];

    // Even places hold exits and odd ones entries. Without covariates, tied points become one.
    private static (double[] LogTimes, double[] Weights, Matrix Covariates) Points(double[] times, Matrix covariates)
    {
        List<int> sources = [];
        var weights = new double[times.Length + Simd.Width];
        foreach (int point in Sorting.Order(times))
        {
            if (times[point] == 0)
                continue;
            if (covariates.Columns > 0 || sources.Count == 0 || times[point] != times[sources[^1]])
                sources.Add(point);
            weights[sources.Count - 1] += point % 2 == 0 ? 1 : -1;
        }
        int Source(int point) => sources[Math.Min(point, sources.Count - 1)];
        var logTimes = new double[Simd.Padded(sources.Count)];
        for (int point = 0; point < logTimes.Length; point++)
            logTimes[point] = Math.Log(times[Source(point)]);
        Matrix byPoint = Matrix.Of(covariates.Columns, logTimes.Length, (column, point) => covariates[Source(point) / 2, column]);
        return (logTimes, weights.AsSpan(0, logTimes.Length).ToArray(), byPoint);
    }
}
