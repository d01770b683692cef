using Ripen.Design;
using Ripen.Numerics;
using Ripen.Trials;
using Ripen.Value;
using Laws = MathNet.Numerics.Distributions;

namespace Ripen.Tests.Design;

public class DesignAssessmentTests
{
    // Uncensored normal times with sd 8 and next to no cost: at a willingness to pay of 1, the trial is a z-test of the difference in means.
    private static TrialDesign Plain(Distribution treatedMean, int trials) => new()
    {
        Control = ArmDesign.Normal(50, 8, 0.1, 10, 0),
        Treatment = ArmDesign.Normal(treatedMean, 8, 0.1, 10, 0),
        Analysis = Scenarios.FlatNormal,
        Censoring = 200,
        Trials = trials,
    };

    private static double Error(int patients) => 16 / Math.Sqrt(patients);

    private static double Phi(double z) => Laws.Normal.CDF(0, 1, z);

    private static double NormalEvsi(double mean, double sd, int patients)
    {
        // Only the treated arm is uncertain, so only its half of the patients teach anything.
        double spread = sd * sd / Math.Sqrt(sd * sd + 128.0 / patients);
        return spread * Laws.Normal.PDF(0, 1, mean / spread) - mean * Phi(-mean / spread);
    }

    [Fact]
    public void Power_and_size_are_those_of_the_z_test()
    {
        DesignAssessment result = DesignAssessment.Of(Plain(53, 1500) with { Target = 0.8 }, [100], [1]);
        Assert.Equal(Phi(3 / Error(100) - 1.645), result.Power[0].Probability, 3 * result.Power[0].StandardError);
        double exact = Math.Pow(16 * (1.645 + 0.8416) / 3, 2);
        Assert.Equal(exact, (double)result.Sizes[0].Patients!, 3 * result.Sizes[0].StandardError);
        // By the delta method, from the slope of Φ(3√n/16 − 1.645).
        Close.Relative(Math.Sqrt(0.16 / 1500) / (0.28 * 3 / 32 / Math.Sqrt(exact)), result.Sizes[0].StandardError, 0.3);
        Assert.Equal(1, result.Sizes[0].Ceiling);
        Assert.Null(result.Value);
    }

    [Fact]
    public void The_size_found_reaches_the_target_and_two_fewer_do_not()
    {
        TrialDesign design = Plain(56, 200) with { Target = 0.8 };
        int size = DesignAssessment.Of(design, [200], [2, 1]).Sizes[1].Patients!.Value;
        IReadOnlyList<PowerEstimate> power = DesignAssessment.Of(design with { Target = null }, [size - 2, size], [1]).Power;
        Assert.True(power[0].Probability < 0.8 && power[1].Probability >= 0.8);
    }

    [Fact]
    public void Equal_arms_succeed_as_often_as_the_threshold_allows()
    {
        TrialDesign design = Scenarios.Weibull with { Treatment = Scenarios.Weibull.Control, Threshold = 0.9, Trials = 1000 };
        DesignAssessment result = DesignAssessment.Of(design, [100], [300]);
        Assert.Equal(0.1, result.Power[0].Probability, 0.03);
        Assert.Equal(0, result.Sizes[0].Ceiling);
    }

    [Fact]
    public void Assurance_ceiling_and_value_have_their_normal_closed_forms()
    {
        DesignAssessment result = DesignAssessment.Of(Plain(Distribution.Normal(51, 2), 3000) with { Target = 0.8 }, [60], [1]);
        Assert.Equal(Phi((1 - 1.68 * Error(60)) / Math.Sqrt(4 + Error(60) * Error(60))), result.Power[0].Probability, 3 * result.Power[0].StandardError);
        Assert.Equal(Phi(0.5), result.Sizes[0].Ceiling, 3 * result.Sizes[0].CeilingStandardError);
        Assert.Null(result.Sizes[0].Patients);
        InformationValue evsi = result.Value!.Sizes[0].Evsi[0], evpi = result.Value.Evpi[0];
        Assert.Equal(NormalEvsi(1, 2, 60), evsi.Value, 3 * evsi.StandardError);
        Assert.Equal(NormalEvsi(1, 2, int.MaxValue), evpi.Value, 3 * evpi.StandardError);
    }

    [Fact]
    public void The_best_size_is_searched_for_and_loses_little_against_the_exact_optimum()
    {
        TrialDesign design = Plain(Distribution.Normal(50.5, 2), 1500) with { Population = new(10, 1200, TimeUnit.Months), Cost = new(100, patient: 4) };
        DesignValue value = DesignAssessment.Of(design, [40, 640], [1]).Value!;
        static double Exact(int patients) => 10_000 * NormalEvsi(0.5, 2, patients) - 100 - 4 * patients;
        Assert.InRange(Exact(value.Best!.Patients) / Enumerable.Range(10, 1000).Max(Exact), 0.96, 1);
        ResearchWorth worth = value.Worth(value.Best, ResearchPolicy.ApprovalWithResearch);
        Assert.Equal(Exact(value.Best.Patients), worth.Enbs, 3 * worth.StandardError);
        Close.Relative(0.5 * 2000, worth.Enbs - value.Worth(value.Best, ResearchPolicy.OnlyInResearch).Enbs, 0.05);
    }

    [Fact]
    public void Deaths_follow_the_censoring_and_drop_out()
    {
        ArmDesign exponential = ArmDesign.Weibull(1, 2, 2, 80, 80);
        var design = new TrialDesign { Control = exponential, Treatment = exponential, Censoring = 3, Dropout = new(0.4, 1), Trials = 200 };
        Close.Relative(201 * (1 - 0.6 * Math.Exp(-1.5) - 0.4 * Math.Exp(-0.5)), DesignAssessment.Of(design, [201], [100]).Power[0].Events, 0.012);
    }

    [Theory]
    [InlineData(CostModel.WeibullGamma)]
    [InlineData(CostModel.WeibullLognormal)]
    public void Simulated_costs_have_the_same_mean_and_variance_under_either_law(CostModel model)
    {
        ArmData data = Scenarios.Arm(Scenarios.Weibull with { TrueModel = model }, 1, 50_000, new(1));
        double[] factors = [.. data.Cost.Zip(data.Time, (cost, time) => cost / (100 + 60 * time))];
        Assert.Equal(1, Statistics.Mean(factors), 0.01);
        Assert.Equal(1.0 / 3, Statistics.Variance(factors), 0.015);
    }

    [Fact]
    public void Trials_with_too_few_deaths_are_counted_and_fail()
    {
        ArmDesign exponential = ArmDesign.Weibull(1, 10, 2, 80, 80);
        DesignAssessment result = DesignAssessment.Of(new() { Control = exponential, Treatment = exponential, Censoring = 1, Trials = 400 }, [60], [100]);
        double enough = 1 - Laws.Binomial.CDF(1 - Math.Exp(-0.1), 30, 1);
        Assert.Equal(1 - enough * enough, result.Power[0].Unreliable / 400.0, 0.07);
        Assert.Contains(result.Notes, note => note.Level == NoteLevel.Warning && note.Text.Contains("count as failures"));
    }

    [Fact]
    public void Threads_and_the_other_sizes_and_thresholds_change_nothing()
    {
        PowerEstimate among = DesignAssessment.Of(Scenarios.Weibull, [80, 40], [100, 150, 250]).Power[4];
        PowerEstimate alone = DesignAssessment.Of(Scenarios.Weibull, [80], [150], execution: new() { Threads = 1 }).Power[0];
        Assert.Equal((alone.Patients, alone.Probability, alone.Events), (among.Patients, among.Probability, among.Events));
    }

    [Fact]
    public void Costs_in_other_money_draw_a_warning_and_the_papers_do_not()
    {
        Assert.DoesNotContain(DesignAssessment.Of(Scenarios.Weibull, [60], [100]).Notes, note => note.Level == NoteLevel.Warning);
        DesignAssessment result = DesignAssessment.Of(Scenarios.Weibull with { Treatment = ArmDesign.Weibull(0.5, 1.5, 3, 100_000, 60_000) }, [60], [100_000]);
        Assert.Contains(result.Notes, note => note.Level == NoteLevel.Warning && note.Text.Contains("cost-start in the treatment arm") && note.Text.Contains("units of money"));
    }

    [Fact]
    public void A_shape_that_may_be_near_zero_draws_a_warning_about_value()
    {
        TrialDesign design = Scenarios.Weibull with { Treatment = ArmDesign.Weibull(Distribution.Normal(0.5, 0.2), 1.5, 3, 100, 60) };
        Assert.Contains(DesignAssessment.Of(design, [60], [100]).Notes, note => note.Text.Contains("a few draws dominate"));
    }

    [Fact]
    public void Impossible_designs_are_refused_by_name()
    {
        static string Refusal(TrialDesign design) => Assert.Throws<InputException>(() => DesignAssessment.Of(design, [60], [100])).Message;
        Assert.Contains("shape is -1", Assert.Throws<InputException>(() => ArmDesign.Weibull(-1, 1, 1, 1, 1)).Message);
        Assert.Contains("no events are possible", Refusal(Scenarios.Weibull with { Censoring = 0 }));
        Assert.Contains("no events are possible", Refusal(Scenarios.Normal with { Censoring = 3 }));
        Assert.Contains("Weibull survival", Refusal(Scenarios.Weibull with { Control = Scenarios.Normal.Control }));
        Assert.Contains("\"sd\"", Refusal(Scenarios.Weibull with { Analysis = new() { Priors = Scenarios.Priors(("sd", Distribution.Gamma(1, 1))) } }));
    }
}
