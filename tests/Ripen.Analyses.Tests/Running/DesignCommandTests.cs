using System.Text;
using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Analyses.Running;
using Ripen.Analyses.Writing;

namespace Ripen.Analyses.Tests.Running;

public class DesignCommandTests
{
    private const string Design = """
        design:
          control: {shape: 0.75, scale: 0.9, cost-shape: 1.2, cost-start: 50, cost-rate: 75}
          treatment: {shape: 0.5, scale: 1.5, cost-shape: 3, cost-start: 100, cost-rate: 60}
          censoring: 3
          n: [60, 120]
          wtp: [250, 50]
          trials: 100

        """;

    private const string Cea = "trial: {file: censored-costs.csv, unit: years}\n";

    [Fact]
    public void Version_2_gives_the_same_power_in_any_money_and_a_rate_may_name_its_period()
    {
        const string Thousandfold = """
            design:
              control: {shape: 0.75, scale: 0.9, cost-shape: 1.2, cost-start: 50000, cost-rate: 6250/month}
              treatment: {shape: 0.5, scale: 1.5, cost-shape: 3, cost-start: 100000, cost-rate: 60000}
              censoring: 3
              n: [60, 120]
              wtp: [250000, 50000]
              trials: 100
            """;
        const string Heading = "version: 2\ntrial: {unit: years}\n";
        Report converted = Run("design", Heading + Thousandfold);
        Assert.Equal(Column(Run("design", Heading + Design), "power", "probability"), Column(converted, "power", "probability"));
        Assert.DoesNotContain(converted.Notes, note => note.Level == NoteLevel.Warning);
    }

    [Fact]
    public void A_threshold_below_the_true_ICER_has_ceiling_zero_and_no_size()
    {
        // The design's ICER is 149.6/1.928 = 77.6.
        Report report = Run("design", Design + "  target: 0.5");
        Assert.Equal([1.0, 0.0], Column(report, "sampleSize", "ceiling"));
        Assert.Equal([true, false], Column(report, "sampleSize", "n").Select(double.IsFinite));
        Assert.Contains("50% power needs", report.Answer[0]);
        Assert.Contains("not cost-effective", report.Answer[1]);
        Assert.Contains(report.Notes, note => note.Text.Contains("cost-start gamma(10, 0.1)"));
        Assert.Equal(["power-by-size", "power-by-threshold"], report.Charts.SelectMany(make => make()).Select(chart => chart.Name));
    }

    [Fact]
    public void Net_benefit_of_sampling_is_the_EVSI_of_those_who_arrive_after_the_trial_less_its_cost()
    {
        Report report = Run("design", Design.Replace("cost-rate: 60", "cost-rate: {normal: [60, 15]}").Replace("[250, 50]", "85")
            + "research: {population: {incidence: 100, horizon: 14}, lag: 1, cost: {fixed: 7, running: 2, patient: 1}}");
        double[] evsi = Column(report, "value", "value")[1..], sizes = Column(report, "value", "n")[1..], enbs = Column(report, "enbs", "enbs");
        for (int i = 0; i < evsi.Length; i++)
            Assert.Equal(1000 * evsi[i] - 7 - 2 * 3 - sizes[i], enbs[i], 1e-6);
        Assert.Equal(enbs.Max(), Column(report, "recommendation", "enbs")[0]);
        Assert.Contains(report.Charts.SelectMany(make => make()), chart => chart.Name == "evsi-by-size");
    }

    [Theory]
    [InlineData("shape: 0.75", "shape: -0.75", "line 2: design.control.shape is \"-0.75\". It must be above zero.")]
    [InlineData("shape: 0.75", "shape: {normal: [-1, 0.1]}", "100% of that distribution is not")]
    [InlineData("shape: 0.75", "shap: 0.75", "no such parameter")]
    [InlineData("shape: 0.75, ", "", "design.control.shape is missing")]
    [InlineData("censoring: 3", "censoring: 0", "No events are possible")]
    [InlineData("censoring: 3", "censoring: 0.0001", "no events are possible")]
    [InlineData("censoring: 3", "censoring: 3 years", "set trial.unit")]
    [InlineData("censoring: 3", "priors: {cost-rate: 60}", "must be a distribution")]
    [InlineData("censoring: 3", "priors: {treatment: {mean: {normal: [0, 1]}}}", "prior for \"mean\"")]
    [InlineData("censoring: 3", "true-model: normal-normal", "gamma or log-normal")]
    [InlineData("censoring: 3", "dropout: {share: 20, time: 1}", "between 0 and 1")]
    [InlineData("n: [60, 120]", "target: 0.8", "design.n is missing")]
    public void A_bad_design_is_refused_with_its_key_and_remedy(string right, string wrong, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Run("design", Design.Replace(right, wrong))).Message);

    // JAGS 4 on the same file, with several thousand effective draws.
    [Theory]
    [InlineData("model: weibull-gamma", 51.8, 0.745)]
    [InlineData("model: weibull-lognormal, censored-costs: accrual", 77.6, 0.8955)]
    public void The_example_trial_has_the_posterior_that_JAGS_finds(string keys, double median, double probability)
    {
        Report report = Run("cea", Cea + $"design: {{wtp: 100, {keys}}}");
        Assert.Equal(median, Column(report, "inmb", "median")[0], 4.0);
        Assert.Equal(probability, Column(report, "inmb", "probabilityPositive")[0], 0.02);
    }

    [Fact]
    public void Without_a_threshold_net_benefit_is_shown_on_both_sides_of_the_ICER()
    {
        Report report = Run("cea", Cea + "draws: 1000");
        double[] medians = Column(report, "inmb", "median");
        Assert.True(medians[0] < 0 && medians[^1] > 0);
        Assert.Contains("per year gained", Assert.Single(report.Answer));
        Assert.Contains(report.Charts.SelectMany(make => make()), chart => chart.Name == "acceptability");
    }

    private static Report Run(string command, string analysis)
    {
        Dictionary<string, byte[]> files = Example.Named("censored-costs").Files();
        files["analysis.yaml"] = Encoding.UTF8.GetBytes(analysis);
        return Command.All.Single(known => known.Name == command).Run(AnalysisFile.Open("analysis.yaml", InputFiles.Of(files)), new());
    }

    private static double[] Column(Report report, string name, string column)
    {
        Table table = report.Tables.Single(known => known.Name == name);
        return [.. table.Rows.Select(row => Table.Number(row[table.IndexOf(column)]))];
    }
}
