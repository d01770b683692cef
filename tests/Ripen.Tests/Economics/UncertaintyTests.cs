using Ripen.Curves;
using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Tests.Fitting;
using Ripen.Trials;
using Ripen.Value;
using static Ripen.Tests.Economics.Exponentials;

namespace Ripen.Tests.Economics;

public class UncertaintyTests
{
    private const double Wtp = 20_000;

    private static readonly double Gained = 0.8 * (Area(Death + EffectRate) - Area(2 * Death + EffectRate)) / 12;

    [Fact]
    public void The_partial_evpi_of_a_normal_cost_is_the_normal_loss_integral()
    {
        EconomicItem other = ItemTests.Drug(Distribution.Normal(1000, 4000)) with { Name = "other" };
        EconomicResults results = Run(ModelOf(ItemTests.Drug(Distribution.Normal(28_000, 3000)), other), 20_000);
        Dictionary<string, InformationValue> values = PartialEvpi.Of(results, Wtp).ToDictionary(part => part.Name, part => part.Value);

        double lead = Math.Abs(Wtp * Gained - 29_000);
        double Loss(double sd) => sd * Math.Exp(-lead * lead / sd / sd / 2 - Special.LogSqrt2Pi) - lead * Special.NormalCdf(-lead / sd);
        Close.Relative(Loss(3000), values["drug.cost"].Value, 1e-6);
        Close.Relative(Loss(4000), values["other.cost"].Value, 1e-6);
        Assert.Equal(Loss(5000), values["all utilities and costs"].Value, 4 * values["all utilities and costs"].StandardError);
        Assert.Equal(0, values["overall survival"].Value, 1e-6);
    }

    [Fact]
    public void An_endpoint_that_alone_moves_net_benefit_holds_all_the_value_of_the_curves()
    {
        var random = new RandomSource(2);
        double[][] Uncertain() => [.. Enumerable.Range(0, 4000).Select(_ => new[] { Math.Exp(-4 - 3 * random.Uniform()) })];
        var curves = new Dictionary<string, double[][]> { ["control"] = Uncertain(), ["new"] = Uncertain() };
        EconomicModel model = ModelOf(ItemTests.Drug(Wtp * Gained), new("x") { Cost = 900, While = HealthState.OnTreatment });
        var results = EconomicResults.OfDraws(model, Falling(Death, 4000), null, CurveDraws.Of(TwoArms, [Horizon], curves));

        double[][] benefits = results.Outcomes.NetBenefit(Wtp);
        double evpi = benefits[0].Zip(benefits[1], Math.Max).Average() - benefits.Max(each => each.Average());
        IReadOnlyList<PartialEvpi> parts = PartialEvpi.Of(results, Wtp);
        Assert.True(evpi > 100);
        Close.Relative(evpi, parts.Single(part => part.Name == "time on treatment").Value.Value, 1e-6);
        Assert.Equal(0, parts.Single(part => part.Name == "overall survival").Value.Value, 1e-6);
    }

    [Fact]
    public void One_way_results_move_one_input_to_its_limits()
    {
        EconomicModel model = ModelOf(ItemTests.Drug(Distribution.Uniform(0, 40_000)) with { Share = Distribution.Beta(3, 1) });
        OneWayResult cost = Run(model).OneWay().Single(each => each.Input == "drug.cost");
        Assert.Equal(1000, cost.Low, 1e-6);
        Close.Relative(750 / Gained, cost.AtLow.Increments[1].Icer, 1e-8);
        Close.Relative(0.75 * 39_000 / Gained, cost.AtHigh.Increments[1].Icer, 1e-8);
    }

    [Fact]
    public void The_severity_weight_reaches_drawn_inputs_other_draws_and_one_way_results()
    {
        EconomicModel plain = ModelOf(ItemTests.Drug(9000)) with { UtilityAlive = Distribution.Beta(8, 2) };
        EconomicResults once = Run(plain);
        EconomicResults twice = Run(plain with { Severity = Severity.Fixed(2) });
        Close.Relative(2 * once.Outcomes.Effects[1][7], twice.Outcomes.Effects[1][7], 1e-12);
        Close.Relative(once.OneWay()[0].AtLow.Increments[1].Icer / 2, twice.OneWay()[0].AtLow.Increments[1].Icer, 1e-12);

        ArmOutcomes other = twice.Valuation.Revaluation!(new(Falling(1.5 * Death).Of(1)), new());
        Close.Relative(2 * 0.8 * Area(1.5 * Death + EffectRate) / 12, other.Effects[0], 1e-9);
    }

    [Fact]
    public void A_comparators_hazard_ratio_is_varied_as_if_it_had_been_fixed_there()
    {
        EconomicResults With(Distribution ratio) => EconomicResults.Of(
            ModelOf(),
            Quick.Fit(NetBenefitTests.Progressing(200, 1), [Model.Exponential], new() { Comparators = [new Comparator("rival", "control", ratio)] }));

        EconomicResults uncertain = With(Distribution.LogNormal(-0.1, 0.4));
        OneWayResult ratio = Assert.Single(uncertain.OneWay());
        Close.Relative(With(ratio.High).Options[2].Qalys.Mean, ratio.AtHigh.Increments[2].Effect, 1e-6);
        Assert.Contains(PartialEvpi.Of(uncertain, Wtp), part => part.Name == ratio.Input && part.Value.Value > 0);
    }

    [Fact]
    public void Scenarios_give_what_they_give_alone()
    {
        Extrapolation fits = Quick.Fit(NetBenefitTests.Progressing(200, 1), [Model.Weibull]);
        var care = new EconomicItem("care") { Cost = Distribution.Gamma(4, 0.01), While = HealthState.Progressed };
        EconomicModel[] models = [ModelOf(care with { Every = 2, Until = 30 }) with { DiscountCosts = 0 }, ModelOf(care) with { Horizon = 40 }, ModelOf()];
        foreach ((EconomicModel model, EconomicResults shared) in models.Zip(EconomicResults.Of(ModelOf(care), fits).With(models)))
        {
            OptionResult alone = EconomicResults.Of(model, fits).Options[1];
            Close.Relative(alone.IncrementalCost.Upper, shared.Options[1].IncrementalCost.Upper, 1e-10);
            Close.Relative(alone.Qalys.Mean, shared.Options[1].Qalys.Mean, 1e-10);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Three_endpoints_are_as_correlated_as_a_bootstrap_even_where_their_links_are_lost(bool linked)
    {
        var random = new RandomSource(4);
        Patient NewPatient(int i)
        {
            double progression = 20 * random.Exponential();
            double stopped = Math.Min(progression, 40 * random.Exponential());
            return new(progression + 15 * random.Exponential(), true) { Progression = new(progression, true), Treatment = new(stopped, true) };
        }

        Trial whole = Trial.Of([.. Enumerable.Range(0, 500).Select(NewPatient)], TimeUnit.Months).CutAt(24);
        Trial own = Trial.Of(whole.For(Endpoint.Progression).Patients.OrderBy(patient => patient.Time), TimeUnit.Months);
        Trial trial = linked ? whole : whole.WithEndpoint(Endpoint.Progression, own);
        EconomicModel model = ModelOf(new("x") { Cost = 1, While = HealthState.OnTreatment }, new("y") { Cost = 1, While = HealthState.Progressed });
        EndpointDraws draws = EconomicResults.Of(model, Quick.Fit(trial, [Model.Exponential], new() { Draws = 4000 })).Valuation.Curves;

        // The influence of a patient on an exponential's log rate is proportional to event − rate × time.
        double[] Influences(Endpoint endpoint)
        {
            IReadOnlyList<Patient> patients = whole.For(endpoint).Patients;
            double rate = patients.Count(patient => patient.Event) / patients.Sum(patient => patient.Time);
            return [.. patients.Select(patient => (patient.Event ? 1 : 0) - rate * patient.Time)];
        }

        double[] Drawn(Endpoint endpoint) => [.. draws.Of(endpoint)!.Survival(trial.Control.Name, 10).Select(curve => curve[0])];
        void AssertAlike(Endpoint a, Endpoint b) =>
            Assert.Equal(Statistics.Correlation(Influences(a), Influences(b)), Statistics.Correlation(Drawn(a), Drawn(b)), 0.08);
        AssertAlike(Endpoint.Overall, Endpoint.Progression);
        AssertAlike(Endpoint.Overall, Endpoint.Treatment);
        if (linked)
            AssertAlike(Endpoint.Progression, Endpoint.Treatment);
    }
}
