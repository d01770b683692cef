using Ripen.Numerics;

namespace Ripen.Tests.Numerics;

public class DistributionTests
{
    private static readonly Distribution[] All =
    [
        Distribution.Normal(1, 2), Distribution.LogNormal(0.3, 0.5), Distribution.Beta(40, 60), Distribution.Gamma(0.4, 3),
        Distribution.Gamma(500, 2), Distribution.InverseGamma(9, 2), Distribution.Uniform(-1, 4), Distribution.StudentT(2, 3, 9),
    ];

    public static TheoryData<int> Each => [.. Enumerable.Range(0, All.Length)];

    [Theory]
    [MemberData(nameof(Each))]
    public void Quantile_distribution_function_density_and_slope_agree(int index)
    {
        Distribution law = All[index];
        foreach (double p in new[] { 0.001, 0.3, 0.9 })
        {
            double x = law.Quantile(p), step = 1e-6 * Math.Abs(x);
            Close.Relative(p, law.Cdf(x), 1e-9);
            Close.Relative((law.Cdf(x + step) - law.Cdf(x - step)) / (2 * step), Math.Exp(law.LogDensity(x)), 1e-5);
            Close.Relative((law.LogDensity(x + step) - law.LogDensity(x - step)) / (2 * step), law.LogDensitySlope(x), 1e-5);
        }
    }

    [Theory]
    [MemberData(nameof(Each))]
    public void Samples_have_the_stated_moments(int index)
    {
        var random = new RandomSource(index);
        double[] sample = [.. Enumerable.Range(0, 40_000).Select(_ => All[index].Sample(random))];
        Assert.Equal(All[index].Mean, Statistics.Mean(sample), 4 * Statistics.StandardError(sample));
        Close.Relative(All[index].StandardDeviation, Math.Sqrt(Statistics.Variance(sample)), 0.04);
    }

    [Fact]
    public void Binomial_has_mean_np_and_variance_npq()
    {
        var random = new RandomSource(1);
        double[] sample = [.. Enumerable.Range(0, 20_000).Select(_ => (double)random.Binomial(1000, 0.2))];
        Assert.Equal(200, Statistics.Mean(sample), 0.4);
        Assert.Equal(160, Statistics.Variance(sample), 6.0);
    }
}
