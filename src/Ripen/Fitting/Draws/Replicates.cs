using Ripen.Numerics;

namespace Ripen.Fitting;

/// <summary>
/// Draws come in a fixed number of independent runs. Within a run they are stratified and quasi-random, so their own
/// scatter says nothing of a mean's error; the scatter between runs does.
/// </summary>
internal static class Replicates
{
    public const int Count = 20;

    public static int Start(int replicate, int rows) => (int)((long)replicate * rows / Count);

    /// <summary>The places within one replicate of so many draws, from 0, in a random order.</summary>
    public static int[] Shuffled(int replicate, int rows, RandomSource random)
    {
        var places = new int[Start(replicate + 1, rows) - Start(replicate, rows)];
        for (int i = 0; i < places.Length; i++)
            places[i] = i;
        random.Shuffle(places);
        return places;
    }

    /// <summary>The standard error of the mean of one value a draw.</summary>
    public static double StandardError(ReadOnlySpan<double> values)
    {
        Span<double> means = stackalloc double[Count];
        for (int r = 0; r < Count; r++)
            means[r] = Statistics.Mean(values[Start(r, values.Length)..Start(r + 1, values.Length)]);
        return Statistics.StandardError(means);
    }
}
