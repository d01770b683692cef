using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Reading.Tables;

/// <summary>The header and data rows of a file or sheet. Every command reads tables through this.</summary>
internal sealed class InputTable
{
    private readonly TableLayout layout;
    private readonly Grid grid;
    private readonly int[] rows;
    private DecimalMark? provedMark;

    public InputTable(TableLayout layout, int[] rows, Setting options, Report report)
    {
        this.layout = layout;
        this.rows = rows;
        grid = layout.Grid;
        Options = options;
        Report = report;
        var columns = new Column[layout.Headings.Length];
        for (int i = 0; i < columns.Length; i++)
            columns[i] = new(this, i, layout.Headings[i]);
        Columns = Array.FindAll(columns, column => column.Header.Length > 0 || column.FirstFilled() >= 0);
    }

    public string Name => grid.Name;

    /// <summary>The sheet's name, or null for a text file.</summary>
    public string? Sheet => grid.Sheet;

    /// <summary>The columns that have a header or a value.</summary>
    public IReadOnlyList<Column> Columns { get; }

    /// <summary>The number of data rows.</summary>
    public int Rows => rows.Length;

    /// <summary>0, 1, 2 and so on, for each data row.</summary>
    public IEnumerable<int> AllRows => Enumerable.Range(0, Rows);

    /// <summary>The header's place in the file, counted from 0, or −1 if there is none.</summary>
    public int HeaderRow => layout.HeaderRow;

    /// <summary>The analysis's <c>files</c> key.</summary>
    public Setting Options { get; }

    public Report Report { get; }

    public Prose Prose => layout.Prose;

    public bool IsSheet => grid.Sheet is not null;

    public bool HasSemicolons => grid.Separator == ';';

    /// <summary>The decimal mark that any column proves.</summary>
    public DecimalMark ProvedMark => provedMark ??= FirstProvedMark();

    /// <summary>The text above the header.</summary>
    public string Title => string.Join(' ', Enumerable.Range(0, Math.Max(0, HeaderRow)).Select(grid.LineText));

    public ReadOnlySpan<byte> Cell(int row, int column) => grid.Cell(rows[row], column);

    public string Text(int row, int column) => grid.Text(rows[row], column);

    /// <summary>The row's number in a spreadsheet.</summary>
    public int RowNumber(int row) => rows[row] + 1;

    public string Place(int row) => $"{Name}, row {RowNumber(row)}";

    /// <summary>"row 5", or "rows 5, 6 and 9".</summary>
    public string RowList(IReadOnlyList<int> some) =>
        $"{(some.Count == 1 ? "row" : "rows")} {Spelling.Few(some.Select(row => $"{RowNumber(row)}"))}";

    /// <summary>Whether an empty row, or one that was left out, comes between a row and the one before.</summary>
    public bool FollowsGap(int row) => row > 0 && rows[row] > rows[row - 1] + 1;

    /// <summary>Whether the header is repeated just above a row, as it is where two tables are stacked.</summary>
    public bool FollowsHeader(int row) => FollowsGap(row) && layout.RepeatsHeader(rows[row] - 1);

    /// <summary>Whether a row holds a lone word, after a gap or above a repeat of the header.</summary>
    public bool IsHeading(int row) => Columns.Count > 1 && RowShape.Of(grid, rows[row]) is { Filled: 1, Values: 0 }
        && (FollowsGap(row) || (row + 1 < Rows && FollowsHeader(row + 1)));

    /// <summary>What stands over a column in the row above the header, even if that is a title.</summary>
    public string Above(Column column) => HeaderRow > 0 ? Heading.Spanning(grid, HeaderRow - 1, column.Index) : "";

    /// <summary>The same table with only some of its rows.</summary>
    public InputTable Where(Func<int, bool> keep)
    {
        List<int> kept = [];
        for (int row = 0; row < Rows; row++)
        {
            if (keep(row))
                kept.Add(rows[row]);
        }
        return new(layout, [.. kept], Options, Report);
    }

    /// <summary>The table with every row of data in its file.</summary>
    public InputTable Whole() => Rows == layout.Rows.Count ? this : new(layout, [.. layout.Rows], Options, Report);

    /// <summary>This table's view of a column of the table that it was cut from.</summary>
    public Column Same(Column column) =>
        Columns.FirstOrDefault(own => own.Index == column.Index) ?? new(this, column.Index, Heading.None);

    /// <summary>Those of some columns that hold a number. The others are left out with a warning.</summary>
    public List<Column> WithNumbers(IEnumerable<Column> columns)
    {
        List<Column> numeric = [];
        List<string> wordy = [];
        foreach (Column column in columns)
        {
            // A column of errors was meant to hold numbers, and must not vanish.
            if (column.First(row => column.IsNumber(row) || Cells.IsError(column.Cell(row))) >= 0)
                numeric.Add(column);
            else
                wordy.Add(column.Name);
        }
        if (wordy.Count > 0)
        {
            string count = Words.Count(wordy.Count, "column");
            Report.Add(Note.Warning($"{Name}: left out {count} with no numbers: {Spelling.QuoteAll(wordy)}."));
        }
        return numeric;
    }

    /// <summary>The sentence that lists the columns other than those used, after a space; or nothing.</summary>
    public string NotUsed(params IReadOnlyList<Column?> used)
    {
        IEnumerable<Column> others = Columns.Where(column => !used.Any(one => one?.Index == column.Index));
        string list = Spelling.QuoteAll(others.Select(column => column.Name).Distinct());
        return list.Length == 0 ? "" : $" Not used: {list}.";
    }

    /// <summary>The column that a key names, by its header or as "column 3".</summary>
    public Column Named(Setting key)
    {
        if (TryNamed(key.Text()) is { } column)
            return column;
        string suggestion = Spelling.Suggest(key.Text(), Columns.Select(other => other.Name));
        throw key.Error($"{Name} has no such column.{suggestion} Its columns are {Headers()}.");
    }

    public Column? TryNamed(string name)
    {
        string bare = Spelling.Bare(name);
        return Only(Columns.Where(column => column.Name == name), name, null)
            ?? Only(Columns.Where(column => Spelling.Bare(column.Header) == bare), name, null)
            ?? Only(Columns.Where(column => Spelling.Bare(column.Label) == bare), name, null)
            ?? Columns.FirstOrDefault(column => bare == $"column{column.Index + 1}");
    }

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
            IEnumerable<Column> matches = Columns.Where(column => Spelling.IsAmong(column.Stem, list) && among(column));
            Column? found = Only(matches, role, key);
            if (found is not null)
                return found;
        }
        return null;
    }

    /// <summary>The one column among those that could have a role; null if there is none, refused if several.</summary>
    public Column? Only(IEnumerable<Column> matches, string role, Setting? key)
    {
        Column[] all = [.. matches];
        if (all.Length < 2 || all.All(column => SameCells(column, all[0])))
            return all.FirstOrDefault();
        string[] names = [.. all.Select(column => column.Name)];
        string tie = $"{Name}: the columns {Spelling.QuoteAll(names)} could each be the {role}.";
        if (key is null)
            throw new InputException($"{tie} Rename or remove all but one.");
        if (names.Distinct().Count() < names.Length)
            names = [.. all.Select(column => $"column {column.Index + 1}")];
        var error = new InputException($"{tie} Name the right one in {key.Path}, such as \"{names[0]}\".");
        throw new Question($"Which column of {Name} is the {role}?", key, names).With(error);
    }

    /// <summary>The error for a column that is needed and was not found.</summary>
    public InputException Lacks(string role, string remedy) => new(HeaderRow < 0
        ? $"{Name} has no header row, so its {role} cannot be found. Add a first row that names the columns."
        : $"{Name} has no column that is plainly the {role}; its headers, in row {HeaderRow + 1}, are {Headers()}. "
            + remedy);

    private string Headers() => Spelling.QuoteAll(Columns.Select(column => column.Name));

    private DecimalMark FirstProvedMark()
    {
        foreach (Column column in Columns)
        {
            DecimalMark mark = column.ProvedMark();
            if (mark != DecimalMark.Unknown)
                return mark;
        }
        return DecimalMark.Unknown;
    }

    private static bool SameCells(Column one, Column other) =>
        one.First(row => !one.Cell(row).SequenceEqual(other.Cell(row))) < 0;
}
