using Ripen.Numerics;

namespace Ripen.Fitting;

/// <summary>
/// Draws come in a fixed number of independent runs of rows. Within a run they are stratified and quasi-random, so their own scatter says
/// nothing of a mean's error; the scatter between runs does.
/// </summary>
internal static class Replicates
{
    public const int Count = 20;

    public static int Start(int replicate, int rows) => (int)((long)replicate * rows / Count);

    /// <summary>The standard error of the mean of one value a row.</summary>
    public static double StandardError(ReadOnlySpan<double> values)
    {
        Span<double> means = stackalloc double[Count];
        for (int r = 0; r < Count; r++)
            means[r] = Statistics.Mean(values[Start(r, values.Length)..Start(r + 1, values.Length)]);
        return Statistics.StandardError(means);
    }
}
