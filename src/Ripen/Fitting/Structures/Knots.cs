using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>Where a spline's knots go: at given times, or as flexsurv puts them, at quantiles of the log event times.</summary>
internal sealed class Knots
{
    public const int Most = 20;

    private readonly int count;
    private readonly double[]? given;
    private readonly double[]? boundary;

    public Knots(int count, double[]? times, (double Low, double High)? boundary)
    {
        this.count = count;
        given = times is null ? null : [.. times.Order().Select(time => Math.Log(Require.Positive(time, "A knot")))];
        this.boundary = boundary is (double low, double high) ? [Math.Log(Require.Positive(low, "The lower boundary knot")), Math.Log(Require.Positive(high, "The upper boundary knot"))] : null;
        if (given?.Length > Most || !Rise(this.boundary is null ? given ?? [] : [this.boundary[0], .. given ?? [], this.boundary[1]]))
            throw new InputException($"A spline takes up to {Most} different knots, all between its two boundary knots, the lower of which comes first.");
    }

    /// <summary>The logs of all the knots, boundaries included.</summary>
    public double[] LogsFor(Trial trial, int[] arms)
    {
        double[] logs = Sorting.Sorted([.. arms.SelectMany(arm => trial.Arms[arm].Patients).Where(patient => patient.Event).Select(patient => Math.Log(patient.Time))]);
        if (logs.Length == 0)
            throw new FitException("There are no events by which to place a spline's knots.");
        double[] knots = Placed(logs, count);
        if (Rise(knots))
            return knots;
        if (given is not null)
            throw new FitException($"Its knots must lie between the first and last events, at {Words.Number(Math.Exp(logs[0]))} and {Words.Number(Math.Exp(logs[^1]))}. Move them, or give `boundary`.");
        int most = count - 1;
        while (most >= 0 && !Rise(Placed(logs, most)))
            most--;
        throw new FitException("Its knots coincide or pass the boundary, because so few event times differ. "
            + (most < 0 ? "No spline can be fitted here." : $"{Words.Count(most, "knot")} would work."));
    }

    private static bool Rise(double[] knots) => knots.Skip(1).Zip(knots, (next, knot) => next - knot > 1e-9).All(rises => rises);

    private double[] Placed(double[] logs, int inner) =>
        [boundary?[0] ?? logs[0], .. given ?? Enumerable.Range(1, inner).Select(i => Statistics.Quantile(logs, i / (inner + 1.0))), boundary?[1] ?? logs[^1]];
}
