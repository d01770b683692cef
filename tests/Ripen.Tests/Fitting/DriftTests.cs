using Ripen.Curves;
using Ripen.Evidence;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Tests.Fitting;

public sealed class DriftTests
{
    private static readonly Trial TwoArms =
        Simulated.Trial(400, 2, 1, Simulated.Weibull(1.2, 4), Simulated.Weibull(1.2, 5)).WithStage(DiseaseStage.Advanced);

    private static readonly FitOptions ManyDraws = new() { Draws = 4000 };

    [Fact]
    public void Cells_give_the_patients_likelihood_with_late_entry_and_weights()
    {
        var random = new RandomSource(2);
        Trial trial = Changed(TwoArms, patient => patient with { Entry = patient.Time * random.Uniform() / 2, Weight = 0.5 + random.Uniform() });
        DriftStructure structure = StructureOf(Quick.Fit(trial, [Model.Drift]));
        double[] point = [.. Enumerable.Range(0, structure.Dimension).Select(_ => random.Normal() - 1)];
        Close.Relative(structure.Likelihood(Expr.Constants(point), null).Total.Values![0], structure.Counts.At(point), 1e-10);
    }

    [Fact]
    public void A_constant_hazard_integrates_exactly_and_has_the_right_gradient()
    {
        var cells = new DriftCells(2);
        double[] times = [0.01, 2, 3.3, 500];
        Hazard constant = new CellCurve(cells, Expr.Constants(Linear.Filled(DriftCells.Count, Math.Log(0.3)))).At(times);
        Assert.All(times.Index(), each => Close.Relative(0.3 * each.Item, constant.Cumulative.Values![each.Index], 1e-12));

        double[] point = [.. Enumerable.Range(0, DriftCells.Count).Select(cell => Math.Sin(cell) - 3)];
        Gradients.MatchDifferences(x => Both(new CellCurve(cells, x).At(times)), point);

        static Expr Both(Hazard hazard) => (hazard.Cumulative + hazard.Log).Sum();
    }

    // With a flat prior, the hazard of d events in a time E is gamma(d, E), whose log has the mean ψ(d) − log E.
    [Fact]
    public void Laplace_corrects_the_skew_of_few_events()
    {
        var flat = new NormalPrior(0, [0], Matrix.Of(1, 1, (_, _) => 1e-10));
        LaplaceFit fit = LaplaceFit.Of(flat, new CellCounts([5], [40]), null, [0], 1);
        Assert.Equal(Math.Log(5 / 40.0), fit.Mode[0], 1e-4);
        Assert.Equal(Special.Digamma(5) - Math.Log(40), fit.Normal.Mode![0], 0.005);
        Assert.Equal(1, fit.EffectiveParameters, 1e-6);
    }

    [Fact]
    public void The_approximation_agrees_with_the_exact_posterior()
    {
        Prediction[] approximate = Survival(Quick.Fit(TwoArms, [Model.Drift], ManyDraws), 5);
        Prediction[] exact = Survival(Quick.Fit(TwoArms, [Model.Drift], ManyDraws with { Inference = InferenceMethod.Bayes }), 5);
        foreach ((Prediction a, Prediction b) in approximate.Zip(exact))
        {
            Assert.Equal(b.Estimate.Mean, a.Estimate.Mean, 0.005);
            Assert.Equal(b.Estimate.Lower, a.Estimate.Lower, 0.015);
            Assert.Equal(b.Estimate.Upper, a.Estimate.Upper, 0.015);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void The_choice_of_control_changes_nothing(int arms)
    {
        Trial trial = Simulated.Trial(300, 2, 3, [.. Enumerable.Range(0, arms).Select(arm => Simulated.Weibull(1, 3 + 2 * arm))]);
        ModelFit first = Quick.Fit(trial, [Model.Drift]).Fits[0];
        ModelFit second = Quick.Fit(Trial.Of(trial.Patients, trial.Unit, "arm1"), [Model.Drift]).Fits[0];
        Assert.All(first.Parameters, each => Close.Relative(
            each.Estimate.Value, second.Parameters.Single(other => other.Name == each.Name && other.Arm == each.Arm).Estimate.Value, 1e-4));
    }

    [Fact]
    public void The_unit_of_time_changes_nothing()
    {
        Trial years = TwoArms.WithStage(DiseaseStage.Unknown);
        Trial months = Trial.Of(years.Patients.Select(patient => patient with { Time = 12 * patient.Time }), TimeUnit.Months);
        foreach ((Prediction a, Prediction b) in Survival(Quick.Fit(years, [Model.Drift]), 20).Zip(Survival(Quick.Fit(months, [Model.Drift]), 240)))
            Assert.Equal(a.Estimate.Mean, b.Estimate.Mean, 1e-5);
    }

    [Fact]
    public void The_prior_gives_way_to_a_clear_effect()
    {
        Trial trial = Simulated.Trial(2000, 2, 4, Simulated.Weibull(1, 2), Simulated.Weibull(1, 8));
        Extrapolation fits = Quick.Fit(trial, [Model.Drift]);
        double observed = KaplanMeier.Of(trial.Arms[1]).SurvivalAt(2) - KaplanMeier.Of(trial.Arms[0]).SurvivalAt(2);
        Assert.Equal(observed, Survival(fits, 2)[^1].Estimate.Mean, 0.015);
    }

    [Fact]
    public void Nobody_is_immortal_unless_a_life_table_is_left_to_see_to_it()
    {
        Trial cured = Simulated.Trial(1000, 5, 5, Simulated.Rates(0.1, 1, 0.002)).WithStage(DiseaseStage.Early);
        Extrapolation fits = Quick.Fit(cured, [Model.Drift]);
        Assert.True(Survival(fits, 10)[0].Estimate.Mean > 0.8);
        Assert.True(Survival(fits, 60)[0].Estimate.Upper < 0.001);
        Assert.True(DriftAccount.Of(fits)!.NeedsLifeTable);

        Extrapolation withTable = fits.With(fits.Options with { Background = new(Simulated.LifeTable()) });
        Assert.Null(StructureOf(withTable).Ageing);
    }

    [Fact]
    public void The_users_trend_is_what_the_draws_show()
    {
        Model model = Model.Drift with { DriftPrior = new() { Trend = (1.5, 3), Age = 0 } };
        Trial trial = Simulated.Trial(20_000, 8, 6, Simulated.Weibull(1, 20)).WithStage(DiseaseStage.Advanced);
        Extrapolation fits = Quick.Fit(trial, [model], ManyDraws);
        DriftMixture prior = StructureOf(fits).Prior;
        (double lower, double upper) = prior.TrendLimits(prior.Stages[0].Prior.Hazard);
        Assert.Equal(1.5, lower, 1e-6);
        Assert.Equal(3, upper, 1e-6);
        Close.Relative(Math.Sqrt(1.5 * 3) / 20, fits.Predicted(Quantity.Hazard, 16).Median, 0.08);
    }

    [Fact]
    public void The_users_limit_and_persistence_of_the_effect_are_met()
    {
        EffectPrior prior = DriftConstants.Learnt.Death.Early.Effect.WithRatioLimit(3).WithPersistence(0.4);
        Assert.Equal(0.4, prior.Persistence, 1e-9);
        var random = new RandomSource(7);
        double[] shares = [.. Enumerable.Range(0, EffectPrior.Sizes).Select(prior.ProbabilityOf)];
        int within = Enumerable.Range(0, 20_000).Count(_ => Math.Abs(prior.SdOf(random.Choose(shares)) * random.Normal()) < Math.Log(3));
        Assert.Equal(0.95, within / 20_000.0, 0.006);
    }

    [Fact]
    public void A_constant_effect_stays_and_the_default_fades()
    {
        Trial trial = Simulated.Trial(1000, 2, 8, Simulated.Weibull(1, 2), Simulated.Weibull(1, 4));
        Assert.Equal(0.5, LateRatio(Model.Drift with { Effect = Effect.Constant }), 0.07);
        Assert.InRange(LateRatio(Model.Drift), 0.6, 1);

        double LateRatio(Model model) =>
            Quick.Fit(trial, [model]).Average().Predict(10, [6]).Single(each => each.Quantity == Quantity.HazardRatio).Estimate.Value;
    }

    [Fact]
    public void A_covariate_has_its_hazard_ratio()
    {
        var random = new RandomSource(9);
        Trial trial = Trial.Of(Enumerable.Range(0, 1500).Select(Draw), TimeUnit.Years);
        Model[] models = [Model.Drift with { Covariates = ["x"] }];
        Estimate ratio = Quick.Fit(trial, models).Fits[0].Parameters.Single(each => each.Name == "hazardRatio(x)").Estimate;
        double[] rates = [.. trial.Patients.GroupBy(patient => patient.Covariates!["x"])
            .Select(group => group.Count(patient => patient.Event) / group.Sum(patient => patient.Time))];
        Close.Relative(rates[1] / rates[0], ratio.Value, 0.04);

        Patient Draw(int i)
        {
            double time = random.Exponential() / (i % 2 == 0 ? 0.2 : 0.5);
            return new(Math.Min(time, 2), time < 2) { Covariates = new Dictionary<string, double> { ["x"] = i % 2 } };
        }
    }

    [Fact]
    public void A_large_registry_sets_the_later_hazard()
    {
        var registry = new SurvivorCounts(new SurvivorCount(3, 4, 5000, 4400), new SurvivorCount(4, 6, 4000, 3200));
        double[][] curves = Quick.Fit(TwoArms, [Model.Drift], null, registry).Average().Survival("control", 4, 6);
        Assert.Equal(0.8, curves.Average(curve => curve[1] / curve[0]), 0.015);
    }

    // An opinion multiplies the posterior, so reweighting the draws without it gives an independent answer.
    [Fact]
    public void A_pool_with_two_peaks_reweights_the_posterior()
    {
        Distribution[] beliefs = [Distribution.Beta(20, 80), Distribution.Beta(80, 120)];
        var pool = new Opinion(OpinionQuantity.Survival, beliefs.Select(belief => Expert.Of(belief))) { At = [5], Pooling = Pooling.Linear };
        double[] alone = [.. Quick.Fit(TwoArms, [Model.Drift], ManyDraws).Average().Survival("control", 5).Select(curve => curve[0])];
        double[] weights = [.. alone.Select(survival => beliefs.Sum(belief => Math.Exp(belief.LogDensity((Expr)survival).Values![0])))];
        double[][] pooled = Quick.Fit(TwoArms, [Model.Drift], ManyDraws, pool).Average().Survival("control", 5);
        Assert.Equal(Simd.Dot(alone, weights) / weights.Sum(), pooled.Average(curve => curve[0]), 0.008);
    }

    [Fact]
    public void An_opinion_with_hard_limits_far_from_the_estimate_is_met()
    {
        var opinion = new Opinion(OpinionQuantity.HazardRatio, Expert.Of(Distribution.Uniform(0.4, 0.5))) { At = [5] };
        Extrapolation fits = Quick.Fit(TwoArms, [Model.Drift], null, opinion);
        Estimate ratio = fits.Average().Predict(10, [5]).Single(each => each.Quantity == Quantity.HazardRatio).Estimate;
        Assert.InRange(ratio.Lower, 0.4, 0.43);
        Assert.InRange(ratio.Upper, 0.48, 0.5);
    }

    [Fact]
    public void An_arm_with_no_events_borrows_from_the_other()
    {
        Trial trial = Changed(TwoArms, patient => patient.Arm == "control" ? patient : patient with { Event = false, Time = 2 });
        Assert.InRange(Survival(Quick.Fit(trial, [Model.Drift]), 2)[1].Estimate.Mean, 0.9, 0.999);
    }

    [Fact]
    public void The_parts_of_mean_survival_add_up_to_it()
    {
        Extrapolation fits = Quick.Fit(TwoArms, [Model.Drift], new() { Horizon = 10 });
        TimeSplit split = DriftAccount.Of(fits)!.Splits(fits.Average())[0];
        Close.Relative(fits.Predicted(Quantity.Rmst).Mean, split.Total, 1e-3);
        Close.Relative(KaplanMeier.Of(TwoArms.Control).RestrictedMean(2), split.Observed, 0.03);
    }

    private static Trial Changed(Trial trial, Func<Patient, Patient> change) => Trial.Of(trial.Patients.Select(change), trial.Unit);

    private static DriftStructure StructureOf(Extrapolation fits) => DriftAccount.Of(fits)!.Structure;

    // Each arm's survival, and then each difference from the control.
    private static Prediction[] Survival(Extrapolation fits, double time) =>
        [.. fits.Average().Predict(time, [time]).Where(each => each.Quantity == Quantity.Survival)];
}
