using Ripen.Analyses.Reading;
using Ripen.Analyses.Running;
using Ripen.Analyses.Tests.Reading;
using Ripen.Numerics;

namespace Ripen.Analyses.Tests.Running;

/// <summary>A wrong value under any key ends in a result or a refusal, whichever command runs the analysis.</summary>
public class WrongValueTests
{
    private const string Trial = "trial: {file: data.csv, unit: years, control: A, cut: 4}\nhorizon: 10\ndraws: 100\nseed: 1\n";
    private const string Background = "background: {table: more.csv, age: 60, male: 0.5, mix: static, apply: always}\n";

    // Null leaves the key out, and "[]" stands for an empty list.
    private static readonly string?[] Wrong = [null, "[]", "x", "0", "-1", "1", "0.5", "2", "1e-300", "1e300", "-1e300", "3000000000"];

    private static readonly Dictionary<string, string> Analyses = new()
    {
        ["fit"] = Trial + Background + """
            times: [1, 5]
            weights: {ph: 0.5, rp: 0.5}
            waning: {from: 2, to: 5}
            models:
              - {name: ph, family: weibull, effect: constant, covariates: [p], priors: {shape: {gamma: [2, 2]}}}
              - {name: rp, family: spline, knots: [1], boundary: [0.01, 4], scale: odds}
            evidence:
              - {counts: [{start: 5, stop: 6, at-risk: 50, survived: 35}], arm: A}
              - {population: {start: 8, stop: 9, at-risk: 5}}
              - {opinion: survival, at: 6, experts: [{beta: [2, 8], weight: 2}]}
            """,
        ["evsi"] = Trial + """
            models: [exponential]
            discount: {costs: 0.03, effects: 0.03}
            economics: {wtp: [20000], utility: {alive: {beta: [7, 3]}}, costs: {all: {alive: 100, death: 50}, B: {start: 900}}}
            research:
              follow-up: [1, 2]
              dropout: 0.01
              recruit: {patients: 20, over: 1}
              population: {incidence: 5, prevalence: 1, horizon: 10}
              cost: {fixed: 1, running: 5, patient: 1}
              lag: 0.5
            """,
        ["backtest"] = Trial + "models: [weibull, {family: piecewise, changes: 1}]",
        ["elicit"] = "evidence: [{opinion: survival, at: 6, pool: log, experts: [{normal: [0.3, 0.1]}, {weight: 2, quantiles: {0.1: 0.2, 0.9: 0.6}, mode: 0.4, fit: beta}]}]",
        ["cea"] = "trial: {file: data.csv, unit: years}\ndraws: 200\ndesign: {model: weibull-gamma, wtp: [100], censored-costs: ignore, priors: {cost-start: {gamma: [10, 0.1]}}}",
        ["design"] = """
            design:
              model: normal-normal
              control: {mean: 25, sd: 8, cost-sd: 28, cost-start: 100, cost-rate: 1}
              treatment: {mean: {normal: [33, 1]}, sd: 8, cost-sd: 90, cost-start: 500, cost-rate: 4}
              censoring: {uniform: [30, 40]}
              dropout: {share: 0.1, time: {uniform: [0, 20]}}
              n: [20]
              wtp: [100]
              threshold: 0.9
              trials: 100
            """,
        ["voi"] = """
            psa:
              parameters: psa.csv
              net-benefit: benefits.csv
              evppi: [p, [p, q]]
              studies: [{binomial: p, n: [10]}, {normal: q, sd: 1, n: [10]}, {poisson: q, exposure: 2, n: [10]}, {survival-trial: [p, q], follow-up: 2, accrual: 1, n: [10]}]
            research: {population: {incidence: 5, horizon: 10}, cost: {fixed: 1, patient: 1}}
            """,
    };

    private static readonly Dictionary<string, byte[]> Files = new()
    {
        ["data.csv"] = Table("time,event,arm,cost,p", 60, (i, u) => $"{-3 * Math.Log(u):F3},{(i % 5 == 0 ? 0 : 1)},{(i % 2 == 0 ? "A" : "B")},{80 + i - 200 * Math.Log(u):F1},{i % 7}"),
        ["more.csv"] = Table("age,male,female", 100, (i, _) => $"{i},{0.0001 * Math.Exp(0.08 * i):F6},{0.0001 * Math.Exp(0.075 * i):F6}"),
        ["psa.csv"] = Table("p,q", 200, (i, u) => $"{u:F5},{0.1 + i % 17 / 20.0:F4}"),
        ["benefits.csv"] = Table("old,new", 200, (i, u) => $"{i % 3 / 10.0:F2},{u - 0.4:F5}"),
    };

    public static TheoryData<string> Commands => [.. Analyses.Keys];

    [Theory(Timeout = 300_000)]
    [MemberData(nameof(Commands))]
    public void A_wrong_value_gives_a_result_or_a_refusal(string name)
    {
        Command command = Command.All.Single(command => command.Name == name);
        command.Run(new Given(Analyses[name], Files).Analysis, new());
        var random = new RandomSource(1);
        for (int i = 0; i < 40; i++)
        {
            AnalysisFile analysis = new Given(Analyses[name], Files).Analysis;
            Setting[] places = [.. Places(analysis.Settings)];
            Setting place = places[(int)(random.Uniform() * places.Length)];
            string? value = Wrong[i % Wrong.Length];
            place.Set(value == "[]" ? [] : [value!]);
            if (Record.Exception(() => command.Run(analysis, new() { Cancellation = TestContext.Current.CancellationToken })) is { } error and not InputException)
                Assert.Fail($"{place.Path} = {value}: {error}");
        }
    }

    private static IEnumerable<Setting> Places(Setting setting) => setting.Children.Where(child => child.Exists).SelectMany(child => Places(child).Prepend(child));

    private static byte[] Table(string header, int rows, Func<int, double, FormattableString> row)
    {
        var random = new RandomSource(1);
        return System.Text.Encoding.UTF8.GetBytes(string.Join('\n', Enumerable.Range(0, rows).Select(i => FormattableString.Invariant(row(i, random.Uniform()))).Prepend(header)));
    }
}
