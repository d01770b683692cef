using Ripen.Analyses.Reports;
using Ripen.Analyses.Running;
using Ripen.Analyses.Tests.Reading;

namespace Ripen.Analyses.Tests.Running;

public class ElicitCommandTests
{
    // Ten patients, of whom five died.
    private static readonly string Trial = "time,event\n" + string.Concat(Enumerable.Range(1, 10).Select(i => $"{3 * i},{i % 2}\n"));

    [Fact]
    public void A_stated_beta_has_its_own_mean_and_size()
    {
        Report report = Run("evidence: [{opinion: survival, at: 60, experts: [{beta: [40, 60]}]}]");
        Assert.Equal(0.4, Cell(report, "pools", "mean"), 1e-12);
        Assert.Equal(100, Cell(report, "experts", "essBeta"));
        Assert.Contains("at 40% on average", Assert.Single(report.Answer));
    }

    [Fact]
    public void Judgements_in_SHELFs_layout_are_fitted_and_weighted()
    {
        Report report = Run("evidence: [{opinion: survival, at: 60, experts: [{file: data.csv, fit: normal}]}]",
            ",A,B\nL,0,0\n0.25,0.28,0.48\n0.5,0.3,0.5\n0.75,0.32,0.52\nU,1,1\nweight,3,1\n");
        Assert.Equal(0.35, Cell(report, "pools", "mean"), 1e-8);
        Assert.Equal(0.02 / 0.6744897502, Cell(report, "experts", "sd"), 1e-8);
        Assert.Contains(report.Notes, note => note.Text.Contains("conflict"));
    }

    [Fact]
    public void Judgements_of_a_time_may_carry_their_own_unit()
    {
        Report report = Run("trial: {unit: months}\nevidence: [{opinion: median, experts: [{quantiles: {0.05: 2 years, 0.95: 8 years}}]}]");
        Assert.Equal(48, Cell(report, "pools", "median"), 1e-6);
    }

    [Theory]
    [InlineData("{beta: [40, 60]}", true)]
    [InlineData("{beta: [2, 3]}", false)]
    public void An_expert_worth_more_than_the_trial_is_warned_of_by_elicit_and_by_fit(string expert, bool warned)
    {
        string yaml = $"trial: {{file: data.csv, unit: months}}\nmodels: [exponential]\ndraws: 100\nevidence: [{{opinion: survival, at: 24, experts: [{expert}]}}]";
        foreach (Report report in new[] { Run(yaml, Trial), FitCommand.Run(new Given(yaml, Trial).Analysis, new()) })
        {
            Assert.Equal(warned ? 1 : 0, report.Notes.Count(note => note.Text.Contains("worth 100 patients, and the trial has 10")));
            Assert.Equal(0.4, Cell(report, "pools", "mean"), 1e-12);
        }
    }

    [Fact]
    public void The_charted_densities_each_hold_nearly_all_the_probability()
    {
        Report report = Run("evidence: [{opinion: survival, at: 60, pool: log, experts: [{normal: [0.3, 0.002]}, {quantiles: {0.05: 0.1, 0.95: 0.8}, mode: 0.4}]}]");
        Chart[] charts = [.. report.Charts.SelectMany(make => make())];
        Assert.Equal(2, charts.Length);
        foreach (Series curve in charts[0].Series)
        {
            double area = Enumerable.Range(1, curve.X.Length - 1).Select(i => (curve.X[i] - curve.X[i - 1]) * (curve.Y[i] + curve.Y[i - 1]) / 2).Where(double.IsFinite).Sum();
            Assert.Equal(1, area, 0.03);
        }
    }

    [Theory]
    [InlineData("{opinion: survival, experts: [{beta: [4, 6]}]}", "needs a time")]
    [InlineData("{opinion: survival, at: 60, experts: [{normal: [40, 5]}]}", "write 40% as 0.4")]
    [InlineData("{opinion: survival, at: 60, experts: [{beta: [4, 6], quantiles: {0.1: 0.2, 0.9: 0.5}}]}", "Keep the distribution or the quantiles")]
    [InlineData("{opinion: survival, at: 60, experts: [{quantiles: {0.5: 0.2}}]}", "two or more")]
    [InlineData("{opinion: survival, at: 60, experts: [{name: A, beta: [4, 6]}, {name: A, beta: [5, 6]}]}", "their own name")]
    [InlineData("{opinion: median, experts: [{quantiles: {0.1: 20, 0.9: 50}, fit: beta}]}", "Choose another fit")]
    [InlineData("{opinion: survival, at: 5 years, experts: [{beta: [4, 6]}]}", "add trial.unit")]
    [InlineData("{opinion: survival, at: 60}", "at least one")]
    public void A_faulty_opinion_is_refused_with_its_place_and_remedy(string opinion, string remedy) =>
        Given.Refused(() => Run($"evidence: [{opinion}]"), "analysis.yaml", "evidence[1]", remedy);

    private static Report Run(string yaml, string data = "") => ElicitCommand.Run(new Given(yaml, data).Analysis, new());

    private static double Cell(Report report, string name, string column)
    {
        Table table = report.Tables.Single(each => each.Name == name);
        return (double)table.Rows[0][table.IndexOf(column)]!;
    }
}
