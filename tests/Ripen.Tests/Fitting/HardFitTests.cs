using Ripen.Curves;
using Ripen.Curves.Families;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;
using static Ripen.Tests.Fitting.Quick;

namespace Ripen.Tests.Fitting;

/// <summary>The inputs that trip other programs.</summary>
public class HardFitTests
{
    private static readonly Model[] Every =
    [
        .. Model.Standard, Model.GeneralizedF, Model.Spline(1), Model.Spline(2, SplineScale.Odds) with { Name = "odds" }, Model.Spline(1, SplineScale.Normal) with { Name = "normal" },
        Model.Weibull with { Name = "mixture", Cure = Cure.Mixture }, Model.LogNormal with { Name = "non-mixture", Cure = Cure.NonMixture },
    ];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 30)];

    [Theory]
    [InlineData(0.5, 2, 4, 200)]
    [InlineData(1.5, 14, 1, 2000)]
    public void Falling_hazards_and_heavy_censoring_fit_alike_in_any_unit_and_order(double shape, double scale, double end, int patients)
    {
        Trial years = Simulated.Trial(patients, end, 5, Simulated.Weibull(shape, scale));
        Trial days = Trial.Of(years.Patients.Reverse().Select(patient => patient with { Time = patient.Time * 365.25 }), TimeUnit.Days);
        Extrapolation inYears = Fit(years, Every), inDays = Fit(days, Every);
        Assert.All(inYears.Fits.Take(6), fit => Assert.Null(fit.Failure));
        foreach ((ModelFit first, ModelFit second) in inYears.Fits.Zip(inDays.Fits))
        {
            Assert.Equal(first.Failure is null, second.Failure is null);
            if (first.Failure is null)
                Assert.Equal(first.LogLikelihood, second.LogLikelihood + years.Control.Events * Math.Log(365.25), 1e-6);
        }
        Close.Relative(inYears.Predicted(Quantity.Rmst).Value * 365.25, inDays.Average().Predict(3652.5)[0].Estimate.Value, 1e-4);
    }

    [Fact]
    public void Covariate_near_a_billion_changes_nothing()
    {
        Trial small = Simulated.Trial(150, 4, 2, Simulated.Weibull(1.2, 3));
        Trial huge = Trial.Of(small.Patients.Select(patient => patient with { Covariates = new Dictionary<string, double> { ["age"] = 1e9 + 1000 * patient.Age!.Value } }), TimeUnit.Years);
        Model[] model = [Model.Weibull with { Covariates = ["age"] }];
        Close.Relative(Fit(small, model).Predicted(Quantity.Rmst).Value, Fit(huge, model).Predicted(Quantity.Rmst).Value, 1e-7);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Random_small_trials_give_a_finite_answer_or_a_named_failure_and_never_fall_below_a_nested_family(int seed)
    {
        var random = new RandomSource(seed);
        Trial drawn = Simulated.Trial(3 + random.Index(60), 0.2 + 5 * random.Uniform(), seed, Simulated.Weibull(Math.Exp(random.Normal()), 2));
        Trial trial = Trial.Of(drawn.Patients.Select(patient => seed % 3 == 0 ? patient with { Time = Math.Ceiling(patient.Time * 2) / 2 } : patient), TimeUnit.Years);
        Extrapolation fits = Fit(trial, Every, new() { Draws = 100 });
        foreach (ModelFit fit in fits.Fits)
        {
            if (fit.Failure is not null)
                Assert.True(fit.Weight == 0 && fits.Notes.Said().Contains(fit.Failure, StringComparison.Ordinal));
            else
                Assert.All(fits.Only(fit.Model.Name).Predict(10).Take(1), mean => Assert.InRange(mean.Estimate.Mean, 0, 10 + 1e-9));
        }
        double Height(string model) => fits.Fits.Single(fit => fit.Model.Name == model).LogLikelihood;
        foreach ((string outer, string inner) in new[] { ("gengamma", "weibull"), ("gengamma", "gamma"), ("gengamma", "lognormal"), ("genf", "gengamma"), ("genf", "loglogistic") })
            Assert.False(Height(outer) < Height(inner) - 1e-3, $"{outer} ends at {Height(outer)}, below {inner} at {Height(inner)}.");
    }

    [Fact]
    public void Family_with_no_finite_maximum_says_so_and_the_rest_stand()
    {
        Trial trial = Trial.Of([.. Enumerable.Range(1, 30).Select(time => new Patient(time, false)), new(40, true)], TimeUnit.Months);
        Extrapolation fits = Fit(trial, [Model.Weibull, Model.Exponential]);
        Assert.Contains("no finite maximum", fits.Fits[0].Failure);
        Assert.Equal([0, 1], fits.Fits.Select(fit => fit.Weight));
    }

    [Fact]
    public void Arm_with_no_events_is_named_and_gets_no_hazard_ratio()
    {
        Trial trial = Simulated.Trial(60, 2, 1, Simulated.Weibull(1, 2), _ => 99);
        Extrapolation fits = Fit(trial, [Model.Weibull, Model.Weibull with { Name = "joint", Effect = Effect.Constant }]);
        Assert.Null(fits.Fits[0].Failure);
        Assert.All(fits.Fits.Skip(1), fit => Assert.Contains("\"arm1\" has no events", fit.Failure));
        Assert.Contains("arm1", Assert.Throws<InputException>(fits.Average).Message);
    }

    [Theory]
    [InlineData(0.05, 0.6065306597126334, double.PositiveInfinity)]
    [InlineData(0.1, 0.36787944117144233, 11.81387)]
    public void Gompertz_with_negative_shape_leaves_survivors_for_ever(double rate, double survivors, double median)
    {
        CurveSummaries summary = Summary(new Gompertz().Curve([-0.1, Math.Log(rate)]));
        Close.Relative(survivors, summary.Survival[0, 0], 1e-12);
        Assert.Equal(double.PositiveInfinity, summary.Mean[0]);
        Close.Relative(median, summary.Median[0], 2e-4);
    }

    [Theory]
    [InlineData(0.9)]
    [InlineData(1.02)]
    [InlineData(3)]
    public void Log_logistic_mean_is_finite_just_when_its_shape_is_above_one(double shape) => Close.Relative(
        shape > 1 ? 2 * Math.PI / shape / Math.Sin(Math.PI / shape) : double.PositiveInfinity, Summary(new LogLogistic().Curve([Math.Log(shape), Math.Log(2)])).Mean[0], 1e-6);

    [Fact]
    public void Knots_that_coincide_say_how_many_would_work()
    {
        Trial trial = Trial.Of(Enumerable.Range(0, 60).Select(i => new Patient(1 + i % 3, true)), TimeUnit.Years);
        Assert.Contains("2 knots would work", Fit(trial, [Model.Spline(5)]).Fits[0].Failure);
    }

    [Fact]
    public void Spline_draws_with_a_negative_hazard_are_rejected_and_counted()
    {
        Extrapolation fits = Fit(Simulated.Trial(40, 6, 4, Simulated.Rates(0.5, 1, 0.03)), [Model.Spline(2)], new() { Draws = 1000 });
        Assert.Contains("of draws had a negative hazard", fits.Notes.Said());
        Assert.All(fits.Average().Survival("control", 0.001, 0.01, 8, 20, 100), curve => Assert.Equal(curve.OrderDescending(), curve));
    }

    [Fact]
    public void Cure_fraction_is_found_on_a_plateau_and_flagged_without_one()
    {
        Model[] model = [Model.Weibull with { Cure = Cure.Mixture }];
        Extrapolation plateau = Fit(Simulated.Trial(1000, 12, 1, hazard => hazard > 1 ? 99 : -Math.Log((Math.Exp(-hazard) - Math.Exp(-1)) / (1 - Math.Exp(-1)))), model);
        Assert.Equal(Math.Exp(-1), plateau.Fits[0].Value("cure"), 0.04);
        Assert.DoesNotContain("unidentified", plateau.Notes.Said());
        Assert.Contains("unidentified", Fit(Simulated.Trial(300, 1, 1, Simulated.Weibull(1.2, 3)), model).Notes.Said());
    }

    [Fact]
    public void Hazard_below_the_populations_is_reported_with_its_time()
    {
        Trial trial = Simulated.Trial(200, 3, 1, Simulated.Weibull(1, 5));
        var background = new Background(LifeTable.FromRates(60, [.. Linear.Filled(10, 0.01), 0.9], [.. Linear.Filled(10, 0.01), 0.9])) { Age = 60 };
        Assert.Contains("below the general population's for exponential in control from 10", Fit(trial, [Model.Exponential], new() { Background = background, Horizon = 30 }).Notes.Said());
    }

    [Fact]
    public void Immortal_curve_is_remarked_on() =>
        Assert.Contains("alive after 100 years: gompertz", Fit(Simulated.Trial(300, 5, 1, Simulated.Rates(0.4, 1, 0.02)), [Model.Gompertz]).Notes.Said());

    private static CurveSummaries Summary(Curve curve) => CurveSummaries.Of(FormulaBlock.Of([0], [curve]), 10, [1e6], 3, new())[0];
}
