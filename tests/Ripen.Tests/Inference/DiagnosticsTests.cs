using Ripen.Inference;
using Ripen.Numerics;

namespace Ripen.Tests.Inference;

public class DiagnosticsTests
{
    // Normal quantiles of Park and Miller's generator, which R reproduces exactly. Reference values are from rstan and loo.
    private static readonly double[] Normals = MakeNormals();

    [Theory]
    [InlineData(0.7, 0, 1, 1.00771029502, 690.884301642, 1433.02082254)]
    [InlineData(-0.4, 0, 1, 0.999587688112, 10076.2411989, 4244.25396981)]
    [InlineData(0.3, 0.5, 1, 1.03404669114, 149.853754088, 2565.85682811)]
    [InlineData(0, 0, 3, 1.08106539067, 4129.77414777, 33.8919906963)]
    public void Rhat_and_effective_sizes_are_those_of_Stan(double correlation, double lastShift, double lastScale, double rhat, double bulk, double tail)
    {
        var values = new double[Normals.Length];
        double x = 0;
        for (int i = 0; i < values.Length; i++)
        {
            x = correlation * x + Normals[i];
            values[i] = Math.Exp(i < 3000 ? x : lastShift + lastScale * x);
        }
        Convergence found = Convergence.Of(values, 4);
        // rstan offsets the ranks by 1/2 where the paper has 3/8, and visits every far lag.
        Assert.Equal(rhat, found.Rhat, 1e-5);
        Close.Relative(bulk, found.BulkEss, bulk > 500 ? 1e-3 : 0.02);
        Close.Relative(tail, found.TailEss, tail > 500 ? 1e-6 : 0.02);
    }

    [Fact]
    public void A_constant_has_no_diagnostics() => Assert.Equal(double.NaN, Convergence.Of(new double[400], 4).Rhat);

    [Fact]
    public void Chains_stuck_apart_have_a_huge_Rhat() =>
        Assert.True(Convergence.Of([.. Enumerable.Range(0, 400).Select(i => (double)(i / 100))], 4).Rhat > 2);

    [Fact]
    public void The_criteria_are_those_of_the_loo_package()
    {
        PointwiseCriteria found = PointwiseCriteria.Of(300, [], Normals.Length, () => (draw, values) =>
        {
            for (int i = 0; i < 300; i++)
                values[i] = Distribution.Normal((i == 0 ? 0.7 : 0.1) * Normals[draw], 1).LogDensity(i < 299 ? Special.NormalQuantile((i + 0.5) / 299) : 12);
        }, Execution.Default);
        Assert.Equal(1006.73561517, found.Waic, 1e-6);
        Assert.Equal(1009.46740844, found.Looic, 1e-6);
        Assert.Equal(1019.70888183, found.Pml, 1e-6);
        Assert.Equal((1, 2), (found.BadParetoCount, found.HighVarianceCount));
    }

    [Fact]
    public void Observations_count_by_multiplicity_and_a_certain_one_costs_its_deviance()
    {
        PointwiseCriteria found = PointwiseCriteria.Of(2, [3, 1], 500, () => (_, values) => (values[0], values[1]) = (-2, 0), Execution.Default);
        Assert.All([found.Waic, found.Looic, found.Pml], criterion => Assert.Equal(12, criterion, 1e-12));
        Assert.Equal(0, found.BadParetoCount);
    }

    [Fact]
    public void Tied_draws_give_the_criteria_of_the_distribution_they_come_from()
    {
        // The likelihood is 0.2 in one draw of a hundred and otherwise 0.5.
        PointwiseCriteria found = PointwiseCriteria.Of(1, [], 10_000, () => (draw, values) => values[0] = Math.Log(draw % 100 == 0 ? 0.2 : 0.5), Execution.Default);
        Assert.Equal(2 * Math.Log(0.01 / 0.2 + 0.99 / 0.5), found.Pml, 1e-12);
        Assert.Equal(found.Pml, found.Looic, 0.03);
    }

    [Fact]
    public void Smoothed_weights_are_those_of_the_loo_package()
    {
        double[] logWeights = [.. Normals.Select(z => 0.4 * z * z)];
        Assert.Equal(1.17644407793, ParetoSmoothing.Smooth(logWeights), 1e-8);
    }

    [Fact]
    public void Bridge_sampling_finds_the_gamma_function_and_knows_its_error()
    {
        double[] scores = [.. Enumerable.Range(0, 60).Select(seed =>
        {
            var random = new RandomSource(seed);
            Matrix draws = Nuts.Sample(Target.LogGamma(4), [Target.At(0.25, Math.Log(4))], 1000, random, Execution.Default, chains: 1).Draws;
            (double value, double error) = BridgeSampling.LogMarginalLikelihood(Target.LogGamma(4), draws, random);
            Assert.InRange(error, 0, 0.02);
            return (value - Math.Log(6)) / error;
        })];
        Assert.Equal(0, Statistics.Mean(scores), 0.5);
        Assert.InRange(Statistics.Variance(scores), 0.5, 1.8);
    }

    [Fact]
    public void Selection_agrees_with_sorting()
    {
        var random = new RandomSource(2);
        for (int run = 1; run < 300; run++)
        {
            double[] values = [.. Enumerable.Range(0, run).Select(_ => (double)random.Index(1 + run % 40))];
            int place = random.Index(run);
            double expected = Sorting.Sorted(values)[place];
            Assert.Equal(expected, Sorting.Select(values, place));
            Assert.True(values[..place].All(value => value <= expected) && values[place..].All(value => value >= expected));
        }
    }

    private static double[] MakeNormals()
    {
        long state = 1;
        return [.. Enumerable.Range(0, 4000).Select(_ => Special.NormalQuantile((state = state * 16807 % int.MaxValue) / (double)int.MaxValue))];
    }
}
