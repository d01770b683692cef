using Ripen.Design;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Tests.Design;

public class CostEffectivenessTests
{
    [Theory]
    [InlineData(CostModel.WeibullGamma, CensoredCosts.Ignore)]
    [InlineData(CostModel.WeibullLognormal, CensoredCosts.Accrual)]
    public void A_large_trial_recovers_the_true_increments(CostModel model, CensoredCosts censoredCosts)
    {
        // Mean survival is 1.5·Γ(3) = 3 against 0.9·Γ(7/3) = 1.0716, and mean cost 280 against 130.37.
        TrialDesign design = Scenarios.Of(model, censoredCosts);
        CostEffectiveness result = CostEffectiveness.Of(Scenarios.Simulate(design, 10_000), design.Analysis, draws: 500);
        Assert.Equal(1.9284, result.Effect.Median, 0.25);
        Assert.Equal(149.63, result.Cost.Median, 18.0);
        Assert.Equal(77.6, result.Icer, 6.0);
        Assert.Equal(0.5, result.ProbabilityPositive(result.Icer), 0.1);
    }

    [Fact]
    public void Treating_the_cost_so_far_as_a_bound_overstates_the_extra_cost()
    {
        CostEffectiveness result = CostEffectiveness.Of(Scenarios.Simulate(Scenarios.Weibull, 2000), new() { CensoredCosts = CensoredCosts.Bound }, draws: 200);
        Assert.True(result.Cost.Lower > 150);
        Assert.Contains(result.Notes, note => note.Level == NoteLevel.Warning && note.Text.Contains("bound"));
    }

    [Theory]
    [InlineData(20, 0.1, true)]
    [InlineData(20, 0.005, false)]
    [InlineData(20 / 12.0, 0.1, false)]
    public void A_vague_prior_that_pulls_the_scale_is_a_warning_in_a_design_and_in_a_trial(double scale, double priorRate, bool warned)
    {
        // About 16 of an arm's 25 patients die, so the pull is near priorRate·scale/4.
        ArmDesign arm = ArmDesign.Weibull(1, scale, 2, 100, 100);
        var plan = new AnalysisPlan { Priors = Scenarios.Priors(("scale", Distribution.Gamma(0.1, priorRate))) };
        TrialDesign design = Scenarios.Weibull with { Control = arm, Treatment = arm, Censoring = scale, Analysis = plan };
        static bool Pulls(Note note) => note.Level == NoteLevel.Warning && note.Text.Contains("standard errors") && note.Text.Contains("scale: {gamma: [0.1, 0.0");
        Assert.Equal(warned, DesignAssessment.Of(design, [50], [100]).Notes.Any(Pulls));
        Assert.Equal(warned, CostEffectiveness.Of(Scenarios.Simulate(design, 25), plan, draws: 500).Notes.Any(Pulls));
    }

    [Fact]
    public void Without_censoring_the_three_treatments_agree_with_the_difference_of_sample_means()
    {
        Trial trial = Scenarios.Simulate(Scenarios.Normal with { Censoring = null }, 50);
        double[] benefit = [.. trial.Arms.Select(arm => arm.Patients.Average(patient => 100 * patient.Time - patient.Cost!.Value))];
        foreach (CensoredCosts censoredCosts in Enum.GetValues<CensoredCosts>())
        {
            CredibleInterval found = CostEffectiveness.Of(trial, Scenarios.FlatNormal with { CensoredCosts = censoredCosts }).NetBenefit(100);
            Assert.Equal(benefit[1] - benefit[0], found.Median, 3 * found.MedianStandardError);
        }
    }

    [Fact]
    public void Changing_the_money_of_costs_and_priors_together_only_scales_the_result()
    {
        Patient[] patients = Scenarios.Patients(Scenarios.Weibull, 60, 4);
        var plan = new AnalysisPlan { Priors = Scenarios.Priors(("cost-start", Distribution.Gamma(10, 1e-4)), ("cost-rate", Distribution.Gamma(10, 1e-4))) };
        Trial dearer = Trial.Of(patients.Select(patient => patient with { Cost = 1000 * patient.Cost }), TimeUnit.Years);
        Close.Relative(1000 * CostEffectiveness.Of(Trial.Of(patients, TimeUnit.Years)).Cost.Median, CostEffectiveness.Of(dearer, plan).Cost.Median, 0.02);
        Assert.Contains(CostEffectiveness.Of(dearer).Notes, note => note.Level == NoteLevel.Warning && note.Text.Contains("units of money"));
    }

    [Fact]
    public void An_arms_own_prior_binds_that_arm_alone()
    {
        var plan = new AnalysisPlan { TreatmentPriors = Scenarios.Priors(("cost-rate", Distribution.Uniform(200, 210))) };
        CostEffectiveness result = CostEffectiveness.Of(Scenarios.Simulate(Scenarios.Weibull, 100), plan, draws: 1000);
        Assert.InRange(result.Arms[1].Parameters["cost-rate"].Lower, 200, 202);
        Assert.InRange(result.Arms[0].Parameters["cost-rate"].Upper, 50, 150);
    }

    [Fact]
    public void Random_small_trials_give_ordered_finite_limits_or_a_named_refusal()
    {
        var random = new RandomSource(11);
        double Between(double low, double high) => low * Math.Pow(high / low, random.Uniform());
        int answered = 0;
        for (int i = 0; i < 54; i++)
        {
            var model = (CostModel)(i % 3);
            ArmDesign Arm() => new(model, [Between(0.3, 5), Between(0.5, 50), Between(0.3, 50), Between(1, 1e4), Between(1, 1e4)]);
            TrialDesign design = Scenarios.Of(model, (CensoredCosts)(i / 3 % 3)) with { Control = Arm(), Treatment = Arm(), Censoring = Between(5, 100) };
            try
            {
                CredibleInterval benefit = CostEffectiveness.Of(Scenarios.Simulate(design, (int)Between(4, 30), i), design.Analysis, draws: 200).NetBenefit(100);
                Assert.True(double.IsFinite(benefit.Upper - benefit.Lower) && benefit.Lower < benefit.Median && benefit.Median < benefit.Upper);
                answered++;
            }
            catch (InputException refusal)
            {
                Assert.Contains("rm \"", refusal.Message);
            }
        }
        Assert.InRange(answered, 35, 54);
    }

    [Fact]
    public void Costs_that_the_model_cannot_use_are_refused_by_patient()
    {
        Patient[] patients = Scenarios.Patients(Scenarios.Weibull, 30, 1);
        string Refusal(Patient extra, CensoredCosts censoredCosts = CensoredCosts.Ignore) =>
            Assert.Throws<InputException>(() => CostEffectiveness.Of(Trial.Of([.. patients, extra], TimeUnit.Years), new() { CensoredCosts = censoredCosts })).Message;
        Assert.StartsWith("Patient 61", Refusal(new(1, true, "control")));
        Assert.Contains("above zero", Refusal(new(1, true, "control") { Cost = 0 }));
        Assert.Contains("censored-costs: ignore", Refusal(new(1, false, "control"), CensoredCosts.Accrual));
        Assert.Contains("3 arms", Refusal(new(1, true, "third") { Cost = 5 }));
    }
}
