using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>
/// Where a spline's knots go: at given times, or as flexsurv puts them, at quantiles of the log event times.
/// </summary>
internal sealed class Knots
{
    public const int Most = 20;

    // Knots closer than this in log time coincide.
    private const double LeastGap = 1e-9;

    private readonly int count;
    private readonly double[]? given;
    private readonly double[]? boundary;

    public Knots(int count, double[]? times, (double Low, double High)? boundary)
    {
        this.count = count;
        if (times is not null)
            given = [.. times.Order().Select(time => LogOf(time, "A knot"))];
        double[] known = given ?? [];
        if (boundary is (double low, double high))
        {
            this.boundary = [LogOf(low, "The lower boundary knot"), LogOf(high, "The upper boundary knot")];
            known = [this.boundary[0], .. known, this.boundary[1]];
        }
        if (given?.Length > Most || !Rise(known))
        {
            throw new InputException(
                $"A spline takes up to {Most} different knots, all between its two boundary knots, the lower of which comes first.");
        }
    }

    /// <summary>The logs of all the knots, boundaries included.</summary>
    public double[] LogsFor(Trial trial, int[] arms)
    {
        IEnumerable<Patient> patients = arms.SelectMany(arm => trial.Arms[arm].Patients);
        IEnumerable<Patient> died = patients.Where(patient => patient.Event && patient.Weight > 0);
        double[] logTimes = Sorting.Sorted([.. died.Select(patient => Math.Log(patient.Time))]);
        if (logTimes.Length == 0)
            throw new FitException("There are no events by which to place a spline's knots.");

        double[] knots = Placed(logTimes, count);
        if (Rise(knots))
            return knots;
        if (given is not null)
        {
            string ends = $"{Words.Number(Math.Exp(logTimes[0]))} and {Words.Number(Math.Exp(logTimes[^1]))}";
            throw new FitException($"Its knots must lie between the first and last events, at {ends}. Move them, or give `boundary`.");
        }

        int most = count - 1;
        while (most >= 0 && !Rise(Placed(logTimes, most)))
            most--;
        string remedy = most < 0 ? "No spline can be fitted here." : $"{Words.Count(most, "knot")} would work.";
        throw new FitException($"Its knots coincide or pass the boundary, because so few event times differ. {remedy}");
    }

    private static double LogOf(double time, string name) => Math.Log(Require.Positive(time, name));

    private static bool Rise(double[] knots)
    {
        for (int i = 1; i < knots.Length; i++)
        {
            if (!(knots[i] - knots[i - 1] > LeastGap))
                return false;
        }
        return true;
    }

    private double[] Placed(double[] logTimes, int inner)
    {
        double AtQuantile(int i) => Statistics.Quantile(logTimes, i / (inner + 1.0));
        double[] between = given ?? [.. Enumerable.Range(1, inner).Select(AtQuantile)];
        return [boundary?[0] ?? logTimes[0], .. between, boundary?[1] ?? logTimes[^1]];
    }
}
