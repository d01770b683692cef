using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Tests.Running;

/// <summary>The curves of a real appraisal, each with a life table and an opinion, under both inferences, through evsi.</summary>
public class AppraisalCombinationTests
{
    private const string Drift = "models: [drift]";
    private const string Waning = "waning: {from: {lognormal: {mean: 48, se: 12}}, over: {gamma: {mean: 24, se: 8}}, scale: hazard}";
    private const string Rival = "comparators: [{name: Rival, versus: Obs, hazard-ratio: {lognormal: {lower: 0.6, upper: 1.1}}}]";
    private const string Counts = ", {counts: [{start: 48, stop: 72, at-risk: 60, survived: 48}], weight: 0.5, bias: {lognormal: [0, 0.1]}}";

    private const string ByEndpoint = """
        economics:
          wtp: 20000
          utility: {progression-free: 0.8, progressed: 0.5}
          items: [{name: drug, arms: [Lev+5FU], cost: 300, while: on-treatment}]
        """;

    private const string Endpoints = ", progression: {file: progression.csv}, treatment: {time: pfs_time, event: pfs_event}";

    private static readonly Piece[] Pieces =
    [
        new($"{Drift}\n{Waning}\n{Rival}") { Trial = ", columns: {weight: age}" },
        new($"{Drift}\ncomparators: [{{name: Old, hazard-ratio: {{lognormal: [0.2, 0.2]}}}}]\n{Waning}")
        {
            Trial = ", only: [Obs], control: Old",
            Evidence = "",
        },
        new($"{Drift}\n{ByEndpoint}") { Trial = Endpoints, Evidence = Counts },
        new($"models: [exponential, weibull]\nfamilies: shared\n{Rival}") { Trial = ", where: {sex: male}", Evidence = Counts },
        new($"models: [{{family: exponential, kaplan-meier-until: 12}}, {{family: weibull, kaplan-meier-until: 12}}]\n{Waning}")
        {
            Trial = ", columns: {weight: age}",
        },
        new($$"""
            models:
              - {family: weibull, arms: [Obs]}
              - {family: lognormal, arms: [Lev+5FU], endpoints: [overall]}
              - {family: exponential, endpoints: [progression, treatment]}
            {{Waning}}
            {{Rival}}
            {{ByEndpoint}}
            """) { Trial = Endpoints },
    ];

    // Every third patient, which keeps the samplers quick; and their progression, with no link to them.
    private static readonly string[] Lines = [.. File.ReadLines(Repository.PathOf("examples", "colon.csv")).Where((_, i) => i % 3 == 0)];
    private static readonly (string, string) Small = ("small.csv", string.Join('\n', Lines));
    private static readonly (string, string) Progression = ("progression.csv", ProgressionAlone());

    public static MatrixTheoryData<int, string> Each => new(Enumerable.Range(0, Pieces.Length), ["ml", "bayes"]);

    [Theory]
    [MemberData(nameof(Each))]
    public void Every_model_fits_and_follow_up_is_worth_more_than_nothing_and_less_than_perfect_information(int index, string inference)
    {
        Piece piece = Pieces[index];
        Report report = Examples.Run("evsi", $$"""
            trial: {file: small.csv, unit: months, cut: 36{{piece.Trial}}}
            horizon: 240
            times: [120]
            draws: 400
            inference: {{inference}}
            background: {table: us-life-table-1990.csv, age: 60, ratio: {gamma: {mean: 1.3, se: 0.1} } }
            evidence: [{opinion: survival, arm: Obs, at: 40, experts: [{beta: [12, 8]}]}{{piece.Evidence}}]
            research: {follow-up: [12, 36]}
            {{piece.Keys}}
            """, Small, Progression);
        Assert.All(report.Rows("models"), row => Assert.Null(row["reason"]));
        Assert.All(report.Rows("landmarks").Where(row => row["weight"] is not null), row => Assert.InRange((double)row["rmst"]!, 30, 200));
        double[] rising = [0, .. report.Values("evsi").Select(each => each.Value), report.Values("evpi")[0].Value];
        Assert.Equal(rising.Order(), rising);
        Assert.True(rising[^1] > 0);
        if (inference == "ml")
        {
            Assert.NotEmpty(report.Charts.SelectMany(make => make()).ToList());
            Assert.NotEmpty(report.Sheets.SelectMany(make => make()).ToList());
            Assert.NotEmpty(report.Exports.SelectMany(make => make()).ToList());
        }
    }

    private static string ProgressionAlone()
    {
        string[] header = Lines[0].Split(',');
        int[] kept = Array.ConvertAll(["pfs_time", "pfs_event", "arm"], name => Array.IndexOf(header, name));
        IEnumerable<string> rows = Lines[1..].Reverse().Select(line => string.Join(',', kept.Select(i => line.Split(',')[i])));
        return string.Join('\n', ["time,event,arm", .. rows]);
    }

    private sealed record Piece(string Keys)
    {
        public string Trial { get; init; } = "";

        public string Evidence { get; init; } = "";
    }
}
