using System.Runtime.CompilerServices;
using Ripen.Numerics;

namespace Ripen.Value;

/// <summary>
/// The distribution functions of independent options' values on one fine grid. Each value is shared between its two neighbouring points, which keeps
/// its mean, so an expected maximum errs only by the square of the step: about 1e-7 of the values' spread.
/// </summary>
internal sealed class ValueGrid
{
    private const int Steps = 8192;

    private readonly double low;
    private readonly double step;
    private readonly double inverse;
    private readonly Matrix below;

    private ValueGrid(double[][] values, double[] shifts, double low, double high)
    {
        (this.low, step, inverse, below) = (low, (high - low) / Steps, Steps / (high - low), new(values.Length, Steps + 2));
        for (int d = 0; d < values.Length; d++)
        {
            Span<double> mass = below.Row(d);
            foreach (double value in values[d])
            {
                int point = Place(value + shifts[d], out double share);
                mass[point] += 1 - share;
                mass[point + 1] += share;
            }
            double total = 0;
            foreach (ref double each in mass)
                each = (total += each) / values[d].Length;
        }
    }

    /// <summary>The grid for each option's values plus its shift; null if none can pass today's best. It starts where the best of all can be no lower.</summary>
    public static ValueGrid? Of(double[][] values, double[] shifts, int today)
    {
        double low = double.NegativeInfinity, high = low, rival = low, todaysLeast = 0;
        for (int d = 0; d < values.Length; d++)
        {
            double least = values[d][0], most = least;
            foreach (double value in values[d])
                (least, most) = (value < least ? value : least, value > most ? value : most);
            (low, high) = (Math.Max(low, least + shifts[d]), Math.Max(high, most + shifts[d]));
            (rival, todaysLeast) = d == today ? (rival, least + shifts[d]) : (Math.Max(rival, most + shifts[d]), todaysLeast);
        }
        return rival > todaysLeast && high > low ? new(values, shifts, low, high) : null;
    }

    /// <summary>At each point, the expected best when this option has that value. For option −1, the best of all is at the first point.</summary>
    public double[] BestGiven(int option)
    {
        var best = new double[Steps + 2];
        best[^1] = low + (Steps + 1) * step;
        for (int point = Steps; point >= 0; point--)
        {
            double wins = 1;
            for (int d = 0; d < below.Rows; d++)
                wins *= d == option ? 1 : below[d, point];
            best[point] = best[point + 1] - wins * step;
        }
        return best;
    }

    /// <summary>The chance that an option is the best, given its own <see cref="BestGiven"/>.</summary>
    public double Chance(int option, double[] best)
    {
        double chance = 0;
        for (int point = 1; point <= Steps; point++)
            chance += (below[option, point] - below[option, point - 1]) * (best[point + 1] - best[point - 1]) * inverse / 2;
        return chance;
    }

    /// <summary>The expected best at one value of an option, and its slope, which is the chance that this value wins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Read(double[] best, double value, out double chance)
    {
        int point = Place(value, out double share);
        double rise = best[point + 1] - best[point];
        chance = value < low ? 0 : rise * inverse;
        return best[point] + share * rise;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Place(double value, out double share)
    {
        double place = Simd.Max(Simd.All((value - low) * inverse), Lanes.Zero).ToScalar();
        int point = (int)place;
        share = place - point;
        return point;
    }
}
