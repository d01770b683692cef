using MathNet.Numerics;
using Ripen.Design;
using Ripen.Numerics;
using static Ripen.Design.Parameters;
using Laws = MathNet.Numerics.Distributions;

namespace Ripen.Tests.Design;

public class ArmPosteriorTests
{
    [Fact]
    public void Log_gamma_on_lanes_matches_the_scalar_function()
    {
        foreach (double x in new[] { 1e-9, 0.1, 1, 2.5, 7.99, 8, 50, 1e9 })
            Assert.Equal(SpecialFunctions.GammaLn(x), Simd.LogGamma(Simd.All(x))[0], 1e-12 * (1 + Math.Abs(SpecialFunctions.GammaLn(x))));
    }

    [Theory]
    [InlineData(8)]
    [InlineData(60)]
    public void Weibull_posterior_matches_a_plain_grid(int patients)
    {
        ArmData data = Scenarios.Arm(Scenarios.Weibull, 1, patients, new(3));
        double total = 0, logShape = 0, logScale = 0, shortLived = 0;
        for (double a = -4; a < 2; a += 0.02)
        {
            for (double b = -8; b < 6; b += 0.02)
            {
                double shape = Math.Exp(a), scale = Math.Exp(b), log = 0.1 * (a - shape + b - scale);
                for (int i = 0; i < data.Count; i++)
                    log += (i < data.Deaths ? a - b + (shape - 1) * (Math.Log(data.Time[i]) - b) : 0) - Math.Pow(data.Time[i] / scale, shape);
                double weight = Math.Exp(log);
                (total, logShape, logScale) = (total + weight, logShape + weight * a, logScale + weight * b);
                shortLived += scale * SpecialFunctions.Gamma(1 + 1 / shape) < 4 ? weight : 0;
            }
        }
        ArmPosterior posterior = Sampled(new(), data);
        Assert.Equal(logShape / total, posterior.Mean(Spread, ofLog: true), 0.003);
        Assert.Equal(logScale / total, posterior.Mean(Location, ofLog: true), 0.01);
        Assert.Equal(shortLived / total, Below(posterior.MeanTimes, posterior.Weights, 4), 0.005);
    }

    [Theory]
    [InlineData(CostModel.WeibullGamma, CensoredCosts.Ignore, 10, 0.1)]
    [InlineData(CostModel.WeibullLognormal, CensoredCosts.Accrual, 10, 0.1)]
    [InlineData(CostModel.WeibullGamma, CensoredCosts.Ignore, 0.3, 0.003)]
    public void Cost_posterior_matches_a_plain_grid(CostModel model, CensoredCosts censoredCosts, double priorShape, double priorRate)
    {
        ArmData data = Scenarios.Arm(Scenarios.Weibull, 1, 12, new(5));
        double total = 0, meanStart = 0, meanRate = 0;
        for (double a = -2; a < 4; a += 0.25)
        {
            for (double b = 1.5; b < 7; b += 0.1)
            {
                for (double c = priorShape < 1 ? -30 : 1.5; c < 8; c += 0.2)
                {
                    double shape = Math.Exp(a), start = Math.Exp(b), rate = Math.Exp(c), variance = Math.Log(1 + 1 / shape);
                    double log = 0.1 * (a - shape) + 10 * b - 0.1 * start + priorShape * c - priorRate * rate;
                    for (int i = 0; i < (censoredCosts == CensoredCosts.Accrual ? data.Count : data.Deaths); i++)
                    {
                        double mean = start + rate * data.Time[i];
                        log += model == CostModel.WeibullGamma ? Laws.Gamma.PDFLn(shape, shape / mean, data.Cost[i])
                            : Laws.LogNormal.PDFLn(Math.Log(mean) - variance / 2, Math.Sqrt(variance), data.Cost[i]);
                    }
                    (total, meanStart, meanRate) = (total + Math.Exp(log), meanStart + Math.Exp(log) * start, meanRate + Math.Exp(log) * rate);
                }
            }
        }
        ArmPosterior posterior = Sampled(
            new() { Model = model, CensoredCosts = censoredCosts, Priors = Scenarios.Priors(("cost-rate", Distribution.Gamma(priorShape, priorRate))) }, data);
        Close.Relative(meanStart / total, posterior.Mean(Start, ofLog: false), 0.004);
        Close.Relative(meanRate / total, posterior.Mean(Rate, ofLog: false), 0.015);
    }

    [Fact]
    public void Uncensored_normal_mean_has_Students_posterior()
    {
        ArmData data = Scenarios.Arm(Scenarios.Normal with { Censoring = null }, 0, 10, new(1));
        double limit = Statistics.Mean(data.Time) + Laws.StudentT.InvCDF(0, 1, 9, 0.975) * Statistics.StandardError(data.Time);
        ArmPosterior posterior = Sampled(Scenarios.FlatNormal, data);
        Assert.Equal(0.975, Below(posterior.MeanTimes, posterior.Weights, limit), 0.002);
    }

    [Theory]
    [InlineData(CostModel.WeibullGamma, 0.5, 1.5, 3, 100, 60, 2.8, 350)]
    [InlineData(CostModel.WeibullGamma, 0.25, 1.5, 0.7, 5, 60, 0.001, 9)]
    [InlineData(CostModel.WeibullGamma, 4, 2, 200, 100, 60, 1, 190)]
    [InlineData(CostModel.WeibullLognormal, 0.75, 0.9, 1.2, 50, 75, 0.4, 600)]
    [InlineData(CostModel.NormalNormal, 8.5, 33.5, 93, 540, 4.8, 35, 800)]
    [InlineData(CostModel.NormalNormal, 8.5, 33.5, 5, 540, -4.8, 2, 400)]
    public void Bound_is_the_double_integral_of_the_paper(CostModel model, double spread, double location, double dispersion, double start, double rate, double time, double spent)
    {
        // Integrates over the conditional survival probability, by the midpoint rule.
        const int Steps = 20_000;
        bool normal = model == CostModel.NormalNormal;
        double alive = normal ? 1 - Laws.Normal.CDF(location, spread, time) : Math.Exp(-Math.Pow(time / location, spread)), expected = 0;
        for (int i = 0; i < Steps; i++)
        {
            double left = alive * (i + 0.5) / Steps, variance = Math.Log(1 + 1 / dispersion);
            double mean = start + rate * (normal ? Laws.Normal.InvCDF(location, spread, 1 - left) : location * Math.Pow(-Math.Log(left), 1 / spread));
            expected += (1 - (normal ? Laws.Normal.CDF(mean, dispersion, spent)
                : model == CostModel.WeibullGamma ? Laws.Gamma.CDF(dispersion, dispersion / mean, spent)
                : Laws.LogNormal.CDF(Math.Log(mean) - variance / 2, Math.Sqrt(variance), spent))) / Steps;
        }
        (SurvivalLaw survival, CostLaw cost, ArmData data) = (model.Survival(), model.Cost(), new(1));
        survival.Set(Simd.All(spread), Simd.All(location));
        cost.Set(Simd.All(dispersion), Simd.All(start), Simd.All(rate));
        data.Add(time, died: false, spent);
        var bound = new CostBound(survival, cost);
        Assert.True(bound.ChooseRule(data));
        Assert.Equal(Math.Log(expected), bound.LogFactor(data)[0], 0.002);
    }

    // Simulation-based calibration: with the truth drawn from the analysis prior, its posterior rank is uniform.
    [Theory]
    [InlineData(CostModel.WeibullGamma, CensoredCosts.Ignore)]
    [InlineData(CostModel.WeibullLognormal, CensoredCosts.Accrual)]
    [InlineData(CostModel.NormalNormal, CensoredCosts.Accrual)]
    public void Truth_drawn_from_the_prior_has_a_uniform_posterior_rank(CostModel model, CensoredCosts censoredCosts)
    {
        const int Trials = 400;
        Distribution[] laws = model == CostModel.NormalNormal
            ? [Distribution.Uniform(2, 6), Distribution.Normal(35, 3), Distribution.InverseGamma(9, 240), Distribution.Normal(300, 40), Distribution.Gamma(4, 1)]
            : [Distribution.Uniform(0.5, 2), Distribution.LogNormal(0, 0.5), Distribution.Gamma(6, 2), Distribution.Gamma(2, 0.02), Distribution.LogNormal(4, 0.7)];
        var plan = new AnalysisPlan { Model = model, CensoredCosts = censoredCosts, Priors = model.Names().Zip(laws).ToDictionary() };
        var simulator = new PatientSimulator(Scenarios.Of(model) with { Censoring = model == CostModel.NormalNormal ? 42 : 1.5 });
        (ArmPosterior posterior, ArmData data, RandomSource random) = (new(plan, ArmPriors.Of(plan, 0)), new(30), new(7));
        double[][] ranks = [.. laws.Select(_ => new double[Trials])];
        for (int trial = 0; trial < Trials; trial++)
        {
            double[] truth = [.. laws.Select(law => law.Sample(random))];
            simulator.Fill(data, truth, random);
            posterior.Fit(data, random);
            for (int i = 0; i < Count; i++)
                ranks[i][trial] = Below(posterior.Values(i), posterior.Weights, truth[i]);
        }
        foreach (double[] sample in ranks)
            Assert.InRange(sample.Order().Select((rank, i) => Math.Abs(rank - (i + 0.5) / Trials)).Max(), 0, 1.95 / Math.Sqrt(Trials));
    }

    [Fact]
    public void Binned_comparison_agrees_with_every_pair_of_draws()
    {
        var random = new RandomSource(2);
        ArmPosterior[] arms = [new(new(), ArmPriors.Of(new(), 0)), new(new(), ArmPriors.Of(new(), 1))];
        foreach (int patients in new[] { 6, 30, 300 })
        {
            for (int arm = 0; arm < 2; arm++)
                Assert.True(arms[arm].Fit(Scenarios.Arm(Scenarios.Weibull, arm, patients, random), random));
            double[][] benefits = [.. arms.Select(arm => NetBenefits(120, arm.MeanTimes, arm.Values(Start), arm.Values(Rate)))];
            double exact = benefits[1].Select((benefit, i) => arms[1].Weights[i] * Below(benefits[0], arms[0].Weights, benefit)).Sum();
            Assert.Equal(exact, new ArmComparison(arms[0], arms[1]).ProbabilityPositive(120), 5e-4);
        }
    }

    private static ArmPosterior Sampled(AnalysisPlan plan, ArmData data)
    {
        var posterior = new ArmPosterior(plan, ArmPriors.Of(plan, 0));
        Assert.True(posterior.Fit(data, new(1)));
        while (posterior.Count < 30_000)
            posterior.Double();
        return posterior;
    }

    private static double Below(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, double limit)
    {
        double share = 0;
        for (int i = 0; i < values.Length; i++)
            share += values[i] < limit ? weights[i] : 0;
        return share;
    }
}
