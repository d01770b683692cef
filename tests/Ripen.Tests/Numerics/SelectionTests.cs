using Ripen.Numerics;

namespace Ripen.Tests.Numerics;

public class SelectionTests
{
    [Fact]
    public void Quantiles_by_selection_are_those_of_the_sorted_values()
    {
        var random = new RandomSource(5);
        double[] probabilities = [0, 0.025, 0.025, 0.5, 0.975, 1];
        for (int count = 1; count < 200; count++)
        {
            // Rounding makes ties, and the largest values stand for infinite medians.
            double[] values = [.. Enumerable.Range(0, count).Select(_ => Math.Round(random.Normal(), count % 3))];
            values = Array.ConvertAll(values, value => value > 1.5 ? double.PositiveInfinity : value);
            double[] sorted = [.. values.Order()];
            double[] expected = Array.ConvertAll(probabilities, each => Statistics.Quantile(sorted, each));
            Assert.Equal(expected, Statistics.Quantiles(values, probabilities));
            Assert.Equal((sorted[0], sorted[^1]), Statistics.Range(values));
        }
    }
}
