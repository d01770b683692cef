using Ripen.Analyses.Reading.Tables;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Reading;

/// <summary>
/// One file of a PSA sample, with its structure told from its data: draw numbers, summaries, long layouts.
/// </summary>
internal sealed class PsaSheet
{
    private const string Options = "strategy strategyid strategyname strategies arm treatment trt tx option "
        + "intervention comparator alternative parameter parameters variable name";
    private const string Bookkeeping = "seed chain";
    private const int RowsInBlock = 64;

    private readonly Setting psa;
    private readonly List<Column> structure = [];

    /// <summary>Opens the file.</summary>
    /// <param name="file">The key that names it.</param>
    /// <param name="analysis">The analysis.</param>
    /// <param name="report">Takes the notes.</param>
    /// <param name="measure">The outcome that is wanted of it; null for parameters.</param>
    public PsaSheet(Setting file, AnalysisFile analysis, Report report, PsaMeasure? measure)
    {
        psa = analysis.Settings["psa"];
        InputTable whole = TableReader.Read(file, analysis, report);
        if (whole.HeaderRow < 0)
        {
            throw new InputException($"{whole.Name} has no header row. It needs a row for each draw, under a first row "
                + "that names each column in words.");
        }
        List<Setting> conditions = [.. psa["where"].Entries.Where(key => whole.TryNamed(key.Key) is not null)];
        foreach (Setting unmet in measure is null ? [] : psa["where"].Entries.Except(conditions))
            report.Add(Note.Warning($"{whole.Name} has no column \"{unmet.Key}\", so {unmet.Path} keeps all of it."));
        Table = RowFilter.Apply(ClosingStatistics.Remove(whole), conditions);
        if (measure is not null)
            KeepRowsOf(measure.Value);
        structure.AddRange(conditions.Select(condition => Table.TryNamed(condition.Key)).OfType<Column>());

        Ignored = [.. psa["columns"]["ignore"].Items.Select(name => Table.TryNamed(name.Text())).OfType<Column>()];
        Draw = FindDraws(isOutcome: measure is not null);
        Option = FindOptions(isOutcome: measure is not null);
        List<Column> free = Free();
        Numeric = WithoutSideTables(Table.WithNumbers(free));
        if (Numeric.Count == 0)
            throw new InputException($"{Table.Name} has no column of numbers. Check that it is the right file.");
    }

    public InputTable Table { get; private set; }

    /// <summary>The column that numbers the draws, if any.</summary>
    public Column? Draw { get; }

    /// <summary>In a long table, the column that says which option or parameter each row is of.</summary>
    public Column? Option { get; }

    /// <summary>The columns that could be draws of something.</summary>
    public List<Column> Numeric { get; }

    /// <summary>What the rows measure, where a column says so; otherwise empty.</summary>
    public string RowsMeasure { get; private set; } = "";

    private List<Column> Ignored { get; }

    /// <summary>
    /// The draws in some columns, in the order of another file's, with a note that accounts for the rest.
    /// </summary>
    public NumericTable Read(List<Column> columns, string[] names, NumericTable? matching)
    {
        NumericTable read = Option is null ? Wide(columns, names) : LongTable.Widen(this, columns, psa);
        if (DrawIds.Match(Table.Name, read.Rows, read.Ids, matching, Table.Report) is { } order)
        {
            double[][] ordered = Array.ConvertAll(read.Columns, column => Array.ConvertAll(order, row => column[row]));
            read = read with { Columns = ordered, Ids = matching!.Ids };
        }
        string layout = Option is null ? "" : $", with \"{columns[0].Name}\" in a row for each \"{Option.Name}\"";
        string numbered = Draw is null ? "" : $", numbered by \"{Draw.Name}\"";
        bool allUsed = columns.Count + structure.Count >= Table.Columns.Count;
        string unused = allUsed ? "" : Table.NotUsed([.. columns, .. structure]);
        const int NamesShown = 6;
        Table.Report.Add(Note.Assumption($"{Table.Name}: {Words.Count(read.Rows, "draw")} of "
            + $"{Spelling.Few(read.Names, NamesShown)}{layout}{numbered}.{unused}"));
        return read with { Ids = read.Ids ?? matching?.Ids };
    }

    /// <summary>
    /// The numbers in some columns, read in blocks of rows so that text and columns stay in the cache.
    /// </summary>
    public static double[][] Values(List<Column> columns, int rows)
    {
        double[][] values = new double[columns.Count][];
        for (int i = 0; i < values.Length; i++)
            values[i] = GC.AllocateUninitializedArray<double>(rows);
        for (int start = 0; start < rows; start += RowsInBlock)
        {
            int end = Math.Min(rows, start + RowsInBlock);
            for (int i = 0; i < values.Length; i++)
            {
                for (int row = start; row < end; row++)
                    values[i][row] = columns[i].Number(row);
            }
        }
        return values;
    }

    private NumericTable Wide(List<Column> columns, string[] names)
    {
        double[]? numbers = Draw is null ? null : DrawIds.WholeNumbers(Draw, Table.Rows);
        // Chains that are stacked each count from 1, so their numbers identify nothing.
        bool identify = numbers is not null && new HashSet<double>(numbers).Count == numbers.Length;
        if (numbers is not null && !identify)
        {
            Table.Report.Add(Note.Warning($"{Table.Name}: \"{Draw!.Name}\" repeats, yet each row counts as one draw.")
                .Advising("If a draw has a row for each option, "
                + $"name the options' column in {psa["columns"]["option"].Path}."));
        }
        DrawIds? ids = identify ? new(Draw!.Name, numbers!) : null;
        return new(Table.Name, names, Values(columns, Table.Rows)) { Ids = ids };
    }

    // A fully long table has one column of values, and another that says which are costs and which are effects.
    private void KeepRowsOf(PsaMeasure measure)
    {
        const string Stems = "outcome measure variable name";
        Column? kinds = Table.Columns.FirstOrDefault(column => Spelling.IsAmong(column.Stem, Stems)
            && !column.IsNumber(0) && OutcomeLabel.IsOnlyMeasure(column.Text(0)));
        if (kinds is null)
            return;
        List<string> wanted = kinds.Distinct().FindAll(kind => new OutcomeLabel(kind, "").Measure == measure);
        if (wanted.Count != 1)
            return;
        Table = Table.Where(row => kinds.Text(row) == wanted[0]);
        RowsMeasure = wanted[0];
        structure.Add(Table.Same(kinds));
    }

    private List<Column> Free() =>
        [.. Table.Columns.Where(column => !structure.Contains(column) && !Ignored.Contains(column))];

    private Column? FindDraws(bool isOutcome)
    {
        Setting key = psa["columns"]["draw"];
        Column? found = key.Exists ? Table.TryNamed(key.Text()) : null;
        if (found is not null)
            structure.Add(found);
        bool isLeading = true;
        foreach (Column column in Table.Columns)
        {
            bool isLast = structure.Count + 1 == Table.Columns.Count;
            if (structure.Contains(column) || Ignored.Contains(column) || isLast)
                continue;
            bool labels = !IsListed(column) && DrawIds.Labels(column, Table.Rows, isLeading, isOutcome);
            isLeading &= labels;
            if (!labels && (IsListed(column) || !Spelling.IsAmong(column.Stem, Bookkeeping)))
                continue;
            structure.Add(column);
            // R's row names go with the rows that were sampled, not with the run of the model.
            bool identifies = labels && Spelling.Bare(column.Header) is not ("" or "x" or "v1" or "unnamed0" or "row");
            if (identifies && found is null)
                found = column;
            else
                Table.Report.Add(Note.Repair($"{Table.Name}: {column.Name} is left out, "
                    + "because it only labels the rows."));
        }

        // In a long table the draw's number repeats, so only its name can show it.
        Column? repeating = found is not null ? null : Table.Columns.FirstOrDefault(IsRepeatedCount);
        if (repeating is not null)
            structure.Add(repeating);
        return found ?? repeating;
    }

    private bool IsRepeatedCount(Column column) =>
        Spelling.IsAmong(column.Stem, "sample sampleid id index") && Free().Contains(column)
        && !IsListed(column) && DrawIds.WholeNumbers(column, Table.Rows) is not null && IsBalanced(column, Table.Rows);

    private bool IsListed(Column column) => ((string[])["parameters", "costs", "effects", "net-benefit"])
        .Any(key => psa["columns"][key].Items.Any(name => name.Text() == column.Name));

    private Column? FindOptions(bool isOutcome)
    {
        Setting key = psa["columns"]["option"];
        Column? found = key.Exists ? Table.TryNamed(key.Text()) : null;
        List<Column> free = Free();
        if (found is null && free.Count > 1)
        {
            List<Column> named = free.FindAll(column => NamesOptions(column) && !IsListed(column));
            found = named.Find(column => IsText(column) && Repeats(column))
                ?? named.Find(column => DrawsRepeat() && IsCodes(column))
                ?? free.Find(column => isOutcome && DrawsRepeat() && IsCodes(column))
                ?? named.Find(column => isOutcome && Draw is null && IsCodes(column) && Repeats(column))
                ?? free.Find(column => IsText(column) && (DrawsRepeat() || (isOutcome && free.Count <= 3))
                    && IsBalanced(column, Limits.Arms) && Repeats(column));
        }
        if (found is not null)
            structure.Add(found);
        return found;

        static bool NamesOptions(Column column) =>
            Spelling.IsAmong(column.Stem, Options) || Spelling.HasOnly(column.Header, $"{Options} names id label");
        static bool IsText(Column column) =>
            !column.IsMissing(0) && !column.IsNumber(0) && !Cells.IsError(column.Cell(0));
        bool DrawsRepeat() => Draw is not null && Draw.Distinct().Count < Table.Rows;
        bool IsCodes(Column column) => column.First(row => column.Cell(row).Length > 2 || !column.IsNumber(row)) < 0
            && IsBalanced(column, Limits.Arms);
        bool Repeats(Column column) => column.Distinct().Count > 1 && 2 * column.Distinct().Count <= Table.Rows;
    }

    /// <summary>Whether a column has several values, and each as often as any other.</summary>
    private bool IsBalanced(Column column, int mostValues)
    {
        Dictionary<string, int> counts = [];
        for (int row = 0; row < Table.Rows && counts.Count <= mostValues; row++)
            counts[column.Text(row)] = counts.GetValueOrDefault(column.Text(row)) + 1;
        return counts.Count > 1 && counts.Count <= mostValues && counts.Values.Distinct().Count() == 1;
    }

    // Settings and summaries that stand beside the draws fill only a few rows near the top.
    private List<Column> WithoutSideTables(List<Column> columns)
    {
        const int LongestSideTable = 25;
        int depth = Math.Min(LongestSideTable, Table.Rows / 2);
        List<Column> beside = columns.FindAll(column => depth >= 5 && column.Cell(Table.Rows - 1).IsEmpty
            && column.First(row => row >= depth && !column.Cell(row).IsEmpty) < 0);
        if (beside.Count > 0)
        {
            string names = Spelling.QuoteAll(beside.Select(column => column.Name));
            Table.Report.Add(Note.Warning($"{Table.Name}: left out {names}, with values in the first few rows only."));
        }
        return columns.FindAll(column => !beside.Contains(column));
    }
}
