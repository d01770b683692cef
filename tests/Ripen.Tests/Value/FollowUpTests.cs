using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Tests.Economics;
using Ripen.Tests.Fitting;
using Ripen.Trials;
using Ripen.Value;
using Ripen.Value.Futures;

namespace Ripen.Tests.Value;

public class FollowUpTests
{
    // So long that the restricted mean of an exponential is its mean.
    private static readonly NetBenefit Life = NetBenefit.LifeTime(200);

    // Each arm's times are the quantiles of its Weibull, so the choice is close, as it is in trials that are worth waiting for.
    private static readonly Trial Immature = Trial.Of(
        Enumerable.Range(0, 200).Select(i => new Patient(Simulated.Weibull(1.1, i % 2 == 0 ? 3.5 : 4)(-Math.Log((i / 2 + 0.5) / 100)), true, i % 2 == 0 ? "control" : "new")), TimeUnit.Years).CutAt(1);

    [Fact]
    public void Independent_options_are_valued_over_every_combination_of_their_draws()
    {
        var random = new RandomSource(1);
        double[][] values = [.. new[] { 1.0, 0.3, 0 }.Select(spread => Enumerable.Range(0, 60).Select(_ => 100 + spread * random.Normal()).ToArray())];
        double best = values[0].Average(a => values[1].Average(b => values[2].Average(c => Math.Max(a, Math.Max(b, c)))));
        Close.Relative(best - values.Max(option => option.Average()), new Choice(values, areIndependent: true).PerfectValue().Value, 1e-5);
    }

    [Fact]
    public void Evpi_of_two_exponential_arms_is_the_price_of_an_exchange_option()
    {
        // Each arm's mean is log-normal, so Margrabe's formula holds.
        double[] means = [.. Immature.Arms.Select(arm => arm.Patients.Sum(patient => patient.Time) / arm.Events * Math.Exp(0.5 / arm.Events)).Order()];
        double sd = Math.Sqrt(Immature.Arms.Sum(arm => 1.0 / arm.Events)), d = Math.Log(means[0] / means[1]) / sd + sd / 2;
        InformationValue evpi = FollowUp.Value(Draws(Immature, 20_000, Model.Exponential), Life, [1]).Evpi;
        Close.Relative(means[0] * Special.NormalCdf(d) - means[1] * Special.NormalCdf(d - sd), evpi.Value, 0.004);
    }

    [Theory]
    [InlineData(EvsiMethod.Regression, Effect.Separate, 0, 0, 2)]
    [InlineData(EvsiMethod.Nested, Effect.Separate, 0, 0, 2)]
    [InlineData(EvsiMethod.Mcmc, Effect.Separate, 0, 0, 2)]
    [InlineData(EvsiMethod.Regression, Effect.Constant, 0.8, 0, 2)]
    [InlineData(EvsiMethod.Nested, Effect.Constant, 0.8, 300, 2)]
    [InlineData(EvsiMethod.Regression, Effect.Separate, 0, 300, 3)]
    [InlineData(EvsiMethod.Nested, Effect.Separate, 0.8, 0, 3)]
    public void Evsi_of_exponential_arms_agrees_with_a_plain_simulation(EvsiMethod method, Effect effect, double dropout, int recruits, int arms)
    {
        // Staggered entry: every fifth patient has been followed for less.
        Trial trial = Trial.Of(Simulated.Trial(90 * arms, 1, 4, [.. Enumerable.Repeat(Simulated.Weibull(1, 3.5), arms)]).Patients.Select((patient, i) => i % 5 == 0 ? Trial.Censor(patient, 0.4) : patient), TimeUnit.Years);
        var research = new Research { Method = method, Dropout = dropout, Recruitment = recruits == 0 ? null : new(recruits, 2) };
        FollowUpEstimate found = FollowUp.Value(Draws(trial, method == EvsiMethod.Mcmc ? 600 : 8000, Model.Exponential with { Effect = effect }), Life, [1.5], research).Evsi[0];
        (double value, double error, double events) = Plainly(trial, 1.5, dropout, recruits / arms);
        Assert.Equal(value, found.Value.Value, 3.5 * double.Hypot(error, found.Value.StandardError));
        Close.Relative(events, found.Events, 0.015);
    }

    [Theory]
    [InlineData(InferenceMethod.MaximumLikelihood, Effect.Separate)]
    [InlineData(InferenceMethod.MaximumLikelihood, Effect.Constant)]
    [InlineData(InferenceMethod.Bayes, Effect.Separate)]
    public void Regression_and_nested_agree_for_a_model_average_and_rise_towards_the_evpi(InferenceMethod inference, Effect effect)
    {
        CurveDraws draws = Quick.Fit(Immature, [Model.Weibull with { Effect = effect }, Model.LogNormal], new() { Draws = 3000, Inference = inference }).Average();
        FollowUpValue Run(EvsiMethod method) => FollowUp.Value(draws, NetBenefit.LifeTime(15), [0.5, 1, 3], new() { Method = method });
        (FollowUpValue regression, FollowUpValue nested) = (Run(EvsiMethod.Regression), Run(EvsiMethod.Nested));
        Assert.DoesNotContain("levelled", regression.Notes.Concat(nested.Notes).Said());
        foreach ((InformationValue quick, InformationValue exact) in regression.Evsi.Zip(nested.Evsi, (a, b) => (a.Value, b.Value)))
        {
            Assert.Equal(exact.Value, quick.Value, 0.02 * exact.Value + 3 * double.Hypot(quick.StandardError, exact.StandardError));
            Assert.InRange(exact.Value, 0.1 * nested.Evpi.Value, nested.Evpi.Value);
        }
    }

    [Theory]
    [InlineData(EvsiMethod.Regression, Effect.Separate)]
    [InlineData(EvsiMethod.Nested, Effect.Separate)]
    [InlineData(EvsiMethod.Regression, Effect.Constant)]
    public void Standard_error_is_the_spread_between_seeds(EvsiMethod method, Effect effect)
    {
        InformationValue[] runs = [.. Enumerable.Range(1, 40).Select(seed => FollowUp.Value(
            Quick.Fit(Immature, [Model.Exponential with { Effect = effect }], new() { Draws = 1000, Seed = seed }).Average(), Life, [1], new() { Method = method }, seed).Evsi[0].Value)];
        Assert.InRange(runs.Average(run => run.StandardError) / Math.Sqrt(Statistics.Variance([.. runs.Select(run => run.Value)])), 0.72, 1.4);
    }

    [Theory]
    [InlineData(EvsiMethod.Regression)]
    [InlineData(EvsiMethod.Nested)]
    public void Threads_change_no_bit(EvsiMethod method)
    {
        double[] Run(int threads) => [.. FollowUp.Value(Draws(Immature, 1000, Model.Weibull, Model.Gamma), Life, [1, 2], new() { Method = method, Dropout = Distribution.Gamma(2, 20) }, 1, new() { Threads = threads })
            .Evsi.SelectMany(each => new[] { each.Value.Value, each.Value.StandardError, each.Events })];
        Assert.Equal(Run(1), Run(4));
    }

    [Theory]
    [InlineData(Effect.Separate)]
    [InlineData(Effect.Constant)]
    public void Regression_keeps_up_with_nested_when_recruits_join_and_they_never_lower_the_value(Effect effect)
    {
        CurveDraws draws = Draws(Immature, 6000, Model.Weibull with { Effect = effect });
        InformationValue Run(Research research) => FollowUp.Value(draws, NetBenefit.LifeTime(15), [1], research).Evsi[0].Value;
        (InformationValue quick, InformationValue exact) = (Run(new() { Recruitment = new(600, 1) }), Run(new() { Recruitment = new(600, 1), Method = EvsiMethod.Nested }));
        Assert.Equal(exact.Value, quick.Value, 0.03 * exact.Value + 3 * double.Hypot(quick.StandardError, exact.StandardError));
        Assert.True(quick.Value > Run(new()).Value);
    }

    [Fact]
    public void Simulated_patients_progress_before_they_die_and_follow_both_curves()
    {
        Trial trial = NetBenefitTests.Progressing(600, 1);
        CurveDraws Constant(double rate) => CurveDraws.Of(trial, [120], trial.Arms.ToDictionary(arm => arm.Name, _ => Enumerable.Repeat(new[] { Math.Exp(-120 * rate) }, 100).ToArray()));
        var plan = new StudyPlan([0], new(Constant(0.04), Constant(0.04)), new(), [6], new(1));
        var future = new StratumFuture([.. plan.Cohorts], plan.Arms[0].Associations);
        var random = new RandomLanes();
        random.Seed(new(1));
        TotalsCounter[] counters = Array.ConvertAll(future.Endpoints, cohort => new TotalsCounter(cohort, [6]));
        double deaths = 0, progressions = 0;
        for (int run = 0; run < 2000; run++)
        {
            future.Simulate(0, random);
            Assert.DoesNotContain(future.Endpoints[1].Waits.Zip(future.Overall.Waits), pair => pair.First > pair.Second);
            Array.ForEach(counters, counter => counter.Count());
            deaths += counters[0].Events[0] / 2000;
            progressions += counters[1].Events[0] / 2000;
        }
        Close.Relative(trial.Control.Followed * (1 - Math.Exp(-0.24)), deaths, 0.015);
        Close.Relative(trial.Control.Patients.Count(patient => !patient.Progression!.Event) * (1 - Math.Exp(-0.24)), progressions, 0.015);
    }

    [Fact]
    public void Advice_maximises_benefit_minus_cost_over_all_follow_ups()
    {
        var research = new Research { Population = new(100, 10, TimeUnit.Years, prevalence: 50), Cost = new(fixedCost: 3, running: 2), Lag = 0.25 };
        FollowUpValue value = FollowUp.Value(Draws(Immature, 4000, Model.Exponential), Life, [2], research);
        IReadOnlyList<double> today = value.Outcomes.Decide(0).NetBenefit;
        foreach (WaitingAdvice advice in value.Advice)
        {
            double lost = today.Max() - today[advice.Policy == ResearchPolicy.OnlyInResearch ? 0 : 1];
            Close.Relative(value.Evsi[0].Value.Value * 775 - 7 - lost * 275, advice.WorthOf(2).Enbs, 1e-9);
            Assert.All(Enumerable.Range(0, 70), i => Assert.True(advice.WorthOf(i * 0.1).Enbs <= advice.Best.Enbs + 0.002 * Math.Abs(advice.Best.Enbs)));
        }
        Assert.InRange(value.Advice.Max(advice => advice.FollowUp), 0.3, 4);
    }

    [Fact]
    public void Uncertain_utilities_and_costs_raise_the_evpi_above_what_follow_up_can_reach()
    {
        Trial trial = NetBenefitTests.Progressing(300, 1);
        var model = new EconomicModel(120)
        {
            UtilityProgressionFree = Distribution.Beta(8, 2),
            UtilityProgressed = 0.4,
            CostsByArm = new Dictionary<string, ArmCosts> { ["new"] = new() { Start = Distribution.Normal(1000, 5000) } },
        };
        NetBenefit benefit = NetBenefit.Partitioned(model, [20_000, 50_000], Quick.Fit(trial.ProgressionFree(), [Model.Exponential], new() { Draws = 3000, Seed = 9 }).Average());
        CurveDraws draws = Draws(trial, 3000, Model.Exponential);
        Assert.All(FollowUp.Value(draws, benefit, [6, 24]).ByThreshold, each =>
        {
            double[] rising = [0, each.Evsi[0].Value.Value, each.Evsi[1].Value.Value, each.CurvesEvppi!.Value, each.Evpi.Value];
            Assert.Equal(rising.Distinct().Order(), rising);
        });
        Assert.Contains("method: nested", Assert.Throws<InputException>(() => FollowUp.Value(draws, benefit, [6], new() { Method = EvsiMethod.Mcmc })).Message);
    }

    [Fact]
    public void Model_with_little_weight_that_drives_the_value_is_named()
    {
        var options = new FitOptions { Draws = 2000, Weights = new Dictionary<string, double> { ["weibull"] = 0.85, ["gompertz"] = 0.15 } };
        Trial trial = Simulated.Trial(600, 1.5, 1, Simulated.Weibull(1, 3), Simulated.Weibull(1, 4));
        Assert.Contains("leans on gompertz", FollowUp.Value(Quick.Fit(trial, [Model.Weibull, Model.Gompertz], options).Average(), NetBenefit.LifeTime(40), [1]).Notes.Said());
    }

    [Fact]
    public void Finished_trial_has_nothing_to_wait_for_but_a_new_one_has_value()
    {
        CurveDraws draws = Draws(Simulated.Trial(60, 1e6, 1, Simulated.Weibull(1, 3), Simulated.Weibull(1, 3)), 1000, Model.Exponential);
        Assert.Contains("research.recruit", Assert.Throws<InputException>(() => FollowUp.Value(draws, Life, [1])).Message);
        Assert.True(FollowUp.Value(draws, Life, [5], new() { Recruitment = new(400, 1), NewTrial = true }).Evsi[0].Value.Value > 0);
    }

    private static CurveDraws Draws(Trial trial, int count, params Model[] models) => Quick.Fit(trial, models, new() { Draws = count }).Average();

    // Independent draws, each patient simulated directly, and each posterior mean by the midpoint rule.
    private static (double Value, double Error, double Events) Plainly(Trial trial, double followUp, double dropout, int recruits)
    {
        const int Runs = 12_000;
        var random = new RandomSource(77);
        double events = 0;
        double[][] expected = [.. trial.Arms.Select(arm =>
        {
            double centre = Math.Log(arm.Events / arm.Patients.Sum(patient => patient.Time)), sd = 1 / Math.Sqrt(arm.Events);
            double[] z = [.. Enumerable.Range(-25, 51).Select(i => i / 5.0)], rates = [.. z.Select(each => Math.Exp(centre + sd * each))];
            double[] windows = [.. Enumerable.Repeat(followUp, arm.Followed), .. Enumerable.Range(0, recruits).Select(i => followUp - 2 * (i + 0.5) / recruits).Where(window => window > 0)];
            return Enumerable.Range(0, Runs).Select(_ =>
            {
                double rate = Math.Exp(centre + sd * random.Normal()), deaths = 0, exposure = 0;
                foreach (double window in windows)
                {
                    double wait = random.Exponential() / rate, end = dropout == 0 ? window : Math.Min(window, random.Exponential() / dropout);
                    (deaths, exposure) = (deaths + (wait < end ? 1 : 0), exposure + Math.Min(wait, end));
                }
                events += deaths / Runs;
                double[] weights = [.. z.Select((each, i) => Math.Exp(deaths * (sd * each + 1) - rates[i] * exposure - each * each / 2))];
                return weights.Select((weight, i) => weight / rates[i]).Sum() / weights.Sum();
            }).ToArray();
        })];
        InformationValue value = InformationValue.Of(expected);
        return (value.Value, value.StandardError, events);
    }
}
