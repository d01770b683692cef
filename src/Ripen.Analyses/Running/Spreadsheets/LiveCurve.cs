using Ripen.Analyses.Reports;
using Ripen.Curves;

namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>One of Ripen's curves with the formula that rebuilds its cumulative hazard on a sheet. These wrap one another as curves do.</summary>
/// <param name="name">The heading of its column.</param>
/// <param name="curve">The curve at the values in the parameter cells; it gives the values that show until the sheet recalculates.</param>
/// <param name="formulas">Adds to a grid the columns that it needs, and gives the formula for each row; null for a curve of plain numbers.</param>
internal sealed class LiveCurve(string name, Curve curve, Func<TimeGrid, Func<int, string>>? formulas)
{
    public Curve Curve => curve;

    /// <summary>Whether its formula works on whole ranges.</summary>
    public bool UsesArrays { get; init; }

    /// <summary>A curve with a formula of time alone.</summary>
    public static LiveCurve Of(string name, Curve curve, Func<string, string> ofTime, bool usesArrays) =>
        new(name, curve, grid => row => ofTime(grid.Cell(row, TimeGrid.TimeColumn))) { UsesArrays = usesArrays };

    /// <summary>A treated arm whose effect wanes.</summary>
    public static LiveCurve Waned(string name, LiveCurve treated, LiveCurve control, Waning waning, SheetDraft sheet)
    {
        string from = Words.Exact(waning.From), length = Words.Exact(waning.To - waning.From);
        return Blended(name, (BlendedCurve)waning.Apply(treated.Curve, control.Curve), treated, control, sheet, (own, other, middle) =>
        {
            string lost = waning.To > waning.From ? $"MIN(MAX(({middle}-{from})/{length},0),1)" : $"IF({middle}>{from},1,0)";
            return $"MAX({own},1E-300)^(1-{lost})*MAX({other},1E-300)^{lost}";
        });
    }

    /// <summary>A curve with the general population's mortality.</summary>
    public static LiveCurve Joined(string name, LiveCurve model, LiveCurve general, MatchedPopulation population, SheetDraft sheet)
    {
        Curve joined = population.Join(model.Curve);
        if (joined is BlendedCurve floored)
            return Blended(name, floored, model, general, sheet, (own, other, _) => $"MAX({own},{other})");
        double notAdded = population.CumulativeAt([population.AddedFrom]).Values![0];
        return new(name, joined, grid =>
        {
            (int own, int other) = (grid.ColumnOf(model), grid.ColumnOf(general));
            return row => $"{grid.Cell(row, own)}+" + (notAdded > 0 ? $"MAX({grid.Cell(row, other)}-{Words.Exact(notAdded)},0)" : grid.Cell(row, other));
        });
    }

    public double[] Values(double[] times) => curve.CumulativeAt(times).Values!;

    public int AddTo(TimeGrid grid)
    {
        double[] values = Values(grid.Times);
        Func<int, string>? formula = formulas?.Invoke(grid);
        return grid.Add(name, row => row == 0 || formula is null ? values[row] : new FormulaCell(formula(row), values[row]) { IsArray = UsesArrays });
    }

    // A blend has no closed form. It is summed over Ripen's own steps, in a grid of its own, so that the length of a cycle changes nothing.
    private static LiveCurve Blended(string name, BlendedCurve curve, LiveCurve first, LiveCurve second, SheetDraft sheet, Func<string, string, string, string> gain)
    {
        var totals = new LiveCurve(name, curve, grid =>
        {
            (int a, int b) = (grid.ColumnOf(first), grid.ColumnOf(second));
            string Rise(int row, int column) => $"{grid.Cell(row, column)}-{grid.Cell(row - 1, column)}";
            return row => $"{grid.Cell(row - 1, grid.Width)}+"
                + gain(Rise(row, a), Rise(row, b), $"({grid.Cell(row, TimeGrid.TimeColumn)}+{grid.Cell(row - 1, TimeGrid.TimeColumn)})/2");
        });
        var steps = new Lazy<TimeGrid>(() => new(sheet, $"Working for \"{name}\": the hazard is summed over these steps.", "Step", [.. curve.Edges]));
        return new(name, curve, grid =>
        {
            (int a, int b, TimeGrid edges) = (grid.ColumnOf(first), grid.ColumnOf(second), steps.Value);
            int total = edges.ColumnOf(totals);
            return row =>
            {
                string time = grid.Cell(row, TimeGrid.TimeColumn);
                string AtEdge(int column) => $"LOOKUP({time},{edges.Range(TimeGrid.TimeColumn)},{edges.Range(column)})";
                string Rise(int column, LiveCurve of) => $"{grid.Cell(row, column)}-{AtEdge(edges.ColumnOf(of))}";
                return $"{AtEdge(total)}+" + gain(Rise(a, first), Rise(b, second), $"({time}+{AtEdge(TimeGrid.TimeColumn)})/2");
            };
        });
    }
}
