using Ripen.Numerics;

namespace Ripen.Analyses.Reports;

/// <summary>A column as people read it.</summary>
/// <param name="Heading">In words, with no unit; null for the usual one.</param>
/// <param name="MeasureOf">What its cell in a row counts; null for the usual measure.</param>
internal sealed record ColumnMeaning(string? Heading, Func<object?[], Measure>? MeasureOf);

/// <summary>A tidy table. A cell is a string, an int, a double or null; NaN is missing, and an infinite value stays infinite until it is written.</summary>
internal sealed class Table(string name, string title, params string[] columns)
{
    private readonly List<object?[]> rows = [];

    /// <summary>The name in JSON and of the CSV file.</summary>
    public string Name { get; } = name;

    /// <summary>The heading that people read.</summary>
    public string Title { get; } = title;

    public IReadOnlyList<string> Columns { get; } = columns;

    public IReadOnlyList<object?[]> Rows => Numbers is null ? rows : new ComputedRows(Numbers.Rows, Boxed);

    /// <summary>All the cells of a large table that holds only numbers, in place of any added rows.</summary>
    public Matrix? Numbers { get; init; }

    /// <summary>Which rows the terminal and a report's body show, where all of them would bury the answer.</summary>
    public Func<object?[], bool>? InTerminal { get; init; }

    /// <summary>The rows that <see cref="InTerminal"/> picks.</summary>
    public IReadOnlyList<object?[]> ChiefRows => InTerminal is null ? Rows : [.. Rows.Where(InTerminal)];

    /// <summary>Columns that only the workbook, JSON and CSV hold, because they would mislead or crowd a reader.</summary>
    public IReadOnlyList<string> Unshown { get; init; } = [];

    /// <summary>
    /// Gives the tables that stand for it in the terminal and the documents, where its tidy form would not suit a reader.
    /// </summary>
    public Func<Table, IEnumerable<Table>>? ForReaders { get; init; }

    /// <summary>The decimals of every number, where the rows must be seen to add up; null for the usual rounding.</summary>
    public int? Decimals { get; init; }

    /// <summary>A sentence on how to read it, which goes beneath it.</summary>
    public string? Remark { get; init; }

    /// <summary>How people read those columns whose names alone do not say.</summary>
    public Dictionary<string, ColumnMeaning> Meanings { get; } = [];

    /// <summary>Gives a column a heading in words, with no unit, and says what it counts.</summary>
    public Table Describe(string column, string heading, Measure? measure = null) =>
        Describe(column, heading, _ => measure ?? Measure.Plain);

    /// <summary>The same, where what a cell counts depends on its row.</summary>
    public Table Describe(string column, string heading, Func<object?[], Measure> measure)
    {
        Meanings[Columns[IndexOf(column)]] = new(heading, measure);
        return this;
    }

    /// <summary>Changes a column's heading alone.</summary>
    public Table Headed(string column, string heading)
    {
        Meanings[Columns[IndexOf(column)]] = new(heading, Meanings.GetValueOrDefault(column)?.MeasureOf);
        return this;
    }

    /// <summary>Says what a column counts, and leaves its heading alone.</summary>
    public Table Measured(string column, Func<object?[], Measure> measure)
    {
        Meanings[Columns[IndexOf(column)]] = new(Meanings.GetValueOrDefault(column)?.Heading, measure);
        return this;
    }

    /// <summary>A table like this one, with these rows.</summary>
    public Table With(
        IEnumerable<object?[]> kept, string? title = null, IReadOnlyList<string>? unshown = null, string? remark = null)
    {
        var copy = new Table(Name, title ?? Title, [.. Columns])
        {
            InTerminal = InTerminal,
            Unshown = unshown ?? Unshown,
            Decimals = Decimals,
            Remark = remark ?? Remark,
        };
        copy.rows.AddRange(kept);
        foreach ((string column, ColumnMeaning meaning) in Meanings)
            copy.Meanings[column] = meaning;
        return copy;
    }

    /// <summary>Adds a row from its named cells; the others are null.</summary>
    public void Add(params (string Column, object? Value)[] cells)
    {
        var row = new object?[Columns.Count];
        foreach ((string column, object? value) in cells)
            row[IndexOf(column)] = value;
        rows.Add(row);
    }

    /// <summary>Adds a row with a cell for every column, in order.</summary>
    public void AddRow(params object?[] cells)
    {
        if (cells.Length != Columns.Count)
            throw new ArgumentException($"{Name} has {Columns.Count} columns.", nameof(cells));
        rows.Add(cells);
    }

    /// <summary>A cell as a number; NaN if it holds none.</summary>
    public static double Number(object? cell) => cell switch
    {
        double number => number,
        int whole => whole,
        long whole => whole,
        _ => double.NaN,
    };

    public int IndexOf(string column)
    {
        for (int i = 0; i < Columns.Count; i++)
        {
            if (Columns[i] == column)
                return i;
        }
        throw new ArgumentException($"{Name} has no column {column}.", nameof(column));
    }

    private object?[] Boxed(int row) => [.. Numbers!.Row(row).ToArray().Cast<object?>()];
}
