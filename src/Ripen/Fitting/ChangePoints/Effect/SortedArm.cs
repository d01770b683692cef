using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// An arm's exits and late entries in order of time. The arm's total cumulative hazard is the weighted sum of the
/// cumulative hazard at these points: an exit counts its patient's case weight, and an entry minus that.
/// </summary>
internal sealed class SortedArm
{
    // Running sums over the deaths, from 0: of their weights, and of weight × log time.
    private readonly double[] weightSums;
    private readonly double[] logTimeSums;

    /// <summary>Sorts an arm. The covariates have a row for each of its patients.</summary>
    public SortedArm(Arm arm, Matrix covariates)
    {
        IReadOnlyList<Patient> patients = arm.Patients;
        var exits = new double[patients.Count];
        for (int i = 0; i < exits.Length; i++)
            exits[i] = patients[i].Time;

        List<double> deaths = [];
        List<double> deathWeights = [];
        DeathCovariates = new double[covariates.Columns];
        foreach (int i in Sorting.Order(exits))
        {
            if (!patients[i].Event || exits[i] == 0 || arm.Weights[i] == 0)
                continue;
            deaths.Add(exits[i]);
            deathWeights.Add(arm.Weights[i]);
            Simd.AddScaled(DeathCovariates, arm.Weights[i], covariates.Row(i));
        }
        Deaths = deaths.ToArray();
        DeathWeights = deathWeights.ToArray();
        weightSums = new double[Deaths.Length + 1];
        logTimeSums = new double[Deaths.Length + 1];
        for (int i = 0; i < Deaths.Length; i++)
        {
            weightSums[i + 1] = weightSums[i] + DeathWeights[i];
            logTimeSums[i + 1] = logTimeSums[i] + DeathWeights[i] * Math.Log(Deaths[i]);
        }
        (LogTimes, Weights, Covariates) = Points(arm, covariates);
    }

    /// <summary>Padded to whole vectors by points of no weight.</summary>
    public double[] LogTimes { get; }

    public double[] Weights { get; }

    /// <summary>A row for each covariate and a column for each point.</summary>
    public Matrix Covariates { get; }

    /// <summary>Each covariate's weighted sum over the deaths.</summary>
    public double[] DeathCovariates { get; }

    /// <summary>The times of death, in order.</summary>
    public double[] Deaths { get; }

    public double[] DeathWeights { get; }

    /// <summary>How many of <see cref="Deaths"/> come up to and including this time.</summary>
    public int DeathsBy(double time) => Sorting.CountBelow(Deaths, Math.BitIncrement(time));

    /// <summary>The total weight of the deaths from one index up to, but not including, another.</summary>
    public double WeightOfDeaths(int from, int to) => weightSums[to] - weightSums[from];

    /// <summary>The weighted sum of those deaths' log times.</summary>
    public double LogTimesOfDeaths(int from, int to) => logTimeSums[to] - logTimeSums[from];

    // Without covariates, tied points become one.
    private static (double[] LogTimes, double[] Weights, Matrix Covariates) Points(Arm arm, Matrix covariates)
    {
        // Even places hold exits and odd ones entries.
        var times = new double[2 * arm.Patients.Count];
        for (int i = 0; i < arm.Patients.Count; i++)
        {
            times[2 * i] = arm.Patients[i].Time;
            times[2 * i + 1] = arm.Patients[i].Entry;
        }

        List<int> kept = [];
        var weights = new double[times.Length + Simd.Width];
        foreach (int place in Sorting.Order(times))
        {
            double weight = arm.Weights[place / 2];
            if (times[place] == 0 || weight == 0)
                continue;
            if (covariates.Columns > 0 || kept.Count == 0 || times[place] != times[kept[^1]])
                kept.Add(place);
            weights[kept.Count - 1] += place % 2 == 0 ? weight : -weight;
        }

        int count = Simd.Padded(kept.Count);
        var logTimes = new double[count];
        for (int point = 0; point < count; point++)
            logTimes[point] = Math.Log(times[PlaceOf(point)]);
        Matrix byPoint = Matrix.Of(covariates.Columns, count, (i, point) => covariates[PlaceOf(point) / 2, i]);
        return (logTimes, weights.AsSpan(0, count).ToArray(), byPoint);

        int PlaceOf(int point) => kept[Math.Min(point, kept.Count - 1)];
    }
}
