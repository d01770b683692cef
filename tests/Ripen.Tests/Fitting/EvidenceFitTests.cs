using Ripen.Curves;
using Ripen.Evidence;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;
using static Ripen.Tests.Fitting.Quick;

namespace Ripen.Tests.Fitting;

public class EvidenceFitTests
{
    private static readonly Trial TwoArms = Simulated.Trial(200, 2, 1, Simulated.Weibull(1.2, 3), Simulated.Weibull(1.2, 4));
    private static readonly double Events = TwoArms.Control.Events;
    private static readonly double Exposure = TwoArms.Control.Patients.Sum(patient => patient.Time);

    [Fact]
    public void Counts_add_a_binomial_likelihood_to_their_own_arm_alone()
    {
        Extrapolation fits = Fit(TwoArms, [Model.Exponential], null, new SurvivorCounts(new SurvivorCount(5, 7, 100, 60)));
        // The score of the patients, plus that of 60 survivors and 40 deaths over two years.
        double rate = Roots.Between(r => Events / r - Exposure - 120 + 80 / Special.ExpM1(2 * r), 0.01, 2);
        Close.Relative(rate, fits.Fits[0].Value("rate"), 1e-7);
        Close.Relative(Special.LogChoose(100, 60) - 120 * rate + 40 * Math.Log(1 - Math.Exp(-2 * rate)), fits.Fits[0].Sources[1].LogLikelihood, 1e-6);
        Assert.Single(fits.Fits[1].Sources);
    }

    [Fact]
    public void Upper_bound_acts_only_on_curves_that_pass_it()
    {
        double Survival(double survived) =>
            Fit(TwoArms, [Model.Exponential], null, new SurvivorCounts(new SurvivorCount(0, 5, 1e5, survived)) { UpperBound = true }).Predicted(Quantity.Survival, 5).Value;
        Close.Relative(Math.Exp(-5 * Events / Exposure), Survival(90_000), 1e-7);
        Assert.InRange(Survival(5000), 0.048, 0.051);
    }

    [Fact]
    public void Population_counts_take_their_survivors_from_the_life_table()
    {
        var background = new Background(LifeTable.FromRates(0, [0.3], [0.3])) { Apply = BackgroundUse.None };
        Close.Relative(0.3, Fit(TwoArms, [Model.Exponential], new() { Background = background }, new PopulationCounts(20, 21, 1e7)).Fits[0].Value("rate"), 1e-4);
    }

    [Theory]
    [InlineData(OpinionQuantity.Survival, 0.2)]
    [InlineData(OpinionQuantity.ConditionalSurvival, 0.8)]
    [InlineData(OpinionQuantity.Median, 2.5)]
    [InlineData(OpinionQuantity.Mean, 5)]
    [InlineData(OpinionQuantity.Rmst, 3.3)]
    [InlineData(OpinionQuantity.HazardRatio, 0.6)]
    [InlineData(OpinionQuantity.RmstDifference, 1)]
    [InlineData(OpinionQuantity.MeanDifference, 2)]
    public void Very_sure_expert_pins_the_quantity(OpinionQuantity quantity, double stated)
    {
        var opinion = new Opinion(quantity, Expert.Of(Distribution.Normal(stated, 1e-3))) { At = Opinion.NeedsTime(quantity) ? [10] : [] };
        IReadOnlyList<Prediction> all = Fit(TwoArms, [Model.LogNormal], null, opinion).Average().Predict(10, [9, 10]);
        double Of(Quantity kind, bool against = false, double? time = null) => all.First(each => each.Quantity == kind && each.Versus is not null == against && (time ?? each.Time) == each.Time).Estimate.Value;
        Assert.Equal(stated, quantity switch
        {
            OpinionQuantity.Survival => Of(Quantity.Survival, time: 10),
            OpinionQuantity.ConditionalSurvival => Of(Quantity.Survival, time: 10) / Of(Quantity.Survival, time: 9),
            OpinionQuantity.Median => Of(Quantity.MedianSurvival),
            OpinionQuantity.Mean => Of(Quantity.LifeExpectancy),
            OpinionQuantity.Rmst => Of(Quantity.Rmst),
            OpinionQuantity.HazardRatio => Of(Quantity.HazardRatio, true, 10),
            OpinionQuantity.RmstDifference => Of(Quantity.Rmst, true),
            _ => Of(Quantity.LifeExpectancy, true),
        }, 5e-4);
    }

    [Fact]
    public void Arms_that_share_a_cured_fraction_have_a_finite_difference_in_means_though_each_mean_is_infinite()
    {
        static Func<double, double> Cured(double scale) => hazard => hazard > 1 ? 99 : -scale * Math.Log((Math.Exp(-hazard) - Math.Exp(-1)) / (1 - Math.Exp(-1)));
        Trial trial = Simulated.Trial(400, 10, 1, Cured(1), Cured(1.4));
        ModelFit With(OpinionQuantity quantity) =>
            Fit(trial, [Model.Exponential with { Cure = Cure.Mixture, Effect = Effect.Constant }], null, new Opinion(quantity, Expert.Of(Distribution.Normal(0.5, 1e-3)))).Fits[0];
        ModelFit fit = With(OpinionQuantity.MeanDifference);
        Assert.Equal(0.5, (1 - fit.Value("cure")) / fit.Value("rate") * (1 / fit.Value("hazardRatioUncured") - 1), 1e-3);
        Assert.Contains("mean survival is infinite", With(OpinionQuantity.Mean).Failure);
    }

    [Fact]
    public void Linear_pool_finds_the_higher_of_its_maxima_and_bayes_weighs_both()
    {
        Distribution[] experts = [Distribution.Normal(0.2, 0.005), Distribution.Normal(0.36, 0.005)];
        var opinion = new Opinion(OpinionQuantity.Survival, experts.Select(expert => Expert.Of(expert))) { At = [5] };
        double[] logRates = [.. Enumerable.Range(0, 4000).Select(i => -2.5 + i / 2000.0)], survival = [.. logRates.Select(log => Math.Exp(-5 * Math.Exp(log)))];
        double[] density = [.. logRates.Select((log, i) => Math.Exp(Events * (log + 1) - Exposure * Math.Exp(log) + Events) * experts.Sum(expert => Math.Exp(expert.LogDensity(survival[i]))))];
        Assert.Equal(survival[Array.IndexOf(density, density.Max())], Fit(TwoArms, [Model.Exponential], null, opinion).Predicted(Quantity.Survival, 5).Value, 5e-4);
        Estimate sampled = Fit(TwoArms, [Model.Exponential], new() { Inference = InferenceMethod.Bayes, Draws = 8000 }, opinion).Predicted(Quantity.Survival, 5);
        Assert.Equal(Simd.Dot(density, survival) / density.Sum(), sampled.Mean, 0.006);
    }

    [Theory]
    [InlineData(0.9, true)]
    [InlineData(0.5, false)]
    public void Source_that_contradicts_the_trial_is_named(double share, bool conflicts) => Assert.Equal(conflicts,
        Fit(TwoArms, [Model.Weibull], null, new SurvivorCounts(new SurvivorCount(0, 2, 1000, 1000 * share)) { Name = "registry" }).Notes.Said().Contains("\"registry\" conflicts", StringComparison.Ordinal));
}
