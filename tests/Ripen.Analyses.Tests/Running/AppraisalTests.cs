using Ripen.Analyses.Reports;
using Ripen.Analyses.Tests.Reading;

namespace Ripen.Analyses.Tests.Running;

public class AppraisalTests
{
    private const string Trial = "trial: {file: colon.csv, unit: months, control: Obs, cut: 36}\ndraws: 300\n";

    private const string Base = Trial + """
        horizon: 20 years
        models: [exponential, weibull]
        waning: {from: 36, to: 72}
        discount: 0.035
        economics: {wtp: 25000, utility: {alive: {beta: [8, 2]}}, items: [
          {name: drug, arms: [Lev+5FU], cost: {gamma: {mean: 900, se: 200}}, every: 3 weeks, until: 1 year}]}
        research: {follow-up: [12], population: {incidence: 10, horizon: 10 years} }

        """;

    [Fact]
    public void Each_discount_rate_and_unit_reaches_its_own_outcome()
    {
        Report report = Examples.Run("fit", Trial + """
            horizon: 120
            models: [exponential]
            discount: {costs: 0.06, effects: 0.015}
            economics:
              wtp: 1000
              severity: 1.5
              utility: {alive: 0.7}
              costs: {all: {alive: 1200/year, death: 5000}, Obs: {start: 70}}
              items:
                - {name: a, cost: 40, every: 1 year, from: 6, until: 3 years, share: 0.5, rebate: 0.25}
                - {name: b, arms: [Lev+5FU], cost: 9999, qalys: 1, at: start}
                - {name: c, utility: -0.2, while: {last: 1 year}}
            """);
        double hazard = (double)report.Rows("parameters").Single(row => row["arm"] is "Obs")["estimate"]!;
        double forCosts = hazard + Math.Log(1.06) / 12;
        double forEffects = hazard + Math.Log(1.015) / 12;
        double Area(double rate) => (1 - Math.Exp(-120 * rate)) / rate;
        double doses = Math.Exp(-6 * forCosts) + Math.Exp(-18 * forCosts) + Math.Exp(-30 * forCosts);
        double Estimate(string quantity) =>
            (double)report.Rows("resultLimits").First(row => (string?)row["quantity"] == quantity)["estimate"]!;

        Assert.Equal(70 + (100 + 5000 * hazard) * Area(forCosts) + 15 * doses, Estimate("cost"), 1e-4);
        Assert.Equal((0.7 - 0.2 * (1 - Math.Exp(-12 * hazard))) * Area(forEffects) / 12, Estimate("qalys"), 1e-7);
        Dictionary<string, object?> treated = report.Rows("results")[1];
        Assert.Equal((double)treated["incrementalCost"]! / (double)treated["incrementalQalys"]! / 1.5, (double)treated["icer"]!, 1e-6);
        double items = report.Rows("breakdown").Where(row => row["option"] is "Lev+5FU").Sum(row => (double)row["cost"]!);
        Assert.Equal((double)treated["cost"]!, items, 1e-6);
    }

    [Theory]
    [InlineData("fit", "waning: null", "waning: {from: 36, to: 72}", "")]
    [InlineData("fit", "horizon: 60", "horizon: 20 years", "horizon: 60")]
    [InlineData("fit", "discount: {costs: 0}", "discount: 0.035", "discount: {costs: 0, effects: 0.035}")]
    [InlineData("fit", "economics: {utility: {alive: {uniform: [0.5, 1]}}}", "beta: [8, 2]", "uniform: [0.5, 1]")]
    [InlineData("fit", "trial: {cut: null}", ", cut: 36", "")]
    [InlineData("fit", "models: [gompertz]", "exponential, weibull", "gompertz")]
    [InlineData("fit", "economics: {costs: {Obs: {progressed: 90}}, utility: {alive: null, progression-free: 1, progressed: 0.5}}",
        "utility: {alive: {beta: [8, 2]}}", "costs: {Obs: {progressed: 90}}, utility: {progression-free: 1, progressed: 0.5}")]
    [InlineData("evsi", "economics: {wtp: 15000}", "wtp: 25000", "wtp: 15000")]
    [InlineData("evsi", "research: {lag: 6}", "follow-up: [12]", "follow-up: [12], lag: 6")]
    public void A_scenario_gives_what_that_analysis_gives_alone(string command, string change, string before, string after)
    {
        Report together = Examples.Run(command, Base + $"scenarios: [{{name: other, {change}}}]");
        Report alone = Examples.Run(command, Base.Replace(before, after, StringComparison.Ordinal));
        Dictionary<string, object?> row = together.Rows("scenarios")[1];
        foreach (string column in new[] { "incrementalCost", "incrementalQalys" })
            Assert.Equal((double)alone.Rows("results")[1][column]!, (double)row[column]!, 1e-7);
        Assert.Equal(alone.Rows("decision")[1]["probabilityBest"], row["probabilityBest"]);
        Assert.NotEqual(together.Rows("scenarios")[0].Values.Skip(1), row.Values.Skip(1));
        if (command == "evsi")
        {
            Assert.Equal(alone.Values("evpi")[0].Value, (double)row["evpi"]!, 1e-6);
            Assert.Equal(alone.Rows("recommendation").Max(each => (double)each["enbs"]!), (double)row["enbs"]!, 1e-2);
        }
    }

    [Fact]
    public void The_saved_analysis_keeps_what_a_scenario_removes_or_would_default_otherwise()
    {
        const string Scenarios = "scenarios: [{name: a, waning: null}, {name: b, inference: bayes}]";
        Report first = Examples.Run("fit", Base + Scenarios);
        Assert.Equal(first.Rows("scenarios"), Examples.Run("fit", first.Analysis(null)).Rows("scenarios"));
    }

    [Fact]
    public void A_models_row_of_the_sensitivity_table_is_that_model_alone()
    {
        List<Dictionary<string, object?>> rows = Examples.Run("fit", Base + "sensitivity: true").Rows("sensitivity");
        Report alone = Examples.Run("fit", Base.Replace("exponential, weibull", "weibull", StringComparison.Ordinal));
        Assert.Equal((double)alone.Rows("results")[1]["icer"]!, (double)rows.Single(row => row["model"] is "weibull")["icerHigh"]!, 1e-6);
        Dictionary<string, object?> cost = rows.Single(row => row["input"] is "drug.cost");
        Assert.True((double)cost["netBenefitLow"]! > (double)cost["netBenefitHigh"]!);
    }

    [Fact]
    public void Three_options_get_a_fully_incremental_table_and_a_rebate_against_the_best_other()
    {
        Report report = Examples.Run("fit", Trial + """
            models: [exponential]
            comparators: [{name: Rival, versus: Obs, hazard-ratio: 0.97}]
            economics:
              wtp: 30000
              items:
                - {name: drug, arms: [Lev+5FU], cost: 20000, at: start, priced: true}
                - {name: rival, arms: [Rival], cost: 5000, at: start}
            """);
        List<Dictionary<string, object?>> rows = report.Rows("incremental");
        Assert.Equal(["Obs", "Rival", "Lev+5FU"], rows.Select(row => row["option"]));
        Assert.Equal("extendedly dominated", rows[1]["dominance"]);
        Assert.Equal(20_000, (double)rows[2]["incrementalCost"]!, 1e-6);

        double[] benefits = [.. report.Rows("decision").Select(row => (double)row["netBenefit"]!)];
        Assert.True(benefits[2] > benefits[0]);
        Assert.Equal((benefits[2] - benefits[1]) / 20_000, (double)report.Rows("prices")[0]["rebate"]!, 1e-9);
        Assert.Equal((double)rows[2]["icer"]! / 2, (double)report.Rows("rebates")[10]["icer"]!, 1e-6);
    }

    [Theory]
    [InlineData("items: [{name: x, arms: [Nobody], cost: 1}]", "\"x\"", "Nobody")]
    [InlineData("items: [{name: x, while: progresed, cost: 1}]", "\"x\"", "progresed")]
    [InlineData("items: [{name: x, utility: 1.2}]", "\"x\"", "above 1")]
    [InlineData("items: [{name: x, utility: 0.7}]", "\"x\"", "add up to 1.7")]
    [InlineData("utility: {alive: 80}", "utility.alive", "above 1")]
    [InlineData("items: [{name: x, cost: 1, rebate: 30}]", "\"x\"", "`rebate` of 30")]
    [InlineData("items: [{name: x, cost: 1, rebate: -0.1}]", "\"x\"", "`rebate`")]
    [InlineData("items: [{name: x, cost: 1, share: 60}]", "\"x\"", "`share`")]
    [InlineData("items: [{name: x, cost: 1, while: on-treatment}]", "colon.csv", "trial.treatment")]
    [InlineData("items: [{name: x, cost: 1, priced: true}]", "\"x\"", "one arm")]
    [InlineData("items: [{name: x, cost: 1}, {name: x, cost: 2}]", "\"x\"", "its own `name`")]
    [InlineData("items: [{name: x, cost: 9/year, every: 1}]", "items[1].cost", "each dose")]
    [InlineData("items: [{name: x, cost: 1, from: 9, until: 3}]", "\"x\"", "`until`")]
    [InlineData("items: [{name: x, utility: -0.1, at: death}]", "\"x\"", "`qalys`")]
    [InlineData("items: [{name: x, qalys: -0.1}]", "\"x\"", "`at`")]
    [InlineData("severity: nice", "life table", "`background`")]
    public void A_model_that_cannot_be_meant_is_refused_by_name(string keys, string subject, string remedy) =>
        Given.Refused(() => Examples.Run("fit", Trial + $"models: [exponential]\neconomics: {{wtp: 1, {keys}}}"), subject, remedy);

    [Theory]
    [InlineData("{name: s, horizn: 5}", "\"s\"", "horizon")]
    [InlineData("{name: s, wanning: null}", "\"s\"", "wanning")]
    [InlineData("{name: s, economics: {items: [{name: x, cots: 1}]}}", "\"s\"", "cots")]
    [InlineData("{name: s, economics: {utility: {alive: 2}}}", "\"s\"", "above 1")]
    [InlineData("{name: s, seed: 2}", "seed", "share")]
    [InlineData("{name: base, horizon: 5}", "base", "taken")]
    public void A_faulty_scenario_is_refused_by_name(string scenario, string subject, string remedy) =>
        Given.Refused(() => Examples.Run("fit", Base + $"scenarios: [{scenario}]"), subject, remedy);
}
