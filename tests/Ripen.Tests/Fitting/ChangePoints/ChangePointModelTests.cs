using Ripen.Curves;
using Ripen.Fitting;
using Ripen.Fitting.ChangePoints;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Tests.Fitting.ChangePoints;

public class ChangePointModelTests
{
    private static readonly Trial Delayed = Simulated.Trial(600, 4, 1, hazard => hazard / 0.6, Simulated.Rates(0.6, 1, 0.15));

    public static MatrixTheoryData<Effect, string, Baseline> Kinds { get; } = new(
        [Effect.Step, Effect.Delay, Effect.Loss, Effect.Converging, Effect.Rejoin], ["weibull", "exponential"], [Baseline.Changes, Baseline.Constant]);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_samplers_likelihood_is_the_sum_of_the_patients(Effect effect, string family, Baseline baseline)
    {
        // Three arms, tied times and late entry, with and without a covariate.
        Trial plain = Simulated.Trial(90, 3, 2, hazard => hazard, hazard => 2 * hazard, Math.Sqrt);
        var trial = Trial.Of(plain.Patients.Select((each, i) => each with { Time = Math.Ceiling(10 * each.Time) / 10, Entry = i % 4 == 0 ? each.Time / 2 : 0 }), TimeUnit.Years);
        var random = new RandomSource(3);
        foreach (string[] covariates in new string[][] { [], ["age"] })
        {
            var structure = new ChangePointStructure(Model.Of(family) with { Effect = effect, Baseline = baseline, Covariates = covariates, ChangeAfter = 0 }, trial, [0, 1, 2]);
            ChangePointDensity density = structure.Density();
            foreach (double change in new[] { 0.03, 0.5, 0.77, 2.9 })
            {
                Assert.True(double.IsFinite(density.At([.. Enumerable.Range(1, structure.Dimension - 1).Select(_ => 0.7 * random.Normal()), change])));
                Close.Relative(structure.Likelihood(Expr.Constants(density.Parameters), null).Total.Values![0], density.LogLikelihood, 1e-9);
            }
        }
    }

    [Theory]
    [InlineData(1.5, 0.001)]
    [InlineData(1e-6, 2)]
    [InlineData(0.4, 3000)]
    [InlineData(3, 0.5)]
    public void A_converging_curve_is_the_integral_of_its_hazard(double shape, double rate)
    {
        WeibullSegment segment = new(-Math.Log(shape) - 2, Math.Log(shape));
        var curve = new ChangePointCurve([new(0, 0), segment], [1.0], new(Math.Log(0.3), Math.Log(rate)));
        (double[] times, double[] weights) = GaussRule.OnPanels([1, .. Enumerable.Range(0, 60).Select(i => 1 + 9 * Math.Pow(0.75, 59 - i))]);
        double[] hazards = [.. times.Select(time => Math.Exp(-2) * Math.Pow(time, shape - 1) * (1 - 0.7 * Math.Exp(-rate * (time - 1))))];
        Close.Relative(1 + Simd.Dot(weights, hazards), curve.At([10]).Cumulative.Values![0], 1e-6);
        Close.Relative(Math.Log(hazards[300]), curve.At([times[300]]).Log.Values![0], 1e-8);
    }

    [Fact]
    public void A_change_point_with_two_modes_has_the_distribution_that_quadrature_gives()
    {
        // The hazard falls at 0.5 and again at 2, so one change has two places to go.
        IEnumerable<double> times = Enumerable.Range(0, 300).Select(i => -Math.Log(1 - (i + 0.5) / 300))
            .Select(hazard => hazard < 0.6 ? hazard / 1.2 : 0.5 + Simulated.Rates(0.5, 1.5, 0.145)(hazard - 0.6));
        var trial = Trial.Of(times.Select(time => new Patient(Math.Min(time, 5), time < 5)), TimeUnit.Years);
        var risk = new RiskSet(trial.Patients);
        double Marginal(double deaths, double exposure) =>
            Special.LogSumExp([.. Enumerable.Range(-600, 800).Select(i => deaths * i / 25 - exposure * Math.Exp(i / 25.0) - i * i / (625.0 * 50))]);
        double[] masses = [.. Enumerable.Range(0, 5000).Select(i => (i + 0.5) / 1000).Select(time => Math.Log(time * (5 - time))
            + Marginal(risk.DeathsBy(time), risk.ExposureBy(time)) + Marginal(risk.Deaths.Length - risk.DeathsBy(time), risk.ExposureBy(5) - risk.ExposureBy(time)))];
        Special.Normalise(masses);
        Assert.InRange(masses[..1200].Sum(), 0.15, 0.85);
        ModelFit fit = Fit(trial, Model.Exponential with { Effect = Effect.Step }, 10_000);
        foreach (int end in new[] { 500, 800, 1200, 1800, 2000, 2200 })
            Assert.Equal(masses[..end].Sum(), fit.ChangePoints[0].ExpectedBetween(0, end / 1000.0), 0.02);
        Assert.True(fit.Ess > 5000);
    }

    [Fact]
    public void A_delayed_effect_is_found_where_it_was_put()
    {
        ModelFit fit = Fit(Delayed, Model.Weibull with { Effect = Effect.Delay, Baseline = Baseline.Constant, Covariates = ["age"] });
        foreach ((string name, double truth) in new[] { ("changePoint", 1), ("hazardRatioAfter", 0.25), ("shape", 1), ("rate", 0.6), ("hazardRatio(age)", 1) })
            Assert.InRange(truth, Parameter(fit, name).Lower, Parameter(fit, name).Upper);
        Assert.DoesNotContain(fit.Notes, note => note.Text.Contains("hardly inform", StringComparison.Ordinal));
    }

    [Fact]
    public void Data_without_a_change_bring_a_warning()
    {
        ModelFit fit = Fit(Simulated.Trial(200, 4, 1, hazard => hazard, hazard => hazard), Model.Weibull with { Effect = Effect.Step });
        Assert.Contains(fit.Notes, note => note.Level == NoteLevel.Warning && note.Text.Contains("hardly inform", StringComparison.Ordinal));
    }

    [Fact]
    public void Tied_first_deaths_do_not_draw_the_change_point_unless_the_user_lets_them()
    {
        var digitised = Trial.Of(Delayed.Patients.Select(each => each with { Time = 0.9 + Math.Ceiling(each.Time * 10) / 10 }), TimeUnit.Years);
        Model model = Model.Weibull with { Effect = Effect.Delay };
        ModelFit guarded = Fit(digitised, model), free = Fit(digitised, model with { ChangeAfter = 0 });
        Assert.True(Parameter(guarded, "changePoint").Lower > 1.39 && Parameter(free, "changePoint").Upper < 1.05);
        Assert.Contains(guarded.Notes, note => note.Text.Contains("kept after 1.4 years", StringComparison.Ordinal));
        Assert.Contains(free.Notes, note => note.Level == NoteLevel.Warning && note.Text.Contains("change-after", StringComparison.Ordinal));
    }

    [Fact]
    public void A_tight_prior_decides_its_parameter()
    {
        Dictionary<string, Distribution> priors = new() { ["changePoint"] = Distribution.Uniform(2, 2.001), ["hazardRatioAfter"] = Distribution.Gamma(40000, 100000) };
        ModelFit fit = Fit(Delayed, Model.Exponential with { Effect = Effect.Delay, Priors = priors });
        Assert.Equal(2.0005, Parameter(fit, "changePoint").Mean, 5e-5);
        Assert.Equal(0.4, Parameter(fit, "hazardRatioAfter").Mean, 1e-3);
    }

    [Fact]
    public void Threads_do_not_change_the_draws()
    {
        double[] Means(int threads) => [.. Extrapolation
            .Fit(Delayed.CutAt(1), [Model.Weibull with { Effect = Effect.Converging }, Model.Piecewise()], null, new() { Draws = 1000 }, new() { Threads = threads })
            .Fits.SelectMany(fit => fit.Parameters).Select(each => each.Estimate.Mean)];
        Assert.Equal(Means(1), Means(2));
    }

    [Fact]
    public void Options_that_have_no_meaning_are_refused()
    {
        Model[] models =
        [
            Model.LogNormal with { Effect = Effect.Loss }, Model.Weibull with { ChangeAfter = 1 }, Model.Piecewise() with { Covariates = ["age"] },
            Model.Weibull with { Effect = Effect.Loss, ChangeAfter = 4 }, Model.Weibull with { Effect = Effect.Loss, Cure = Cure.Mixture },
        ];
        Assert.All(models, model => Assert.Throws<InputException>(() => Fit(Delayed, model)));
        Assert.Throws<InputException>(() => Fit(Delayed.Only("control"), Model.Weibull with { Effect = Effect.Loss }));
    }

    [Fact]
    public void Small_random_trials_give_finite_means_or_a_named_failure()
    {
        Model[] models = [Model.Piecewise(), Model.Piecewise(2), .. Enum.GetValues<Effect>().Select(effect => Model.Weibull with { Effect = effect }).Where(model => model.EffectChanges)];
        for (int seed = 1; seed <= 6; seed++)
        {
            Trial trial = Simulated.Trial(4 * seed, 2, seed, hazard => Math.Ceiling(hazard * seed) / seed, hazard => hazard);
            Extrapolation fits = Extrapolation.Fit(trial, models.Select((model, i) => model with { Name = $"m{i}" }), null, new() { Draws = 200 });
            foreach (Model model in fits.Models.Where(model => fits.Fits.All(fit => fit.Model != model || fit.Failure is null)))
                Assert.All(fits.Only(model.Name).Predict(10).Where(each => each is { Quantity: Quantity.Rmst, Versus: null }), each => Assert.InRange(each.Estimate.Mean, 0, 10));
        }
    }

    internal static Estimate Parameter(ModelFit fit, string name) => fit.Parameters.Single(each => each.Name == name).Estimate;

    private static ModelFit Fit(Trial trial, Model model, int draws = 2000) => Extrapolation.Fit(trial, [model], null, new() { Draws = draws }).Fits[0];
}
