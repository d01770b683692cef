using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>
/// A spreadsheet formula together with its value, so that one line of arithmetic gives both the text of a cell and the
/// number that shows until the sheet recalculates.
/// </summary>
/// <param name="Text">In Excel's English syntax. Every reference names its sheet.</param>
/// <param name="Value">What it comes to.</param>
/// <param name="Binds">How tightly it binds, which decides whether it needs brackets as an operand.</param>
internal sealed record Calc(string Text, double Value, Calc.Binding Binds = Calc.Binding.Whole)
{
    internal enum Binding
    {
        Sum,
        Product,
        Whole,
    }

    public static implicit operator Calc(double value) =>
        new(Words.Exact(value), value, value < 0 ? Binding.Sum : Binding.Whole);

    public static Calc operator +(Calc a, Calc b) => new($"{a.Text}+{b.Text}", a.Value + b.Value, Binding.Sum);

    public static Calc operator -(Calc a, Calc b) =>
        new($"{a.Text}-{b.As(Binding.Product)}", a.Value - b.Value, Binding.Sum);

    public static Calc operator -(Calc a) => new($"-{a.As(Binding.Whole)}", -a.Value, Binding.Sum);

    public static Calc operator *(Calc a, Calc b) =>
        new($"{a.As(Binding.Product)}*{b.As(Binding.Product)}", a.Value * b.Value, Binding.Product);

    public static Calc operator /(Calc a, Calc b) =>
        new($"{a.As(Binding.Product)}/{b.As(Binding.Whole)}", a.Value / b.Value, Binding.Product);

    public static Calc Min(Calc a, Calc b) => new($"MIN({a.Text},{b.Text})", Math.Min(a.Value, b.Value));

    public static Calc Max(Calc a, Calc b) => new($"MAX({a.Text},{b.Text})", Math.Max(a.Value, b.Value));

    public static Calc Exp(Calc x) => new($"EXP({x.Text})", Math.Exp(x.Value));

    public static Calc Log(Calc x) => new($"LN({x.Text})", Math.Log(x.Value));

    public static Calc Power(Calc x, Calc power) =>
        new($"POWER({x.Text},{power.Text})", Math.Pow(x.Value, power.Value));

    /// <summary>The least whole number at or above a number that is not negative.</summary>
    public static Calc RoundUp(Calc x) => new($"ROUNDUP({x.Text},0)", Math.Ceiling(x.Value));

    /// <summary>One value if a is above b, and otherwise another.</summary>
    public static Calc IfAbove(Calc a, Calc b, Calc then, Calc otherwise) =>
        new($"IF({a.Text}>{b.Text},{then.Text},{otherwise.Text})", a.Value > b.Value ? then.Value : otherwise.Value);

    public static Calc Sum(IEnumerable<Calc> terms) =>
        terms.DefaultIfEmpty((Calc)0).Aggregate((sum, term) => sum + term);

    private string As(Binding needed) => Binds >= needed ? Text : $"({Text})";
}

/// <summary>Some cells of one column.</summary>
/// <param name="Cells">References to them, from the top.</param>
/// <param name="Range">Their fixed address, with its sheet.</param>
internal sealed record CalcColumn(Calc[] Cells, string Range)
{
    public Calc this[int row] => Cells[row];

    public Calc Sum => new($"SUM({Range})", Cells.Sum(cell => cell.Value));

    /// <summary>The place, counted from 1, of the last of these rising values that is at or below x.</summary>
    public Calc Match(Calc x) =>
        new($"MATCH({x.Text},{Range},1)", Array.FindLastIndex(Cells, cell => cell.Value <= x.Value) + 1);

    /// <summary>Another column's cell beside the last of these rising values that is at or below x.</summary>
    public Calc Lookup(Calc x, CalcColumn results) =>
        new($"LOOKUP({x.Text},{Range},{results.Range})", results.At(Match(x)).Value);

    /// <summary>The cell at a place counted from 1.</summary>
    public Calc At(Calc place) => new($"INDEX({Range},{place.Text})", Cells[(int)place.Value - 1].Value);
}

/// <summary>A sheet whose cells other sheets may refer to.</summary>
/// <param name="name">A name from <see cref="SheetNames"/>.</param>
internal sealed class CalcSheet(string name)
{
    private readonly string prefix = $"'{name}'!";

    public SheetDraft Draft { get; } = new();

    /// <summary>Adds a number that the reader may change to the end of a row.</summary>
    public Calc Input(int row, double value) =>
        Reference(row, Draft.Append(row, new InputCell(value)), value, isFixed: true);

    /// <summary>Adds a row with a label and a number that the reader may change.</summary>
    public Calc Input(string label, double value) => Input(Draft.Add(label), value);

    /// <summary>Adds a formula to the end of a row.</summary>
    public Calc Put(int row, Calc formula) =>
        Reference(row, Draft.Append(row, Cell(formula)), formula.Value, isFixed: true);

    /// <summary>Adds a column to a grid, from its formula in each of the first rows.</summary>
    /// <param name="grid">A grid of this sheet.</param>
    /// <param name="heading">The column's heading.</param>
    /// <param name="formula">Given the row, and the cell above it unless it is the first.</param>
    /// <param name="rows">How many rows are filled; by default all.</param>
    public CalcColumn Column(TimeGrid grid, string heading, Func<int, Calc?, Calc> formula, int? rows = null)
    {
        var cells = new Calc[rows ?? grid.Times.Length];
        int column = grid.Width;
        grid.Add(heading, row =>
        {
            if (row >= cells.Length)
                return null;
            Calc calc = formula(row, row == 0 ? null : cells[row - 1]);
            cells[row] = Reference(grid.FirstRow + row, column, calc.Value, isFixed: false);
            return Cell(calc);
        });
        return new(cells, prefix + Sheet.Range(grid.FirstRow, cells.Length, column));
    }

    /// <inheritdoc cref="Column(TimeGrid, string, Func{int, Calc, Calc}, int?)"/>
    public CalcColumn Column(TimeGrid grid, string heading, Func<int, Calc> formula, int? rows = null) =>
        Column(grid, heading, (row, _) => formula(row), rows);

    /// <summary>References to cells that are there already, given their values.</summary>
    public CalcColumn Existing(int firstRow, int column, double[] values) => new(
        [.. values.Select((value, row) => Reference(firstRow + row, column, value, isFixed: false))],
        prefix + Sheet.Range(firstRow, values.Length, column));

    public Sheet Finish(string description) => Draft.Finish(name, description);

    private Calc Reference(int row, int column, double value, bool isFixed) =>
        new(prefix + (isFixed ? Sheet.FixedAddress(row, column) : Sheet.Address(row, column)), value);

    private object Cell(Calc formula) => formula.Text == Words.Exact(formula.Value)
        ? formula.Value
        : new FormulaCell(formula.Text.Replace(prefix, "", StringComparison.Ordinal), formula.Value);
}
