using System.Text;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Reading.Tables;

/// <summary>The header and data rows of a file or sheet. Every command reads tables through this.</summary>
internal sealed class InputTable
{
    private const int WidestLabel = 12;

    private readonly Grid grid;
    private readonly int[] rows;
    private readonly string[] headers;
    private DecimalMark? provedMark;

    public InputTable(Grid grid, int headerRow, string[] headers, int[] rows, Setting options, Report report)
    {
        (this.grid, HeaderRow, this.headers, this.rows, Options, Report) = (grid, headerRow, headers, rows, options, report);
        var columns = new Column[headers.Length];
        for (int i = 0; i < columns.Length; i++)
            columns[i] = new(this, i, headers[i]);
        Columns = Array.FindAll(columns, column => column.Header.Length > 0 || column.FirstFilled() >= 0);
    }

    public string Name => grid.Name;

    /// <summary>The columns that have a header or a value.</summary>
    public IReadOnlyList<Column> Columns { get; }

    /// <summary>The number of data rows.</summary>
    public int Rows => rows.Length;

    /// <summary>The header's place in the file, counted from 0, or −1 if there is none.</summary>
    public int HeaderRow { get; }

    /// <summary>The analysis's <c>files</c> key.</summary>
    public Setting Options { get; }

    public Report Report { get; }

    public bool IsSheet => grid.Sheet is not null;

    public bool HasSemicolons => grid.Separator == ';';

    /// <summary>The decimal mark that any column proves.</summary>
    public DecimalMark ProvedMark
    {
        get
        {
            for (int i = 0; provedMark is null && i < Columns.Count; i++)
                provedMark = Columns[i].ProvedMark() is not DecimalMark.Unknown and var mark ? mark : null;
            return provedMark ??= DecimalMark.Unknown;
        }
    }

    /// <summary>The text above the header.</summary>
    public string Title => string.Join(' ', Enumerable.Range(0, Math.Max(0, HeaderRow)).Select(row => Encoding.UTF8.GetString(grid.Line(row))));

    public ReadOnlySpan<byte> Cell(int row, int column) => grid.Cell(rows[row], column);

    public string Text(int row, int column) => grid.Text(rows[row], column);

    /// <summary>The row's number in a spreadsheet.</summary>
    public int RowNumber(int row) => rows[row] + 1;

    public string Place(int row) => $"{Name}, row {RowNumber(row)}";

    /// <summary>What stands over a column in the row above the header, where a label spans the columns to its right.</summary>
    public string Above(Column column)
    {
        int index = column.Index;
        while (HeaderRow > 0 && index > Math.Max(0, column.Index - WidestLabel) && grid.Cell(HeaderRow - 1, index).IsEmpty)
            index--;
        return HeaderRow > 0 ? grid.Text(HeaderRow - 1, index) : "";
    }

    /// <summary>The same table with only some of its rows.</summary>
    public InputTable Where(Func<int, bool> keep)
    {
        List<int> kept = [];
        for (int row = 0; row < Rows; row++)
        {
            if (keep(row))
                kept.Add(rows[row]);
        }
        return new(grid, HeaderRow, headers, [.. kept], Options, Report);
    }

    /// <summary>Those of some columns that hold a number. The others, such as remarks, are left out with a warning.</summary>
    public List<Column> WithNumbers(IEnumerable<Column> columns)
    {
        List<Column> numeric = [], wordy = [];
        foreach (Column column in columns)
            (column.First(column.IsNumber) < 0 ? wordy : numeric).Add(column);
        if (wordy.Count > 0)
            Report.Add(Note.Warning($"{Name}: left out {Words.Count(wordy.Count, "column")} with no numbers: {Spelling.QuoteAll(wordy.Select(column => column.Name))}."));
        return numeric;
    }

    /// <summary>The column that a key names.</summary>
    public Column Named(Setting key) => TryNamed(key.Text()) ?? throw key.Error(
        $"{Name} has no such column.{Spelling.Suggest(key.Text(), Columns.Select(column => column.Name))} Its columns are {Headers()}.");

    public Column? TryNamed(string name) =>
        Only(Columns.Where(column => column.Name == name), name, null)
            ?? Only(Columns.Where(column => Spelling.Bare(column.Header) == Spelling.Bare(name)), name, null);

    /// <summary>The column whose <see cref="Column.Stem"/> is in the first of these lists that any is in.</summary>
    /// <param name="role">What the column holds, for messages.</param>
    /// <param name="stems">Lists of stems separated by spaces, the surest first.</param>
    public Column? Find(string role, params string[] stems) => Find(role, null, _ => true, stems);

    /// <summary>The same among some columns, where a key can settle a tie.</summary>
    public Column? Find(string role, Setting? key, Func<Column, bool> among, params string[] stems)
    {
        if (key is { Exists: true })
            return Named(key);
        foreach (string list in stems)
        {
            if (Only(Columns.Where(column => Spelling.IsAmong(column.Stem, list) && among(column)), role, key) is { } found)
                return found;
        }
        return null;
    }

    /// <summary>The error for a column that is needed and was not found.</summary>
    public InputException Lacks(string role, string remedy) => new(HeaderRow < 0
        ? $"{Name} has no header row, so its {role} cannot be found. Add a first row that names the columns."
        : $"{Name} has no column that is plainly the {role}; its headers, in row {HeaderRow + 1}, are {Headers()}. {remedy}");

    private string Headers() => Spelling.QuoteAll(Columns.Select(column => column.Name));

    private Column? Only(IEnumerable<Column> matches, string role, Setting? key)
    {
        Column[] all = [.. matches];
        if (all.Length < 2 || all.All(column => SameCells(column, all[0])))
            return all.FirstOrDefault();
        string[] names = [.. all.Select(column => column.Name)];
        string tie = $"{Name}: the columns {Spelling.QuoteAll(names)} could each be the {role}.";
        throw key is null || all[0].Header == all[1].Header
            ? new InputException($"{tie} Rename or remove all but one.")
            : new Question($"Which column of {Name} is the {role}?", key, names).With(new($"{tie} Name the right one in {key.Path}."));
    }

    private static bool SameCells(Column one, Column other) => one.First(row => !one.Cell(row).SequenceEqual(other.Cell(row))) < 0;
}
