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
        int rows = drawn[0].Length, today = Decision.BestOf(means);
        var chances = new Matrix(drawn.Length, rows);
        var influence = new Matrix(independent ? drawn.Length : 1, rows);
        double best = independent ? EveryCombination(expected, shifts, chances, influence) : RowByRow(expected, shifts, chances, influence);
        for (int d = 0; d < drawn.Length; d++)
        {
            Span<double> own = influence.Row(independent ? d : 0), chance = chances.Row(d);
            double[] y = drawn[d], g = expected[d];
            double usual = Statistics.Mean(chance), current = d == today ? 1 : 0;
            for (int i = 0; i < rows; i++)
                own[i] += (fitted ? chance[i] : usual) * (y[i] - g[i]) - current * y[i];
        }
        double variance = 0;
        for (int part = 0; part < influence.Rows; part++)
            variance += Math.Pow(Replicates.StandardError(influence.Row(part)), 2);
        // Where no draw changes the choice, the difference is rounding.
        return Statistics.Mean(chances.Row(today)) > 1 - 1e-14 ? new(0, 0) : new(Math.Max(0, best - means[today]), Math.Sqrt(variance));
    }

    private static double RowByRow(double[][] expected, double[] shifts, Matrix chances, Matrix influence)
    {
        for (int i = 0; i < chances.Columns; i++)
        {
            int chosen = 0;
            for (int d = 1; d < expected.Length; d++)
                chosen = expected[d][i] + shifts[d] > expected[chosen][i] + shifts[chosen] ? d : chosen;
            (chances[chosen, i], influence[0, i]) = (1, expected[chosen][i] + shifts[chosen]);
        }
        return Statistics.Mean(influence.Values);
    }

    // One sort puts every value in order. Going down it, a value wins with the product of the other options' shares below it, and the
    // expected best, given that value, exceeds it by the area above that product.
    private static double EveryCombination(double[][] expected, double[] shifts, Matrix chances, Matrix influence)
    {
        int options = expected.Length, rows = chances.Columns;
        double[] values = influence.Values, areas = new double[options], wins = new double[options], below = new double[options];
        for (int d = 0; d < options; d++)
        {
            (wins[d], below[d]) = (1, rows);
            Span<double> own = influence.Row(d);
            for (int i = 0; i < rows; i++)
                own[i] = expected[d][i] + shifts[d];
        }
        int[] order = Sorting.Order(values);
        double best = 0, previous = values[order[^1]], share = 1.0 / rows;
        for (int k = order.Length - 1; k >= 0; k--)
        {
            int place = order[k], option = place / rows;
            double value = values[place], kept = (below[option] - 1) / below[option]--;
            for (int d = 0; d < options; d++)
            {
                areas[d] += (1 - wins[d]) * (previous - value);
                wins[d] *= d == option ? 1 : kept;
            }
            (chances.Values[place], values[place], previous) = (wins[option], value + areas[option], value);
            best += value * wins[option] * share;
        }
        return best;
    }
}
