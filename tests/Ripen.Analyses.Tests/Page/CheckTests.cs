using System.Text;
using Ripen.Analyses.Reading;
using Ripen.Analyses.Writing;

namespace Ripen.Analyses.Tests.Page;

public sealed class CheckTests
{
    private const string Trial = "version: 2\ntrial: {file: trial.csv, unit: months}\n";

    [Fact]
    public void No_example_has_a_problem() => Assert.All(Example.All, example =>
    {
        AnalysisFile analysis = AnalysisFile.Parse(example.Text, "analysis.yaml", InputFiles.Of(example.Files()));
        Assert.Empty(AnalysisCheck.Of(analysis, example.Command).Select(finding => finding.Error.Message));
    });

    [Theory]
    [InlineData("horizon: soon\ndraws: 5\ndiscount: 3.5\nwaning: {from: 12}", "discount draws horizon waning.to")]
    [InlineData("economics: {wtp: 1, items: [{cost: 1}, {name: b, cost: 1}, {name: c, cost: 1, arms: [Old]}]}",
        "economics.items[1].name economics.items[3]")]
    [InlineData("economics: {utility: {alive: {beta: {mean: 0.7, se: x}}}, items: [{cost: 1}, {cost: 2}]}",
        "economics.items[1].name economics.items[2].name economics.utility.alive.beta.se economics.wtp")]
    [InlineData("design: {n: 1, control: {shape: 1, scale: 1, cost-start: 1}, treatment: {shape: 1, scale: -1}}",
        "design.control.cost-rate design.control.cost-shape design.n design.treatment.cost-rate "
        + "design.treatment.cost-shape design.treatment.cost-start design.treatment.scale design.wtp", "design")]
    [InlineData("models: [{family: weibull, knots: 2}, wibble]", "models[1].knots models[2]")]
    [InlineData("scenarios: [{name: a, horizon: 12}, {name: b, horizon: 0}]", "scenarios[2].horizon")]
    [InlineData("evidence: [{opinion: survival, at: 12, experts: [{quantiles: {0.1: 0.5, 0.9: 0.2}}]}, "
        + "{opinion: survival, at: 24, pool: mean, experts: [{quantiles: {0.1: 0.2, 0.9: 0.5}}]}]",
        "evidence[1].experts[1] evidence[2].pool", "elicit")]
    [InlineData("psa: {parameters: p.csv, evppi: [nothing], studies: [{binomial: none}, {normal: p}]}\n"
        + "research: {population: {incidence: -1, horizon: 5}}",
        "psa.costs psa.evppi[1] psa.studies[1].binomial psa.studies[2].sd research.population.incidence", "voi")]
    public void Every_problem_is_found_once_at_its_own_key(string keys, string paths, string command = "evsi")
    {
        Dictionary<string, byte[]> files = new() { ["trial.csv"] = Encoding.UTF8.GetBytes(Served.Trial()) };
        files["p.csv"] = Encoding.UTF8.GetBytes("p\n" + string.Join('\n', Enumerable.Range(1, 200).Select(i => $"0.{i}")));
        AnalysisFile analysis = AnalysisFile.Parse(Trial + keys, "analysis.yaml", InputFiles.Of(files));
        IEnumerable<string?> found = AnalysisCheck.Of(analysis, command).Select(finding => finding.Path);
        Assert.Equal(paths, string.Join(' ', found.Order(StringComparer.Ordinal)));
    }
}
