using Ripen.Evidence;
using Ripen.Numerics;

namespace Ripen.Tests.Evidence;

public class PoolTests
{
    private const double Infinity = double.PositiveInfinity;

    [Fact]
    public void A_log_pool_of_gammas_is_the_gamma_with_the_mean_parameters() =>
        AssertSame(Distribution.Gamma(14, 10), Of(Pooling.Log, 0, Infinity, Distribution.Gamma(8, 10), Distribution.Gamma(20, 10)));

    [Fact]
    public void A_log_pool_of_betas_that_are_infinite_at_zero_is_a_beta() =>
        AssertSame(Distribution.Beta(0.7, 6), Of(Pooling.Log, 0, 1, Distribution.Beta(0.5, 3), Distribution.Beta(0.9, 9)));

    [Fact]
    public void A_log_pool_of_distant_normals_lies_between_them_with_a_warning()
    {
        Pool pool = Of(Pooling.Log, -Infinity, Infinity, Distribution.Normal(0, 0.01), Distribution.Normal(1000, 0.01));
        Assert.Equal(500, pool.Mean, 1e-6);
        Close.Relative(0.01, pool.StandardDeviation, 1e-5);
        Assert.Contains("neither believes", Assert.Single(pool.Notes).Text);
    }

    [Fact]
    public void A_linear_pool_is_the_weighted_mixture()
    {
        Pool pool = Pool.Of([Expert.Of(Distribution.Gamma(8, 10)), Expert.Of(Distribution.Gamma(20, 10), weight: 3)], Pooling.Linear, 0, Infinity);
        Assert.Equal(0.25 * 0.8 + 0.75 * 2, pool.Mean, 1e-9);
        Assert.Equal(0.25 * Math.Exp(Distribution.Gamma(8, 10).LogDensity(1)) + 0.75 * Math.Exp(Distribution.Gamma(20, 10).LogDensity(1)), Math.Exp(pool.LogDensity(1, out _)), 1e-12);
        Assert.Equal(0.3, pool.Cdf(pool.Quantile(0.3)), 1e-12);
    }

    [Fact]
    public void A_normal_truncated_at_its_mean_is_a_half_normal()
    {
        Pool pool = Of(Pooling.Linear, 0, 1, Distribution.Normal(0, 0.1));
        Assert.Equal(0.1 * Math.Sqrt(2 / Math.PI), pool.Mean, 1e-9);
        Assert.Equal(0.1 * Special.Z95, pool.Quantile(0.95), 1e-9);
        Assert.Equal(Math.Log(2) + Distribution.Normal(0, 0.1).LogDensity(0.05), pool.LogDensity(0.05, out _), 1e-12);
        Assert.Equal(double.NegativeInfinity, pool.LogDensity(-0.01, out _));
        Assert.Contains("cut off", Assert.Single(pool.Notes).Text);
    }

    [Theory]
    [InlineData(Pooling.Linear)]
    [InlineData(Pooling.Log)]
    public void The_slope_is_the_derivative_of_the_log_density(Pooling pooling)
    {
        Pool pool = Of(pooling, 0, 1, Distribution.Beta(4, 9), Distribution.StudentT(0.6, 0.05, 3), Distribution.LogNormal(-1, 0.2));
        for (double x = 0.05; x < 1; x += 0.1)
        {
            pool.LogDensity(x, out double slope);
            Close.Relative((pool.LogDensity(x + 1e-6, out _) - pool.LogDensity(x - 1e-6, out _)) / 2e-6, slope, 1e-6);
        }
    }

    [Fact]
    public void The_best_fit_recovers_the_distribution_that_gave_the_quantiles()
    {
        var random = new RandomSource(4);
        for (int run = 0; run < 10; run++)
        {
            double size = Math.Exp(8 * random.Uniform()), u = random.Uniform();
            Distribution[] truths = [Distribution.Normal(size, size * (0.05 + 0.2 * u)), Distribution.StudentT(size, size * (0.02 + 0.1 * u), 3),
                Distribution.LogNormal(Math.Log(size), 0.1 + u), Distribution.Gamma(1.5 + 20 * u, 1 / size), Distribution.Beta(1.5 + 30 * u, 1.5 + 30 * random.Uniform())];
            foreach (Distribution truth in truths)
            {
                Expert expert = Expert.FromQuantiles([.. new[] { 0.95, 0.05, 0.25, 0.5 }.Select(p => (p, truth.Quantile(p)))], run % 2 == 0 ? truth.Mode : null);
                Distribution fitted = Pool.Of([expert], Pooling.Linear, 0, truth.Name == "beta" ? 1 : Infinity).Components[0];
                Assert.Equal(truth.Name, fitted.Name);
                Close.Relative(truth.Parameters[1], fitted.Parameters[1], 1e-5);
            }
        }
    }

    [Fact]
    public void A_limit_that_the_mode_overrules_is_reported()
    {
        Pool pool = Pool.Of([Expert.FromQuantiles([(0.005, 0.48), (0.995, 0.72)], mode: 0.66, ExpertFit.Normal)], Pooling.Linear, 0, 1);
        Assert.Equal(0.72, pool.Quantile(0.995), 0.002);
        Assert.Contains("where 0.48 was stated", Assert.Single(pool.Notes).Text);
    }

    [Fact]
    public void Impossible_judgements_are_refused_with_the_remedy()
    {
        static string Refusal(Func<object> make) => Assert.Throws<InputException>(make).Message;
        Assert.Contains("write 40% as 0.4", Refusal(() => Of(Pooling.Linear, 0, 1, Distribution.Normal(40, 5))));
        Assert.Contains("write 40% as 0.4", Refusal(() => Pool.Of([Expert.FromQuantiles([(0.05, 30), (0.95, 50)])], Pooling.Linear, 0, 1)));
        Assert.Contains("above the one before", Refusal(() => Expert.FromQuantiles([(0.05, 0.5), (0.95, 0.3)])));
        Assert.Contains("Write 5% as 0.05", Refusal(() => Expert.FromQuantiles([(5, 0.3), (95, 0.5)])));
        Assert.Contains("linear pool", Refusal(() => Of(Pooling.Log, 0, 1, Distribution.Uniform(0.1, 0.2), Distribution.Uniform(0.3, 0.4))));
    }

    private static Pool Of(Pooling pooling, double low, double high, params Distribution[] beliefs) =>
        Pool.Of([.. beliefs.Select(belief => Expert.Of(belief))], pooling, low, high);

    private static void AssertSame(Distribution expected, Pool pool)
    {
        Close.Relative(expected.Mean, pool.Mean, 1e-8);
        Close.Relative(expected.StandardDeviation, pool.StandardDeviation, 1e-8);
        Close.Relative(expected.Quantile(0.025), pool.Quantile(0.025), 1e-7);
        Assert.Equal(expected.LogDensity(0.5), pool.LogDensity(0.5, out _), 1e-8);
    }
}
