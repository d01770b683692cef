using Ripen.Design;
using Ripen.Numerics;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Tests.Design;

public class DesignMoneyTests
{
    [Fact]
    public void The_lag_delays_the_benefit_and_prolongs_the_wait_but_is_not_paid_for()
    {
        const double Rate = 0.035;
        TrialDesign design = Scenarios.Weibull with
        {
            Treatment = ArmDesign.Weibull(0.5, Distribution.Normal(1.5, 0.3), 3, 100, 60),
            Censoring = Distribution.Uniform(2, 3),
            Population = new(200, 15, TimeUnit.Years, discount: Rate),
            Cost = new(fixedCost: 500, running: 70, patient: 8),
            Lag = 2,
        };
        DesignValue value = DesignAssessment.Of(design, [30], [85]).Value!;
        SizeValue size = value.Sizes.Single(size => size.Patients == 30);
        ResearchWorth approved = value.Worth(size, ResearchPolicy.ApprovalWithResearch);
        ResearchWorth withheld = value.Worth(size, ResearchPolicy.OnlyInResearch);

        static double Arriving(double from, double until) =>
            200 * (Math.Pow(1 + Rate, -from) - Math.Pow(1 + Rate, -until)) / Math.Log(1 + Rate);
        double gain = value.NetBenefit[1] - value.NetBenefit[0];
        Assert.Equal(85 * 1.928 - 149.6, gain, 0.3);
        Assert.True(size.Evsi[0].Value > 0);
        Close.Relative(size.Evsi[0].Value * Arriving(5, 15), approved.Benefit, 1e-9);
        Close.Relative(500 + 70 * 3 + 8 * 30, approved.Cost, 1e-12);
        Close.Relative(gain * Arriving(0, 5), withheld.Cost - approved.Cost, 1e-9);
    }

    [Theory]
    [InlineData(CostModel.WeibullGamma)]
    [InlineData(CostModel.WeibullLognormal)]
    [InlineData(CostModel.NormalNormal)]
    public void With_scaled_priors_the_units_of_money_and_time_do_not_change_the_power(CostModel model)
    {
        double Power(double money, double time)
        {
            DesignAssessment result = DesignAssessment.Of(Scaled(model, money, time), [80], [130 * money / time]);
            Assert.DoesNotContain(result.Notes, note => note.Level == NoteLevel.Warning);
            return result.Power[0].Probability;
        }

        double power = Power(1, 1);
        Assert.InRange(power, 0.1, 0.9);
        Assert.Equal(power, Power(1270, 1), 0.011);
        Assert.Equal(power, Power(0.003, 365.25), 0.011);
    }

    [Theory]
    [InlineData(CostModel.WeibullGamma)]
    [InlineData(CostModel.NormalNormal)]
    public void With_scaled_priors_a_trials_net_benefit_is_the_same_in_any_units(CostModel model)
    {
        TrialDesign design = Scaled(model, 1, 1);
        Patient[] patients = Scenarios.Patients(design, 60, seed: 3);
        CostEffectiveness Fit(double money, double time)
        {
            IEnumerable<Patient> converted =
                patients.Select(patient => patient with { Time = patient.Time * time, Cost = patient.Cost * money });
            return CostEffectiveness.Of(Trial.Of(converted, TimeUnit.Years), design.Analysis, draws: 2000);
        }

        CostEffectiveness plain = Fit(1, 1);
        CostEffectiveness converted = Fit(1270, 12);
        Close.Relative(1270 * plain.Cost.Median, converted.Cost.Median, 1e-3);
        Close.Relative(1270 * plain.NetBenefit(300).Lower, converted.NetBenefit(300 * 1270 / 12.0).Lower, 1e-3);
    }

    [Fact]
    public void With_scaled_priors_a_treatment_that_only_breaks_even_succeeds_one_time_in_twenty()
    {
        // One more year of life, for 10,000 at the start and 20,000 a year.
        var design = new TrialDesign
        {
            Control = ArmDesign.Weibull(1, 1, 3, 5000, 20_000),
            Treatment = ArmDesign.Weibull(1, 2, 3, 15_000, 20_000),
            Censoring = 6,
            Analysis = new() { ScalesPriors = true },
            Trials = 1000,
        };
        Assert.InRange(DesignAssessment.Of(design, [200], [30_000]).Power[0].Probability, 0.025, 0.075);
    }

    [Fact]
    public void Case_weights_are_refused_and_not_ignored()
    {
        IEnumerable<Patient> weighted = Scenarios.Patients(Scenarios.Weibull, 30, seed: 1)
            .Select((patient, i) => patient with { Weight = 1 + i % 3 });
        Trial trial = Trial.Of(weighted, TimeUnit.Years);
        Assert.Contains("case weights", Assert.Throws<InputException>(() => CostEffectiveness.Of(trial)).Message);
    }

    [Fact]
    public void Learning_a_cost_has_its_normal_value_and_the_first_threshold_drives_the_net_benefit()
    {
        // The treatment adds half a month of life, and only its cost is uncertain.
        var design = new TrialDesign
        {
            Control = ArmDesign.Normal(6, 1.5, 20, 100, 0),
            Treatment = ArmDesign.Normal(6.5, 1.5, 20, Distribution.Normal(100, 4), 0),
            Analysis = Scenarios.FlatNormal,
            Censoring = Distribution.Normal(50, 2),
            Population = new(1, 100, TimeUnit.Months),
            Cost = new(patient: 1),
            Trials = 600,
        };
        DesignValue value = DesignAssessment.Of(design, [100], [1, 8]).Value!;
        SizeValue size = value.Sizes.Single(size => size.Patients == 100);

        // A prior variance of 16 and a sampling variance of 400/50 give the posterior mean this standard deviation.
        double sd = 16 / Math.Sqrt(16 + 8);
        double z = 0.5 / sd;
        double exact = sd * (Math.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI) - z * Special.NormalCdf(-z));
        Assert.Equal(exact, size.Evsi[0].Value, 3 * size.Evsi[0].StandardError);
        Assert.Equal(0.5, value.NetBenefit[1] - value.NetBenefit[0], 0.05);

        // The trial lasts until the 99.9% point of the censoring time.
        double duration = 50 + 2 * 3.090232;
        ResearchWorth worth = value.Worth(size, ResearchPolicy.ApprovalWithResearch);
        Close.Relative((100 - duration) * size.Evsi[0].Value, worth.Benefit, 1e-6);
    }

    private static TrialDesign Scaled(CostModel model, double money, double time)
    {
        double rate = money / time;
        bool normal = model == CostModel.NormalNormal;
        return new()
        {
            Control = normal
                ? ArmDesign.Normal(3 * time, 0.8 * time, 20 * money, 50 * money, 75 * rate)
                : ArmDesign.Weibull(1.2, 0.9 * time, 2, 50 * money, 75 * rate),
            Treatment = normal
                ? ArmDesign.Normal(3.2 * time, 0.8 * time, 30 * money, 90 * money, 60 * rate)
                : ArmDesign.Weibull(1.2, 1.7 * time, 3, 70 * money, 60 * rate),
            Censoring = 4 * time,
            Analysis = new() { Model = model, ScalesPriors = true },
            Trials = 100,
        };
    }
}
