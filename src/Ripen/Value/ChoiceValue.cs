using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;

namespace Ripen.Value;

/// <summary>
/// The mean of the best minus the best of the means, for draws that run by <see cref="Replicates"/>. The standard error is the scatter between
/// replicates of the estimate's influence function, so it follows stratified and quasi-random draws, and covers the noise of a regression.
/// </summary>
internal static class ChoiceValue
{
    /// <summary>The value of choosing after learning.</summary>
    /// <param name="expected">Each option's expected net benefit given what is learnt, at each draw.</param>
    /// <param name="drawn">Each option's net benefit at each draw. Its mean is the more precise, so the expectations are centred on it.</param>
    /// <param name="independent">Whether the options' draws are independent, so that every combination of rows counts.</param>
    /// <param name="fitted">Whether the expectations were fitted to the drawn values.</param>
    public static InformationValue Of(double[][] expected, double[][] drawn, bool independent, bool fitted)
    {
        double[] means = Outcomes.Means(drawn), shifts = [.. means];
        Simd.AddScaled(shifts, -1, Outcomes.Means(expected));
        int today = Decision.BestOf(means);
        return independent ? EveryCombination(expected, drawn, shifts, today, means[today], fitted) : RowByRow(expected, drawn, shifts, today, fitted);
    }

    private static InformationValue RowByRow(double[][] expected, double[][] drawn, double[] shifts, int today, bool fitted)
    {
        int rows = drawn[0].Length;
        double[] influence = new double[rows], shares = new double[drawn.Length];
        double gain = 0;
        for (int i = 0; i < rows; i++)
        {
            int chosen = today;
            for (int d = 0; d < expected.Length; d++)
                chosen = expected[d][i] + shifts[d] > expected[chosen][i] + shifts[chosen] ? d : chosen;
            gain += expected[chosen][i] + shifts[chosen] - (expected[today][i] + shifts[today]);
            shares[chosen] += 1.0 / rows;
            influence[i] = (fitted ? drawn : expected)[chosen][i] - drawn[today][i];
        }
        for (int d = 0; d < drawn.Length && !fitted; d++)
        {
            Simd.AddScaled(influence, shares[d], drawn[d]);
            Simd.AddScaled(influence, -shares[d], expected[d]);
        }
        return new(gain / rows, gain == 0 ? 0 : Replicates.StandardError(influence));
    }

    // The best of independent options has the product of their distribution functions.
    private static InformationValue EveryCombination(double[][] expected, double[][] drawn, double[] shifts, int today, double todaysMean, bool fitted)
    {
        if (ValueGrid.Of(expected, shifts, today) is not { } grid)
            return new(0, 0);
        double variance = 0;
        Span<double> replicates = stackalloc double[Replicates.Count];
        for (int d = 0; d < drawn.Length; d++)
        {
            double[] best = grid.BestGiven(d), y = drawn[d], g = expected[d];
            double usual = grid.Chance(d, best), current = d == today ? 1 : 0;
            for (int r = 0; r < Replicates.Count; r++)
            {
                (int start, int end, double sum) = (Replicates.Start(r, y.Length), Replicates.Start(r + 1, y.Length), 0);
                for (int i = start; i < end; i++)
                    sum += grid.Read(best, g[i] + shifts[d], out double chance) + (fitted ? chance : usual) * (y[i] - g[i]) - current * y[i];
                replicates[r] = sum / (end - start);
            }
            variance += Statistics.Variance(replicates) / Replicates.Count;
        }
        return new(Math.Max(0, grid.BestGiven(-1)[0] - todaysMean), Math.Sqrt(variance));
    }
}
