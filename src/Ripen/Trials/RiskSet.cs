using Ripen.Numerics;

namespace Ripen.Trials;

/// <summary>
/// Who was under observation when. A patient is at risk after entry, up to and including their own time.
/// </summary>
internal sealed class RiskSet
{
    private readonly Tally entries;
    private readonly Tally exits;
    private readonly Tally deaths;

    /// <summary>An arm's patients, with their scaled case weights.</summary>
    public RiskSet(Arm arm)
        : this(arm.Patients, arm.IsWeighted ? arm.Weights : null)
    {
    }

    /// <summary>These patients, each with a weight of 1 unless others are given.</summary>
    public RiskSet(IReadOnlyList<Patient> patients, double[]? weights = null)
    {
        var from = new double[patients.Count];
        var to = new double[patients.Count];
        var deathTimes = new double[patients.Count];
        var deathWeights = new double[patients.Count];
        int died = 0;
        for (int i = 0; i < patients.Count; i++)
        {
            from[i] = patients[i].Entry;
            to[i] = patients[i].Time;
            double weight = weights?[i] ?? 1;
            if (!patients[i].Event || to[i] == from[i] || weight == 0)
                continue;
            deathTimes[died] = to[i];
            deathWeights[died] = weight;
            died++;
        }
        entries = new(from, weights);
        exits = new(to, weights);
        deaths = new(deathTimes.AsSpan(0, died), weights is null ? null : deathWeights);
    }

    /// <summary>
    /// Every time of death, in order. A death with no weight, or at the moment of entry, is left out.
    /// </summary>
    public double[] Deaths => deaths.Times;

    public double FirstEntry => entries.Times[0];

    public double LastTime => exits.Times[^1];

    /// <summary>The number at risk; at time 0, all who start then.</summary>
    public int AtRisk(double time) => entries.CountBelow(Math.Max(time, double.Epsilon)) - exits.CountBelow(time);

    /// <summary>The deaths up to and including this time.</summary>
    public int DeathsBy(double time) => deaths.CountBelow(Math.BitIncrement(time));

    public int DeathsAt(double time) => DeathsBy(time) - deaths.CountBelow(time);

    /// <summary>The total weight of those at risk.</summary>
    public double WeightAtRisk(double time)
    {
        if (AtRisk(time) == 0)
            return 0;
        return exits.WeightFrom(time) - entries.WeightFrom(Math.Max(time, double.Epsilon));
    }

    /// <summary>The total weight of the deaths up to and including this time.</summary>
    public double WeightOfDeathsBy(double time) => deaths.WeightFrom(0) - deaths.WeightFrom(Math.BitIncrement(time));

    public double WeightOfDeathsAt(double time) => deaths.WeightFrom(time) - deaths.WeightFrom(Math.BitIncrement(time));

    /// <summary>All patients' weighted time at risk up to this time.</summary>
    public double ExposureBy(double time)
    {
        double stillAtRisk = exits.WeightFrom(time) - entries.WeightFrom(time);
        return stillAtRisk * time + exits.WeightedTimeBelow(time) - entries.WeightedTimeBelow(time);
    }

    /// <summary>The last time with this many at risk, or 0 if there never were.</summary>
    public double LastTimeWith(int count)
    {
        for (int i = exits.Times.Length - 1; i >= 0; i--)
        {
            if (AtRisk(exits.Times[i]) >= count)
                return exits.Times[i];
        }
        return 0;
    }

    /// <summary>Weighted times in order, with running totals.</summary>
    private sealed class Tally
    {
        // Summed from the end, so that the few who remain there are not lost in the rounding of the many.
        private readonly double[] weightFrom;
        private readonly double[] weightedTimeBelow;

        public Tally(ReadOnlySpan<double> times, double[]? weights)
        {
            Times = Sorting.Sorted(times);
            int[]? order = weights is null ? null : Sorting.Order(times);
            double WeightAt(int place) => weights?[order![place]] ?? 1;

            weightFrom = new double[times.Length + 1];
            for (int i = times.Length - 1; i >= 0; i--)
                weightFrom[i] = weightFrom[i + 1] + WeightAt(i);
            weightedTimeBelow = new double[times.Length + 1];
            for (int i = 0; i < times.Length; i++)
                weightedTimeBelow[i + 1] = weightedTimeBelow[i] + WeightAt(i) * Times[i];
        }

        public double[] Times { get; }

        public int CountBelow(double time) => Sorting.CountBelow(Times, time);

        public double WeightFrom(double time) => weightFrom[CountBelow(time)];

        public double WeightedTimeBelow(double time) => weightedTimeBelow[CountBelow(time)];
    }
}
