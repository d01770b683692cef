using Ripen.Numerics;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// A density of one number, traced outwards from 0 and log-linear between its knots. Unlike a normal it follows a cliff on one side and a
/// long plateau on the other, which is how a shape or a fading rate looks when few deaths inform it.
/// </summary>
internal sealed class Slice
{
    private const int MostKnots = 20;

    // A proposal should have heavier tails than its target.
    private const double Tempering = 0.9;

    private readonly double[] knots;
    private readonly double[] logs;
    private readonly double[] masses;

    /// <summary>Traces a log density that is 0 at 0 and has a scale near 1 there.</summary>
    public Slice(Func<double, double> logDensity)
    {
        double[] at = new double[2 * MostKnots + 1], values = new double[at.Length];
        int first = MostKnots - Trace(logDensity, -1, at, values), last = MostKnots + Trace(logDensity, 1, at, values);
        (knots, logs, masses) = (at.AsSpan(first..(last + 1)).ToArray(), values.AsSpan(first..(last + 1)).ToArray(), new double[last - first]);
        for (int i = 0; i < masses.Length; i++)
        {
            double rise = Math.Abs(logs[i + 1] - logs[i]);
            masses[i] = Math.Max(logs[i], logs[i + 1]) + Math.Log((knots[i + 1] - knots[i]) * (rise < 1e-9 ? 1 : (1 - Math.Exp(-rise)) / rise));
        }
        LogTotal = Special.Normalise(masses);
    }

    /// <summary>The log of the area under the traced density.</summary>
    public double LogTotal { get; }

    public double Draw(RandomSource random)
    {
        int i = random.Choose(masses);
        double rise = logs[i + 1] - logs[i], u = random.Uniform();
        double fromPeak = Math.Abs(rise) < 1e-9 ? u : -Math.Log(1 - u * (1 - Math.Exp(-Math.Abs(rise)))) / Math.Abs(rise);
        return knots[i] + (rise > 0 ? 1 - fromPeak : fromPeak) * (knots[i + 1] - knots[i]);
    }

    public double LogDensity(double z)
    {
        int i = Sorting.CountBelow(knots, z) - 1;
        return i < 0 || i >= masses.Length ? double.NegativeInfinity : logs[i] + (logs[i + 1] - logs[i]) * (z - knots[i]) / (knots[i + 1] - knots[i]) - LogTotal;
    }

    // Fills the knots on one side of the middle, and returns how many. The last is a thin tail for what the slice has missed.
    private static int Trace(Func<double, double> logDensity, int side, double[] knots, double[] logs)
    {
        int count = 0;
        double z = 0, value = 0, top = 0, step = 1;
        for (int tries = 1; tries < MostKnots && value > top - 6; tries++)
        {
            double next = Tempering * logDensity(side * (z + step)), drop = value - next;
            if (drop > 3 + 0.7 * (top - value) && step > 0.05 && tries < MostKnots - 3)
            {
                step /= 2.5;
                continue;
            }
            (z, value) = (z + step, Math.Max(next, value - 8));
            (top, count) = (Math.Max(top, value), count + 1);
            (knots[MostKnots + side * count], logs[MostKnots + side * count]) = (side * z, value);
            step *= Math.Abs(drop) < 0.3 ? 2 : Math.Abs(drop) < 1 && count > 1 ? 1.5 : 1;
        }
        count++;
        (knots[MostKnots + side * count], logs[MostKnots + side * count]) = (side * 3 * z, value - 6);
        return count;
    }
}
