using CsCheck;
using Ripen.Analyses.Reports;
using Ripen.Analyses.Writing;
using Ripen.Analyses.Writing.Charts;
using Ripen.Analyses.Writing.Documents;
using Ripen.Analyses.Writing.Drawings;

namespace Ripen.Analyses.Tests.Writing;

public sealed class LayoutTests
{
    private const string Seed = "0000000000001";

    [Theory]
    [InlineData("aic", new[] { 12345.678, 12346.01 }, new[] { "12,345.7", "12,346.0" })]
    [InlineData("logRankP", new[] { 0.00002, 0.0412 }, new[] { "<0.001", "0.041" })]
    [InlineData("value", new[] { 5.8312, 0.4771, -0.0 }, new[] { "5.831", "0.477", "0.000" })]
    [InlineData("netBenefit", new[] { 99.12, 105.39 }, new[] { "99.1", "105.4" })]
    [InlineData("se", new[] { 222.4, 77_185 }, new[] { "220", "77,000" })]
    [InlineData("estimate", new[] { 123456.7, 0.0012345678, 1e-9 }, new[] { "123,457", "0.00123", "1.0e-9" })]
    public void Numbers_are_rounded_for_how_they_are_read(string column, double[] values, string[] shown)
    {
        var table = new Table("t", "T", column);
        Array.ForEach(values, value => table.AddRow(value));
        Assert.Equal(shown, ShownTable.Of(table, table.Rows, new("fit", "")).Columns[0].Cells);
    }

    [Fact]
    public void An_axis_holds_its_values_and_has_a_few_ticks_that_read_differently() =>
        Gen.Select(Gen.Double[-1, 1], Gen.Double[0.05, 50], Gen.Int[-9, 14], Gen.Bool).Sample((start, length, power, isLog) =>
        {
            double low = (isLog ? Math.Abs(start) + 1e-3 : start) * Math.Pow(10, power), high = low + length * Math.Pow(10, power);
            var axis = Axis.Over([low, high, double.NaN], null, isLog, padded: true, inMonths: false);
            Assert.All([low, high, .. axis.Ticks], value => Assert.InRange(axis.Share(value), -1e-6, 1 + 1e-6));
            Assert.InRange(axis.Ticks.Count, 2, 10);
            Assert.Distinct(axis.Ticks.Select(axis.Text));
        }, seed: Seed, iter: 500, threads: 1);

    [Fact]
    public void Months_are_ticked_in_whole_years() => Assert.Equal([0, 60, 120, 180, 240], Axis.Over([0, 240], null, false, padded: false, inMonths: true).Ticks);

    [Fact]
    public void Every_column_of_any_table_lands_on_a_panel_that_fits_the_page() => Gen.Select(Gen.Int[1, 60], Gen.Bool).Array[1, 30].Sample(columns =>
    {
        var table = new ShownTable("T", [.. columns.Select((column, i) => new ShownColumn($"c{i}", column.Item2, [new string('8', column.Item1)]))], 1);
        List<Panel> panels = Paper.Panels(table);
        Assert.All(panels, panel => Assert.InRange(panel.Widths.Sum(), 0, Paper.TextWidth + 0.01));
        Assert.All(panels, panel => Assert.Same(table.Columns[0], panel.Table.Columns[0]));
        Assert.Equal(table.Columns, panels.SelectMany(panel => panel.Table.Columns).Distinct());
    }, seed: Seed, iter: 200, threads: 1);

    [Fact]
    public void Text_is_as_wide_as_in_Helvetica_and_wraps_between_words()
    {
        // In thousandths of the size, a digit is 556 wide and a space 278.
        var font = new Font(10);
        Assert.Equal(4 * 5.56 + 2.78, font.Width("12 34"), 0.02);
        Assert.Equal(["12 34", "56", "1234", "567"], font.Wrap("12 34 56 1234567", 26));
    }

    [Fact]
    public void A_long_legend_stays_on_the_chart_and_above_the_plot()
    {
        Series[] series = [.. Enumerable.Range(0, 25).Select(i => new Series($"A model with a long name {i}", SeriesKind.Line, [0, 1], [i, 0]))];
        Drawing drawing = ChartLayout.Draw(new("c", "C", "x", "y", series));
        List<Label> legend = [.. drawing.Shapes.OfType<Label>().Where(label => label.Text.StartsWith("A model", StringComparison.Ordinal))];
        Box plot = drawing.Shapes.OfType<Clipped>().Single().Box;
        Assert.Equal(series.Length, legend.Count);
        Assert.All(legend, label => Assert.True(label.At.Y < plot.Top && label.At.X + label.Font.Width(label.Text) < drawing.Width));
    }

    [Theory]
    [InlineData(0, 0, "A1")]
    [InlineData(9, 26, "AA10")]
    [InlineData(1_048_575, 16_383, "XFD1048576")]
    public void Cells_have_the_addresses_that_Excel_gives_them(int row, int column, string address) => Assert.Equal(address, Sheet.Address(row, column));
}
