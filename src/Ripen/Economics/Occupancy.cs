using Ripen.Fitting;
using Ripen.Numerics;

namespace Ripen.Economics;

/// <summary>What a utility or cost is paid on.</summary>
internal enum Exposure
{
    Start,
    Alive,
    ProgressionFree,
    Progressed,
    Death,
}

/// <summary>One arm's discounted time in each state at one rate, for every draw.</summary>
internal sealed class Occupancy
{
    private readonly double[] alive;
    private readonly double[] free;
    private readonly double[] deaths;
    private readonly double[] weights;
    private readonly double rate;
    private readonly double atHorizon;

    private Occupancy(int rows, AreaRule rule, double horizon, double rate, bool states)
    {
        (alive, free, deaths, this.rate, atHorizon) = (new double[rows], new double[states ? rows : 0], new double[rows], rate, Math.Exp(-rate * horizon));
        weights = [.. rule.Weights];
        for (int i = 0; i < weights.Length; i++)
            weights[i] *= Math.Exp(-rate * rule.Times[i]);
    }

    public double this[Exposure exposure, int row] => exposure switch
    {
        Exposure.Start => 1,
        Exposure.Alive => alive[row],
        Exposure.ProgressionFree => free[row],
        Exposure.Progressed => alive[row] - free[row],
        _ => deaths[row],
    };

    /// <summary>The occupancy at each continuous rate of discount, and the share of draws whose progression-free curve had to be capped.</summary>
    public static (Occupancy[] ByRate, double Capped) Of(DrawBlock survival, DrawBlock? progressionFree, AreaRule rule, double horizon, double[] rates, Execution execution)
    {
        Occupancy[] all = Array.ConvertAll(rates, rate => new Occupancy(survival.Count, rule, horizon, rate, progressionFree is not null));
        double[] times = [.. rule.Times, horizon];
        Func<CurveReader> overall = survival.Readers(times);
        Func<CurveReader>? unprogressed = progressionFree?.Readers(times);
        int capped = 0;
        execution.ForRuns(null, survival.Count, () => new[] { overall(), unprogressed?.Invoke() }, (start, end, readers) =>
        {
            double[] living = new double[Simd.Padded(times.Length)], well = new double[living.Length];
            for (int row = start; row < end; row++)
            {
                readers[0]!.Read(row);
                readers[0]!.Survival(0, living);
                readers[1]?.Read(row);
                readers[1]?.Survival(0, well);
                if (readers[1] is not null && Cap(well.AsSpan(0, times.Length), living))
                    Interlocked.Increment(ref capped);
                foreach (Occupancy occupancy in all)
                    occupancy.Fill(row, living, well);
            }
        });
        return (all, capped / (double)survival.Count);
    }

    // A crossing of less than a thousandth is not worth reporting.
    private static bool Cap(Span<double> free, double[] alive)
    {
        bool crossed = false;
        for (int i = 0; i < free.Length; i++)
        {
            crossed |= free[i] > alive[i] + 1e-3;
            free[i] = Math.Min(free[i], alive[i]);
        }
        return crossed;
    }

    private void Fill(int row, double[] living, double[] well)
    {
        alive[row] = Simd.Dot(weights, living);
        // Integration by parts of the discounted density of death.
        deaths[row] = 1 - atHorizon * living[weights.Length] - rate * alive[row];
        if (free.Length > 0)
            free[row] = Simd.Dot(weights, well);
    }
}
