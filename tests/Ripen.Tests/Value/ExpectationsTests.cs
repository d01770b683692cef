using Ripen.Curves;
using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Tests.Economics;
using Ripen.Tests.Fitting;
using Ripen.Trials;
using Ripen.Value;
using Ripen.Value.Futures;

namespace Ripen.Tests.Value;

/// <summary>What the methods learn from the futures, away from the easy case, and how they check one another.</summary>
public class ExpectationsTests
{
    private static readonly NetBenefit Life = NetBenefit.LifeTime(15);
    private static readonly Trial Staggered = FuturesTests.Staggered(300);
    private static readonly Model JointWeibull = Model.Weibull with { Effect = Effect.Constant };

    [Theory]
    [InlineData(Effect.Separate, true)]
    [InlineData(Effect.Constant, false)]
    public void Regression_finds_the_exact_value_of_staggered_patients_and_of_a_new_trial(Effect effect, bool isNewTrial)
    {
        CurveDraws draws = Draws(5000, new(), Model.Weibull with { Effect = effect }, Model.LogNormal with { Effect = effect });
        var research = new Research { NewTrial = isNewTrial, Recruitment = isNewTrial ? new(500, 1.5) : null };
        FollowUpValue quick = FollowUp.Value(draws, Life, [2], research);
        FollowUpValue exact = FollowUp.Value(draws, Life, [2], research with { Method = EvsiMethod.Nested });
        Assert.Equal(EvsiMethod.Regression, quick.Method);
        Assert.False(exact.Simulation.UsedRegression);
        AssertAlike(exact, quick);
    }

    [Theory]
    [InlineData(EvsiMethod.Regression)]
    [InlineData(EvsiMethod.Nested)]
    public void Waning_after_the_horizon_changes_nothing(EvsiMethod method)
    {
        FollowUpValue Run(Waning? waning) =>
            FollowUp.Value(Draws(4000, new() { Waning = waning }, Model.Exponential, Model.Weibull), Life, [1], new() { Method = method });
        AssertAlike(Run(null), Run(new(20, 21)));
    }

    [Theory]
    [InlineData(EvsiMethod.Regression)]
    [InlineData(EvsiMethod.Nested)]
    public void Follow_up_does_not_inform_a_comparators_ratio(EvsiMethod method)
    {
        // With one arm, the better option is whichever side of 1 the ratio lies, whatever the arm's own curve.
        var options = new FitOptions { Draws = 2000, Comparators = [new("rival", "control", Distribution.LogNormalWithLimits(0.6, 1.3))] };
        CurveDraws draws = Quick.Fit(Staggered.Only("control"), [Model.Exponential], options).Average();
        FollowUpValue value = FollowUp.Value(draws, Life, [2], new() { Method = method });
        Assert.InRange(value.Evsi[0].Value.Value, 0, 0.01 * value.Evpi.Value);
        Assert.True(value.Evpi.Value > 0.05);
    }

    [Fact]
    public void The_time_unit_changes_nothing()
    {
        InformationValue Run(TimeUnit unit)
        {
            double perYear = unit.PerYear();
            Trial trial = Trial.Of(Staggered.Patients.Select(patient => patient with { Time = patient.Time * perYear }), unit);
            CurveDraws draws = Quick.Fit(trial, [JointWeibull], new() { Draws = 2000 }).Average();
            var research = new Research { Dropout = 0.1 / perYear, Recruitment = new(50, perYear) };
            return FollowUp.Value(draws, NetBenefit.LifeTime(15 * perYear, 0.03), [2 * perYear], research).Evsi[0].Value.Times(1 / perYear);
        }
        Close.Relative(Run(TimeUnit.Years).Value, Run(TimeUnit.Days).Value, 0.01);
    }

    [Theory]
    [InlineData(EvsiMethod.Regression)]
    [InlineData(EvsiMethod.Nested)]
    public void Threads_change_no_bit_of_a_joint_model(EvsiMethod method)
    {
        CurveDraws draws = Draws(1000, new(), JointWeibull);
        double[] Run(int threads) => [.. FollowUp.Value(draws, Life, [1, 2], new() { Method = method }, 1, new() { Threads = threads })
            .Checks.SelectMany(check => new[] { check.Estimate.Value, check.Estimate.StandardError, check.Second.Value })];
        Assert.Equal(Run(1), Run(4));
    }

    [Theory]
    [InlineData(EvsiMethod.Regression)]
    [InlineData(EvsiMethod.Nested)]
    public void One_set_of_futures_serves_every_rebate(EvsiMethod method)
    {
        Extrapolation fits = Quick.Fit(Staggered, [Model.Exponential with { Effect = Effect.Constant }], new() { Draws = 3000 });
        FollowUpValue Run(double rebate)
        {
            var drug = new EconomicItem("drug") { Arms = ["arm1"], Cost = 600, Rebate = rebate, Priced = true };
            EconomicResults results = EconomicResults.Of(new(15) { Items = [drug] }, fits);
            return FollowUp.Value(results.Survival, NetBenefit.FromResults(results, 20_000), [1], new() { Method = method });
        }
        Expectations expected = Run(0.1).Simulation.Expected;
        Close.Relative(Run(0.6).Evsi[0].Value.Value, expected.Evsi(0, 20_000, rebate: 0.6).Value, 0.02);

        ArmOutcomes treated = expected.After(0)[1];
        Close.Relative(expected.Drawn[1].Priced!.List.Average(), treated.Priced!.List.Average(), 1e-9);
        Assert.All(treated.Priced.List.Zip(treated.Priced.Paid), pair => Close.Relative(0.9 * pair.First, pair.Second, 1e-4));
    }

    [Fact]
    public void The_check_catches_a_regression_that_has_lost_information()
    {
        CurveDraws draws = Draws(4000, new(), JointWeibull);
        FollowUpValue value = FollowUp.Value(draws, Life, [0.3, 2]);
        Assert.All(value.Checks, check => Assert.True(check.Agree));

        // What the short follow-up teaches is passed off as the long one's.
        var poor = new Expectations(value.Simulation.Expected.Drawn, [0.3, 2]);
        for (int arm = 0; arm < 2; arm++)
            poor.Set(1, arm, 0, ArmGroup.Centred(value.Simulation.Expected.After(0)[arm].Effects), sharesNoise: true);
        EvsiCheck caught = new SelfCheck([.. value.Simulation.Groups], [new(poor, [])], [1], new()).ByReweighting().Single();
        Assert.False(caught.Agree);
        Close.Relative(value.Evsi[1].Value.Value, caught.Second.Value, 0.2);
    }

    [Fact]
    public void Outside_curves_have_both_methods_and_the_value_of_the_fits_that_they_came_from()
    {
        CurveDraws fitted = Draws(4000, new(), Model.Exponential);
        double[] times = [5, 15];
        CurveDraws outside = CurveDraws.Of(Staggered, times, Staggered.Arms.ToDictionary(arm => arm.Name, arm => fitted.Survival(arm.Name, times)));
        NetBenefit given = NetBenefit.FromModel(Life.Evaluate(fitted));
        FollowUpValue own = FollowUp.Value(fitted, Life, [1], new() { Method = EvsiMethod.Nested });
        AssertAlike(own, FollowUp.Value(outside, given, [1]));
        AssertAlike(own, FollowUp.Value(outside, given, [1], new() { Method = EvsiMethod.Nested }));
    }

    [Fact]
    public void Observing_progression_too_adds_value_by_either_method()
    {
        Trial trial = FuturesTests.Twinned(NetBenefitTests.Progressing(150, 1).Patients, TimeUnit.Months);
        var model = new EconomicModel(120) { UtilityProgressionFree = 0.9, UtilityProgressed = 0.1 };
        EconomicResults results = EconomicResults.Of(model, Quick.Fit(trial, [Model.Exponential], new() { Draws = 4000 }));
        NetBenefit own = NetBenefit.FromResults(results, 20_000);
        FollowUpValue both = FollowUp.Value(results.Survival, own, [6]);
        AssertAlike(both, FollowUp.Value(results.Survival, own, [6], new() { Method = EvsiMethod.Nested }));

        NetBenefit outside = NetBenefit.FromModelWithProgression(results.Outcomes, results.Valuation.Curves.Progression!, 20_000);
        AssertAlike(both, FollowUp.Value(results.Survival, outside, [6]));
        FollowUpValue deathsAlone = FollowUp.Value(results.Survival, NetBenefit.FromModel(results.Outcomes, 20_000), [6]);
        Assert.True(both.Evsi[0].Value.Value > 1.1 * deathsAlone.Evsi[0].Value.Value);
    }

    private static CurveDraws Draws(int count, FitOptions options, params Model[] models) =>
        Quick.Fit(Staggered, models, options with { Draws = count }).Average();

    private static void AssertAlike(FollowUpValue expected, FollowUpValue found)
    {
        InformationValue first = expected.Evsi[0].Value;
        InformationValue second = found.Evsi[0].Value;
        Assert.InRange(first.StandardError, 1e-9, 0.15 * first.Value);
        Assert.Equal(first.Value, second.Value, 0.02 * first.Value + 3 * double.Hypot(first.StandardError, second.StandardError));
    }
}
