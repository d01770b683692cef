using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Tests.Running;

/// <summary>The keys of models by arm, waning, comparators and background mortality: what they mean, and their errors.</summary>
public class ModellingTests
{
    private const string Start = """
        trial: {file: colon.csv, unit: months, cut: 24, progression: {time: pfs_time, event: pfs_event}}
        horizon: 120
        times: [60]
        draws: 200

        """;

    private const string OneModel = "models: [exponential]\n";
    private const string States = "economics: {wtp: 1, utility: {progression-free: 0.8, progressed: 0.5}}\n";

    // Flat yearly rates: 0.12 for males and 0.012 for females.
    private static readonly (string, string) Table =
        ("flat.csv", "age,male,female\n" + string.Join('\n', Enumerable.Range(0, 110).Select(age => $"{age},{Q(0.12)},{Q(0.012)}")));

    [Theory]
    [InlineData("waning: {from: 2 years, to: 4 years, scale: hazard}", 36, 24, 0)]
    [InlineData("waning: {from: 2 years, over: 1 year, scale: hazard}", 30, 30, 0)]
    [InlineData("waning: {from: {uniform: [12, 36]}, over: 0}", 24, 36, 0)]
    [InlineData("background: {table: flat.csv, age: 50, male: 1, apply: always}", 60, 0, 0.6)]
    [InlineData("background: {table: flat.csv, age: 50, male: 0, apply: always, ratio: 3}", 60, 0, 0.18)]
    [InlineData("background: {table: flat.csv, age: 50, male: 0.25}", 60, 0, 3 * (0.03 + 0.009))]
    public void The_treated_arm_has_its_own_rate_then_the_controls_and_the_populations(
        string keys, double ownMonths, double controlMonths, double background)
    {
        Report report = Examples.Run("fit", Start + OneModel + keys, Table);
        double[] rates = [.. report.Rows("parameters").Select(row => (double)row["estimate"]!)];
        double expected = rates[1] * ownMonths + rates[0] * controlMonths + background;
        Assert.Equal(expected, -Math.Log(Survival(report, "Lev+5FU")), 1e-6);
    }

    [Fact]
    public void A_comparator_takes_the_ratio_of_each_endpoint_and_fit_shows_an_endpoint_that_a_model_names()
    {
        Report report = Examples.Run("fit", Start + """
            models: [{family: exponential, endpoints: [overall, progression]}]
            comparators: [{name: Rival, versus: Lev+5FU, hazard-ratio: {overall: 2, progression: 3}}]
            """);
        Assert.Equal(Math.Pow(Survival(report, "Lev+5FU"), 2), Survival(report, "Rival"), 1e-9);
        double Median(string arm) =>
            (double)report.Rows("progressionLandmarks").Single(row => row["arm"]!.Equals(arm) && row["model"] is "exponential")["median"]!;
        Assert.Equal(Median("Lev+5FU") / 3, Median("Rival"), 0.01);
    }

    [Fact]
    public void Forced_sharing_gives_the_gain_that_the_other_models_have_by_arm()
    {
        const string Separate = "models: [weibull, lognormal";
        double gain = (double)Examples.Run("fit", Start + Separate + "]").Rows("estimates")
            .Single(row => row["model"] is "average" && row["quantity"] is "rmst" && row["versus"] is "Obs")["mean"]!;
        const string Joint = Start + Separate + ", {name: ph, family: weibull, effect: constant}]\n";
        Note warning = Assert.Single(Examples.Run("fit", Joint).Notes, note => note.Text.Contains("EVPI", StringComparison.Ordinal));
        Assert.Contains($"would be {Words.Number(gain)} months", warning.Text, StringComparison.Ordinal);
        Assert.DoesNotContain(Examples.Run("fit", Joint + "families: shared").Notes, note => note == warning);
    }

    [Theory]
    [InlineData("models: [{family: weibull, arms: [Obs]}]", "\"Lev+5FU\" has no model of overall survival")]
    [InlineData(States + "models: [{family: weibull, endpoints: [overall]}]", "no model of progression-free survival")]
    [InlineData("models: [{family: weibull, arms: [Placebo]}]", "no arm named \"Placebo\"")]
    [InlineData("models: [{family: gamma, arms: [Obs]}, {family: weibull, effect: constant}]", "\"weibull\" is joint")]
    [InlineData("models: [weibull, {family: gamma, kaplan-meier-until: 6}]", "no criterion can compare them")]
    [InlineData("models: [{family: gamma, kaplan-meier-until: 12}]\nwaning: {from: 6, to: 30}", "waning.scale: hazard")]
    [InlineData("waning: {from: 6, to: 30, over: 24}", "not both")]
    [InlineData("waning: {from: {normal: [24, 12]}, over: 24}", "below zero")]
    [InlineData("comparators: [{name: A, versus: A, hazard-ratio: 2}]", "\"A\" is set against itself")]
    [InlineData("comparators: [{name: A, versus: B, hazard-ratio: 2}, {name: B, versus: A, hazard-ratio: 2}]", "by way of B")]
    [InlineData("comparators: [{name: Obs, versus: Obs, hazard-ratio: 2}]", "\"Obs\"")]
    [InlineData("comparators: [{name: A, versus: Obs, hazard-ratio: 0}]", "above zero")]
    [InlineData(OneModel + States + "comparators: [{name: A, versus: Obs, hazard-ratio: {overall: 2}}]", "no hazard ratio for progression")]
    [InlineData(
        "comparators: [{name: A, versus: Obs, hazard-ratio: 2}]\nevidence: [{opinion: median, arm: A, experts: [{gamma: [9, 0.1]}]}]",
        "That is a comparator")]
    public void A_mistake_is_named(string keys, string reason) => Assert.Contains(
        reason, Assert.Throws<InputException>(() => Examples.Run("fit", Start + keys)).Message, StringComparison.Ordinal);

    private static string Q(double rate) => Words.Exact(1 - Math.Exp(-rate));

    private static double Survival(Report report, string arm) => (double)report.Rows("estimates")
        .Single(row => row["model"] is "average" && row["quantity"] is "survival" && row["versus"] is null && row["arm"]!.Equals(arm))["estimate"]!;
}
