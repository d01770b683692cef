using Ripen.Numerics;

namespace Ripen.Trials;

/// <summary>Who was under observation when. A patient is at risk after entry, up to and including their own time.</summary>
internal sealed class RiskSet
{
    private readonly double[] entries;
    private readonly double[] exits;
    private readonly double[] entrySums;
    private readonly double[] exitSums;

    public RiskSet(IReadOnlyList<Patient> patients)
    {
        double[] from = new double[patients.Count], to = new double[patients.Count], died = new double[patients.Count];
        int deaths = 0;
        for (int i = 0; i < patients.Count; i++)
        {
            (from[i], to[i]) = (patients[i].Entry, patients[i].Time);
            if (patients[i].Event && to[i] > from[i])
                died[deaths++] = to[i];
        }
        (entries, exits, Deaths) = (Sorting.Sorted(from), Sorting.Sorted(to), Sorting.Sorted(died.AsSpan(0, deaths)));
        (entrySums, exitSums) = (RunningSums(entries), RunningSums(exits));
    }

    /// <summary>Every time of death, in order. A death at the moment of entry was never at risk and is left out.</summary>
    public double[] Deaths { get; }

    public double FirstEntry => entries[0];

    public double LastTime => exits[^1];

    /// <summary>The number at risk; at time 0, all who start then.</summary>
    public int AtRisk(double time) => Sorting.CountBelow(entries, Math.Max(time, double.Epsilon)) - Sorting.CountBelow(exits, time);

    /// <summary>The deaths up to and including this time.</summary>
    public int DeathsBy(double time) => Sorting.CountBelow(Deaths, Math.BitIncrement(time));

    public int DeathsAt(double time) => DeathsBy(time) - Sorting.CountBelow(Deaths, time);

    /// <summary>All patients' time at risk up to this time.</summary>
    public double ExposureBy(double time)
    {
        int entered = Sorting.CountBelow(entries, time), left = Sorting.CountBelow(exits, time);
        return (entered - left) * time + exitSums[left] - entrySums[entered];
    }

    /// <summary>The last time with this many at risk, or 0 if there never were.</summary>
    public double LastTimeWith(int count)
    {
        for (int i = exits.Length - 1; i >= 0; i--)
        {
            if (AtRisk(exits[i]) >= count)
                return exits[i];
        }
        return 0;
    }

    private static double[] RunningSums(double[] values)
    {
        var sums = new double[values.Length + 1];
        for (int i = 0; i < values.Length; i++)
            sums[i + 1] = sums[i] + values[i];
        return sums;
    }
}
