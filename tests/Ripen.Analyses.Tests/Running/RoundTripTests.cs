using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Tests.Running;

public class RoundTripTests
{
    private const string Trial = "trial: {file: colon.csv, unit: months, cut: 24}\nresearch: {follow-up: [12, 36]}\n";
    private const string BuiltIn = Trial + "horizon: 240\ndraws: 6000\nmodels: [weibull, lognormal]\neconomics: {wtp: 20000, utility: {alive: 0.75}, costs: {all: {alive: 200}, Lev+5FU: {start: 9000}}}";

    [Fact]
    public void Exported_curves_through_an_outside_model_give_the_built_in_answer()
    {
        Table[] curves = [.. Examples.Run("fit", BuiltIn).Exports.SelectMany(export => export()).Where(table => table.Name.StartsWith("curves-", StringComparison.Ordinal))];
        // The outside model: the trapezoid rule over two-month cycles.
        double[][] months = [.. curves.Select(table => table.Rows.Select(row => 2 * row.Sum(cell => (double)cell!) - (double)row[0]! - (double)row[^1]!).ToArray())];
        string Outcomes(Func<double, int, double> of) => "Obs,Lev+5FU\n" + string.Join('\n', months[0].Zip(months[1], (a, b) => $"{Words.Exact(of(a, 0))},{Words.Exact(of(b, 1))}"));
        static string Text(Table table) => string.Join('\n', table.Rows.Select(row => string.Join(',', row.Select(cell => Words.Exact((double)cell!)))).Prepend(string.Join(',', table.Columns)));

        Report Outside(int first) => Examples.Run(
            "evsi",
            Trial + "psa: {curves: {Obs: a.csv, Lev+5FU: b.csv}, costs: costs.csv, effects: effects.csv, wtp: 20000}",
            ("a.csv", Text(curves[first])), ("b.csv", Text(curves[1 - first])), ("costs.csv", Outcomes((alive, arm) => 200 * alive + 9000 * arm)), ("effects.csv", Outcomes((alive, _) => 0.75 * alive / 12)));

        Report outside = Outside(0);
        Assert.DoesNotContain(outside.Notes, note => note.Level == NoteLevel.Warning);
        Array.ForEach(months, Array.Reverse);
        string muddled = string.Join('\n', Outside(1).Notes.Select(note => note.Text));
        Assert.Contains("not swapped", muddled, StringComparison.Ordinal);
        Assert.Contains("belongs to one draw", muddled, StringComparison.Ordinal);

        Report inside = Examples.Run("evsi", BuiltIn);
        Assert.All(inside.Rows("decision").Zip(outside.Rows("decision")), pair => Assert.Equal((double)pair.First["netBenefit"]!, (double)pair.Second["netBenefit"]!, 20.0));
        Assert.All(inside.Values("evsi").Concat(inside.Values("evpi")).Zip(outside.Values("evsi").Concat(outside.Values("evpi"))), pair =>
        {
            Assert.Equal(pair.First.Value, pair.Second.Value, 3 * double.Hypot(pair.First.Error, pair.Second.Error));
            Assert.InRange(pair.Second.Error, 0, 0.05 * pair.Second.Value);
        });
    }
}
