using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Ripen.Analyses.Reports;
using Ripen.Analyses.Writing;

namespace Ripen.Analyses.Tests.Writing;

/// <summary>Sheets, notes and appendices use the reader's names, and explain figures that seem to disagree.</summary>
public sealed class ReadersWordsTests
{
    private const string Labels = "report: {currency: GBP, labels: {Obs: Watching, Lev+5FU: Chemo, drug: Tablets}}\n";

    private const string Appraisal = Labels + """
        version: 2
        trial: {file: colon.csv, unit: months, control: Obs, cut: 36, progression: {time: pfs_time, event: pfs_event}}
        horizon: 20 years
        cycle: 1 year
        draws: 400
        models: [weibull, lognormal]
        background: {table: us-life-table-1990.csv, ratio: 1.2}
        waning: {from: {lognormal: {mean: 5 years, se: 18 months}}, over: 3 years}
        economics:
          wtp: 25000
          utility: {progression-free: 0.8, progressed: 0.6}
          items: [{name: drug, arms: [Lev+5FU], cost: 900, every: 1, until: 12}]
        sensitivity: true
        """;

    private static readonly Lazy<Report> Appraised = new(() => Examples.Run("fit", Appraisal));

    [Fact]
    public void The_sheets_of_formulas_hold_no_key_code_or_unlabelled_name()
    {
        IEnumerable<object?> cells = Appraised.Value.Sheets
            .SelectMany(make => make())
            .SelectMany(sheet => sheet.Rows.SelectMany(row => row));
        string[] texts = [.. cells.Select(cell => cell is HeadingCell heading ? heading.Text : cell).OfType<string>()];
        const string Codes = @"\b(Obs|Lev|drug|weibull|lognormal)\b|(waning|utility|background)\.[a-z]";
        Assert.All(texts, text => Assert.DoesNotMatch(Codes, text));
        Assert.Contains("Total in Chemo", texts);
        Assert.Contains("Tablets: cost", texts);
        Assert.Contains("ICER (£ per QALY)", texts);
    }

    [Theory]
    [InlineData("fit", "trial: {file: colon.csv, unit: months}\nmodels: [exponential]\ndraws: 200")]
    [InlineData("reconstruct", "trial: {unit: months}\nreconstruct: {curve: colon-digitised.csv, at-risk: colon-at-risk.csv}")]
    public void Notes_give_people_the_labels_and_programs_the_names(string command, string analysis)
    {
        Report report = Examples.Run(command, Labels + analysis);
        Note[] notes = [.. report.Notes.Where(note => note.Text.Contains("\"Obs\"", StringComparison.Ordinal))];
        Assert.NotEmpty(notes);
        Assert.All(notes, note => Assert.Contains("\"Watching\"", report.Show.Say(note), StringComparison.Ordinal));
    }

    [Fact]
    public void A_warning_on_censored_costs_takes_the_arm_s_label()
    {
        const string Analysis = """
            report: {labels: {treatment: Tablets}}
            trial: {file: censored-costs.csv, unit: years}
            design: {wtp: 100, priors: {cost-start: {gamma: [100, 100]}, cost-rate: {gamma: [100, 100]}}}
            draws: 400
            """;
        Report report = Examples.Run("cea", Analysis);
        string[] said = [.. report.Notes.Select(note => report.Show.Say(note))];
        Assert.Contains(said, text => text.StartsWith("Patients who died in arm \"Tablets\"", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("finalRate", "final rate")]
    [InlineData("changePoint2", "change-point 2")]
    [InlineData("shapeAfter", "shape after")]
    [InlineData("hazardRatio(ageGroup)", "hazard ratio (ageGroup)")]
    [InlineData("times hazardRatioBefore up to lastChangePoint", "times hazard ratio before up to last change-point")]
    public void Parameters_are_spelt_out(string name, string words) =>
        Assert.Equal(words, Terms.Cell("name", name, Appraised.Value.Show));

    [Fact]
    public void One_way_results_state_the_figure_that_they_lie_around()
    {
        // Net benefit is linear in a cost, so the ends of a symmetric one lie equally far from the centre.
        string analysis = Appraisal.Replace("900", "{normal: {mean: 900, se: 50}}", StringComparison.Ordinal);
        Report report = Examples.Run("fit", analysis);
        var cost = report.Rows("sensitivity").Single(row => Equals(row["input"], "drug.cost"));
        double centre = ((double)cost["netBenefitLow"]! + (double)cost["netBenefitHigh"]!) / 2;

        string remark = report.TablesForReaders().First(table => table.Name == "sensitivity").Remark!;
        string stated = Regex.Match(remark, "net benefit is £([0-9,]+)").Groups[1].Value;
        Assert.Equal(centre, double.Parse(stated, CultureInfo.InvariantCulture), 1.0);
    }

    [Fact]
    public void Progression_that_may_lie_above_survival_is_said_to_be_capped()
    {
        Table[] landmarks = [.. Appraised.Value.TablesForReaders().Where(table => table.Columns.Contains("rmst"))];
        Assert.DoesNotContain("capped", landmarks[0].Remark, StringComparison.Ordinal);
        Assert.Contains("capped at overall survival", landmarks[1].Remark, StringComparison.Ordinal);
    }

    [Fact]
    public void The_answer_that_R_prints_says_what_it_rests_on()
    {
        using var json = JsonDocument.Parse(JsonFormat.Write(Appraised.Value));
        IEnumerable<string?> answer = json.RootElement.GetProperty("answer").EnumerateArray().Select(Text);
        Assert.Contains(answer, text => text!.StartsWith("The threshold is £25,000", StringComparison.Ordinal));

        static string? Text(JsonElement paragraph) => paragraph.GetString();
    }
}
