using Ripen.Trials;

namespace Ripen.Analyses.Reading.Tables;

/// <summary>One column of a table. Its errors name the file, the row as a spreadsheet numbers it, and the value.</summary>
internal sealed class Column(InputTable table, int index, string header)
{
    private DecimalMark mark;
    private string? stem;

    public int Index { get; } = index;

    /// <summary>As the file has it; empty where there is none.</summary>
    public string Header { get; } = header;

    /// <summary>The header, or else the column's number.</summary>
    public string Name => Header.Length > 0 ? Header.ReplaceLineEndings(" ") : $"column {Index + 1}";

    /// <summary>The header in lower case without punctuation, unit or remark: "Survival time (days)" gives "survivaltime".</summary>
    public string Stem => stem ??= StemOf(Header);

    public TimeUnit? Unit => Spelling.UnitIn(Header);

    public static string StemOf(string header)
    {
        List<string> words = Spelling.WordsOf(header.IndexOfAny(['(', '[', ':']) is > 0 and int remark ? header[..remark] : header);
        // "1=dead" starts a legend.
        int legend = header.Contains('=') ? words.FindIndex(word => char.IsDigit(word[0])) : -1;
        string stem = string.Concat(words.Take(legend > 0 ? legend : words.Count).Where(word => word is not ("in" or "of")).Select(Spelling.WithoutUnit));
        return stem.Length > 0 ? stem : string.Concat(words.Where(word => word != "in"));
    }

    public ReadOnlySpan<byte> Cell(int row) => table.Cell(row, Index);

    public string Text(int row) => table.Text(row, Index);

    /// <summary>Empty, or missing as R, SAS, Stata, SPSS, Excel or a database writes it.</summary>
    public bool IsMissing(int row) => Cell(row) is var cell && (cell.IsEmpty || (cell.Length <= 7 && !char.IsAsciiDigit((char)cell[^1])
        && Text(row).ToUpperInvariant() is "NA" or "N/A" or "#N/A" or "<NA>" or "NAN" or "NULL" or "#NULL!" or "." or "-" or "–" or "—" or "?" or "\\N" or "MISSING"));

    public bool IsNumber(int row) => Numbers.TryParse(Cell(row), DecimalMark.Point, out _);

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

    public double Number(int row)
    {
        ReadOnlySpan<byte> cell = Cell(row);
        if (Numbers.TryParse(cell, table.IsSheet && !cell.Contains((byte)',') ? DecimalMark.Point : mark, out double value))
            return value;
        return IsNumber(row) && Numbers.TryParse(cell, mark = SettleMark(row), out value) ? value : throw NotNumbers(row);
    }

    public double NumberOrNaN(int row) => IsMissing(row) ? double.NaN : Number(row);

    /// <summary>A whole number of zero or more.</summary>
    public int Count(int row) => Number(row) is >= 0 and <= int.MaxValue and var count && double.IsInteger(count)
        ? (int)count
        : throw Error(row, "It must be a whole number of zero or more.");

    /// <summary>A time, converted where the header names another unit than the one wanted.</summary>
    public double Time(int row, TimeUnit? wanted) => Unit is { } own && wanted is { } unit ? own.Convert(Number(row), unit) : Number(row);

    public InputException Error(int row, string remedy) =>
        new($"{table.Place(row)}: {Name} is {(Cell(row).IsEmpty ? "empty" : Spelling.Quote(Text(row)))}. {remedy}");

    /// <summary>The error for the first faulty row, which also lists the other rows with that fault.</summary>
    public InputException Error(int row, string remedy, Func<int, bool> faulty)
    {
        string[] others = [.. Enumerable.Range(row + 1, table.Rows - row - 1).Where(faulty).Select(other => $"{table.RowNumber(other)}")];
        return Error(row, others.Length == 0 ? remedy : $"{remedy} The same goes for row{(others.Length > 1 ? "s" : "")} {Spelling.Few(others)}.");
    }

    /// <summary>The first decimal mark that a cell proves. A sheet's true numbers say nothing about those typed as text.</summary>
    public DecimalMark ProvedMark()
    {
        int proof = First(row => (!table.IsSheet || Cell(row).Contains((byte)',')) && Numbers.MarkOf(Cell(row)) != DecimalMark.Unknown);
        return proof < 0 ? DecimalMark.Unknown : Numbers.MarkOf(Cell(proof));
    }

    private InputException NotNumbers(int row) => Error(row, "It must be a number; correct or remove the row.", other => !IsNumber(other));

    // Days such as 345, 980 and 1.234 are whole numbers with a European thousands mark.
    private bool HasHundreds() => First(row => Cell(row).Length == 3 && !Cell(row).ContainsAnyExceptInRange((byte)'0', (byte)'9')) >= 0;

    private DecimalMark SettleMark(int row)
    {
        bool comma = Cell(row).Contains((byte)',');
        DecimalMark settled = ProvedMark() is not DecimalMark.Unknown and var own ? own
            : table.Options["decimal"] is { Exists: true } given ? (given.Choice("point", "comma") == 0 ? DecimalMark.Point : DecimalMark.Comma)
            : table.ProvedMark is not DecimalMark.Unknown and var shared ? shared
            : !comma && !table.HasSemicolons && !HasHundreds() ? DecimalMark.Point
            : throw new Question($"{table.Name} has numbers such as {Text(row)}. Which mark does it use for decimals?", table.Options["decimal"], ["point", "comma"])
                .With(Error(row, $"Nothing in the file shows whether the {(comma ? "comma" : "point")} marks decimals or thousands. "
                    + "Add \"files: {decimal: comma}\" or \"files: {decimal: point}\" to the analysis."));
        if (comma != (settled == DecimalMark.Comma))
            table.Report.Add(Note.Assumption($"{table.Name}: the {(comma ? "comma" : "point")} in numbers such as {Text(row)} ({Name}) is read as a thousands mark."));
        return settled;
    }
}
