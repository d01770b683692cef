using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Tests.Running;

public sealed class DriftCommandTests
{
    private const string Colon = "trial: {file: colon.csv, unit: months, control: Obs, cut: 24, stage: early}\nhorizon: 20 years\ndraws: 500\n";

    [Fact]
    public void The_first_example_holds_what_its_trial_went_on_to_show()
    {
        Report report = Examples.Run("fit", File.ReadAllText(Repository.PathOf("examples", "colon.yaml")) + "models: [drift]\n");
        List<Dictionary<string, object?>> later = report.Rows("later");
        Assert.Equal([0.526, 0.435, 0.634, 0.577], later.Select(row => Math.Round((double)row["observed"]!, 3)));
        Assert.All(later, row => Assert.InRange((double)row["observed"]!, (double)row["lower"]!, (double)row["upper"]!));
        Dictionary<string, object?> gain = report.Rows("estimates")
            .First(row => row["versus"] is "Obs" && row["quantity"] is "survival" && row["time"] is 60.0);
        Assert.InRange(0.634 - 0.526, (double)gain["lower"]!, (double)gain["upper"]!);
    }

    [Theory]
    [InlineData("rebate: 0.3", true)]
    [InlineData("rebate: 0.9", false)]
    public void The_first_page_says_when_a_wider_prior_would_change_the_verdict(string rebate, bool changes)
    {
        string example = File.ReadAllText(Repository.PathOf("examples", "colon-price.yaml"));
        string analysis = example.Replace("rebate: 0.3", rebate, StringComparison.Ordinal);
        Report report = Examples.Run("fit", analysis + "models: [drift]\ndraws: 1000\n");
        List<Dictionary<string, object?>> priors = report.Rows("widerPrior");
        Assert.Equal(changes, (double)priors[0]["netBenefit"]! * (double)priors[1]["netBenefit"]! < 0);
        Assert.Equal(changes, report.Basis.Exists(line => line.Contains("wider prior", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("", 0)]
    [InlineData("version: 1\n", 0)]
    [InlineData("version: 2\n", 1)]
    [InlineData("version: 2\nweights: aic\n", 0)]
    public void Only_version_2_gives_drift_the_weight_and_all_show_the_seven_families(string lines, double weight)
    {
        List<Dictionary<string, object?>> models = Examples.Run("fit", Colon + lines).Rows("models");
        Assert.Equal(weight, models.Where(row => row["model"] is "drift").Sum(row => (double)row["weight"]!));
        Assert.Equal(14, models.Count(row => row["model"] is not "drift"));
    }

    [Theory]
    [InlineData("OS", "overall")]
    [InlineData("PFS", "progression")]
    [InlineData("IDFS", "progression")]
    public void The_parameter_code_chooses_the_prior(string code, string endpoint)
    {
        string rows = string.Concat(Enumerable.Range(1, 40).Select(i => $"{i / 2.0},{i % 2},{code}\n"));
        const string Analysis = "trial: {file: t.csv, unit: months, stage: advanced}\nmodels: [drift]\ndraws: 100\n";
        object? Trend(string lines) => Examples.Run("fit", Analysis + lines, ("t.csv", "time,event,PARAMCD\n" + rows)).Rows("driftPrior")[0]["trendLower"];
        Assert.Equal(Trend($"drift: {{endpoint: {endpoint}}}"), Trend(""));
        Assert.NotEqual(Trend("drift: {endpoint: overall}"), Trend("drift: {endpoint: progression}"));
    }

    [Fact]
    public void The_prior_is_reported_as_it_was_given()
    {
        const string Keys = "models: [drift]\ndrift: {trend: {lower: 0.5, upper: 1.2}, hazard-ratio: 3, persistence: 0.9}";
        Dictionary<string, object?> prior = Examples.Run("fit", Colon + Keys).Rows("driftPrior").Single();
        string[] columns = ["trendLower", "trendUpper", "hazardRatio", "persistence"];
        Assert.Equal([0.5, 1.2, 3, 0.9], columns.Select(column => Math.Round((double)prior[column]!, 5)));
    }

    [Theory]
    [InlineData("drift: {hazard-ratio: 2}", "No model is drift")]
    [InlineData("version: 2\ndrift: {hazard-ratio: 0.5}", "hazard ratio")]
    [InlineData("version: 2\ndrift: {trend: {lower: 1.2, upper: 0.5}}", "above its lower")]
    [InlineData("models: [{family: drift, cure: mixture}]", "Remove the key")]
    [InlineData("version: 3", "versions 1 and 2")]
    public void What_cannot_be_done_is_refused(string lines, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => Examples.Run("fit", Colon + lines)).Message, StringComparison.Ordinal);
}
