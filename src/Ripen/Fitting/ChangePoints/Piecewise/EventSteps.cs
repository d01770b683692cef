using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// All that a piecewise-exponential model needs of an arm. Place 0 is time 0, and places 1 to <see cref="Count"/> are the different times of
/// death. A segment runs from one place, exclusive, to a later one; the last keeps all the time after the last death.
/// </summary>
internal sealed class EventSteps
{
    private readonly double[] logFactorials;
    private readonly double[] logGaps;

    public EventSteps(IReadOnlyList<Patient> patients, TimeUnit unit)
    {
        var risk = new RiskSet(patients);
        double[] distinct = Sorting.Distinct(risk.Deaths);
        Count = Math.Max(1, distinct.Length);
        (Times, Deaths, Exposure) = (new double[Count + 1], new double[Count + 1], new double[Count + 1]);
        for (int place = 1; place <= Count; place++)
        {
            double time = Times[place] = place < Count ? distinct[place - 1] : risk.LastTime;
            (Deaths[place], Exposure[place]) = (risk.DeathsBy(time), risk.ExposureBy(time));
        }
        (logFactorials, logGaps) = (new double[risk.Deaths.Length + 1], new double[Count + 1]);
        for (int deaths = 2; deaths < logFactorials.Length; deaths++)
            logFactorials[deaths] = Special.LogGamma(deaths + 1);
        for (int gap = 0; gap <= Count; gap++)
            logGaps[gap] = Count == 1 ? 0 : Math.Log(Math.Max(0, gap - 1));
        MeanPriorExposure = unit == TimeUnit.Days ? 365 : unit.PerYear();
    }

    public int Count { get; }

    public double[] Times { get; }

    /// <summary>The deaths up to each place.</summary>
    public double[] Deaths { get; }

    /// <summary>The time at risk up to each place.</summary>
    public double[] Exposure { get; }

    /// <summary>Each hazard is exponential with rate β, as if from that much time at risk; β is exponential with this mean, a year.</summary>
    public double MeanPriorExposure { get; }

    /// <summary>Every segment must span two places.</summary>
    public int MostChanges => Math.Max(0, Count / 2 - 1);

    /// <summary>A segment's factor in the prior of the places (Fearnhead 2006), which keeps changes apart.</summary>
    public double LogGap(int from, int to) => logGaps[to - from];

    /// <summary>The sum, over all placings of this many changes, of the product of those factors.</summary>
    public double LogPlacings(int changes) => Count == 1 ? 0 : Special.LogChoose(Count - 1, 2 * changes + 1);

    public double LogFactorial(double deaths) => logFactorials[(int)deaths];

    /// <summary>A draw of a segment's hazard from its posterior.</summary>
    public double DrawHazard(int from, int to, double priorExposure, RandomSource random) =>
        random.Gamma(Deaths[to] - Deaths[from] + 1) / (priorExposure + Exposure[to] - Exposure[from]);

    /// <summary>The log of a segment's likelihood, the prior of its hazard and its factor in the prior of the places.</summary>
    public double LogJoint(int from, int to, double priorExposure, double hazard) =>
        LogGap(from, to) + Math.Log(priorExposure) + (Deaths[to] - Deaths[from]) * Math.Log(hazard) - hazard * (priorExposure + Exposure[to] - Exposure[from]);

    /// <summary><see cref="LogJoint"/> with the hazard integrated out.</summary>
    public double LogMarginal(int from, int to, double priorExposure)
    {
        double deaths = Deaths[to] - Deaths[from];
        return LogGap(from, to) + Math.Log(priorExposure) + LogFactorial(deaths) - (deaths + 1) * Math.Log(priorExposure + Exposure[to] - Exposure[from]);
    }
}
