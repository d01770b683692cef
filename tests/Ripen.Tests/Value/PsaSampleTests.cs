using Ripen.Economics;
using Ripen.Numerics;
using Ripen.Value;

namespace Ripen.Tests.Value;

public class PsaSampleTests
{
    private const int Draws = 20_000;

    private readonly RandomSource random = new(11);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(12)]
    public void Knowing_some_of_twelve_normal_parts_is_worth_the_normal_loss(int known)
    {
        double[][] parts = Normals(12);
        PsaSample sample = Gain(parts, i => 1 + parts.Sum(part => part[i]));
        Near(NormalLoss(1, Math.Sqrt(known)), sample.PartialEvpi([.. sample.Parameters.Take(known)], 0));
    }

    [Fact]
    public void With_three_options_the_value_is_the_expected_greatest_of_three_normals_at_every_threshold()
    {
        double[][] x = Normals(3), noise = Normals(3);
        var sample = new PsaSample(["a", "b", "c"], x, Outcomes.Of(["A", "B", "C"], noise, x));
        foreach (RegressionValue value in sample.PartialEvpi(["a", "b", "c"], [1, 10]))
            Near(value.Wtp * 1.5 / Math.Sqrt(Math.PI), value, slack: 0.02 * value.Wtp);
    }

    [Fact]
    public void The_standard_error_is_the_spread_between_samples()
    {
        RegressionValue[] values = [.. Enumerable.Range(0, 200).Select(_ =>
        {
            double[][] x = Normals(2, 2000);
            return Gain(x, i => Math.Exp(x[0][i] / 2) - 0.8 + x[1][i]).PartialEvpi(["x0"], 0);
        })];
        Close.Relative(Math.Sqrt(Statistics.Variance([.. values.Select(value => value.Value)])), values.Average(value => value.StandardError), 0.15);
    }

    [Fact]
    public void Adding_parameters_never_lowers_the_value_beyond_its_error_even_after_a_sharp_turn()
    {
        double[][] x = Normals(7, 6000);
        PsaSample sample = Gain(x, i => Math.Sin(4 * x[0][i]) + 0.4 + (x[2][i] * x[3][i] + x[6][i]) / 2);
        RegressionValue[] values = [.. Enumerable.Range(1, 7).Select(count => sample.PartialEvpi([.. sample.Parameters.Take(count)], 0))];
        for (int k = 1; k < values.Length; k++)
            Assert.InRange(values[k].Value, values[k - 1].Value - values[k].StandardError, sample.Evpi(0).Value);
    }

    [Fact]
    public void Idle_parameters_are_worth_no_more_than_chance_and_a_constant_nothing()
    {
        double[][] x = [.. Normals(41, 2000), new double[2000]];
        PsaSample sample = Gain(x, i => x[0][i]);
        RegressionValue idle = sample.PartialEvpi([.. sample.Parameters.Skip(1)], 0), constant = sample.PartialEvpi(["x41"], 0);
        Assert.InRange(idle.Value, 0, Math.Min(3 * idle.Chance + 1e-6, 0.1 * sample.Evpi(0).Value));
        Assert.Equal((0, 0), (constant.Value, constant.StandardError));
        Assert.Contains("x41 is constant", Assert.Single(constant.Notes).Text);
    }

    [Fact]
    public void A_normal_study_is_worth_the_normal_loss_of_its_posterior_mean_at_every_size()
    {
        double[][] x = Normals(2);
        int[] sizes = [1, 4, 9, 25, 100, 10_000];
        IReadOnlyList<IReadOnlyList<RegressionValue>> values = Gain(x, i => 0.3 + x[0][i] + x[1][i] / 2).Evsi(StudyDesign.Normal("x0", sd: 3), sizes, [0]);
        for (int k = 0; k < sizes.Length; k++)
            Near(NormalLoss(0.3, Math.Sqrt(sizes[k] / (sizes[k] + 9.0))), values[k][0]);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(60)]
    public void A_Poisson_study_of_a_gamma_rate_has_its_negative_binomial_value(int patients)
    {
        double[] rate = Column(_ => random.Gamma(4) / 2);
        double exposure = 0.5 * patients, probability = Math.Pow(2 / (2 + exposure), 4), exact = 0;
        for (int count = 0; count < 2000; probability *= (4.0 + count) / ++count * exposure / (2 + exposure))
            exact += probability * Math.Max((4 + count) / (2 + exposure) - 2.2, 0);
        Near(exact, Gain([rate], i => rate[i] - 2.2).Evsi(StudyDesign.Poisson("x0", exposure: 0.5), patients, 0));
    }

    [Theory]
    [InlineData(0, 0, 1)]
    [InlineData(3, 0.2, 1.5)]
    public void A_survival_trial_of_gamma_rates_agrees_with_its_conjugate_posterior(double accrual, double dropout, double shape)
    {
        double[] Rates(RandomSource stream) => [stream.Gamma(10) / 40, stream.Gamma(8) / 40];
        double PosteriorMean(double prior, double rate, RandomSource stream)
        {
            double exposure = 40;
            for (int patient = 0; patient < 25; patient++)
            {
                double time = Math.Pow(stream.Exponential() / rate, 1 / shape), end = Math.Min(2 + accrual * stream.Uniform(), stream.Exponential() / dropout);
                (prior, exposure) = (prior + (time < end ? 1 : 0), exposure + Math.Pow(Math.Min(time, end), shape));
            }
            return prior / exposure;
        }
        InformationValue exact = MonteCarloValue.SingleLoop(Rates, (rates, stream) => new[] { PosteriorMean(10, rates[0], stream), PosteriorMean(8, rates[1], stream) },
            means => means, rates => [-rates[0], -rates[1]], 100_000);
        double[][] draws = [.. Enumerable.Range(0, Draws).Select(_ => Rates(random))];
        PsaSample sample = Gain([Column(i => draws[i][0]), Column(i => draws[i][1]), Column(i => Math.Log(draws[i][1] / draws[i][0]))], i => draws[i][0] - draws[i][1]);
        RegressionValue counts = sample.Evsi(StudyDesign.SurvivalTrial("x0", "x1", 2, accrual, dropout, shape), 50, 0);
        RegressionValue ratio = sample.Evsi(StudyDesign.SurvivalTrial("x0", "x2", 2, accrual, dropout, shape, TrialReport.LogRatio, TreatedParameter.LogRatio), 50, 0);
        Near(exact.Value, counts, slack: exact.StandardError);
        Assert.InRange(ratio.Value, 0.8 * counts.Value, counts.Value + counts.StandardError);
    }

    [Fact]
    public void A_summary_that_is_the_parameter_itself_is_worth_its_partial_evpi()
    {
        double[][] x = Normals(2);
        Near(NormalLoss(0.5, 1), Gain(x, i => 0.5 + x[0][i] + x[1][i]).EvsiFromSummaries(["mean"], [x[0]], [0])[0]);
    }

    [Fact]
    public void A_study_refuses_a_parameter_on_the_wrong_scale()
    {
        PsaSample sample = Gain([[0.5, 0.2, 35]], i => i - 1);
        Assert.Contains("x0 is 35 in draw 3", Assert.Throws<InputException>(() => sample.Evsi(StudyDesign.Binomial("x0"), 10, 0)).Message);
    }

    [Fact]
    public void Two_level_Monte_Carlo_warns_of_too_few_inner_draws_and_of_a_posterior_that_does_not_fit_the_prior()
    {
        static InformationValue Run(int inner, double shift) => MonteCarloValue.TwoLevel(stream => stream.Normal(), (truth, stream) => truth + stream.Normal(),
            (data, stream) => Enumerable.Range(0, inner).Select(_ => shift + data / 2 + stream.Normal() / Math.Sqrt(2)), truth => [0, truth - 0.2], 5000, inner);
        Assert.Empty(Run(200, 0).Notes);
        Assert.Contains("too high", Assert.Single(Run(4, 0).Notes).Text);
        Assert.Contains("cannot be", Assert.Single(Run(200, 0.1).Notes).Text);
    }

    private static double NormalLoss(double mean, double sd) => sd * Math.Exp(-mean * mean / (2 * sd * sd)) / Math.Sqrt(2 * Math.PI) - mean * Special.NormalCdf(-mean / sd);

    private static void Near(double expected, RegressionValue value, double slack = 0)
    {
        Assert.Equal(expected, value.Value, 3 * value.StandardError + slack);
        Assert.Empty(value.Notes);
    }

    private static double[] Column(Func<int, double> value, int rows = Draws) => [.. Enumerable.Range(0, rows).Select(value)];

    private static PsaSample Gain(double[][] parameters, Func<int, double> gain) => new([.. parameters.Select((_, j) => $"x{j}")], parameters,
        Outcomes.OfNetBenefit(["old", "new"], [new double[parameters[0].Length], Column(gain, parameters[0].Length)]));

    private double[][] Normals(int count, int rows = Draws) => [.. Enumerable.Range(0, count).Select(_ => Column(_ => random.Normal(), rows))];
}
