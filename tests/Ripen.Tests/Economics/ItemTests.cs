using Ripen.Curves;
using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Tests.Fitting;
using Ripen.Trials;
using static Ripen.Tests.Economics.Exponentials;

namespace Ripen.Tests.Economics;

public class ItemTests
{
    private const double ThreeWeeks = 21 / 30.4375;

    private static readonly Background Ageless = new(LifeTable.FromRates(0, [0.03], [0.02])) { Age = 60.5, Male = 0.25 };

    [Fact]
    public void Running_items_match_their_closed_forms_in_every_state()
    {
        ItemResult Running(HealthState state) =>
            Result(new("x") { Cost = 100, Utility = -0.1, While = state, From = 7, Until = 50, Share = 0.5, Rebate = 0.2 });
        double Time(double rate) => Area(rate, 7, 50);

        Close.Relative(40 * Time(Death + CostRate), Running(HealthState.Alive).Cost, 1e-9);
        Close.Relative(40 * Time(Progression + CostRate), Running(HealthState.ProgressionFree).Cost, 1e-9);
        Close.Relative(40 * Time(Stopping + CostRate), Running(HealthState.OnTreatment).Cost, 1e-9);
        double progressed = Time(Death + EffectRate) - Time(Progression + EffectRate);
        Close.Relative(-0.05 * progressed / 12, Running(HealthState.Progressed).Qalys, 1e-9);
    }

    [Theory]
    [InlineData(0, ThreeWeeks, 8 * ThreeWeeks, 8)]
    [InlineData(0, ThreeWeeks, 24.0, 35)]
    [InlineData(8, 6, 32.0, 4)]
    [InlineData(0.1, 0.1, 0.4, 3)]
    [InlineData(0, 12, null, 10)]
    [InlineData(0, 12, 500.0, 10)]
    [InlineData(3, 1 / 30.4375, null, 3562)]
    public void Doses_stop_strictly_before_the_end_or_the_horizon(double from, double every, double? until, int count)
    {
        var item = new EconomicItem("x") { Cost = 100, Qalys = -0.01, From = from, Every = every, Until = until };
        ItemResult result = Result(item with { While = HealthState.ProgressionFree });
        Close.Relative(100 * Doses(Progression + CostRate, from, every, count), result.Cost, 1e-6);
        Close.Relative(-0.01 * Doses(Progression + EffectRate, from, every, count), result.Qalys, 1e-6);
    }

    [Fact]
    public void One_off_items_are_discounted_from_their_occasion()
    {
        var item = new EconomicItem("x") { Cost = 1000, Qalys = -0.2, From = 6, Until = 24 };
        ItemResult dying = Result(item with { At = Occasion.Death });
        Close.Relative(1000 * Death * Area(Death + CostRate, 6, 24), dying.Cost, 1e-9);
        Close.Relative(-0.2 * Death * Area(Death + EffectRate, 6, 24), dying.Qalys, 1e-9);
        double progressing = Progression * Area(Progression + CostRate, 6, 24);
        Close.Relative(1000 * progressing, Result(item with { At = Occasion.Progression }).Cost, 1e-9);
        Close.Relative(1000 * Math.Exp(-6 * (Death + CostRate)), Result(item with { At = Occasion.Start }).Cost, 1e-12);
        Assert.Equal(1000, Result(item with { At = Occasion.Start, From = 0 }).Cost, 1e-9);
    }

    [Fact]
    public void The_last_months_of_life_look_past_the_horizon()
    {
        double dying = 1 - Math.Exp(-Death * 40);
        Close.Relative(dying * Area(Death + CostRate), Result(new("x") { Cost = 1, Last = 40 }).Cost, 1e-9);
        double doses = Doses(Death + CostRate, 0, 1, 120);
        Close.Relative(dying * doses, Result(new("x") { Cost = 1, Last = 40, Every = 1 }).Cost, 1e-6);
    }

    [Fact]
    public void Time_on_treatment_is_capped_by_survival_and_not_by_progression()
    {
        EconomicModel model = ModelOf(
            new("x") { Cost = 1, While = HealthState.OnTreatment }, new("y") { Cost = 1, While = HealthState.Progressed });
        EconomicResults results = EconomicResults.OfDraws(model, Falling(Death), Falling(Progression), Falling(Death / 2));
        Close.Relative(Area(Death + CostRate), results.Options[1].Items[1].Cost, 1e-9);
        Assert.Contains("time on treatment rose above overall survival in 100%", results.Notes.Said());
        Assert.Equal(Math.Exp(-10 * Death), results.ShareIn(HealthState.OnTreatment, "new", 10)[0], 1e-12);
        double progressed = Math.Exp(-10 * Death) - Math.Exp(-10 * Progression);
        Assert.Equal(progressed, results.ShareIn(HealthState.Progressed, "new", 10)[0], 1e-12);
    }

    [Fact]
    public void A_table_of_utilities_steps_at_birthdays_and_leaves_one_off_qalys_alone()
    {
        EconomicModel model = ModelOf(new EconomicItem("x") { Qalys = -1, At = Occasion.Death }) with
        {
            UtilityByAge = UtilityByAge.FromTable([0, 63], [0.9, 0.5], [0.8, 0.7]),
            Background = Ageless,
        };
        IReadOnlyList<ItemResult> items = Run(model).Options[1].Items;
        double rate = Death + EffectRate;
        double older = (0.25 * 0.5 + 0.75 * 0.7) / (0.25 * 0.9 + 0.75 * 0.8);
        Close.Relative(0.8 * (Area(rate, 0, 30) + older * Area(rate, 30)) / 12, items[0].Qalys, 1e-7);
        Close.Relative(-Death * Area(rate), items[1].Qalys, 1e-9);
    }

    [Fact]
    public void The_shortfall_follows_the_life_table_and_Ara_and_Braziers_formula_up_to_age_100()
    {
        double rate = 0.25 * 0.03 + 0.75 * 0.02 + 12 * EffectRate;
        double Utility(double age) => 0.9508566 + 0.0212126 * 0.25 - 0.0002587 * age - 0.0000332 * age * age;
        double expected = MathNet.Numerics.Integrate.OnClosedInterval(t => Math.Exp(-rate * t) * Utility(60.5 + t), 0, 39.5);

        EconomicResults results = Run(ModelOf(Drug(9000)) with { Severity = Severity.Nice, Background = Ageless });
        Close.Relative(expected, results.Shortfall.Expected, 1e-8);
        Close.Relative(0.8 * Area(2 * Death + EffectRate) / 12, results.Shortfall.WithControl, 1e-9);
        Assert.Equal(1.2, results.Shortfall.Weight);

        double gained = 0.8 * (Area(Death + EffectRate) - Area(2 * Death + EffectRate)) / 12;
        OptionResult option = results.Options[1];
        Close.Relative(gained, option.IncrementalQalys.Mean, 1e-9);
        Close.Relative(9000 / (1.2 * gained), option.Icer, 1e-9);
        Close.Relative(9000 / (1.2 * gained), option.DeterministicIcer, 1e-9);
        Close.Relative(1.2 * option.Qalys.Mean - 0.45, option.NetHealthBenefit(20_000), 1e-9);
        Close.Relative(20_000 * option.NetHealthBenefit(20_000), results.Outcomes.Decide(20_000).NetBenefit[1], 1e-9);
    }

    [Theory]
    [InlineData(11.99, 0.849, 1)]
    [InlineData(12, 0.5, 1.2)]
    [InlineData(5, 0.85, 1.2)]
    [InlineData(17.99, 0.949, 1.2)]
    [InlineData(18, 0.5, 1.7)]
    [InlineData(12, 0.95, 1.7)]
    public void Either_shortfall_reaches_a_band(double absolute, double proportional, double weight) =>
        Assert.Equal(weight, Severity.Nice.WeightFor(absolute, proportional));

    [Fact]
    public void Life_years_are_undiscounted_and_their_gain_is_split_at_the_trials_last_time()
    {
        OptionResult option = Run(ModelOf()).Options[1];
        double Gain(double from) => Area(Death, from) - Area(2 * Death, from);
        Close.Relative(Area(Death) / 12, option.LifeYears.Mean, 1e-9);
        Close.Relative(Gain(0) / 12, option.IncrementalLifeYears.Value, 1e-9);
        Close.Relative(Gain(30) / Gain(0), option.ExtrapolatedShare, 1e-9);
    }

    [Fact]
    public void Life_time_is_discounted_by_the_year_and_counted_in_the_trials_unit() => Close.Relative(
        Area(Death + CostRate), NetBenefit.LifeTime(Horizon, CostDiscount).Evaluate(Falling(Death)).Decide(0).NetBenefit[1], 1e-9);

    [Fact]
    public void The_break_even_rebate_replaces_the_priced_items_own_and_leaves_the_rest()
    {
        EconomicItem priced = Drug(80_000) with { Rebate = 0.3, Priced = true };
        Outcomes outcomes = Run(ModelOf(priced, Drug(5000) with { Name = "visits", Rebate = 0.2 })).Outcomes;
        double gained = 0.8 * (Area(Death + EffectRate) - Area(2 * Death + EffectRate)) / 12;
        double rebate = outcomes.BreakEvenRebate(20_000);
        Close.Relative(1 - (20_000 * gained - 4000) / 80_000, rebate, 1e-9);
        Close.Relative(20_000, outcomes.AtRebate(rebate).Increments[1].Icer, 1e-9);
        Close.Relative(rebate, outcomes.AtRebate(0.9).BreakEvenRebate(20_000), 1e-9);
    }

    [Fact]
    public void A_dominant_option_has_no_icer() => Assert.Equal(double.NaN, Run(ModelOf(Drug(-100))).Options[1].Icer);

    [Fact]
    public void An_uncertain_amount_takes_one_value_in_all_its_arms_and_its_share_adds_to_its_spread()
    {
        var shared = new EconomicItem("x") { Cost = Distribution.Gamma(4, 0.01), At = Occasion.Start };
        OptionResult option = Run(ModelOf(shared)).Options[1];
        Assert.Equal(0, option.IncrementalCost.Upper - option.IncrementalCost.Lower, 1e-9);
        Assert.Equal(400, option.Cost.Mean, 1e-9);

        // Var(XY) = E X²·E Y² − (E X·E Y)².
        Outcomes outcomes = Run(ModelOf(shared with { Share = Distribution.Uniform(0, 1), Rebate = 0.5 }), 20_000).Outcomes;
        Close.Relative(0.25 * (200_000.0 / 3 - 40_000), Statistics.Variance(outcomes.Costs![1]), 0.05);
    }

    [Fact]
    public void The_unit_of_time_the_threads_and_the_order_of_items_change_nothing()
    {
        OptionResult In(TimeUnit unit, double perMonth, int threads, bool reversed)
        {
            IEnumerable<Patient> patients = NetBenefitTests.Progressing(200, 3).Patients.Select(patient => patient with
            {
                Time = patient.Time * perMonth,
                Progression = patient.Progression! with { Time = patient.Progression.Time * perMonth },
            });
            EconomicItem[] items =
            [
                new("drug") { Arms = ["new"], Cost = Distribution.Gamma(9, 0.01), Every = ThreeWeeks * perMonth, Until = 24 * perMonth },
                new("care") { Cost = 300 / perMonth, Utility = Distribution.Normal(-0.2, 0.05), While = HealthState.Progressed },
            ];
            EconomicModel model = ModelOf(reversed ? [items[1], items[0]] : items) with { Horizon = Horizon * perMonth };
            var fits = Extrapolation.Fit(Trial.Of(patients, unit), [Model.Weibull], null, new() { Draws = 400 }, new() { Threads = threads });
            return EconomicResults.Of(model, fits).Options[1];
        }

        OptionResult months = In(TimeUnit.Months, 1, threads: 1, reversed: false);
        OptionResult days = In(TimeUnit.Days, 30.4375, threads: 2, reversed: true);
        Close.Relative(months.IncrementalCost.Upper, days.IncrementalCost.Upper, 1e-5);
        Close.Relative(months.IncrementalQalys.Lower, days.IncrementalQalys.Lower, 1e-5);
        Close.Relative(months.Cost.Value, days.Cost.Value, 1e-6);
    }

    [Fact]
    public void Random_schedules_on_steep_and_flat_Weibull_curves_match_a_plain_sum()
    {
        var random = new RandomSource(5);
        for (int attempt = 0; attempt < 12; attempt++)
        {
            double shape = 0.4 + 2.5 * random.Uniform();
            Patient NewPatient(int i) => new(30 * Math.Pow(random.Exponential(), 1 / shape), true);
            Extrapolation fits = Quick.Fit(Trial.Of([.. Enumerable.Range(0, 80).Select(NewPatient)], TimeUnit.Months), [Model.Weibull]);
            var item = new EconomicItem("x") { Cost = 1, From = 10 * random.Uniform(), Every = 0.1 + random.Uniform(), Until = 11 + 100 * random.Uniform() };

            double[] times = [.. Enumerable.Range(0, 2000).Select(k => item.From + k * item.Every!.Value).Where(time => time < item.Until)];
            double expected = fits.Average().Survival(fits.Trial.Control.Name, times)
                .Average(curve => curve.Select((share, k) => share * Math.Exp(-CostRate * times[k])).Sum());
            Close.Relative(expected, EconomicResults.Of(ModelOf(item), fits).Options[0].Cost.Mean, 2e-5);
        }
    }

    internal static EconomicItem Drug(Distribution cost) => new("drug") { Arms = ["new"], Cost = cost, At = Occasion.Start };

    private static ItemResult Result(EconomicItem item) => Run(ModelOf(item)).Options[1].Items[^1];
}
