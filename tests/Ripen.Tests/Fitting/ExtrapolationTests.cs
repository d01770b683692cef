using Ripen.Curves;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;
using static Ripen.Tests.Fitting.Quick;

namespace Ripen.Tests.Fitting;

public class ExtrapolationTests
{
    private static readonly Trial TwoArms = Simulated.Trial(300, 3, 1, Simulated.Weibull(1.3, 3), Simulated.Weibull(1.3, 4.5));

    [Fact]
    public void Exponential_has_its_closed_forms()
    {
        Arm arm = TwoArms.Control;
        double rate = arm.Events / arm.Patients.Sum(patient => patient.Time), logLikelihood = arm.Events * (Math.Log(rate) - 1);
        Extrapolation fits = Fit(TwoArms, [Model.Exponential], new() { Draws = 4000 });
        ModelFit fit = fits.Fits[0];
        Close.Relative(rate, fit.Value("rate"), 1e-8);
        Close.Relative(rate * Math.Exp(Special.Z95 / Math.Sqrt(arm.Events)), fit.Parameters[0].Estimate.Upper, 2e-3);
        Assert.Equal([logLikelihood, 2 - 2 * logLikelihood, Math.Log(150) - 2 * logLikelihood], [fit.LogLikelihood, fit.Aic, fit.Bic], (a, b) => Math.Abs(a - b) < 1e-8);
        Close.Relative((1 - Math.Exp(-10 * rate)) / rate, fits.Predicted(Quantity.Rmst).Value, 1e-8);
        Close.Relative(1 / rate, fits.Predicted(Quantity.LifeExpectancy).Value, 1e-8);
        Close.Relative(Math.Exp(0.5 / arm.Events) / rate, fits.Predicted(Quantity.LifeExpectancy).Mean, 1e-3);
        Close.Relative(Math.Log(2) / rate, fits.Predicted(Quantity.MedianSurvival).Value, 1e-8);
        Close.Relative(Math.Log(2) / rate, fits.Predicted(Quantity.MedianSurvival).Median, 1e-3);
    }

    [Fact]
    public void Late_entrants_count_only_the_time_that_they_were_observed()
    {
        Trial trial = Trial.Of([new(5, true) { Entry = 3 }, new(4, false) { Entry = 1 }, new(5, true), new(0, false)], TimeUnit.Years);
        Close.Relative(2.0 / 10, Fit(trial, [Model.Exponential]).Fits[0].Value("rate"), 1e-8);
    }

    [Theory]
    [InlineData(Criterion.Aic)]
    [InlineData(Criterion.Bic)]
    public void Joint_exponential_has_the_ratio_of_the_arms_rates(Criterion criterion)
    {
        Extrapolation fits = Fit(TwoArms, [Model.Exponential, Model.Exponential with { Name = "joint", Effect = Effect.Constant }], new() { WeightBy = criterion });
        Close.Relative(fits.Fits[1].Value("rate") / fits.Fits[0].Value("rate"), fits.Fits[2].Value("hazardRatio"), 1e-7);
        // The two are one model, so as models of the whole trial they share the weight.
        Assert.All(fits.Fits, fit => Assert.Equal(0.5, fit.Weight, 1e-7));
    }

    [Fact]
    public void Weights_follow_aic_arm_by_arm_and_the_average_follows_them()
    {
        Extrapolation fits = Fit(TwoArms, [Model.Weibull, Model.LogNormal], new() { Draws = 4000 });
        (ModelFit weibull, ModelFit logNormal) = (fits.Fits[0], fits.Fits[2]);
        Close.Relative(Special.Logistic((logNormal.Aic - weibull.Aic) / 2), weibull.Weight, 1e-10);
        double Mean(CurveDraws draws) => draws.Survival("control", 10).Average(curve => curve[0]);
        Close.Relative(weibull.Weight * Mean(fits.Only("weibull")) + logNormal.Weight * Mean(fits.Only("lognormal")), Mean(fits.Average()), 0.02);
    }

    [Fact]
    public void Splines_without_knots_are_the_families_of_their_scales()
    {
        Model[] splines = [.. Enum.GetValues<SplineScale>().Select(scale => Model.Spline(0, scale) with { Name = $"{scale}" })];
        Assert.Equal(
            Fit(TwoArms, [Model.Weibull, Model.LogLogistic, Model.LogNormal]).Fits.Select(fit => fit.LogLikelihood), Fit(TwoArms, splines).Fits.Select(fit => fit.LogLikelihood), (a, b) => Math.Abs(a - b) < 1e-7);
    }

    [Fact]
    public void Varying_splines_meet_at_the_lower_boundary_knot()
    {
        CurveDraws draws = Fit(TwoArms, [Model.Spline([1.5], boundary: (0.1, 3)) with { Effect = Effect.Varying }]).Average();
        (double[] control, double[] treated) = (draws.Survival("control", 0.1, 2)[7], draws.Survival("arm1", 0.1, 2)[7]);
        Assert.Equal(control[0], treated[0], 1e-12);
        Assert.NotEqual(control[1], treated[1], 1e-3);
    }

    [Fact]
    public void With_covariates_an_arms_curve_is_the_average_over_all_patients()
    {
        var random = new RandomSource(3);
        Trial trial = Trial.Of(TwoArms.Patients.Select(patient => patient with
        {
            Time = patient.Time * Math.Exp(-0.04 * (patient.Age!.Value - 55)),
            Categories = new Dictionary<string, string> { ["stage"] = "abc"[random.Index(3)].ToString() },
        }), TimeUnit.Years);
        Extrapolation fits = Fit(trial, [Model.Exponential with { Effect = Effect.Constant, Covariates = ["age", "stage"] }]);
        ModelFit fit = fits.Fits[0];
        double Rate(Patient patient) => fit.Value("rate") * Math.Pow(fit.Value("hazardRatio(age)"), patient.Age!.Value)
            * (patient.Categories!["stage"] == "a" ? 1 : fit.Value($"hazardRatio(stage={patient.Categories["stage"]})"));
        Close.Relative(trial.Patients.Average(patient => (1 - Math.Exp(-10 * Rate(patient))) / Rate(patient)), fits.Predicted(Quantity.Rmst).Value, 1e-7);
    }

    [Fact]
    public void Excess_hazard_is_what_the_population_does_not_explain()
    {
        var background = new Background(LifeTable.FromRates(0, [0.1], [0.1])) { Apply = BackgroundUse.Likelihood };
        Close.Relative(Fit(TwoArms, [Model.Exponential]).Fits[0].Value("rate") - 0.1, Fit(TwoArms, [Model.Exponential], new() { Background = background }).Fits[0].Value("rate"), 1e-7);
    }

    [Fact]
    public void Bayesian_exponential_with_a_gamma_prior_is_conjugate()
    {
        Trial trial = Simulated.Trial(30, 1, 2, Simulated.Weibull(1, 3));
        Model model = Model.Exponential with { Priors = new Dictionary<string, Distribution> { ["rate"] = Distribution.Gamma(4, 20) } };
        ModelFit fit = Fit(trial, [model], new() { Inference = InferenceMethod.Bayes, Draws = 8000 }).Fits[0];
        var exact = Distribution.Gamma(4 + trial.Control.Events, 20 + trial.Patients.Sum(patient => patient.Time));
        Close.Relative(exact.Mean, fit.Parameters[0].Estimate.Mean, 0.015);
        Close.Relative(exact.Quantile(0.025), fit.Parameters[0].Estimate.Lower, 0.05);
    }

    [Fact]
    public void Threads_change_no_bit()
    {
        double[] Run(int threads) => [.. Extrapolation.Fit(TwoArms, [Model.Weibull, Model.Gamma], null, new() { Draws = 600, Inference = InferenceMethod.Bayes }, new() { Threads = threads })
            .Average().Survival("arm1", 5).Select(curve => curve[0])];
        Assert.Equal(Run(1), Run(4));
    }
}
