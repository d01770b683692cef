using Ripen.Analyses.Reports;
using Ripen.Analyses.Writing;
using Row = System.Collections.Generic.Dictionary<string, object?>;

namespace Ripen.Analyses.Tests.Running;

/// <summary>Price, the terms of an agreement, plans, dates and recruits, through <c>ripen evsi</c>.</summary>
public class AccessTests
{
    private const string Colon = "{file: colon.csv, unit: months, control: Obs, cut: 24}";

    [Fact]
    public void The_terms_enter_the_net_benefit_as_the_manual_says()
    {
        Report report = Run("lag: {awr: 9, oir: 2}, reversal: 0.7, interim-rebate: 0.75, looks: [24]");
        double[] today = [.. report.Rows("decision").Select(row => Number(row, "netBenefit"))];
        double loss = today[0] - today[1];
        double evsi = report.Values("evsi")[1].Value;
        double research = 200_000 + 24 * 30_000;
        double approval = (0.7 * evsi - 0.3 * loss) * 20 * (120 - 33) - (loss - 0.1 * 50_000) * 20 * 33 - research;
        double waiting = evsi * 20 * (120 - 26) - research;
        Assert.True(loss > 0);
        double[] expected = [Math.Round(approval), Math.Round(waiting)];
        Assert.Equal(expected, report.Rows("enbs").Where(row => row["followUp"] is 24.0).Select(row => Math.Round(Number(row, "enbs"))));
        Assert.Equal(expected, report.Rows("plan").Select(row => Math.Round(Number(row, "enbs"))));
    }

    [Theory]
    [InlineData("", 0.7)]
    [InlineData("interim-rebate: 0.72, reversal: 0.9", 0.65)]
    public void A_row_of_rebates_is_the_analysis_with_that_rebate(string terms, double rebate)
    {
        Row row = Run(terms, rebate: 0.1).Rows("rebates").Single(each => Number(each, "rebate") == rebate);
        Report direct = Run(terms, rebate);
        Row best = Best(direct);
        Assert.Equal((best["policy"], best["followUp"]), (row["policy"], row["followUp"]));
        Assert.True(Number(row, "enbs") > 0);
        Assert.Equal(Number(best, "enbs"), Number(row, "enbs"), 1e-4 * Number(row, "enbs"));
        Assert.Equal(direct.Values("evpi")[0].Value, Number(row, "evpi"), 1e-3);
    }

    [Fact]
    public void The_verdict_climbs_from_rejection_to_adoption_and_approves_from_the_break_even_rebate()
    {
        Report report = Run("");
        Assert.Equal(["reject", "oir", "awr", "adopt"], report.Rows("rebates").Select(row => row["policy"]).Distinct());
        double breakEven = Math.Ceiling(100 * Number(report.Rows("prices")[0], "rebate"));
        Assert.Matches(
            $@"\(now 65%\): below (\d+)%, reject; from \1%, wait for more data; from {breakEven}%, approve and review; from \d+%, adopt\.$",
            report.Verdict);
    }

    [Theory]
    [InlineData("reversal: 0.8")]
    [InlineData("looks: [6, 12, 24]")]
    public void The_smallest_interim_rebate_just_makes_approval_the_verdict(string terms)
    {
        double smallest = Number(Run(terms).Rows("terms")[0], "smallestInterimRebate");
        object? PolicyAt(double interim) => Best(Run(FormattableString.Invariant($"{terms}, interim-rebate: {interim}")))["policy"];
        Assert.Equal("awr", PolicyAt(smallest));
        Assert.NotEqual("awr", PolicyAt(smallest - 0.01));
    }

    [Theory]
    [InlineData("exponential", 0.7)]
    [InlineData("drift", 0.9)]
    public void The_verdict_is_the_plan_where_that_beats_every_single_review(string model, double rebate)
    {
        Report report = Examples.Run("evsi", Analysis("looks: [6, 12, 24, 36]", rebate, model, running: 40_000));
        Row plan = report.Rows("plan").MaxBy(row => Number(row, "enbs"))!;
        Row best = Best(report);
        Assert.True(Number(plan, "gainOverFixed") > 0);
        Assert.Equal((plan["policy"], plan["enbs"], plan["meanFollowUp"], 4), (best["policy"], best["enbs"], best["followUp"], best["looks"]));
        Assert.Contains("6, 12, 24 or 36 months", report.Verdict);
        Assert.InRange(TerminalFormat.Write(report, 100, everything: false).Count(letter => letter == '\n'), 30, 60);
    }

    [Fact]
    public void The_best_number_of_recruits_is_sought_between_those_listed()
    {
        Report report = Run("recruit: {patients: [2000, 0], over: 6}", rebate: 0.75);
        Row best = Best(report);
        List<Row> sizes = report.Rows("recruits");
        Row top = sizes.MaxBy(row => Number(row, "enbs"))!;
        Assert.InRange((int)top["n"]!, 2, 1998);
        Assert.Equal((top["policy"], top["enbs"]), (best["policy"], best["enbs"]));
        Assert.Contains($"with {Words.Count((int)top["n"]!, "recruit")}", report.Verdict);
        Assert.Equal(top["enbs"], Best(Run($"recruit: {{patients: {top["n"]}, over: 6}}", rebate: 0.75))["enbs"]);
    }

    [Fact]
    public void Recruits_that_gain_no_more_than_simulation_error_are_not_advised()
    {
        string analysis = Analysis("recruit: {patients: [0, 2], over: 6}", rebate: 0.75);
        Report[] bySeed = [.. Enumerable.Range(1, 6).Select(seed => Examples.Run("evsi", $"{analysis}\nseed: {seed}"))];
        Assert.All(bySeed, report => Assert.Contains("with no recruits", report.Verdict));
        Assert.Contains(bySeed, report => report.Notes.Any(note => note.Text.StartsWith("Recruiting 2", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("{file: dated.csv, control: Obs}", "2022-01-01")]
    [InlineData("{file: dated.csv, control: Obs, cut: 2021-07-01}", "2021-07-01")]
    public void Reviews_are_calendar_dates_where_the_trial_has_them(string trial, string today)
    {
        string Patient(int i) =>
            $"{(i % 2 == 0 ? "Obs" : "Lev+5FU")},2020-01-01,{(i % 3 == 0 ? $"2021-{1 + i % 11:00}-15,1" : "2022-01-01,0")}\n";
        string csv = "arm,start_date,end_date,event\n" + string.Concat(Enumerable.Range(0, 200).Select(Patient));
        trial = trial.Replace("}", ", columns: {start: start_date, end: end_date}}", StringComparison.Ordinal);
        Report report = Examples.Run("evsi", Analysis("looks: [2022-09-30, 2023-06-30]").Replace(Colon, trial, StringComparison.Ordinal), ("dated.csv", csv));
        Assert.Equal(today, report.Rows("prices")[0]["date"]);
        Assert.Equal(["2022-09-30", "2023-06-30"], report.Rows("looks").Take(2).Select(row => row["date"]));
        int days = new DateOnly(2022, 9, 30).DayNumber - DateOnly.ParseExact(today, "yyyy-MM-dd").DayNumber;
        Assert.Equal(days * 12 / 365.25, Number(report.Rows("looks")[0], "followUp"), 1e-9);
    }

    [Theory]
    [InlineData("looks: [24, 12]", "in order")]
    [InlineData("looks: [12, 12]", "each look once")]
    [InlineData("looks: [12, 121]", "past the population's horizon")]
    [InlineData("looks: [0, 12]", "above zero")]
    [InlineData("looks: [2030-01-01]", "no date to count from")]
    [InlineData("reversal: 70", "write 0.7")]
    [InlineData("interim-rebate: -0.1", "interim-rebate")]
    [InlineData("recruit: {patients: [0, 100], over: 6, into: new-trial}", "needs patients")]
    public void Terms_that_cannot_be_valued_are_refused_with_a_remedy(string terms, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Run(terms)).Message);

    [Fact]
    public void An_interim_rebate_needs_a_priced_item_and_is_warned_of_if_it_raises_the_price()
    {
        string unpriced = Analysis("interim-rebate: 0.5").Replace(", priced: true", "", StringComparison.Ordinal);
        Assert.Contains("priced: true", Assert.Throws<InputException>(() => Examples.Run("evsi", unpriced)).Message);
        Assert.Contains(Run("interim-rebate: 0.1").Texts(NoteLevel.Warning), text => text.Contains("replaces the ordinary", StringComparison.Ordinal));
    }

    private static double Number(Row row, string column) => (double)row[column]!;

    private static Row Best(Report report) => report.Rows("policies").Single(row => row["verdict"] is not null);

    private static Report Run(string terms, double rebate = 0.65) => Examples.Run("evsi", Analysis(terms, rebate));

    private static string Analysis(string terms, double rebate = 0.65, string model = "exponential", double running = 30_000) =>
        FormattableString.Invariant($$"""
            version: 1
            trial: {{Colon}}
            horizon: 240
            models: [{{model}}]
            draws: 2000
            discount: {costs: 0, effects: 0}
            economics:
              wtp: 15000
              utility: {alive: 0.75}
              items: [{name: drug, arms: [Lev+5FU], cost: 50000, at: start, rebate: {{rebate}}, priced: true}]
            research: {follow-up: [12, 24], most-draws: 0, population: {incidence: 20, horizon: 120},
              cost: {fixed: 200000, running: {{running}}, patient: 1000}, {{terms}} }
            """);
}
