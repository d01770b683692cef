using Ripen.Analyses.Reading.Tables;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Finds the unit of a trial's times wherever its file states it, or proves it by its dates.</summary>
internal static class StatedUnit
{
    private const int RowsCompared = 200;
    private const int FewestCompared = 5;
    private const double ShareAgreeing = 0.9;

    public static TimeUnit? Of(InputTable table, TrialColumns columns, Column time)
    {
        TimeUnit? inParameter = table.TryNamed("param") is { } label ? Spelling.UnitIn(label.Text(0)) : null;
        return InColumnOfUnits(table) ?? time.Unit ?? inParameter ?? columns.LastContact?.Unit
            ?? FromDates(table, columns, time) ?? table.Prose.UnitOfTimes();
    }

    private static TimeUnit? InColumnOfUnits(InputTable table)
    {
        Column? units = table.Find("unit", "avalu", "timeunit timeunits", "unit units");
        int first = units?.FirstFilled() ?? -1;
        if (units is null || first < 0)
            return null;
        // A column that is only called "unit" may hold hospital wards, such as D or W.
        bool isOfTime = units.Stem is not ("unit" or "units");
        TimeUnit? UnitAt(int row) =>
            Spelling.UnitIn(units.Text(row)) ?? (isOfTime ? Spelling.Unit(units.Text(row)) : null);
        if (UnitAt(first) is not { } unit)
        {
            if (Spelling.Mentions(units.Text(first), "h hr hrs hour hours min minutes cycle cycles") && isOfTime)
                throw units.Error(first, "Times must be in days, weeks, months or years. Convert them.");
            return null;
        }
        bool IsSpeltOtherwise(int row) => !units.Cell(row).SequenceEqual(units.Cell(first)) && !units.IsMissing(row);
        int other = units.First(row => IsSpeltOtherwise(row) && UnitAt(row) != unit);
        if (other >= 0)
            throw units.Error(other, $"Row {table.RowNumber(first)} is in {Words.Key(unit)}. "
                + "Give every time in one unit.");
        return unit;
    }

    // If nearly every time is the days between two dates, in some unit, then that is its unit.
    private static TimeUnit? FromDates(InputTable table, TrialColumns columns, Column time)
    {
        if (columns.Start is not { } start)
            return null;
        string endStems = TrialHeaders.Dated($"{TrialHeaders.EndDates} {TrialHeaders.DeathDates}");
        foreach (Column end in table.Columns.Where(column => column != time && Spelling.IsAmong(column.Stem, endStems)))
        {
            TimeUnit? Proved(bool dayFirst) => Agreeing(table, start, end, time, dayFirst);
            if ((Proved(dayFirst: true) ?? Proved(dayFirst: false)) is not { } unit)
                continue;
            table.Report.Add(Note.Assumption($"{table.Name}: \"{time.Name}\" is the number of {Words.Key(unit)} from "
                + $"\"{start.Name}\" to \"{end.Name}\"."));
            return unit;
        }
        return null;
    }

    private static TimeUnit? Agreeing(InputTable table, Column start, Column end, Column time, bool dayFirst)
    {
        // Shorter spans are too alike in every unit, once times are rounded.
        const int FewestDays = 10;
        List<double> spans = [];
        List<double> times = [];
        for (int row = 0; row < table.Rows && spans.Count < RowsCompared; row++)
        {
            double days = Day(end, row) - Day(start, row);
            if (days >= FewestDays && time.IsNumber(row))
            {
                spans.Add(days);
                times.Add(time.Number(row));
            }
        }

        foreach (TimeUnit unit in (TimeUnit[])[TimeUnit.Days, TimeUnit.Weeks, TimeUnit.Months, TimeUnit.Years])
        {
            // The first day may be counted, a month may be 30 days, and times may be rounded to whole numbers.
            bool Agrees(int i)
            {
                double expected = TimeUnit.Days.Convert(spans[i], unit);
                double rounding = double.IsInteger(times[i]) && unit != TimeUnit.Years ? 1 : 0.05;
                return Math.Abs(times[i] - expected) <= rounding + 0.02 * expected + TimeUnit.Days.Convert(1, unit);
            }

            int agreeing = Enumerable.Range(0, spans.Count).Count(Agrees);
            if (spans.Count >= FewestCompared && agreeing >= ShareAgreeing * spans.Count)
                return unit;
        }
        return null;

        double Day(Column dates, int row)
        {
            int day = Dates.Parse(dates.Text(row), dayFirst);
            if (day >= 0)
                return day;
            bool isDayCount = dates.IsNumber(row) && dates.Number(row) > TrialColumns.LeastDayCount;
            return isDayCount ? dates.Number(row) : double.NaN;
        }
    }
}
