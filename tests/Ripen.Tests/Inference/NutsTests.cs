using Ripen.Inference;
using Ripen.Numerics;

namespace Ripen.Tests.Inference;

public class NutsTests
{
    private static readonly Matrix Ridge = Matrix.Of(7, 7, (row, column) => Math.Pow(0.99, Math.Abs(row - column)) * Math.Pow(10, row + column - 6));

    [Fact]
    public void A_normal_gives_more_than_one_effective_draw_a_draw_for_a_few_gradients()
    {
        Chains chains = Sample(Target.Normal(Ridge), [new(new double[7], Ridge)]);
        AssertMatchesRidge(chains);
        Assert.InRange(chains.Gradients, 0, 6 * chains.Draws.Rows);
    }

    [Fact]
    public void A_scale_that_is_wrong_by_a_thousand_is_learnt() => AssertMatchesRidge(Sample(Target.Normal(Ridge), [Target.At(1, new double[7])]));

    [Theory]
    [InlineData(0.5)]
    [InlineData(3)]
    public void A_skewed_target_has_its_exact_tails(double shape)
    {
        Chains chains = Sample(Target.LogGamma(shape), [Target.At(1 / shape, Math.Log(shape))], 40_000);
        foreach (double probability in new[] { 0.025, 0.5, 0.975 })
            AssertMean(probability, chains, x => Math.Exp(x[0]) < Distribution.Gamma(shape, 1).Quantile(probability) ? 1 : 0, stride: 10);
        AssertMean(shape, chains, x => Math.Exp(x[0]));
        Assert.Equal(0, chains.Divergences);
    }

    [Fact]
    public void A_wall_through_the_mode_leaves_a_half_normal_and_no_divergences()
    {
        var half = new Target(2, (x, gradient) =>
        {
            (gradient[0], gradient[1]) = (-x[0], -x[1]);
            return x[0] < 0 ? double.NegativeInfinity : -(x[0] * x[0] + x[1] * x[1]) / 2;
        });
        Chains chains = Sample(half, [Target.At(1, 0, 0)]);
        AssertMean(Math.Sqrt(2 / Math.PI), chains, x => x[0]);
        AssertMean(1, chains, x => x[1] * x[1]);
        Assert.Equal(0, chains.Divergences);
    }

    [Fact]
    public void A_curved_ridge_is_followed()
    {
        // x is standard normal and y is normal about x², with sd 0.3.
        var banana = new Target(2, (x, gradient) =>
        {
            double pull = (x[0] * x[0] - x[1]) / 0.09;
            (gradient[0], gradient[1]) = (-x[0] - 2 * x[0] * pull, pull);
            return -(x[0] * x[0] + 0.09 * pull * pull) / 2;
        });
        Chains chains = Sample(banana, [Target.At(0.1, 0, 0)], 20_000);
        AssertMean(1, chains, x => x[1]);
        Assert.InRange(Convergence.Of(chains.Draws.Column(1), 4).Rhat, 0.99, 1.01);
    }

    [Fact]
    public void A_long_thin_tail_gets_its_weight()
    {
        // x is standard normal nine times in ten and otherwise normal(8, 5); y is normal about −log(1 + x²), with sd 0.2.
        var tailed = new Target(2, (x, gradient) =>
        {
            double near = 0.9 * Math.Exp(-x[0] * x[0] / 2), far = 0.02 * Math.Exp(-(x[0] - 8) * (x[0] - 8) / 50), pull = -(x[1] + Math.Log(1 + x[0] * x[0])) / 0.04;
            (gradient[0], gradient[1]) = ((far * (8 - x[0]) / 25 - near * x[0]) / (near + far) + pull * 2 * x[0] / (1 + x[0] * x[0]), pull);
            return Math.Log(near + far) - 0.02 * pull * pull;
        });
        Chains chains = Sample(tailed, [Target.At(0.1, 0, 0)]);
        AssertMean(0.8, chains, x => x[0]);
        AssertMean(0.05, chains, x => x[0] > 8 ? 1 : 0);
        Assert.InRange(Convergence.Of(chains.Draws.Column(0), 4).TailEss, 4000, 20_000);
    }

    [Fact]
    public void The_neck_of_a_funnel_is_reported_as_divergences()
    {
        var funnel = new Target(2, (x, gradient) =>
        {
            double precision = Math.Exp(-x[0]);
            (gradient[0], gradient[1]) = (-x[0] / 64 - 0.5 + x[1] * x[1] * precision / 2, -x[1] * precision);
            return -x[0] * x[0] / 128 - x[0] / 2 - x[1] * x[1] * precision / 2;
        });
        Assert.True(Sample(funnel, [Target.At(1, 0, 0)], 4000).Divergences > 0);
    }

    [Fact]
    public void Distant_modes_get_their_weights()
    {
        // A quarter is normal(−20, 1) and the rest normal(20, 0.3).
        var mixture = new Target(1, (x, gradient) =>
        {
            double left = Math.Log(0.25) - (x[0] + 20) * (x[0] + 20) / 2, right = Math.Log(0.75 / 0.3) - (x[0] - 20) * (x[0] - 20) / 0.18;
            gradient[0] = left > right ? -20 - x[0] : (20 - x[0]) / 0.09;
            return Math.Max(left, right);
        });
        Chains chains = Sample(mixture, [Target.At(0.2, 20), Target.At(0.7, -20)]);
        AssertMean(0.25, chains, x => x[0] < 0 ? 1 : 0);
        Assert.InRange(Convergence.Of(chains.Draws.Values, 4).BulkEss, 3000, 20_000);
    }

    [Fact]
    public void The_draws_do_not_depend_on_the_threads()
    {
        double[] With(int threads) => Nuts.Sample(Target.LogGamma(2), [Target.At(1, 0)], 1001, new(3), new() { Threads = threads }).Draws.Values;
        Assert.Equal(1001, With(1).Length);
        Assert.Equal(With(1), With(4));
        Assert.DoesNotContain(0, With(1));
    }

    [Fact]
    public void Short_single_chains_are_calibrated()
    {
        // Simulation-based calibration: the truth's rank among the posterior's draws is uniform. Five normal values, with unknown mean and log sd.
        const int Runs = 1000, Bins = 10;
        var random = new RandomSource(5);
        var counts = new int[2, Bins];
        for (int run = 0; run < Runs; run++)
        {
            double[] truth = [random.Normal(), random.Normal()];
            double[] data = [.. Enumerable.Range(0, 5).Select(_ => truth[0] + Math.Exp(truth[1]) * random.Normal())];
            double mean = Statistics.Mean(data), spread = 4 * Statistics.Variance(data);
            var posterior = new Target(2, (x, gradient) =>
            {
                double precision = Math.Exp(-2 * x[1]), squares = spread + 5 * (x[0] - mean) * (x[0] - mean);
                (gradient[0], gradient[1]) = (5 * precision * (mean - x[0]) - x[0], squares * precision - 5 - x[1]);
                return -5 * x[1] - (squares * precision + x[0] * x[0] + x[1] * x[1]) / 2;
            });
            Matrix draws = Nuts.Sample(posterior, [Target.At(0.1, mean, Math.Log(spread / 5) / 2)], 190, random, Execution.Default, chains: 1, warmUp: 50).Draws;
            for (int k = 0; k < 2; k++)
                counts[k, Enumerable.Range(0, 19).Count(i => draws[10 * i, k] < truth[k]) / 2]++;
        }
        for (int k = 0; k < 2; k++)
        {
            double chiSquare = Enumerable.Range(0, Bins).Sum(bin => Math.Pow(counts[k, bin] - Runs / Bins, 2) * Bins / Runs);
            Assert.InRange(chiSquare, 0, 27.9);
        }
    }

    private static Chains Sample(ILogDensity density, Mode[] modes, int draws = 10_000) => Nuts.Sample(density, modes, draws, new(1), Execution.Default);

    private static void AssertMatchesRidge(Chains chains)
    {
        for (int k = 0; k < 7; k++)
        {
            AssertMean(0, chains, x => x[k]);
            AssertMean(Ridge[k, 0], chains, x => x[k] * x[0]);
            Assert.InRange(Convergence.Of(chains.Draws.Column(k), 4).BulkEss, 10_000, 40_000);
        }
        Assert.Equal(0, chains.Divergences + chains.Saturated);
    }

    private static void AssertMean(double expected, Chains chains, Func<double[], double> function, int stride = 1)
    {
        double[] values = [.. Enumerable.Range(0, chains.Draws.Rows / stride).Select(row => function(chains.Draws.Row(row * stride).ToArray()))];
        Assert.Equal(expected, Statistics.Mean(values), 4 * Convergence.StandardError(values, chains.Count));
    }
}
