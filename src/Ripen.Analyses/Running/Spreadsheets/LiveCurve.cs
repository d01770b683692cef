using Ripen.Analyses.Reports;
using Ripen.Curves;
using Ripen.Numerics.Formulas;

namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>
/// One of Ripen's curves with the formula that rebuilds its cumulative hazard on a sheet. These wrap one another as
/// curves do.
/// </summary>
/// <param name="name">The heading of its column.</param>
/// <param name="curve">The curve at the values in the parameter cells, which show until the sheet recalculates.</param>
/// <param name="formulas">
/// Adds to a grid the columns that it needs, and gives the formula for each row; null for a curve of plain numbers.
/// </param>
internal sealed class LiveCurve(string name, Curve curve, Func<TimeGrid, Func<int, string>>? formulas)
{
    /// <summary>
    /// What a blend gains in a step, from what its two curves gain and the time at the step's middle.
    /// </summary>
    private delegate string Gain(string ofFirst, string ofSecond, string middle);

    public Curve Curve => curve;

    /// <summary>Whether its formula works on whole ranges.</summary>
    public bool UsesArrays { get; init; }

    /// <summary>A curve with a formula of time alone.</summary>
    public static LiveCurve Of(string name, Curve curve, Func<string, string> ofTime, bool usesArrays) =>
        new(name, curve, grid => row => ofTime(grid.Cell(row, TimeGrid.TimeColumn))) { UsesArrays = usesArrays };

    /// <summary>A Kaplan-Meier curve, and then a tail with a formula of the time since it ended.</summary>
    public static LiveCurve Spliced(
        string arm, KaplanMeierHead head, Curve tail, Func<string, string> ofTime, bool usesArrays, SheetDraft sheet)
    {
        Expr[] chances = Expr.Constants(head.Estimates);
        Curve headAlone = head.Then(new ProportionalCurve(tail, 0), chances);
        Func<string, string> lookUp = KaplanMeierTable.Add(arm, head, sheet);
        LiveCurve steps = Of($"{arm}: Kaplan-Meier cumulative hazard", headAlone, lookUp, usesArrays: false);
        string until = Words.Exact(head.Until);
        return new($"{arm}: cumulative hazard", head.Then(tail, chances), Formulas) { UsesArrays = usesArrays };

        Func<int, string> Formulas(TimeGrid grid)
        {
            int column = grid.ColumnOf(steps);
            return row =>
            {
                string time = grid.Cell(row, TimeGrid.TimeColumn);
                return $"{grid.Cell(row, column)}+IF({time}>{until},{ofTime($"({time}-{until})")},0)";
            };
        }
    }

    /// <summary>A treated arm whose effect wanes, with the times at their means.</summary>
    public static LiveCurve Waned(string name, LiveCurve treated, LiveCurve control, Waning waning, SheetDraft sheet)
    {
        string from = Words.Exact(waning.From);
        string length = Words.Exact(waning.To - waning.From);
        return Blended(name, (BlendedCurve)waning.Apply(treated.Curve, control.Curve), treated, control, sheet, Blend);

        string Blend(string own, string other, string middle)
        {
            string ramp = $"MIN(MAX(({middle}-{from})/{length},0),1)";
            string lost = waning.To > waning.From ? ramp : $"IF({middle}>{from},1,0)";
            return waning.Scale == WaningScale.Hazard
                ? $"(1-{lost})*({own})+{lost}*({other})"
                : $"MAX({own},1E-300)^(1-{lost})*MAX({other},1E-300)^{lost}";
        }
    }

    /// <summary>A curve with the general population's mortality, times the ratio in a cell if there is one.</summary>
    public static LiveCurve Joined(
        string name, LiveCurve model, LiveCurve general, string? ratio, MatchedPopulation population, SheetDraft sheet)
    {
        string Scaled(string hazard) => ratio is null ? hazard : $"{ratio}*({hazard})";
        Curve joined = population.Join(model.Curve);
        if (joined is BlendedCurve floored)
            return Blended(name, floored, model, general, sheet, (own, other, _) => $"MAX({own},{Scaled(other)})");

        double notAdded = population.CumulativeAt([population.AddedFrom]).Values![0];
        string Added(string hazard) => Scaled(notAdded > 0 ? $"MAX({hazard}-{Words.Exact(notAdded)},0)" : hazard);
        return new(name, joined, grid =>
        {
            int own = grid.ColumnOf(model);
            int other = grid.ColumnOf(general);
            return row => $"{grid.Cell(row, own)}+{Added(grid.Cell(row, other))}";
        });
    }

    public double[] Values(double[] times) => curve.CumulativeAt(times).Values!;

    public int AddTo(TimeGrid grid)
    {
        double[] values = Values(grid.Times);
        Func<int, string>? formula = formulas?.Invoke(grid);
        return grid.Add(name, Cell);

        FormulaCell Live(int row) => new(formula!(row), values[row]) { IsArray = UsesArrays };
        object Cell(int row) => row == 0 || formula is null ? values[row] : Live(row);
    }

    // A blend has no closed form. It is summed over Ripen's own steps, in a grid of its own, so that the length of a
    // cycle changes nothing.
    private static LiveCurve Blended(
        string name, BlendedCurve curve, LiveCurve first, LiveCurve second, SheetDraft sheet, Gain gain)
    {
        var totals = new LiveCurve(name, curve, RunningTotal);
        string title = $"Working for \"{name}\": the hazard is summed over these steps.";
        var steps = new Lazy<TimeGrid>(() => new(sheet, title, "Step", [.. curve.Edges]));
        return new(name, curve, SinceLastStep);

        Func<int, string> RunningTotal(TimeGrid grid)
        {
            int ofFirst = grid.ColumnOf(first);
            int ofSecond = grid.ColumnOf(second);
            string Rise(int row, int column) => $"{grid.Cell(row, column)}-{grid.Cell(row - 1, column)}";
            string Time(int row) => grid.Cell(row, TimeGrid.TimeColumn);
            string Middle(int row) => $"({Time(row)}+{Time(row - 1)})/2";
            string Step(int row) => gain(Rise(row, ofFirst), Rise(row, ofSecond), Middle(row));
            return row => $"{grid.Cell(row - 1, grid.Width)}+{Step(row)}";
        }

        Func<int, string> SinceLastStep(TimeGrid grid)
        {
            int ofFirst = grid.ColumnOf(first);
            int ofSecond = grid.ColumnOf(second);
            TimeGrid edges = steps.Value;
            int total = edges.ColumnOf(totals);
            return row =>
            {
                string time = grid.Cell(row, TimeGrid.TimeColumn);
                string AtEdge(int column) => $"LOOKUP({time},{edges.Range(TimeGrid.TimeColumn)},{edges.Range(column)})";
                string Rise(int column, LiveCurve of) => $"{grid.Cell(row, column)}-{AtEdge(edges.ColumnOf(of))}";
                string middle = $"({time}+{AtEdge(TimeGrid.TimeColumn)})/2";
                return $"{AtEdge(total)}+{gain(Rise(ofFirst, first), Rise(ofSecond, second), middle)}";
            };
        }
    }
}
