using System.Runtime.CompilerServices;
using Ripen.Numerics;

namespace Ripen.Value;

/// <summary>
/// The distribution functions of independent options' values on one fine grid. Each value is shared between its two
/// neighbouring points, which keeps its mean, so an expected maximum errs only by the square of the step: about 1e-7
/// of the values' spread.
/// </summary>
internal sealed class ValueGrid
{
    private const int Steps = 8192;

    private readonly double low;
    private readonly double step;
    private readonly double inverse;

    // For each option, the share of its values at or below each point.
    private readonly double[][] below;
    private readonly SpareArrays spare;

    private ValueGrid(double[][] values, double[] shifts, double low, double high, SpareArrays spare)
    {
        this.low = low;
        step = (high - low) / Steps;
        inverse = Steps / (high - low);
        this.spare = spare;
        below = Array.ConvertAll(values, _ => spare.Zeros(Steps + 2));
        for (int option = 0; option < values.Length; option++)
        {
            Span<double> mass = below[option];
            foreach (double value in values[option])
            {
                int point = Place(value + shifts[option], out double share);
                mass[point] += 1 - share;
                mass[point + 1] += share;
            }
            double total = 0;
            double shareEach = 1.0 / values[option].Length;
            foreach (ref double each in mass)
            {
                total += each;
                each = total * shareEach;
            }
        }
    }

    /// <summary>
    /// The grid for each option's values plus its shift; null if none can pass today's best. It starts where the best
    /// of all can be no lower, and lasts as long as its spare arrays.
    /// </summary>
    public static ValueGrid? Of(double[][] values, double[] shifts, int today, SpareArrays spare)
    {
        var lowest = new double[values.Length];
        var highest = new double[values.Length];
        for (int option = 0; option < values.Length; option++)
        {
            (double least, double most) = Statistics.Range(values[option]);
            lowest[option] = least + shifts[option];
            highest[option] = most + shifts[option];
        }
        double low = double.NegativeInfinity;
        double high = double.NegativeInfinity;
        bool hasRival = false;
        for (int option = 0; option < values.Length; option++)
        {
            low = Math.Max(low, lowest[option]);
            high = Math.Max(high, highest[option]);
            hasRival |= option != today && highest[option] > lowest[today];
        }
        return hasRival && high > low ? new(values, shifts, low, high, spare) : null;
    }

    /// <summary>The expected best of all the options.</summary>
    public double ExpectedBest() => BestGiven(option: -1)[0];

    /// <summary>
    /// At each point x, the expected best when this option has that value. Its slope is the chance that x wins, which
    /// is the product of the other options' distribution functions.
    /// </summary>
    public double[] BestGiven(int option)
    {
        double[] best = spare.Take(Steps + 2);
        best.AsSpan().Fill(step);
        for (int other = 0; other < below.Length; other++)
        {
            if (other != option)
                Simd.Multiply(best, below[other]);
        }

        // Each point now holds what the expected best rises by up to the next.
        double level = low + (Steps + 1) * step;
        best[^1] = level;
        for (int point = Steps; point >= 0; point--)
        {
            level -= best[point];
            best[point] = level;
        }
        return best;
    }

    /// <summary>The chance that an option is the best, given its own <see cref="BestGiven"/>.</summary>
    public double Chance(int option, double[] best)
    {
        // Σ (the option's mass at a point) × (the slope of the expected best there).
        ReadOnlySpan<Lanes> upTo = Simd.ReadLanes(below[option].AsSpan(1, Steps));
        ReadOnlySpan<Lanes> upToLast = Simd.ReadLanes(below[option].AsSpan(0, Steps));
        ReadOnlySpan<Lanes> atNext = Simd.ReadLanes(best.AsSpan(2, Steps));
        ReadOnlySpan<Lanes> atLast = Simd.ReadLanes(best.AsSpan(0, Steps));
        Lanes sum = Lanes.Zero;
        for (int i = 0; i < upTo.Length; i++)
            sum += (upTo[i] - upToLast[i]) * (atNext[i] - atLast[i]);
        return Vector256.Sum(sum) * inverse / 2;
    }

    /// <summary>The expected best at one value of an option, and the chance that this value wins.</summary>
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
