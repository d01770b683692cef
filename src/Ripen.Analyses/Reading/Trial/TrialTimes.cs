using Ripen.Analyses.Reading.Tables;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Each patient's time and event in the trial's unit, from a column of times or from dates.</summary>
internal sealed class TrialTimes
{
    private readonly InputTable table;
    private readonly TrialColumns columns;
    private readonly TimeUnit fileUnit;
    private double[] starts = [], ends = [], deaths = [];
    private bool dayCounts;

    /// <summary>Settles the unit, and fills it in where the analysis gave none.</summary>
    /// <param name="table">The patients' rows.</param>
    /// <param name="columns">Their columns.</param>
    /// <param name="unit">The key that gives the trial's unit.</param>
    /// <param name="ownUnit">For an endpoint's own file, the key that may give the unit of that file.</param>
    public TrialTimes(InputTable table, TrialColumns columns, Setting unit, Setting? ownUnit = null)
    {
        (this.table, this.columns) = (table, columns);
        TimeUnit? own = columns.Time is null ? TimeUnit.Days : OwnUnit(table, columns.Time);
        if (ownUnit is { Exists: true })
        {
            if (own is not null && own != ownUnit.Unit())
                throw ownUnit.Error($"{table.Name} says that its times are in {Words.Key(own)}. Correct or remove this key.");
            own = ownUnit.Unit();
        }
        if (!unit.Exists && columns.Time is not null)
        {
            unit.Set(Words.Key(own ?? throw new Question($"What unit are the times in \"{columns.Time.Name}\"?", unit, ["days", "weeks", "months", "years"])
                .With(unit.Error($"{table.Name} does not say whether its times are days, weeks, months or years. Add that key, or the flag --unit."))));
        }
        Unit = unit.Or("months").Unit();
        fileUnit = own ?? Unit;
        if (columns.Time is null)
            ReadDates();
        else if (fileUnit != Unit)
            table.Report.Add(Note.Repair($"{table.Name} gives \"{columns.Time.Name}\" in {Words.Key(fileUnit)}; the times are converted to {Words.Key(Unit)}."));
    }

    public TimeUnit Unit { get; }

    public string Description => (columns.Time is { } time ? $"time is \"{time.Name}\", in {Words.Key(fileUnit)}"
        : $"time runs from \"{columns.Start!.Name}\" to "
            + $"{Words.List(((Column?[])[columns.Death, columns.End]).OfType<Column>().Select(end => $"\"{end.Name}\""), "or")}, in {Words.Key(Unit)}")
        + $"; {columns.Status?.Description ?? $"a date in \"{columns.Death!.Name}\" is an event"}";

    /// <summary>The day's number if the cut is a calendar date.</summary>
    public static int? CutDate(Setting cut)
    {
        if (!cut.Exists || cut.Text().All(char.IsAsciiDigit))
            return null;
        int dayFirst = Dates.Parse(cut.Text(), dayFirst: true), monthFirst = Dates.Parse(cut.Text(), dayFirst: false);
        return dayFirst >= 0 && monthFirst >= 0 && dayFirst != monthFirst ? throw cut.Error("Write the date as year-month-day, as in 2024-01-31.")
            : Math.Max(dayFirst, monthFirst) is >= 0 and int day ? day : null;
    }

    public Outcome Outcome(int row)
    {
        if (columns.Time is { } time)
            return new(Time(time, row), columns.Status!.IsEvent(row));
        bool dead = columns.Death is not null && !double.IsNaN(deaths[row]);
        if (dead && columns.Status?.IsEvent(row) == false)
            throw columns.Death!.Error(row, "The patient is marked as censored. Correct the date or the status.");
        return new(TimeUnit.Days.Convert(End(row) - Start(row), Unit), columns.Status?.IsEvent(row) ?? dead);
    }

    /// <summary>A time from this column, which is in its header's unit or else in that of the main time.</summary>
    public double Time(Column column, int row) => column.Number(row) is >= 0 and var time
        ? (column == columns.Time ? fileUnit : column.Unit ?? (columns.Time is null ? Unit : fileUnit)).Convert(time, Unit)
        : throw column.Error(row, "Times must be zero or more; correct or remove the row.", other => column.IsNumber(other) && column.Number(other) < 0);

    /// <summary>The patient's own time on a calendar day; negative before randomisation.</summary>
    public double TimeOn(int day, int row, double time, Setting cut)
    {
        if (columns.Start is null)
            throw cut.Error($"A cut by date needs each patient's date of randomisation, and {table.Name} has no such column. "
                + "Name it in trial.columns.start, or cut at a time such as 24.");
        if (starts.Length == 0)
            ReadDates();
        if (dayCounts)
            throw cut.Error($"The dates in {table.Name} are plain numbers, whose origin is unknown. Save them as dates.");
        // ADaM counts the first day and others round, so go back from the end wherever that is the date of the patient's time.
        double end = columns.Time is null ? End(row) : columns.End is null ? double.NaN : ends[row];
        return day >= Start(row) && Math.Abs(Unit.Convert(time, TimeUnit.Days) - (end - Start(row))) <= 3
            ? Math.Max(0, time + TimeUnit.Days.Convert(day - end, Unit))
            : TimeUnit.Days.Convert(day - Start(row), Unit);
    }

    private static TimeUnit? OwnUnit(InputTable table, Column time)
    {
        if (table.Find("unit", "avalu unit units timeunit") is not { } units || units.FirstFilled() is not (>= 0 and int first)
            || Spelling.UnitIn(units.Text(first)) is not { } unit)
            return time.Unit ?? (table.TryNamed("param") is { } label ? Spelling.UnitIn(label.Text(0)) : null);
        for (int row = first; row < table.Rows; row++)
        {
            if (!units.Cell(row).SequenceEqual(units.Cell(first)) && !units.IsMissing(row) && Spelling.UnitIn(units.Text(row)) != unit)
                throw units.Error(row, $"Row {table.RowNumber(first)} is in {Words.Key(unit)}. Give every time in one unit.");
        }
        return unit;
    }

    private double Start(int row) => double.IsNaN(starts[row])
        ? throw columns.Start!.Error(row, "Every patient needs this date; correct or remove the row.", columns.Start.IsMissing) : starts[row];

    private double End(int row)
    {
        bool dead = columns.Death is not null && (columns.End is null || !double.IsNaN(deaths[row]));
        double end = dead ? deaths[row] : ends[row];
        return end >= Start(row) ? end : throw (dead ? columns.Death! : columns.End!).Error(row, double.IsNaN(end)
            ? "Every patient needs a date of death or last contact; correct the row, or name the column of last contacts in trial.columns.end."
            : $"It comes before \"{columns.Start!.Name}\", {columns.Start.Text(row)}; correct or remove the row.");
    }

    private void ReadDates()
    {
        Column[] dated = [.. ((Column?[])[columns.Start, columns.End, columns.Death]).OfType<Column>()];
        // Unformatted, Excel's, SAS's and Stata's dates are counts of days from different origins, which leave differences alone.
        dayCounts = dated.All(column => column.FirstFilled() is var row && (row < 0 || (column.IsNumber(row) && column.Number(row) is > 3000 and < 100_000)));
        double[][] days = dayCounts ? [.. dated.Select(column => Enumerable.Range(0, table.Rows).Select(column.NumberOrNaN).ToArray())] : Dates.Read(table, dated);
        if (dayCounts)
            table.Report.Add(Note.Assumption($"{table.Name}: the dates are plain numbers, read as counts of days."));
        (starts, ends, deaths) = (days[0], columns.End is null ? [] : days[1], columns.Death is null ? [] : days[^1]);
    }
}
