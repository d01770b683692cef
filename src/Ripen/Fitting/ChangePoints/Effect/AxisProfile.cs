using Ripen.Numerics;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// A density of one number, traced outwards from 0 and log-linear between its knots. Unlike a normal it follows a cliff
/// on one side and a long plateau on the other, which is how a shape or a fading rate looks when few deaths inform it.
/// </summary>
internal sealed class AxisProfile
{
    private const int MostKnots = 20;

    // A proposal should have heavier tails than its target.
    private const double Tempering = 0.9;

    // A piece whose log density rises by less than this is flat.
    private const double Flat = 1e-9;

    private readonly double[] knots;
    private readonly double[] logs;
    private readonly double[] masses;

    /// <summary>Traces a log density that is 0 at 0 and has a scale near 1 there.</summary>
    public AxisProfile(Func<double, double> logDensity)
    {
        var allKnots = new double[2 * MostKnots + 1];
        var allLogs = new double[allKnots.Length];
        int first = MostKnots - Trace(logDensity, -1, allKnots, allLogs);
        int last = MostKnots + Trace(logDensity, 1, allKnots, allLogs);
        knots = allKnots.AsSpan(first..(last + 1)).ToArray();
        logs = allLogs.AsSpan(first..(last + 1)).ToArray();

        // A piece's area is its higher end × its width × (1 − exp(−rise))/rise.
        masses = new double[last - first];
        for (int i = 0; i < masses.Length; i++)
        {
            double rise = Math.Abs(logs[i + 1] - logs[i]);
            double filled = rise < Flat ? 1 : (1 - Math.Exp(-rise)) / rise;
            masses[i] = Math.Max(logs[i], logs[i + 1]) + Math.Log((knots[i + 1] - knots[i]) * filled);
        }
        LogTotal = Special.Normalise(masses);
    }

    /// <summary>The log of the area under the traced density.</summary>
    public double LogTotal { get; }

    public double Draw(RandomSource random)
    {
        // Within a piece, the distance from its higher end is a truncated exponential.
        int i = random.Choose(masses);
        double rise = Math.Abs(logs[i + 1] - logs[i]);
        double u = random.Uniform();
        double fromHigherEnd = rise < Flat ? u : -Math.Log(1 - u * (1 - Math.Exp(-rise))) / rise;
        double share = logs[i + 1] > logs[i] ? 1 - fromHigherEnd : fromHigherEnd;
        return knots[i] + share * (knots[i + 1] - knots[i]);
    }

    public double LogDensity(double z)
    {
        int i = Sorting.CountBelow(knots, z) - 1;
        if (i < 0 || i >= masses.Length)
            return double.NegativeInfinity;
        return logs[i] + (logs[i + 1] - logs[i]) * (z - knots[i]) / (knots[i + 1] - knots[i]) - LogTotal;
    }

    // Fills the knots on one side of the middle, and returns how many.
    private static int Trace(Func<double, double> logDensity, int side, double[] knots, double[] logs)
    {
        // Tracing ends this far below the top, and a thin tail then falls as far again, for what it has missed.
        const double Depth = 6;
        const double TailLength = 3;

        // A step that drops by more than Cliff, plus a share of the depth so far, is tried again shorter.
        const double Cliff = 3;
        const double CliffShareOfDepth = 0.7;
        const double Shortening = 2.5;
        const double ShortestStep = 0.05;
        const int TriesKeptForSteps = 3;
        const double LargestDrop = 8;

        int count = 0;
        double z = 0;
        double value = 0;
        double top = 0;
        double step = 1;
        for (int tries = 1; tries < MostKnots && value > top - Depth; tries++)
        {
            double next = Tempering * logDensity(side * (z + step));
            double drop = value - next;
            bool isCliff = drop > Cliff + CliffShareOfDepth * (top - value);
            if (isCliff && step > ShortestStep && tries < MostKnots - TriesKeptForSteps)
            {
                step /= Shortening;
                continue;
            }
            z += step;
            value = Math.Max(next, value - LargestDrop);
            top = Math.Max(top, value);
            AddKnot(z, value);
            step *= Lengthening(Math.Abs(drop), count);
        }
        AddKnot(TailLength * z, value - Depth);
        return count;

        void AddKnot(double distance, double log)
        {
            count++;
            knots[MostKnots + side * count] = side * distance;
            logs[MostKnots + side * count] = log;
        }
    }

    // Steps lengthen on a plateau, and less so on a gentle slope.
    private static double Lengthening(double change, int knotsSoFar)
    {
        const double Plateau = 0.3;
        const double Gentle = 1;
        if (change < Plateau)
            return 2;
        return change < Gentle && knotsSoFar > 1 ? 1.5 : 1;
    }
}
