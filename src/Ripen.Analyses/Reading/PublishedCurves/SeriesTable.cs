using Ripen.Analyses.Reading.Tables;
using Ripen.Analyses.Reports;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Values over time for one arm: a digitised curve, or numbers at risk.</summary>
/// <param name="Arm">The name that the file gives it, if any.</param>
/// <param name="Times">The times, as the file orders them.</param>
/// <param name="Values">The value at each.</param>
/// <param name="Rows">The row of each, as a spreadsheet numbers it.</param>
internal sealed record TimeSeries(string? Arm, double[] Times, double[] Values, int[] Rows);

/// <summary>A table of values over time, whose arms may stand side by side or one below another.</summary>
internal sealed class SeriesTable(InputTable table, Setting keys, Setting unit)
{
    public const string Times = "time t x times trisk timerisk tk day days week weeks month months year years";
    public const string Survival = "survival surv s y sk prob probability survivalprobability proportion percent "
        + "percentsurvival estimate km os pfs overallsurvival";
    public const string AtRisk = "atrisk nrisk n natrisk numberatrisk numbersatrisk noatrisk nar risk patientsatrisk";

    private const string Arms = $"{TrialHeaders.Arms} group curve strata dataset series";
    private const string Asides = "lower upper lcl ucl ci se stderr censored censor ncensor events nevent deaths";

    private readonly List<Column?> used = [];

    /// <summary>Whether a column holds limits, errors or counts of events, which stand beside a curve.</summary>
    public static bool IsAside(Column column) =>
        Spelling.Mentions(column.Header, Asides) && !column.Header.Contains('(');

    /// <summary>A cell's number, without any second count in brackets after it.</summary>
    public static double Value(Column column, int row)
    {
        ReadOnlySpan<byte> before = Cells.BeforeBrackets(column.Cell(row));
        return Numbers.TryParse(before, DecimalMark.Point, out double value) ? value : column.Number(row);
    }

    /// <summary>The columns with one of these stems. R heads its row numbers X.</summary>
    public Column[] Headed(string stems) =>
    [
        .. table.Columns.Where(column => Spelling.IsAmong(column.Stem, stems))
            .Where(column => !(column.Header == "X" && table.Columns.Count > 2 && column.CountsRows())),
    ];

    /// <summary>A series for each value of a column of arms, or else for each block of rows.</summary>
    public List<TimeSeries> ByArm(Column time, Column values)
    {
        if (table.Find("arm", keys["arm"], _ => true, Arms) is not { } column)
            return Stacked(values.Stem == "y" ? table.Above(values) : null, time, values);
        used.Add(column);
        string[] arms = PatientDetails.Levels(table, column, Limits.Arms);
        IEnumerable<IGrouping<string, int>> groups = table.AllRows.GroupBy(row => arms[row]);
        return [.. groups.Select(rows => Series(rows.Key, time, values, [.. rows]))];
    }

    /// <summary>The series in two columns: one, or several if they stand one below another.</summary>
    public List<TimeSeries> Stacked(string? arm, Column time, Column values)
    {
        List<StackedBlock> blocks = StackedBlock.In(table, time, values);
        if (blocks.Count == 1)
            return [Series(blocks[0].Name ?? arm, time, values, blocks[0].Rows)];

        string starts = table.RowList(blocks.ConvertAll(block => block.Rows[0]));
        table.Report.Add(Note.Assumption($"{table.Name} holds {blocks.Count} series, one below another, "
            + $"from {starts}."));
        bool headsArm = values.Header.Length > 0 && !Spelling.IsAmong(values.Stem, $"{Survival} {AtRisk}");
        string? first = headsArm ? values.Header : table.Above(values);
        first = blocks[0].Name ?? (blocks[1].Name is null ? null : first);
        return [.. blocks.Select(block => Series(block == blocks[0] ? first : block.Name, time, values, block.Rows))];
    }

    /// <summary>Fills in the analysis's unit, if it has none, and gives what converts a column's times to it.</summary>
    public double ToUnit(TimeUnit? stated)
    {
        Report report = table.Report;
        if ((stated ?? table.Prose.UnitOfTimes()) is not { } own)
            return 1;
        if (!unit.Exists)
            report.Unit = unit.Set(Words.Key(own)).Unit();
        return own.Convert(1, report.Unit ?? own);
    }

    /// <summary>Lists the columns that no series has used.</summary>
    public void NoteUnused()
    {
        string unused = table.NotUsed(used);
        if (unused.Length > 0)
            table.Report.Add(Note.Assumption($"{table.Name}:{unused}"));
    }

    // Curves side by side differ in length, and a risk table may stop early for one arm.
    private TimeSeries Series(string? arm, Column time, Column values, List<int> all)
    {
        used.AddRange([time, values]);
        List<int> rows = all.FindAll(row => !values.IsMissing(row));
        List<int> halves = all.FindAll(row => values.IsMissing(row) && !time.IsMissing(row));
        if (halves.Count > 0)
        {
            table.Report.Add(Note.Repair(
                $"{table.Name}: {values.Name} is empty in {table.RowList(halves)}, so those times are left out."));
        }
        double scale = ToUnit(time.Unit);
        double[] times = [.. rows.Select(row => scale * time.Number(row))];
        double[] figures = [.. rows.Select(row => Value(values, row))];
        return new(arm is "" ? null : arm, times, figures, [.. rows.Select(table.RowNumber)]);
    }
}
