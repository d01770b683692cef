using Ripen.Curves;
using Ripen.Evidence;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Tests.Fitting;

/// <summary>Waning, comparators and models by arm. Exponential arms give each a closed form in every draw.</summary>
public class AdjustedCurveTests
{
    private const string Control = "control";
    private const string Treated = "arm1";

    private static readonly Trial TwoArms = Simulated.Trial(300, 3, 5, Simulated.Weibull(1.3, 3), Simulated.Weibull(0.9, 6));
    private static readonly Model[] Families = [Model.Exponential, Model.Weibull, Model.LogNormal];
    private static readonly FitOptions Plain = new() { Draws = 200 };

    [Fact]
    public void Waning_changes_no_weight_and_no_draw_before_it_starts()
    {
        Extrapolation plain = Quick.Fit(TwoArms, Families);
        Extrapolation waned = Quick.Fit(TwoArms, Families, new() { Waning = new(6, 8) });
        Assert.Equal(plain.Fits.Select(fit => fit.Weight), waned.Fits.Select(fit => fit.Weight));
        Assert.NotEqual(waned.Fits[0].Weight, waned.Fits[1].Weight);
        AssertSame(plain.Average().Survival(Treated, 1, 6), waned.Average().Survival(Treated, 1, 6));
    }

    [Fact]
    public void After_waning_an_arm_has_the_hazard_of_the_control_in_the_same_draw_whatever_its_family()
    {
        CurveDraws draws = Quick.Fit(TwoArms, Families, new() { Waning = new(4, 6), WeightBy = Criterion.Equal }).Average();
        double[] Conditional(string arm) => [.. draws.Survival(arm, 6, 9).Select(alive => alive[1] / alive[0])];
        AssertSame([Conditional(Control)], [Conditional(Treated)]);
    }

    [Theory]
    [InlineData(WaningScale.LogRatio, 0)]
    [InlineData(WaningScale.LogRatio, 3)]
    [InlineData(WaningScale.Hazard, 0)]
    [InlineData(WaningScale.Hazard, 3)]
    public void Uncertain_waning_has_its_closed_form_in_every_draw(WaningScale scale, double meanLength)
    {
        Distribution length = meanLength == 0 ? 0 : Distribution.Gamma(4, 4 / meanLength);
        Extrapolation plain = Quick.Fit(TwoArms, [Model.Exponential]);
        CurveDraws waned = plain.With(Plain with { Waning = Waning.Over(Distribution.LogNormal(1, 0.7), length, scale) }).Average();
        double[] starts = waned.InputValues("waning.from");
        double[] lengths = meanLength == 0 ? new double[waned.Count] : waned.InputValues("waning.over");
        double[] treated = Rates(plain.Average(), Treated);
        double[] control = Rates(plain.Average(), Control);
        foreach (double time in (double[])[2, 5, 40])
        {
            double[][] found = waned.Survival(Treated, time);
            for (int draw = 0; draw < waned.Count; draw++)
            {
                double expected = WanedCumulative(treated[draw], control[draw], starts[draw], lengths[draw], time, scale);
                Close.Relative(expected, -Math.Log(found[draw][0]), 1e-3);
            }
        }
        Close.Relative(Math.Exp(1 + 0.7 * 0.7 / 2), starts.Average(), 0.06);
    }

    [Fact]
    public void The_estimate_takes_inputs_at_their_means_and_an_input_can_be_held()
    {
        var uncertain = Plain with { Waning = Waning.Between(Distribution.Uniform(2, 6), 8) };
        Extrapolation fits = Quick.Fit(TwoArms, Families, uncertain);
        Close.Relative(Rmst(fits.With(Plain with { Waning = new(4, 8) }).Average()).Value, Rmst(fits.Average()).Value, 1e-9);

        CurveDraws held = fits.Average().WithInputs(new Dictionary<string, double> { ["waning.from"] = 3 });
        AssertSame(fits.With(Plain with { Waning = new(3, 8) }).Average().Survival(Treated, 10), held.Survival(Treated, 10));
    }

    [Fact]
    public void The_estimate_averages_over_each_combination_of_the_arms_models()
    {
        var options = Plain with { Waning = new(2, 5) };
        Extrapolation fits = Quick.Fit(TwoArms, Families, options);
        double expected = 0;
        foreach (ModelFit control in fits.Fits.Where(fit => fit.Arm == Control))
        {
            foreach (ModelFit treated in fits.Fits.Where(fit => fit.Arm == Treated))
            {
                Model[] pair = [control.Model with { Name = "a", Arms = [Control] }, treated.Model with { Arms = [Treated] }];
                expected += control.Weight * treated.Weight * Rmst(Quick.Fit(TwoArms, pair, options).Average()).Value;
            }
        }
        Close.Relative(expected, Rmst(fits.Average()).Value, 1e-6);
    }

    [Fact]
    public void Shared_families_are_weighted_by_their_fit_to_all_the_arms()
    {
        Extrapolation fits = Quick.Fit(TwoArms, Families, new() { Families = FamilyChoice.Shared });
        double[] odds = [.. fits.Fits.Chunk(2).Select(arms => Math.Exp((fits.Fits[0].Aic + fits.Fits[1].Aic - arms.Sum(fit => fit.Aic)) / 2))];
        Assert.All(fits.Fits.Index(), each => Close.Relative(odds[each.Index / 2] / odds.Sum(), each.Item.Weight, 1e-9));
        Assert.Null(fits.ByArm());
    }

    [Fact]
    public void Evidence_links_the_arms_only_if_it_reads_the_waned_part_of_a_curve()
    {
        var counts = new SurvivorCounts(new SurvivorCount(3, 5, 100, 70)) { Arm = Treated };
        Extrapolation plain = Quick.Fit(TwoArms, Families, null, counts);
        Extrapolation later = plain.With(Plain with { Waning = new(5, 7) });
        Assert.Equal(plain.Fits.Select(fit => fit.Weight), later.Fits.Select(fit => fit.Weight));

        Extrapolation earlier = plain.With(Plain with { Waning = new(3, 4) });
        Assert.All(earlier.Fits, fit => Assert.Null(fit.Arm));
        Assert.Equal(Quick.Fit(TwoArms, Families).Fits.Select(fit => fit.Weight), earlier.ByArm()!.Fits.Select(fit => fit.Weight));
    }

    [Fact]
    public void A_comparator_is_its_arm_to_the_power_of_one_ratio_in_every_endpoint_and_treatment_does_not_wane()
    {
        Trial trial = Trial.Of(
            TwoArms.Patients.Select(patient => patient with { Treatment = new(patient.Time / 2, patient.Event) }), TimeUnit.Years);
        Comparator[] comparators = [new("rival", Treated, Distribution.LogNormal(0.2, 0.3)), new("third", "rival", 2)];
        Extrapolation fits = Quick.Fit(trial, Families, new() { Comparators = comparators, Waning = new(4, 5) });
        double[] ratios = fits.Average().InputValues("rival.hazard-ratio");
        foreach ((CurveDraws draws, double time) in new[] { (fits.Average(), 4.0), (fits.For(Endpoint.Treatment).Average(), 7.0) })
        {
            double[][] versus = draws.Survival(Treated, time);
            AssertSame([.. versus.Select((alive, draw) => new[] { Math.Pow(alive[0], ratios[draw]) })], draws.Survival("rival", time));
            AssertSame([.. versus.Select((alive, draw) => new[] { Math.Pow(alive[0], 2 * ratios[draw]) })], draws.Survival("third", time));
        }
    }

    [Fact]
    public void A_single_arm_wanes_to_a_control_from_outside_the_trial()
    {
        var standard = new Comparator("standard", Treated, 2) { IsControl = true };
        Extrapolation fits = Quick.Fit(TwoArms.Only(Treated), [Model.Exponential], new() { Comparators = [standard], Waning = new(4, 4) });
        double rate = fits.Fits.Single().Value("rate");
        Assert.Equal("standard", fits.Trial.Control.Name);
        double expected = (1 - Math.Exp(-4 * rate)) / rate + Math.Exp(-4 * rate) * (1 - Math.Exp(-12 * rate)) / (2 * rate);
        Close.Relative(expected, Rmst(fits.Average()).Value, 1e-8);
    }

    [Fact]
    public void Evidence_cannot_speak_of_a_comparator_even_as_the_default_arm()
    {
        FitOptions options = new() { Comparators = [new("standard", Treated, 2) { IsControl = true }] };
        var counts = new SurvivorCounts(new SurvivorCount(3, 5, 100, 70));
        InputException error = Assert.Throws<InputException>(() => Quick.Fit(TwoArms, Families, options, counts));
        Assert.Contains("comparator \"standard\"", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(WaningScale.LogRatio)]
    [InlineData(WaningScale.Hazard)]
    public void The_hazard_is_the_slope_of_the_cumulative_hazard(WaningScale scale)
    {
        FitOptions options = new() { Waning = Waning.Over(2, 4, scale), Comparators = [new("rival", Treated, 0.5)] };
        IReadOnlyList<Prediction> all = Quick.Fit(TwoArms, Families, options).Average().Predict(10, [2.75, 3, 3.25]);
        double[] Of(Quantity quantity) => [.. all
            .Where(each => each.Arm == "rival" && each.Versus is null && each.Quantity == quantity)
            .Select(each => each.Estimate.Value)];
        double[] alive = Of(Quantity.Survival);
        Close.Relative(Math.Log(alive[0] / alive[2]) / 0.5, Of(Quantity.Hazard)[1], 0.01);
    }

    [Fact]
    public void Other_options_reuse_the_fits_and_give_what_a_fresh_run_gives()
    {
        Model[] models = [.. Families, Model.Spline(1)];
        Extrapolation first = Quick.Fit(TwoArms, models, new() { Horizon = 20 });
        var options = Plain with { Horizon = 10, Waning = new(2, 5), Comparators = [new("rival", Control, Distribution.Gamma(9, 9))] };
        Extrapolation reused = first.With(options);
        Assert.Same(first.Fits[0].Posterior, reused.Fits[0].Posterior);
        Assert.NotSame(first.Fits[^1].Posterior, reused.Fits[^1].Posterior);
        Assert.Equal(Quick.Fit(TwoArms, models, options).Average().Survival("rival", 3, 9), reused.Average().Survival("rival", 3, 9));
    }

    [Fact]
    public void Patients_own_curves_average_to_the_arms()
    {
        Trial trial = Trial.Of(TwoArms.Patients.Select((patient, i) => patient with { Age = 50 + i % 2 * 10 + i % 3 }), TimeUnit.Years);
        CurveDraws draws = Quick.Fit(trial, [Model.Weibull with { Covariates = ["age"] }]).Average();
        double mean = trial.Patients.Take(6).Average(patient => draws.Of(1, patient).ProbeSurvival([5])[0, 0]);
        Close.Relative(draws.Survival(Treated, 5)[0][0], mean, 1e-9);
        Assert.NotEqual(mean, draws.Of(1, trial.Patients[0]).ProbeSurvival([5])[0, 0], 1e-6);
    }

    private static Estimate Rmst(CurveDraws draws) => draws.Predict(10).First(each => each.Arm == Treated).Estimate;

    private static double[] Rates(CurveDraws draws, string arm) => [.. draws.Survival(arm, 1).Select(alive => -Math.Log(alive[0]))];

    private static double WanedCumulative(double treated, double control, double from, double length, double time, WaningScale scale)
    {
        double during = Math.Clamp(time - from, 0, length);
        double outside = treated * Math.Min(time, from) + control * Math.Max(0, time - from - length);
        if (during == 0)
            return outside;
        if (scale == WaningScale.Hazard)
            return outside + treated * during + (control - treated) * during * during / (2 * length);
        double growth = Math.Log(control / treated) / length;
        return outside + treated * (Math.Exp(growth * during) - 1) / growth;
    }

    private static void AssertSame(double[][] expected, double[][] found) =>
        Assert.All(expected.SelectMany(each => each).Zip(found.SelectMany(each => each)), pair => Close.Relative(pair.First, pair.Second, 1e-9));
}
