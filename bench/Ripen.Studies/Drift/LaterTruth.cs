using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Studies;

/// <summary>
/// A figure from the later Kaplan-Meier curve, with the variance that the new follow-up brings to it.
/// </summary>
internal sealed record Observed(double Value, double Variance)
{
    public Observed Minus(Observed other) => new(Value - other.Value, Variance + other.Variance);
}

/// <summary>What one arm went on to show.</summary>
/// <param name="Mean">Its restricted mean.</param>
/// <param name="Tail">The log of its cumulative hazard beyond the cut; null if it had no events then.</param>
internal sealed record LaterTruth(Observed Mean, Observed? Tail)
{
    public static LaterTruth Of(Arm early, Arm later, double cut, double until)
    {
        double[] earlyTimes = Sorting.Sorted([.. early.Patients.Select(patient => patient.Time)]);
        double[] laterTimes = Sorting.Sorted([.. later.Patients.Select(patient => patient.Time)]);
        double survival = 1;
        double area = 0;
        double previous = 0;
        double tail = 0;
        double tailVariance = 0;
        List<(double AreaBefore, double NewVariance)> steps = [];
        IEnumerable<Patient> died = later.Patients.Where(patient => patient.Event && patient.Time <= until);
        foreach ((double time, int deaths) in died.CountBy(patient => patient.Time).OrderBy(tied => tied.Key))
        {
            double atRisk = laterTimes.Length - Sorting.CountBelow(laterTimes, time);
            double shareSeenEarly = 1 - Sorting.CountBelow(earlyTimes, time) / (double)earlyTimes.Length;
            double seenEarly = shareSeenEarly * laterTimes.Length;
            double greenwood = deaths / (atRisk * Math.Max(atRisk - deaths, 1));
            area += survival * (time - previous);
            survival *= 1 - deaths / atRisk;
            previous = time;
            steps.Add((area, greenwood * Math.Max(0, 1 - seenEarly / atRisk)));
            if (time <= cut)
                continue;
            tail += Math.Log(atRisk / Math.Max(atRisk - deaths, 0.5));
            tailVariance += greenwood;
        }
        area += survival * (until - previous);
        double areaVariance = steps.Sum(step => Math.Pow(area - step.AreaBefore, 2) * step.NewVariance);
        return new(new(area, areaVariance), tail > 0 ? new(Math.Log(tail), tailVariance / (tail * tail)) : null);
    }
}
