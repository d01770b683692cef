using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Tests.Running;

/// <summary>
/// A whole appraisal against a separate program in R. That fitted each endpoint with survreg, drew 24,000 sets of
/// parameters from their joint normal distribution (correlated by the patients' scores), and added up the items on a
/// grid of half months. Its one-way results, and those of the log-normal model, come from 1,500 and 3,000 draws.
/// </summary>
public sealed class BruteForceAppraisalTests
{
    private const string New = "Lev+5FU";

    private const string Analysis = """
        version: 2
        trial: {file: colon-appraisal.csv, unit: months, control: Obs, cut: 36, progression: {time: pfs_time, event: pfs_event}, treatment: {time: ttd, event: ttd_event}}
        horizon: 240
        discount: {costs: 0.05, effects: 0.015}
        models: [weibull]
        comparators: [{name: Rival, versus: Obs, hazard-ratio: {lognormal: {lower: 0.6, upper: 0.95}}}]
        background: {table: us-life-table-1990.csv, mix: dynamic, age: 52.5, male: 0.4, apply: always, ratio: {lognormal: {lower: 1, upper: 2.5}}}
        waning: {from: {lognormal: {mean: 48, se: 24}}, over: 36}
        draws: 8000
        sensitivity: true
        economics:
          wtp: 30000
          severity: nice
          utility: {progression-free: {beta: [80, 20]}, progressed: {beta: [6, 5]}, by-age: ara-brazier}
          items:
            - {name: drug, arms: [Lev+5FU], cost: {gamma: {mean: 3300, se: 600}}, every: 1.5, while: on-treatment, until: 24, rebate: 0.3, share: {beta: [18, 2]}, priced: true}
            - {name: rival, arms: [Rival], cost: {gamma: {mean: 1200, se: 300}}, while: progression-free, until: 24}
            - {name: scans, cost: 200, every: 6, while: progression-free, from: 6, until: 60}
            - {name: later, cost: {gamma: {mean: 30000, se: 12000}}, at: progression, from: 3, until: 120, share: {beta: [6, 4]}}
            - {name: care, cost: 4800/year, while: progressed}
            - {name: toxicity, arms: [Lev+5FU, Rival], cost: 900, qalys: {normal: {mean: -0.1, se: 0.08}}, at: start}
            - {name: burden, arms: [Lev+5FU], utility: -0.03, while: on-treatment, until: 24}
            - {name: last, utility: -0.2, cost: 1000, while: {last: 3}}
            - {name: dying, cost: 7000, qalys: -0.02, at: death}
        """;

    private static readonly Lazy<Report> Base = new(() => Examples.Run("fit", Analysis));

    [Theory]
    [InlineData("Obs", 4.5642, 3.1586, 25690)]
    [InlineData(New, 5.5118, 3.7584, 39379)]
    [InlineData("Rival", 5.1148, 3.4817, 48121)]
    public void Each_option_has_its_totals(string option, double lifeYears, double qalys, double cost)
    {
        Dictionary<string, object?> row = Row("results", ("option", option));
        Near(lifeYears, row["lifeYears"], 0.002);
        Near(qalys, row["qalys"], 0.002);
        Near(cost, row["cost"], 0.002);
        Near(1.2 * qalys - cost / 30000, row["netHealthBenefit"], 0.003);
    }

    [Fact]
    public void The_shortfall_and_the_deterministic_icers_agree()
    {
        Near(17.1751, Row("severity")["expected"], 1e-5);
        Near(1.2, Row("severity")["weight"], 0);
        Near(17970, Row("results", ("option", New))["deterministicIcer"], 2e-4);
        Near(56001, Row("results", ("option", "Rival"))["deterministicIcer"], 2e-4);
    }

    [Theory]
    [InlineData(New, "progression-free", 0, 3.6430)]
    [InlineData(New, "drug", 14799, 0)]
    [InlineData(New, "scans", 1086.3, 0)]
    [InlineData(New, "later", 12461, 0)]
    [InlineData(New, "toxicity", 900, -0.1)]
    [InlineData(New, "burden", 0, -0.025579)]
    [InlineData(New, "last", 2310.6, -0.044552)]
    [InlineData(New, "dying", 5425.5, -0.018424)]
    [InlineData("Rival", "rival", 22488, 0)]
    [InlineData("Rival", "drug", 0, 0)]
    public void Each_kind_of_item_has_its_amount(string option, string item, double cost, double qalys)
    {
        Dictionary<string, object?> row = Row("breakdown", ("option", option), ("item", item));
        Near(cost, row["cost"], 0.003);
        Near(qalys, row["qalys"], 0.003);
    }

    [Theory]
    [InlineData(New, "utility.progression-free", 5486, 11561)]
    [InlineData(New, "utility.progressed", 11000, 6615)]
    [InlineData(New, "drug.cost", 13542, 3025)]
    [InlineData(New, "drug.share", 11381, 7315)]
    [InlineData(New, "toxicity.qalys", 3101, 14390)]
    [InlineData(New, "waning.from", -5629, 28676)]
    [InlineData(New, "background.ratio", 9572, 7648)]
    [InlineData("Rival", "Rival.hazard-ratio", 2112, -22830)]
    [InlineData("Rival", "later.cost", -10652, -10083)]
    [InlineData("Rival", "waning.from", -16787, -4735)]
    public void The_tornado_agrees(string option, string input, double low, double high)
    {
        Dictionary<string, object?> row = Row("sensitivity", ("option", option), ("input", input));
        Assert.Equal(low, (double)row["netBenefitLow"]!, tolerance: 200);
        Assert.Equal(high, (double)row["netBenefitHigh"]!, tolerance: 200);
    }

    // An endpoint's value is that of its own parameters, and not of waning too, which follow-up cannot settle.
    [Theory]
    [InlineData("overall survival", 565, 0.15)]
    [InlineData("progression-free survival", 443, 0.25)]
    [InlineData("waning.from", 587, 0.15)]
    [InlineData("all utilities and costs", 89.8, 0.25)]
    [InlineData("drug.cost", 5.50, 0.1)]
    [InlineData("toxicity.qalys", 2.63, 0.1)]
    [InlineData("rival.cost", 0, 0)]
    public void The_partial_EVPI_agrees(string part, double value, double share) =>
        Near(value, Row("partialEvpi", ("parameters", part))["value"], share);

    // At half its price the rival costs 11,186 more than the control, for 0.323 QALYs: a worse buy than the new arm.
    [Fact]
    public void A_model_alone_and_extended_dominance_agree()
    {
        string analysis = Analysis.Replace("{gamma: {mean: 1200, se: 300}}", "600", StringComparison.Ordinal);
        Report cheaper = Examples.Run("fit", analysis.Replace("8000\nsensitivity: true", "2000", StringComparison.Ordinal));
        List<Dictionary<string, object?>> rows = cheaper.Rows("incremental");
        Assert.Equal(["Obs", "Rival", New], rows.Select(row => row["option"]));
        Assert.Contains("extended", $"{rows[1]["dominance"]}", StringComparison.Ordinal);
        Near((39379 - 25690) / (1.2 * (3.7584 - 3.1586)), rows[2]["icer"], 0.02);

        string both = Analysis.Replace("[weibull]", "[weibull, lognormal]", StringComparison.Ordinal);
        rows = Examples.Run("fit", both.Replace("draws: 8000", "draws: 2000", StringComparison.Ordinal)).Rows("sensitivity");
        Near(19387, rows.First(row => row["model"] is "lognormal")["netBenefitLow"], 0.02);
        Near(7902, rows.First(row => row["model"] is "weibull")["netBenefitLow"], 0.04);
    }

    private static Dictionary<string, object?> Row(string table, params (string Column, string Value)[] keys) =>
        Base.Value.Rows(table).Single(row => keys.All(key => Equals(row[key.Column], key.Value)));

    private static void Near(double expected, object? found, double share) =>
        Assert.Equal(expected, (double)found!, share * Math.Abs(expected));
}
