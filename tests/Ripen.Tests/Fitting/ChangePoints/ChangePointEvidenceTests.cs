using Ripen.Curves;
using Ripen.Evidence;
using Ripen.Fitting;
using Ripen.Fitting.ChangePoints;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Tests.Fitting.ChangePoints;

public class ChangePointEvidenceTests
{
    private static readonly Trial TwoArms = Simulated.Trial(300, 4, 1, Simulated.Rates(1.2, 0.5, 0.4), Simulated.Rates(0.5, 0.5, 0.4));

    public static TheoryData<string> Kinds { get; } = ["piecewise", "weibull", "exponential"];

    [Fact]
    public void A_constant_excess_hazard_with_counts_has_the_posterior_that_quadrature_gives()
    {
        const double Population = 0.05;
        Trial trial = Simulated.Trial(40, 3, 5, hazard => hazard / 0.5);
        var options = new FitOptions { Background = Flat(Population) };
        ModelFit fit = Extrapolation.Fit(trial, [Model.Piecewise(0)], [new SurvivorCounts(new SurvivorCount(5, 7, 20, 9))], options).Fits[0];

        // With β integrated out, the prior of the rate is 1/(1 + rate)².
        double exposure = trial.Patients.Sum(patient => patient.Time), total = 0, moment = 0;
        for (double rate = 0.0005; rate < 3; rate += 0.001)
        {
            double all = rate + Population, survival = Math.Exp(-2 * all);
            double mass = 0.001 * Math.Pow(all, trial.Control.Events) * Math.Exp(-all * exposure) * 167960 * Math.Pow(survival, 9) * Math.Pow(1 - survival, 11) / Math.Pow(1 + rate, 2);
            (total, moment) = (total + mass, moment + rate * mass);
        }
        Close.Relative(moment / total, fit.Parameters[0].Estimate.Mean, 0.015);
        Assert.Equal(Math.Log(total), fit.ChangePoints[0].Counts[0].LogMarginalLikelihood, 0.15);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_large_registry_that_is_far_from_the_trial_decides_the_tail(string kind)
    {
        Extrapolation fits = Extrapolation.Fit(TwoArms, [Of(kind)], [new SurvivorCounts(new SurvivorCount(8, 10, 100_000, 80_000))], new() { Draws = 4000 });
        Assert.Equal(0.8, fits.Average().Survival("control", 8, 10).Average(curve => curve[1] / curve[0]), 0.003);
        Assert.All(fits.Fits, fit => Assert.True(fit.Ess > 400, $"{fit.Ess}"));

        // The registry fixes one number, and so counts as one parameter.
        Assert.Equal(1, fits.Fits[0].Sources[1].Dic - fits.Fits[0].Sources[1].MeanDeviance, 0.15);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void An_opinion_that_ties_the_arms_together_decides_their_ratio(string kind)
    {
        var opinion = new Opinion(OpinionQuantity.HazardRatio, Expert.Of(Distribution.Normal(0.8, 0.01))) { At = [10] };
        Extrapolation fits = Extrapolation.Fit(TwoArms, [Of(kind)], [opinion], new() { Draws = 2000 });
        Estimate ratio = fits.Average().Predict(10, [10]).Single(each => each.Quantity == Quantity.HazardRatio).Estimate;
        Assert.Equal(0.8, ratio.Mean, 0.004);
        Assert.Equal(0.039, ratio.Upper - ratio.Lower, 0.005);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Fitting_an_excess_hazard_leaves_the_trials_own_survival_as_it_was(string kind)
    {
        Extrapolation fits = Extrapolation.Fit(TwoArms, [Of(kind)], null, new() { Background = Flat(0.25), Draws = 1000 });
        Assert.Equal(KaplanMeier.Of(TwoArms.Control).SurvivalAt(2), fits.Average().Survival("control", 2).Average(curve => curve[0]), 0.03);
    }

    [Fact]
    public void Change_point_models_make_an_average_Bayesian_and_outweigh_a_model_without_the_change()
    {
        Extrapolation fits = Extrapolation.Fit(TwoArms, [Model.Exponential with { Name = "plain" }, Of("piecewise"), Of("exponential")], null, new() { Draws = 2000 });
        Assert.Contains(fits.Notes, note => note.Text.Contains("whole analysis Bayesian", StringComparison.Ordinal));
        Assert.All(fits.Fits, fit => Assert.Equal(fit.Model.Name == "plain", fit.Weight < 1e-4));
        Assert.Equal([1, 0], fits.Fits.Where(fit => fit.Model.Name == "piecewise").Select(fit => fit.ChangePoints[0].SelectedCount));
    }

    [Theory]
    [InlineData(new[] { -10, -9, -8.9 }, 0)]
    [InlineData(new[] { -10, -9, -8.8 }, 1)]
    [InlineData(new[] { -10, -9.5, -8, -20 }, 2)]
    public void More_changes_are_selected_only_on_substantial_evidence(double[] logMarginals, int selected) => Assert.Equal(selected, ChangeCounts.Select(logMarginals, 0));

    private static Model Of(string kind) => kind == "piecewise" ? Model.Piecewise() : Model.Of(kind) with { Effect = Effect.Step };

    private static Background Flat(double rate) => new(LifeTable.FromRates(0, [rate], [rate])) { Apply = BackgroundUse.Likelihood };
}
