using Ripen.Analyses.Reports;
using Ripen.Analyses.Running;
using Ripen.Analyses.Tests.Reading;

namespace Ripen.Analyses.Tests.Running;

public class ChangePointCommandTests
{
    private static readonly string Stanford = File.ReadAllText(Repository.PathOf("examples", "stanford.csv"));

    [Fact]
    public void Stanford_has_the_exact_probabilities_of_its_changes()
    {
        Report report = Run("fit", "cut: 2", "models: [piecewise]");
        double[] probabilities = Column(report, "changePoints", "probability");
        Assert.Equal(7, probabilities.Length);
        Assert.Equal(0.482425, probabilities[2], 1e-5);
        Assert.Equal(-162.315291, Column(report, "changePoints", "logMarginalLikelihood")[0], 1e-5);
        Assert.Contains(report.Answer, text => text.Contains("Bayes factors select 2"));
        Assert.Contains(report.Notes, note => note.Text.Contains("whole analysis Bayesian"));
        Assert.DoesNotContain(report.Notes, note => note.Text.Contains("inference is ml"));

        // The chart's area is the expected number of changes.
        Series changes = report.Charts.SelectMany(make => make()).Single(chart => chart.Name == "change-points-piecewise").Series[0];
        Assert.Equal(probabilities.Select((probability, count) => probability * count).Sum(), changes.Y[..^1].Sum() * changes.X[1], 0.1);
    }

    [Fact]
    public void Weights_that_need_a_maximum_give_way_with_a_warning() =>
        Assert.Contains(Run("fit", "cut: 2", "models: [piecewise]\nweights: aic").Notes, note => note.Level == NoteLevel.Warning && note.Text.Contains("no aic"));

    [Fact]
    public void A_back_test_of_one_file_scores_against_that_file_uncut()
    {
        Report report = Run("backtest", "cut: 2", "models: [weibull, {family: piecewise, changes: 2}]");

        // R's survival package gives the observed mean, and Table 3.7 of Cooney (2024) the predicted ones.
        Assert.All(Column(report, "scores", "observed"), observed => Assert.Equal(3.419, observed, 1e-3));
        Assert.Equal(3.38, Column(report, "scores", "predicted")[0], 0.06);
        Assert.Equal(3.31, Column(report, "scores", "predicted")[1], 0.06);
        Assert.Equal(2, report.Charts.SelectMany(make => make()).Count(chart => chart.Name.StartsWith("backtest", StringComparison.Ordinal)));
    }

    [Fact]
    public void Two_changes_in_one_arm_are_reported_and_fall_near_the_piecewise_models()
    {
        Report report = Run("fit", "cut: 2", "models: [{family: exponential, effect: step, changes: 2}]");
        Assert.Contains(report.Answer, text => text.Contains("the changes come at"));
        Assert.Equal(0.18, Column(report, "parameters", "median")[0], 0.03);
    }

    [Fact]
    public void Elicit_sets_what_each_model_makes_of_an_opinion_beside_it()
    {
        const string Opinion = "evidence: [{opinion: survival, at: 5, experts: [{quantiles: {0.05: 0.2, 0.5: 0.25, 0.95: 0.3}}]}]";
        Report report = Run("elicit", "cut: 2", $"models: [exponential, piecewise]\n{Opinion}");
        Assert.Equal(2, Column(report, "opinionAlone", "median").Length);
        Assert.All(Column(report, "opinionAlone", "statedMedian"), median => Assert.Equal(0.25, median, 0.002));
        Assert.All(Column(report, "opinionAlone", "median"), median => Assert.Equal(0.25, median, 0.01));
    }

    [Theory]
    [InlineData("fit", "models: [{family: weibull, changes: 2}]", "piecewise")]
    [InlineData("fit", "models: [{family: piecewise, changes: 7}]", "between 0 and 6")]
    [InlineData("fit", "models: [{family: piecewise, change-after: 1}]", "`effect`")]
    [InlineData("fit", "models: [{family: weibull, effect: loss}]", "one arm")]
    [InlineData("backtest", "models: [weibull]", "two data cuts")]
    public void An_analysis_with_no_meaning_is_refused(string command, string keys, string words) => Given.Refused(() => Run(command, "", keys), words);

    private static Report Run(string command, string trial, string rest) => Command.All.Single(each => each.Name == command)
        .Run(new Given($"trial: {{file: data.csv, unit: years, {trial}}}\nhorizon: 10\ndraws: 2000\n{rest}", Stanford).Analysis, new());

    private static double[] Column(Report report, string name, string column)
    {
        Table table = report.Tables.Single(each => each.Name == name);
        return [.. table.Rows.Select(row => (double)row[table.IndexOf(column)]!)];
    }
}
