using Ripen.Numerics;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// The places that some change-points may take: each within an interval of its own, in order, and with enough times
/// of death between neighbours. Without that spacing two changes could close in on one tied time, and fit it with a
/// spike whose likelihood only the prior bounds.
/// </summary>
internal sealed class ChangePointRegion
{
    /// <summary>The fewest different times of death that can be said to inform a segment.</summary>
    public const int FewestTimes = 5;

    private readonly double[] deathTimes;

    /// <summary>Narrows each interval to the values that leave room for the other change-points.</summary>
    /// <param name="lows">Each change-point comes after its own.</param>
    /// <param name="highs">And before its own.</param>
    /// <param name="deathTimes">The different times of death, in order.</param>
    public ChangePointRegion(double[] lows, double[] highs, double[] deathTimes)
    {
        this.deathTimes = deathTimes;
        Lows = [.. lows];
        Highs = [.. highs];
        for (int j = 1; j < Count; j++)
            Lows[j] = LowAfter(j, Lows[j - 1]);
        for (int j = Count - 2; j >= 0; j--)
        {
            int lastRoomy = Sorting.CountBelow(deathTimes, Highs[j + 1]) - FewestTimes;
            Highs[j] = Math.Min(Highs[j], lastRoomy < 0 ? 0 : deathTimes[lastRoomy]);
        }
        for (int j = 0; j < Count; j++)
            IsEmpty |= !(Lows[j] < Highs[j]);
    }

    public double[] Lows { get; }

    public double[] Highs { get; }

    public int Count => Lows.Length;

    public bool IsEmpty { get; }

    /// <summary>The least value of a change-point, given all those before it.</summary>
    public double LowGiven(int index, ReadOnlySpan<double> changes) =>
        index == 0 ? Lows[0] : LowAfter(index, changes[index - 1]);

    public bool Contains(ReadOnlySpan<double> changes)
    {
        for (int j = 0; j < Count; j++)
        {
            if (!(changes[j] > LowGiven(j, changes) && changes[j] < Highs[j]))
                return false;
        }
        return true;
    }

    /// <summary>Puts each change-point in the middle of what the earlier ones leave it.</summary>
    public void Centre(Span<double> changes)
    {
        for (int j = 0; j < Count; j++)
            changes[j] = (LowGiven(j, changes) + Highs[j]) / 2;
    }

    /// <summary>Draws each change-point evenly from what the earlier ones leave it.</summary>
    public void Draw(Span<double> changes, RandomSource random)
    {
        for (int j = 0; j < Count; j++)
        {
            double low = LowGiven(j, changes);
            changes[j] = low + (Highs[j] - low) * random.Uniform();
        }
    }

    /// <summary>The inverse of <see cref="Draw"/>'s density. At the centre it is about the region's volume.</summary>
    public double Volume(ReadOnlySpan<double> changes)
    {
        double volume = 1;
        for (int j = 0; j < Count; j++)
            volume *= Highs[j] - LowGiven(j, changes);
        return volume;
    }

    /// <summary>The part in which one change-point lies between two times.</summary>
    public ChangePointRegion Within(int index, double low, double high)
    {
        double[] lows = [.. Lows];
        double[] highs = [.. Highs];
        lows[index] = Math.Max(lows[index], low);
        highs[index] = Math.Min(highs[index], high);
        return new(lows, highs, deathTimes);
    }

    private double LowAfter(int index, double previous)
    {
        int firstRoomy = Sorting.CountBelow(deathTimes, Math.BitIncrement(previous)) + FewestTimes - 1;
        return firstRoomy < deathTimes.Length ? Math.Max(Lows[index], deathTimes[firstRoomy]) : double.PositiveInfinity;
    }
}
