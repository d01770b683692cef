using System.Globalization;
using System.Text;
using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Analyses.Running;
using Ripen.Numerics;

namespace Ripen.Analyses.Tests.Running;

public class VoiCommandTests
{
    private const string Files = "parameters: p.csv, costs: c.csv, effects: e.csv, wtp: 100";

    // The new option gains 100·p − 45, with p uniform: 5 on average, and knowing p is worth 45²/200.
    private const double Evpi = 10.125;

    private static readonly Dictionary<string, byte[]> Sample = Simulate();

    [Fact]
    public void By_default_each_parameter_is_ranked_and_a_constant_keeps_its_row()
    {
        Report report = Run($"psa: {{{Files}}}");
        Assert.Equal([null, "p", "idle", "fixed"], Cells(report, "value", "parameters"));
        Assert.All(Numbers(report, "value", "value")[..2], value => Assert.Equal(Evpi, value, 0.01));
        Assert.Equal(0, Numbers(report, "value", "value")[3]);
        Assert.Contains("new costs 45 more than old and gains 0.5 QALYs, an ICER of 90", report.Answer[0]);
    }

    [Theory]
    [InlineData("costs: c.csv, effects: swapped.csv, wtp: 100")]
    [InlineData("net-benefit: gain.csv")]
    public void Columns_in_another_order_and_a_lone_incremental_column_give_the_same_decision(string files)
    {
        Report report = Run($"psa: {{{files}}}");
        double[] benefits = Numbers(report, "decision", "netBenefit");
        Assert.Equal(5, benefits[1] - benefits[0], 1e-6);
        Assert.Equal(Evpi, Numbers(report, "value", "value")[0], 0.01);
    }

    [Fact]
    public void A_dominant_option_has_no_icer()
    {
        Report report = Run("psa: {costs: saving.csv, effects: e.csv, wtp: 100}");
        Assert.All(Numbers(report, "decision", "icer"), icer => Assert.True(double.IsNaN(icer)));
        Assert.Contains("new dominates old", report.Answer[0]);
        Assert.Contains("No other option is better", report.Answer[1]);
    }

    [Fact]
    public void The_best_size_is_that_of_the_exact_beta_binomial_sum()
    {
        Report report = Run($"psa: {{{Files}, evppi: [], studies: [{{name: s, binomial: P, n: [1000, 1, 20], duration: 2}}]}}\n"
            + "research: {population: {incidence: 100, horizon: 12}, cost: {fixed: 500, patient: 5}}");
        int[] sizes = [.. Cells(report, "enbs", "n").Cast<int>().Distinct()];
        Assert.Superset(new HashSet<int> { 1, 20, 1000 }, sizes.ToHashSet());
        double[] enbs = Numbers(report, "enbs", "enbs"), errors = Numbers(report, "enbs", "se");
        for (int k = 0; k < sizes.Length; k++)
        {
            double evsi = Enumerable.Range(0, sizes[k] + 1).Average(count => Math.Max(45 - 100 * (count + 1.0) / (sizes[k] + 2), 0));
            Assert.Equal(1000 * evsi - 500 - 5 * sizes[k], enbs[k], 3 * errors[k]);
            Assert.Equal(enbs[k] - 200 * 5, enbs[k + sizes.Length], 1e-3);
        }
        // The exact sum is greatest at 48 patients, and within 1.5% of that from 30 to 100.
        Assert.All(Cells(report, "recommendation", "n").Cast<int>(), size => Assert.InRange(size, 30, 100));
        Assert.Equal(1200 * Evpi, Numbers(report, "populationValue", "value")[0], 10.0);
    }

    [Fact]
    public void Research_that_costs_more_than_the_evpi_is_not_recommended()
    {
        Report report = Run($"psa: {{{Files}, studies: [{{summaries: p.csv, cost: {{fixed: 200}}}}]}}\nresearch: {{population: {{prevalence: 10}}, cost: {{patient: 1}}}}");
        Assert.Equal(10 * Evpi - 200, Numbers(report, "enbs", "enbs")[0], 0.1);
        Assert.Equal([0, 0], Cells(report, "recommendation", "n"));
        Assert.Contains("decide now", report.Verdict);
    }

    [Fact]
    public void Every_kind_of_study_runs_to_the_same_bytes_on_one_thread_and_has_finite_charts()
    {
        string text = $"psa: {{{Files}, evppi: [[p, idle, fixed]], studies: [{{normal: p, sd: 1, link: log, n: [5, 500]}}, {{poisson: p, exposure: 6 months, n: 9}}, "
            + "{binary-trial: [idle, p], effect: odds-ratio, n: 31}, {survival-trial: [idle, p], follow-up: 2, accrual: 1, n: 30}]}\nresearch: {population: {incidence: 9}}";
        Report report = Run(text);
        Assert.Equal(Numbers(Run(text, threads: 1), "value", "value"), Numbers(report, "value", "value"));
        Assert.All(Numbers(report, "value", "value"), value => Assert.InRange(value, 0.1, Evpi + 0.01));
        Assert.All(report.Charts.SelectMany(make => make()).SelectMany(chart => chart.Series).SelectMany(series => series.X.Concat(series.Y)), value => Assert.True(double.IsFinite(value)));
    }

    [Theory]
    [InlineData(Files + ", evppi: [idel]", "Did you mean")]
    [InlineData(Files + ", net-benefit: gain.csv", "not both")]
    [InlineData("costs: c.csv, effects: e.csv", "psa.wtp is missing")]
    [InlineData("costs: c.csv, effects: gain.csv, wtp: 1", "gain.csv has 1")]
    [InlineData("costs: c.csv, effects: muddled.csv, wtp: 1", "neither by name nor by place")]
    [InlineData("net-benefit: gain.csv, evppi: [p]", "psa.parameters is missing")]
    [InlineData(Files + ", studies: [{binomial: fixed, n: 9}]", "fixed is 7 in draw 1")]
    [InlineData(Files + ", studies: [{binomial: p, sd: 2}]", "no meaning beside binomial")]
    [InlineData(Files + ", studies: [{binomial: p, poisson: p}]", "exactly one of")]
    [InlineData(Files + ", studies: [{normal: p}]", "sd is missing")]
    [InlineData(Files + ", studies: [{binary-trial: [p, idle], n: 1}]", "at least 2 patients")]
    [InlineData(Files + ", studies: [{summaries: p.csv, n: [5, 9]}]", "behind each file")]
    public void A_mistake_is_named(string keys, string message) => Assert.Contains(message, Assert.Throws<InputException>(() => Run($"psa: {{{keys}}}")).Message);

    private static Report Run(string text, int threads = 4) => VoiCommand.Run(AnalysisFile.Parse(text, "voi.yaml", InputFiles.Of(Sample)), new() { Threads = threads });

    private static object?[] Cells(Report report, string name, string column)
    {
        Table table = report.Tables.Single(table => table.Name == name);
        return [.. table.Rows.Select(row => row[table.IndexOf(column)])];
    }

    private static double[] Numbers(Report report, string name, string column) => [.. Cells(report, name, column).Cast<double>()];

    private static Dictionary<string, byte[]> Simulate()
    {
        const int Draws = 4000;
        var random = new RandomSource(5);
        byte[] File(string header, Func<double, double[]> row) => Encoding.UTF8.GetBytes(string.Join('\n', Enumerable.Range(0, Draws)
            .Select(i => string.Join(',', row((i + 0.5) / Draws).Select(value => value.ToString(CultureInfo.InvariantCulture)))).Prepend(header)));
        return new()
        {
            ["p.csv"] = File("idle,fixed,p", p => [random.Uniform(), 7, p]),
            ["c.csv"] = File("cost_old,cost_new", _ => [10, 55]),
            ["saving.csv"] = File("old,new", _ => [10, 5]),
            ["e.csv"] = File("QALYs (old),QALYs (new)", p => [1, 1 + p]),
            ["swapped.csv"] = File("New effect,Old effect", p => [1 + p, 1]),
            ["muddled.csv"] = File("new,other", p => [1 + p, 1]),
            ["gain.csv"] = File("gain", p => [100 * p - 45]),
        };
    }
}
