using Ripen.Trials;

namespace Ripen.Analyses.Reading.Tables;

/// <summary>
/// A column of a table. Its errors name the file, the row as a spreadsheet numbers it, and the value.
/// </summary>
internal sealed class Column(InputTable table, int index, Heading heading)
{
    private DecimalMark mark;
    private string? stem;
    private IReadOnlyList<string>? remarks;
    private TimeUnit? unit;
    private bool unitKnown;

    public int Index { get; } = index;

    /// <summary>As the file has it; empty where there is none.</summary>
    public string Header => heading.Header;

    /// <summary>The header, or else the column's number.</summary>
    public string Name => Header.Length > 0 ? Header.ReplaceLineEndings(" ") : $"column {Index + 1}";

    /// <summary>
    /// The header without case, punctuation, unit or remark: "Survival time (days)" is "survivaltime".
    /// </summary>
    public string Stem => stem ??= StemOf(Header);

    /// <summary>The label that spans this column and its neighbours, as "Males" spans qx and lx; or empty.</summary>
    public string Over => heading.Over;

    /// <summary>The column's text in every row of the header.</summary>
    public string Label => string.Join(' ', [Over, Header, .. heading.Labels]).Trim();

    /// <summary>What the file says of it beside its header: in other header rows, titles, comments or notes.</summary>
    public IReadOnlyList<string> Remarks => remarks ??= [.. heading.Labels, .. table.Prose.About(this)];

    /// <summary>The unit of time that the header names, or else the remarks.</summary>
    public TimeUnit? Unit
    {
        get
        {
            if (!unitKnown)
                unit = Spelling.UnitIn(Header) ?? UnitInLabels() ?? table.Prose.UnitOf(this);
            unitKnown = true;
            return unit;
        }
    }

    public static string StemOf(string header)
    {
        int remark = header.IndexOfAny(['(', '[', ':']);
        List<string> words = Spelling.WordsOf(remark > 0 ? header[..remark] : header);
        // "1=dead" starts a legend.
        int legend = header.Contains('=') ? words.FindIndex(word => char.IsDigit(word[0])) : -1;
        IEnumerable<string> named = words.Take(legend > 0 ? legend : words.Count);
        string stem = string.Concat(named.Where(word => word is not ("in" or "of")).Select(Spelling.WithoutUnit));
        return stem.Length > 0 ? stem : string.Concat(words.Where(word => word != "in"));
    }

    public ReadOnlySpan<byte> Cell(int row) => table.Cell(row, Index);

    public string Text(int row) => table.Text(row, Index);

    public bool IsMissing(int row) => Cells.IsMissing(Cell(row));

    public bool IsNumber(int row) => Cells.IsNumber(Cell(row));

    /// <summary>Whether it only numbers the rows from 1, as R's row names do.</summary>
    public bool CountsRows() => First(row => Text(row) != $"{row + 1}") < 0;

    /// <summary>The first row that is not missing, or −1.</summary>
    public int FirstFilled() => First(row => !IsMissing(row));

    /// <summary>The first row that passes a test, or −1.</summary>
    public int First(Func<int, bool> test)
    {
        for (int row = 0; row < table.Rows; row++)
        {
            if (test(row))
                return row;
        }
        return -1;
    }

    /// <summary>Its different values, in the order in which they first appear.</summary>
    public List<string> Distinct()
    {
        List<string> values = [];
        HashSet<string> seen = [];
        for (int row = 0; row < table.Rows; row++)
        {
            string text = Text(row);
            if (seen.Add(text))
                values.Add(text);
        }
        return values;
    }

    public double Number(int row)
    {
        ReadOnlySpan<byte> cell = Cell(row);
        bool trueNumber = table.IsSheet && !cell.Contains((byte)',');
        if (Numbers.TryParse(cell, trueNumber ? DecimalMark.Point : mark, out double value))
            return value;
        if (!IsNumber(row))
            throw NotNumbers(row);
        mark = SettleMark(row);
        return Numbers.TryParse(cell, mark, out value) ? value : throw NotNumbers(row);
    }

    public double NumberOrNaN(int row) => IsMissing(row) ? double.NaN : Number(row);

    /// <summary>A whole number of zero or more.</summary>
    public int Count(int row)
    {
        double count = Number(row);
        if (count is < 0 or > int.MaxValue || !double.IsInteger(count))
            throw Error(row, "It must be a whole number of zero or more.");
        return (int)count;
    }

    /// <summary>A time, converted where the file names another unit than the one wanted.</summary>
    public double Time(int row, TimeUnit? wanted) =>
        Unit is { } own && wanted is not null ? own.Convert(Number(row), wanted.Value) : Number(row);

    public InputException Error(int row, string remedy)
    {
        string place = $"{table.Place(row)}: {Name}";
        if (Text(row) == Cells.Uncalculated)
            return new($"{place} is a formula with no saved value. Open the workbook, let it calculate, and save it.");
        if (Cells.IsError(Cell(row)))
            return new($"{place} is {Text(row)}, a spreadsheet's error. Mend the formula behind it, and save again.");
        if (table.IsHeading(row))
            remedy = "The row looks like a heading. If it names the rows below, put that name in a column of theirs.";
        return new($"{place} is {(Cell(row).IsEmpty ? "empty" : Spelling.Quote(Text(row)))}. {remedy}");
    }

    /// <summary>The error for the first faulty row, which also lists the other rows with that fault.</summary>
    public InputException Error(int row, string remedy, Func<int, bool> faulty)
    {
        int[] others = [.. Enumerable.Range(row + 1, table.Rows - row - 1).Where(faulty)];
        return Error(row, others.Length == 0 ? remedy : $"{remedy} The same goes for {table.RowList(others)}.");
    }

    /// <summary>The first decimal mark that a cell proves. A sheet's true numbers say nothing of typed text.</summary>
    public DecimalMark ProvedMark()
    {
        int proof = First(row => IsTyped(row) && Numbers.MarkOf(Cell(row)) != DecimalMark.Unknown);
        return proof < 0 ? DecimalMark.Unknown : Numbers.MarkOf(Cell(proof));

        bool IsTyped(int row) => !table.IsSheet || Cell(row).Contains((byte)',');
    }

    // A label that is nothing but a unit may be as short as "d".
    private TimeUnit? UnitInLabels()
    {
        foreach (string label in heading.Labels)
        {
            if ((Spelling.Unit(Spelling.Bare(label)) ?? Spelling.UnitIn(label)) is { } stated)
                return stated;
        }
        return null;
    }

    private InputException NotNumbers(int row)
    {
        // Rows that lack a value seldom lack it at random, so dropping many of them would bias the result.
        const int FewRows = 3;
        int faulty = table.AllRows.Count(other => !IsNumber(other));
        string remedy = faulty > FewRows
            ? "It must be a number. Check that this is the right column, and correct the cells."
            : "It must be a number; correct or remove the row.";
        return Error(row, remedy, other => !IsNumber(other));
    }

    // Days such as 345, 980 and 1.234 are whole numbers with a European thousands mark.
    private bool HasHundreds() =>
        First(row => Cell(row).Length == 3 && !Cell(row).ContainsAnyExceptInRange((byte)'0', (byte)'9')) >= 0;

    private DecimalMark SettleMark(int row)
    {
        bool comma = Cell(row).Contains((byte)',');
        DecimalMark settled = ProvedMark();
        if (settled == DecimalMark.Unknown)
            settled = MarkFromOutside(row, comma);
        if (comma != (settled == DecimalMark.Comma))
        {
            table.Report.Add(Note.Assumption($"{table.Name}: the {(comma ? "comma" : "point")} in numbers such as "
                + $"{Text(row)} ({Name}) is read as a thousands mark."));
        }
        return settled;
    }

    private DecimalMark MarkFromOutside(int row, bool comma)
    {
        Setting key = table.Options["decimal"];
        if (key.Exists)
            return key.Choice("point", "comma") == 0 ? DecimalMark.Point : DecimalMark.Comma;
        if (table.ProvedMark != DecimalMark.Unknown)
            return table.ProvedMark;
        if (!comma && !table.HasSemicolons && !HasHundreds())
            return DecimalMark.Point;

        string asked = $"{table.Name} has numbers such as {Text(row)}. Which mark does it use for decimals?";
        string remedy = $"Nothing in the file shows whether the {(comma ? "comma" : "point")} marks decimals or "
            + "thousands. Add \"files: {decimal: comma}\" or \"files: {decimal: point}\" to the analysis.";
        throw new Question(asked, key, ["point", "comma"]).With(Error(row, remedy));
    }
}
