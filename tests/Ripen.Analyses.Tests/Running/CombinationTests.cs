using Ripen.Analyses.Reports;
using Ripen.Analyses.Writing;

namespace Ripen.Analyses.Tests.Running;

/// <summary>Every kind of model meets every kind of evidence and of background mortality, under both inferences.</summary>
public class CombinationTests
{
    private const string Regular = """
          - gompertz
          - {name: ph, family: weibull, effect: constant, covariates: [sex]}
          - {name: spline, family: spline, knots: 1, scale: odds, effect: varying}
          - {name: cure, family: loglogistic, cure: mixture, priors: {cure: {beta: [3, 7]}}}
        """;

    private const string Irregular = """
          - {name: steps, family: piecewise, changes: 1}
          - {name: late, family: exponential, effect: delay}
        """;

    private static readonly string[] Settings =
    [
        "waning: {from: 48, to: 96}",
        """
        background: {table: us-life-table-1990.csv, mix: static, apply: after-trial}
        evidence: [{counts: [{start: 60, stop: 84, at-risk: 60, survived: 48}]}, {opinion: median, arm: Lev+5FU, experts: [{lognormal: [4.4, 0.4]}]}]
        """,
        """
        background: {table: us-life-table-1990.csv, mix: dynamic, apply: always}
        evidence: [{population: {start: 0, stop: 240, at-risk: 500}, bound: upper}, {opinion: hazard-ratio, at: [72, 96], experts: [{normal: [1, 0.3]}]}]
        """,
        """
        background: {table: us-life-table-1990.csv, mix: static, apply: floor}
        evidence: [{opinion: survival, at: 120, pool: linear, experts: [{beta: [8, 16]}, {beta: [10, 12]}]}, {opinion: conditional-survival, at: 96, experts: [{beta: [18, 2]}]}]
        """,
        """
        background: {table: us-life-table-1990.csv, mix: individual, apply: likelihood}
        evidence: [{opinion: rmst-difference, at: 120, pool: log, experts: [{normal: [8, 9]}, {normal: [12, 9]}]}, {opinion: mean, experts: [{gamma: [9, 0.09]}]}]
        """,
    ];

    // Every third patient, which keeps the samplers quick.
    private static readonly (string, string) Small = ("small.csv", string.Join('\n', File.ReadLines(Repository.PathOf("examples", "colon.csv")).Where((_, i) => i % 3 == 0)));

    public static MatrixTheoryData<int, string> Each => new(Enumerable.Range(0, Settings.Length), ["ml", "bayes"]);

    [Theory]
    [MemberData(nameof(Each))]
    public void Value_lies_between_zero_and_the_evpi_and_the_methods_agree(int setting, string inference)
    {
        string yaml = Analysis(setting, inference);
        // A lag as long as the population's horizon leaves nothing to search for, so only the listed follow-ups are simulated.
        Report Run(string method) => Examples.Run("evsi", yaml + $"research: {{follow-up: [12, 36], method: {method}, lag: 1, population: {{incidence: 1, horizon: 1}}}}", Small);
        (Report regression, Report nested) = (Run("regression"), Run("nested"));
        Assert.All(regression.Rows("models"), row => Assert.Null(row["reason"]));
        foreach (Report report in new[] { regression, nested })
        {
            double[] rising = [0, .. report.Values("evsi").Select(each => each.Value), report.Values("evpi")[0].Value];
            Assert.Equal(rising.Order(), rising);
            Assert.DoesNotContain(report.Notes, note => note.Text.Contains("by more than simulation error", StringComparison.Ordinal));
        }
        Assert.All(regression.Values("evsi").Zip(nested.Values("evsi")), pair =>
            Assert.Equal(pair.Second.Value, pair.First.Value, 0.05 * pair.Second.Value + 4 * double.Hypot(pair.First.Error, pair.Second.Error)));
    }

    [Theory]
    [MemberData(nameof(Each))]
    public void Fit_predicts_within_the_horizon_and_reports_every_model(int setting, string inference)
    {
        Report report = Examples.Run("fit", Analysis(setting, inference), Small);
        Assert.All(report.Rows("estimates").Where(row => row["quantity"] is "rmst" && row["versus"] is null), row => Assert.InRange((double)row["mean"]!, 30, 200));
        OutputFile[] files = [.. new ReportFiles(report).All];
        string page = System.Text.Encoding.UTF8.GetString(files.Single(file => file.Name == "report.html").Make());
        Assert.All(report.Rows("models"), row => Assert.Contains((string)row["model"]!, page, StringComparison.Ordinal));
        Assert.DoesNotContain("NaN", page.Replace("base64,", "\0", StringComparison.Ordinal).Split('\0')[^1].Split("</style>")[^1], StringComparison.Ordinal);
        Assert.NotEmpty(files.Single(file => file.Name == "results.xlsx").Make());
    }

    [Theory]
    [InlineData("models: [{family: weibull, effect: varying}]", "is for splines")]
    [InlineData("models: [{family: weibull, knots: 2}]", "belongs to splines")]
    [InlineData("models: [{family: gamma, effect: delay}]", "weibull")]
    [InlineData("weights: waic", "inference: bayes")]
    [InlineData("models: [exponential]\ninference: bayes\nresearch: {method: mcmc}", "method: nested")]
    [InlineData("evidence: [{population: {start: 0, stop: 12, at-risk: 10}}]", "Add `background`")]
    [InlineData("evidence: [{opinion: hazard-ratio, arm: Obs, at: 12, experts: [{normal: [1, 1]}]}]", "compares an arm with the control")]
    [InlineData("economics: {wtp: 1, utility: {progression-free: 0.8, progressed: 0.5}}\nresearch: {method: mcmc}\nmodels: [exponential]", "method: nested")]
    [InlineData("research: {cost: {running: 5}}", "research.population")]
    public void Combination_with_no_meaning_says_why(string keys, string reason) => Assert.Contains(reason, Assert.Throws<InputException>(
        () => Examples.Run("evsi", $"trial: {{file: small.csv, unit: months, cut: 24, progression: {{time: pfs_time, event: pfs_event}}}}\ndraws: 100\n{keys}", Small)).Message, StringComparison.OrdinalIgnoreCase);

    private static string Analysis(int setting, string inference) => $$"""
        trial: {file: small.csv, unit: months, cut: 36}
        horizon: 240
        draws: 1000
        inference: {{inference}}
        weights: equal
        models:
        {{Regular}}
        {{(inference == "bayes" ? Irregular : "")}}
        {{Settings[setting]}}

        """;
}
