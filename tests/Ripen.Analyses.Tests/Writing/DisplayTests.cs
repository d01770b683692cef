using Ripen.Analyses.Reports;
using Ripen.Analyses.Writing;
using Ripen.Analyses.Writing.Documents;
using Ripen.Trials;

namespace Ripen.Analyses.Tests.Writing;

/// <summary>Every figure that people read has its unit, and the <c>report</c> keys change no figure that programs read.</summary>
public sealed class DisplayTests
{
    private const string InDays = "trial: {file: pbc.csv, unit: days}\nmodels: [exponential, gengamma]\ndraws: 200\nhorizon: 20 years\n";

    [Fact]
    public void Times_rates_and_money_are_converted_with_their_units()
    {
        var show = new Display(new() { Currency = "£" }, TimeUnit.Days, spansYears: true);
        Assert.Equal("10 years", show.Time(3652.5));
        Assert.Equal("18 months", show.Time(547.875));
        Assert.Equal("0.0304 per month", show.Of(Measure.Rate, 0.001));
        Assert.Equal("£3,044 per month", show.Of(Measure.MoneyPer(Measure.Time), 100));
        Assert.Equal("-£5.09 million", show.Money(-5_094_634));
        Assert.Equal("over 99%", show.Of(Measure.Share, 0.9996));
        Assert.Equal("28 days", new Display(new(), TimeUnit.Days, spansYears: false).Time(28));
        Assert.Equal("373", new Display(new(), null, spansYears: false).Money(373));
    }

    [Fact]
    public void The_report_keys_change_what_people_read_and_no_figure_for_programs()
    {
        Report plain = Examples.Run("fit", InDays);
        string arm = (string)plain.Tables.Single(table => table.Name == "arms").Rows[0][0]!;
        Report styled = Examples.Run("fit", InDays + $"report: {{title: Liver disease, unit: years, labels: {{{arm}: Usual care}}}}");
        foreach (string name in (string[])["arms", "models", "parameters", "estimates"])
            Assert.Equal(plain.Tables.Single(table => table.Name == name).Rows, styled.Tables.Single(table => table.Name == name).Rows);

        Table arms = styled.Tables.Single(table => table.Name == "arms");
        List<WordedColumn> columns = WordedTable.Of(arms, arms.Rows, styled);
        Assert.Equal("Usual care", columns[0].Cells[0]);
        WordedColumn median = columns.Single(column => column.Heading == "Median (years)");
        Assert.Equal(Table.Number(arms.Rows[0][arms.IndexOf("median")]) / 365.25, (double)median.Cells[0]!, 1e-9);

        IReadOnlyList<Block> document = new ReportFiles(styled).Document;
        Assert.Equal(new Heading(0, "Liver disease"), document[0]);
        Chart observed = document.OfType<Figure>().Single(figure => figure.Shown.Chart.Name == "kaplan-meier").Shown.Chart;
        Assert.Equal("Time (years)", observed.XLabel);
        Assert.All(observed.AtRisk[0].Times, time => Assert.True(double.IsInteger(time)));
        IEnumerable<string> cells = document.OfType<Grid>().SelectMany(grid => grid.Table.Columns).SelectMany(column => column.Cells.Append(column.Name));
        Assert.DoesNotMatch(@"gengamma|mcse|rmst|\de\+\d", string.Join(' ', cells));
    }

    [Fact]
    public void A_wild_ratio_is_bounded_and_each_row_keeps_its_unit()
    {
        var table = new Table("t", "T", "quantity", "upper").Describe("upper", "Upper", row => row[0] is "rmst" ? Measure.Time : Measure.Ratio);
        table.AddRow("hazardRatio", 9.62e11);
        table.AddRow("rmst", 12.5);
        var shown = ShownTable.Of(table, table.Rows, new("fit", "") { Unit = TimeUnit.Months });
        Assert.Equal([["Hazard ratio", "Restricted mean survival"], ["", "months"], ["over 1,000", "12.5"]], shown.Columns.Select(column => column.Cells));
    }

    [Theory]
    [InlineData("colon.yaml")]
    [InlineData("appraisal.yaml")]
    public void The_terminal_opens_with_the_verdict_and_fits_sixty_lines(string example)
    {
        Report report = Examples.Run("evsi", File.ReadAllText(Repository.PathOf("examples", example)));
        string[] lines = (TerminalFormat.Write(report, 110, everything: false) + TerminalFormat.Warnings(report, 110)).Split('\n');
        Assert.StartsWith("Verdict: ", lines[3], StringComparison.Ordinal);
        Assert.InRange(lines.Length, 10, 60);
    }
}
