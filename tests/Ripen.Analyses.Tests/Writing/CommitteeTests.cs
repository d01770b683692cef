using Ripen.Analyses.Reports;
using Ripen.Analyses.Writing;
using Ripen.Analyses.Writing.Documents;
using Ripen.Trials;

namespace Ripen.Analyses.Tests.Writing;

/// <summary>A committee reads no key and no code, and finds what it needs on the first page.</summary>
public sealed class CommitteeTests
{
    private const string Codes = @"`|‘|\b(gengamma|lognormal|loglogistic|weibull|awr|oir|mcse|Obs)\b|[a-z]\.(cost|from)\b";

    private const string Appraisal = """
        version: 2
        report: {currency: GBP, labels: {Obs: Observation}}
        trial: {file: colon.csv, unit: months, control: Obs, cut: 36, progression: {time: pfs_time, event: pfs_event}}
        draws: 400
        models: [weibull, lognormal, loglogistic]
        background: {table: us-life-table-1990.csv}
        waning: {from: {lognormal: {mean: 5 years, se: 18 months}}, over: 3 years}
        economics:
          wtp: 25000
          utility: {progression-free: 0.8, progressed: 0.6}
          items:
            - {name: 2.5 mg tablets, arms: [Lev+5FU], cost: {gamma: {mean: 9000, se: 2000}}, at: start}
            - {name: care, cost: {gamma: {mean: 4800, se: 900}, per: year}, while: progressed}
        sensitivity: true
        scenarios: [{name: short, horizon: 20 years}]
        research: {follow-up: [12], most-draws: 400}
        """;

    private static readonly Lazy<Report> Appraised = new(() => Examples.Run("evsi", Appraisal));

    [Fact]
    public void A_note_keeps_the_analysis_s_own_words_for_programs_and_takes_the_reader_s_for_people()
    {
        Note note = Note.Warning($"{Mention.Fit("gengamma", "gamma")} fails from {Mention.Time(731, TimeUnit.Days)}.")
            .Advising("Set `models`.")
            .After($"In {Mention.Name("a")}: ");
        Assert.Equal("In a: gengamma in gamma fails from 731 days. Set `models`.", note.Text);
        Assert.Equal(new Note(note.Level, note.Text), note);

        // The arm's name is a family's code too, and is left alone.
        var style = new ReportStyle { Labels = new Dictionary<string, string> { ["a"] = "adults" } };
        var show = new Display(style, TimeUnit.Days, spansYears: true);
        Assert.Equal("In adults: Generalized gamma in gamma fails from 24 months.", show.Say(note.Finding));
        Assert.EndsWith("24 months. Set `models`.", show.Say(note), StringComparison.Ordinal);
    }

    [Fact]
    public void The_body_of_an_appraisal_names_no_key_and_no_code()
    {
        IEnumerable<Block> body = Document(Appraised.Value).TakeWhile(block => block is not Heading { Text: "Abbreviations" });
        string words = string.Join('\n', body.SelectMany(WordsOf));
        Assert.Contains("below the general population's for Weibull", words, StringComparison.Ordinal);
        Assert.Contains("Cost of 2.5 mg tablets", words, StringComparison.Ordinal);
        Assert.DoesNotMatch(Codes, words);
    }

    [Fact]
    public void Items_add_up_to_the_results_and_every_endpoint_has_its_diagnostics()
    {
        Report report = Appraised.Value;
        Table costs = report.TablesForReaders().Single(table => table.Title == "Costs by item");
        double[] totals = [.. report.Rows("results").Select(row => (double)row["cost"]!)];
        Assert.Equal(totals[0], (double)costs.Rows[^1][1]!, 1e-6);
        Assert.Equal(totals[1], costs.Rows.SkipLast(1).Sum(row => (double)row[2]!), 1e-6);

        string titles = string.Join('\n', Document(report).SelectMany(WordsOf));
        Assert.Contains("Each model beside the trial: progression-free survival", titles, StringComparison.Ordinal);
        Assert.Contains("Log-cumulative hazard (progression-free survival)", titles, StringComparison.Ordinal);
    }

    [Fact]
    public void A_scenario_that_overturns_the_verdict_is_counted_on_the_first_page()
    {
        // The treatment lengthens life, so it wins when it is all but free, and loses at a million.
        Report report = Examples.Run("fit", """
            trial: {file: colon.csv, unit: months, control: Obs}
            models: [weibull]
            draws: 200
            economics: {wtp: 25000, costs: {Lev+5FU: {start: 1}}}
            scenarios:
              - {name: dear, economics: {costs: {Lev+5FU: {start: 1000000}}}}
              - {name: short, horizon: 10 years}
            """);
        Assert.Contains("The verdict changes in 1 of 2 scenarios.", report.Basis);
    }

    [Fact]
    public void A_note_on_a_model_with_no_weight_stands_with_the_diagnostics()
    {
        const string Trial = "version: 2\ntrial: {file: colon.csv, unit: months, control: Obs, cut: 24}\ndraws: 400\n";
        const string Repair = "is poor for Generalized gamma";
        Report shown = Examples.Run("fit", Trial + "models: [weibull, gengamma]\nweights: {weibull: 1}");
        Assert.DoesNotContain(Repair, TerminalFormat.Warnings(shown, 999), StringComparison.Ordinal);
        Assert.Contains(Repair, TerminalFormat.Warnings(shown, 999, everything: true), StringComparison.Ordinal);
        Assert.Contains("is poor for gengamma", TerminalFormat.WarningsForPrograms(shown), StringComparison.Ordinal);
        string words = string.Join('\n', Document(shown).SelectMany(WordsOf));
        Assert.Matches($"(?s)Appendix A.*{Repair}", words);

        Report weighted = Examples.Run("fit", Trial + "models: [gengamma]");
        Assert.Contains(Repair, TerminalFormat.Warnings(weighted, 999), StringComparison.Ordinal);
    }

    [Fact]
    public void Predictions_from_a_trial_in_days_are_in_months_like_their_times()
    {
        Report report = Examples.Run("fit", "trial: {file: pbc.csv, unit: days}\nmodels: [exponential]\ndraws: 200");
        Table estimates = report.Tables.Single(table => table.Name == "estimates");
        object?[] row = estimates.Rows.First(cells => cells[estimates.IndexOf("quantity")] is "rmst");
        WordedColumn mean = WordedTable.Of(estimates, [row], report).Single(column => column.Code == "mean");
        Assert.Equal("Mean (months)", mean.Heading);
        Assert.Equal((double)row[estimates.IndexOf("mean")]! / 30.4375, (double)mean.Cells[0]!, 1e-9);
    }

    [Theory]
    [InlineData("voi", "ades", "Verdict: run the study \"side-effects\"")]
    [InlineData("design", "design-assurance", "Verdict: run a trial with")]
    [InlineData("cea", "censored-costs", "The ICER is")]
    [InlineData("backtest", "colon-backtest", "Drift predicted the later data best")]
    [InlineData("elicit", "seven-experts", "pool of 7 experts")]
    [InlineData("reconstruct", "colon-digitised", "is rebuilt as 315 patients")]
    public void Every_first_page_has_an_answer_a_table_a_chart_and_its_grounds(string command, string example, string answer)
    {
        string analysis = File.ReadAllText(Repository.PathOf("examples", example + ".yaml"));
        Report report = Examples.Run(command, analysis);
        Block[] page = [.. Document(report).TakeWhile(block => block is not PageBreak)];
        string words = string.Join('\n', page.SelectMany(WordsOf));
        Assert.Contains(answer, words, StringComparison.Ordinal);
        Assert.Single(page.OfType<Grid>());
        Assert.Single(page.OfType<Figure>());
        Assert.NotEmpty(report.Basis);
        Assert.True(PdfFormat.RoomLeft(page) > 0);
        Assert.DoesNotMatch("‘|currency unit", words);
    }

    private static IReadOnlyList<Block> Document(Report report) => new ReportFiles(report).Document;

    private static IEnumerable<string> WordsOf(Block block) => block switch
    {
        Heading heading => [heading.Text],
        Grid grid => grid.Table.Columns.SelectMany(column => column.Cells.Append(column.Name)).Append(grid.Table.Title),
        Figure figure => [figure.Words, .. figure.Shown.Chart.Categories ?? []],
        _ => [block.Words],
    };
}
