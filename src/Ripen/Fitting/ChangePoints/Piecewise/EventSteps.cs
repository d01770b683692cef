using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// All that a piecewise-exponential model needs of an arm (Cooney 2024, chapter 3). Place 0 is time 0, and places 1 to
/// <see cref="Count"/> are the different times of death. A segment runs from one place, exclusive, to a later one; the
/// last keeps all the time after the last death.
/// </summary>
/// <remarks>
/// A segment with D deaths, time at risk T and hazard λ has the likelihood λ^D·exp(−λT). That is a copy of
/// <see cref="Evidence.TrialLikelihood"/>, which the recursion needs in this form, and a test holds it to that.
/// </remarks>
internal sealed class EventSteps
{
    private const double DaysInPriorYear = 365;

    // Null under case weights, whose deaths are not whole numbers.
    private readonly double[]? logFactorials;
    private readonly double[] logGaps;

    public EventSteps(Arm arm, TimeUnit unit)
    {
        var risk = new RiskSet(arm);
        double[] distinct = Sorting.Distinct(risk.Deaths);
        Count = Math.Max(1, distinct.Length);
        Times = new double[Count + 1];
        Deaths = new double[Count + 1];
        Exposure = new double[Count + 1];
        for (int place = 1; place <= Count; place++)
        {
            Times[place] = place < Count ? distinct[place - 1] : risk.LastTime;
            Deaths[place] = risk.WeightOfDeathsBy(Times[place]);
            Exposure[place] = risk.ExposureBy(Times[place]);
        }

        if (!arm.IsWeighted)
        {
            logFactorials = new double[risk.Deaths.Length + 1];
            for (int deaths = 2; deaths < logFactorials.Length; deaths++)
                logFactorials[deaths] = Special.LogGamma(deaths + 1);
        }
        logGaps = new double[Count + 1];
        for (int gap = 0; gap <= Count; gap++)
            logGaps[gap] = Count == 1 ? 0 : Math.Log(Math.Max(0, gap - 1));
        MeanPriorExposure = unit == TimeUnit.Days ? DaysInPriorYear : unit.PerYear();
    }

    public int Count { get; }

    public double[] Times { get; }

    /// <summary>The deaths up to each place, each counting its case weight.</summary>
    public double[] Deaths { get; }

    /// <summary>The time at risk up to each place, weighted likewise.</summary>
    public double[] Exposure { get; }

    /// <summary>
    /// Each hazard is exponential with rate β, as if from that much time at risk. β is exponential with this mean,
    /// a year.
    /// </summary>
    public double MeanPriorExposure { get; }

    /// <summary>Every segment must span two places.</summary>
    public int MostChanges => Math.Max(0, Count / 2 - 1);

    public double DeathsIn(int from, int to) => Deaths[to] - Deaths[from];

    public double ExposureIn(int from, int to) => Exposure[to] - Exposure[from];

    /// <summary>A segment's factor, to − from − 1, in the prior of the places (Fearnhead 2006).</summary>
    public double LogGap(int from, int to) => logGaps[to - from];

    /// <summary>The sum of the product of those factors over all placings of k changes: C(m − 1, 2k + 1).</summary>
    public double LogPlacings(int changes) => Count == 1 ? 0 : Special.LogChoose(Count - 1, 2 * changes + 1);

    public double LogFactorial(double deaths) =>
        logFactorials is null ? Special.LogGamma(Math.Max(0, deaths) + 1) : logFactorials[(int)deaths];

    /// <summary>The highest hazard that the data show in any segment.</summary>
    public double SteepestHazard()
    {
        // A longer segment's hazard is an average of those of the shortest ones.
        double leastExposure = 1e-12 * MeanPriorExposure;
        double steepest = 0;
        for (int to = Math.Min(2, Count); to <= Count; to++)
        {
            int from = Math.Max(0, to - 2);
            steepest = Math.Max(steepest, DeathsIn(from, to) / (ExposureIn(from, to) + leastExposure));
        }
        return steepest;
    }

    /// <summary>A draw of a segment's hazard from its posterior, Gamma(D + 1, β + T).</summary>
    public double DrawHazard(int from, int to, double beta, RandomSource random) =>
        random.Gamma(DeathsIn(from, to) + 1) / (beta + ExposureIn(from, to));

    /// <summary>A segment's gap × its hazard's prior × its likelihood: the log of gap·β·λ^D·exp(−λ(β + T)).</summary>
    public double LogJoint(int from, int to, double beta, double hazard)
    {
        double logLikelihood = DeathsIn(from, to) * Math.Log(hazard) - hazard * ExposureIn(from, to);
        double logPrior = Math.Log(beta) - beta * hazard;
        return LogGap(from, to) + logPrior + logLikelihood;
    }

    /// <summary><see cref="LogJoint"/> with the hazard integrated out: the log of gap·β·D!/(β + T)^(D + 1).</summary>
    public double LogMarginal(int from, int to, double beta)
    {
        double deaths = DeathsIn(from, to);
        double logPower = (deaths + 1) * Math.Log(beta + ExposureIn(from, to));
        return LogGap(from, to) + Math.Log(beta) + LogFactorial(deaths) - logPower;
    }
}
