using Ripen.Analyses.Reading.Tables;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Each patient's time and event in the trial's unit, from columns of times or from dates.</summary>
internal sealed class TrialTimes
{
    private const int GreatestDayCount = 100_000;

    private readonly InputTable table;
    private readonly TrialColumns columns;
    private readonly TimeUnit fileUnit;
    private double[] starts = [];
    private double[] ends = [];
    private double[] deaths = [];
    private bool dayCounts;

    /// <summary>Settles the unit, and fills it in where the analysis gave none.</summary>
    /// <param name="table">The patients' rows.</param>
    /// <param name="columns">Their columns.</param>
    /// <param name="unit">The key that gives the trial's unit.</param>
    /// <param name="ownUnit">For an endpoint's own file, the key that may give the unit of that file.</param>
    public TrialTimes(InputTable table, TrialColumns columns, Setting unit, Setting? ownUnit = null)
    {
        this.table = table;
        this.columns = columns;
        TimeUnit? own = columns.Time is null ? TimeUnit.Days : StatedUnit.Of(table, columns, columns.Time);
        if (ownUnit is { Exists: true })
        {
            if (own is not null && own != ownUnit.Unit())
                throw ownUnit.Error($"{table.Name} says that its times are in {Words.Key(own)}. "
                    + "Correct or remove this key.");
            own = ownUnit.Unit();
        }
        if (!unit.Exists && columns.Time is not null)
            unit.Set(Words.Key(own ?? throw NoUnit(unit, columns.Time)));
        Unit = unit.Or("months").Unit();
        fileUnit = own ?? Unit;
        if (columns.Time is null)
        {
            ReadDates();
        }
        else if (fileUnit != Unit)
        {
            table.Report.Add(Note.Repair($"{table.Name} gives \"{columns.Time.Name}\" in {Words.Key(fileUnit)}; "
                + $"the times are converted to {Words.Key(Unit)}."));
        }
    }

    public TimeUnit Unit { get; }

    public string Description
    {
        get
        {
            string marked = columns.Time is null
                ? $"a date in \"{columns.Death?.Name}\""
                : $"a time in \"{columns.Time.Name}\"";
            string events = columns.Status?.Description ?? $"{marked} is an event";
            if (columns.Time is { } time)
                return $"time is {Either(time, columns.LastContact)}, in {Words.Key(fileUnit)}; {events}";
            string end = Either(columns.Death, columns.End);
            return $"time runs from \"{columns.Start!.Name}\" to {end}, in {Words.Key(Unit)}; {events}";
        }
    }

    /// <summary>The day's number if the cut is a calendar date.</summary>
    public static int? CutDate(Setting cut)
    {
        if (!cut.Exists || cut.Text().All(char.IsAsciiDigit))
            return null;
        int dayFirst = Dates.Parse(cut.Text(), dayFirst: true);
        int monthFirst = Dates.Parse(cut.Text(), dayFirst: false);
        if (dayFirst >= 0 && monthFirst >= 0 && dayFirst != monthFirst)
            throw cut.Error("Write the date as year-month-day, as in 2024-01-31.");
        int day = Math.Max(dayFirst, monthFirst);
        return day >= 0 ? day : null;
    }

    /// <summary>The number of the last day of a death or contact; null without such dates, or if they are unclear.</summary>
    public int? LastDay()
    {
        if (dayCounts)
            return null;
        if (starts.Length > 0)
            return ends.Concat(deaths).Where(double.IsFinite).Max(day => (int?)day);

        // Beside a column of times the dates were not needed, so they must not now stop the analysis.
        if (columns.End is not { } end)
            return null;
        string[] texts = [.. table.AllRows.Where(row => !end.IsMissing(row)).Select(end.Text)];
        int[] dayFirst = Array.ConvertAll(texts, text => Dates.Parse(text, dayFirst: true));
        int[] monthFirst = Array.ConvertAll(texts, text => Dates.Parse(text, dayFirst: false));
        int[][] readings = Array.FindAll([dayFirst, monthFirst], days => days.Length > 0 && days.Min() >= 0);
        int[] lastDays = [.. readings.Select(days => days.Max()).Distinct()];
        return lastDays.Length == 1 ? lastDays[0] : null;
    }

    public Outcome Outcome(int row)
    {
        if (columns.Time is { } time && columns.LastContact is { } contact)
            return FromTwoTimes(time, contact, row);
        if (columns.Time is not null)
            return new(Time(columns.Time, row), columns.Status!.IsEvent(row));
        bool dead = columns.Death is not null && !double.IsNaN(deaths[row]);
        if (dead && columns.Status?.IsEvent(row) == false)
            throw columns.Death!.Error(row, "The patient is marked as censored. Correct the date or the status.");
        return new(TimeUnit.Days.Convert(End(row) - Start(row), Unit), columns.Status?.IsEvent(row) ?? dead);
    }

    /// <summary>A time from this column, which is in its header's unit or else in that of the main time.</summary>
    public double Time(Column column, int row)
    {
        if (column == columns.Time && column.IsMissing(row) && columns.Status?.IsEvent(row) == false)
        {
            throw column.Error(row, "A censored patient needs the time of last contact, and leaving such patients out "
                + $"would bias survival. Fill it in, or name its column in {columns.Keys["last-contact"].Path}.",
                column.IsMissing);
        }
        double time = column.Number(row);
        if (time >= 0)
            return UnitOf(column).Convert(time, Unit);
        throw column.Error(row, "Times must be zero or more; correct or remove the row.", IsNegative);

        bool IsNegative(int other) => column.IsNumber(other) && column.Number(other) < 0;
    }

    /// <summary>The patient's own time on a calendar day; negative before randomisation.</summary>
    public double TimeOn(int day, int row, double time, Setting cut)
    {
        if (columns.Start is null)
        {
            throw cut.Error($"A cut by date needs each patient's date of randomisation, and {table.Name} has no such "
                + "column. Name it in trial.columns.start, or cut at a time such as 24.");
        }
        if (starts.Length == 0)
            ReadDates();
        if (dayCounts)
            throw cut.Error($"The dates in {table.Name} are plain numbers, whose origin is unknown. "
                + "Save them as dates.");

        // ADaM counts the first day and others round, so go back from the end wherever that is the date of the time.
        const int RoundingDays = 3;
        double stated = columns.End is null ? double.NaN : ends[row];
        double end = columns.Time is null ? End(row) : stated;
        bool endsThen = Math.Abs(Unit.Convert(time, TimeUnit.Days) - (end - Start(row))) <= RoundingDays;
        if (day >= Start(row) && endsThen)
            return Math.Max(0, time + TimeUnit.Days.Convert(day - end, Unit));
        return TimeUnit.Days.Convert(day - Start(row), Unit);
    }

    private static string Either(params Column?[] some) =>
        Words.List(some.OfType<Column>().Select(column => $"\"{column.Name}\""), "or");

    private InputException NoUnit(Setting unit, Column time)
    {
        InputException error = unit.Error($"{table.Name} does not say whether its times are days, weeks, months or "
            + "years. Add that key, or the flag --unit.");
        string[] units = ["days", "weeks", "months", "years"];
        return new Question($"What unit are the times in \"{time.Name}\"?", unit, units).With(error);
    }

    private TimeUnit UnitOf(Column column)
    {
        if (column == columns.Time)
            return fileUnit;
        if (column.Unit is { } inHeader)
            return inHeader;
        bool timesAreDates = columns.Time is null;
        return timesAreDates ? Unit : fileUnit;
    }

    private Outcome FromTwoTimes(Column death, Column contact, int row)
    {
        bool hasDeath = !death.IsMissing(row);
        bool dead = columns.Status?.IsEvent(row) ?? hasDeath;
        if (dead != hasDeath)
            throw death.Error(row, $"The patient is marked as {(dead ? "dead" : "censored")}. "
                + "Correct the time or the status.");
        return new(Time(dead ? death : contact, row), dead);
    }

    private double Start(int row) => double.IsNaN(starts[row])
        ? throw columns.Start!.Error(row, "Every patient needs this date. Fill it in.", columns.Start.IsMissing)
        : starts[row];

    private double End(int row)
    {
        bool dead = columns.Death is not null && (columns.End is null || !double.IsNaN(deaths[row]));
        double end = dead ? deaths[row] : ends[row];
        if (end >= Start(row))
            return end;
        Column column = dead ? columns.Death! : columns.End!;
        throw column.Error(row, double.IsNaN(end)
            ? "Every patient needs a date of death or last contact. Fill it in, or name the column of last contacts in "
                + "trial.columns.end."
            : $"It comes before \"{columns.Start!.Name}\", {columns.Start.Text(row)}; correct or remove the row.");
    }

    private void ReadDates()
    {
        Column[] dated = [.. new[] { columns.Start, columns.End, columns.Death }.OfType<Column>()];
        // Unformatted, Excel's, SAS's and Stata's dates count days from different origins, which leave differences
        // alone.
        dayCounts = dated.All(HoldsDayCounts);
        double[][] days = dayCounts
            ? [.. dated.Select(column => table.AllRows.Select(column.NumberOrNaN).ToArray())]
            : Dates.Read(table, dated);
        if (dayCounts)
            table.Report.Add(Note.Assumption($"{table.Name}: the dates are plain numbers, read as counts of days."));
        starts = days[0];
        ends = columns.End is null ? [] : days[1];
        deaths = columns.Death is null ? [] : days[^1];

        // A failed look-up may mean that the patient is alive, or only that their identifier is misspelt.
        if (columns.Death is not { } death || columns.Status is not null)
            return;
        int[] failed = [.. table.AllRows.Where(row => death.Text(row) is "#N/A" or "#NULL!" or "?")];
        if (failed.Length > 0)
        {
            table.Report.Add(Note.Warning($"{table.Name}: \"{death.Name}\" is {death.Text(failed[0])} in "
                + $"{table.RowList(failed)}. Those patients count as alive; check that they are."));
        }
    }

    private static bool HoldsDayCounts(Column column)
    {
        int row = column.FirstFilled();
        if (row < 0)
            return true;
        return column.IsNumber(row) && column.Number(row) is > TrialColumns.LeastDayCount and < GreatestDayCount;
    }
}
