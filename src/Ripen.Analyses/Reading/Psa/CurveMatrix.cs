using System.Text;
using Ripen.Analyses.Reading.Tables;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Survival at rising times, with one row per draw.</summary>
internal sealed record CurveMatrix(double[] Times, Matrix Survival)
{
    // A spreadsheet's rounding can lift a curve this much.
    private const double Rounding = 1e-6;
    private const int CornerSize = 50;
    private const string TimeNames = "time t times day days week weeks month months year years";
    private const string HeadTimes = "With a curve in each row, the first row must give each column's time, "
        + "such as 12 or t12.";

    /// <summary>
    /// Reads a table whose first row or first column holds the times. Time runs the way survival falls.
    /// </summary>
    /// <param name="table">The table, with its header as its first row.</param>
    /// <param name="keys">The keys that name columns.</param>
    /// <param name="ids">The draws' numbers, if the file gives them.</param>
    public static CurveMatrix Of(InputTable table, Setting keys, out DrawIds? ids)
    {
        if (table.Rows < 3 || table.Columns.Count < 3)
        {
            throw new InputException($"{table.Name} is too small to hold survival curves. "
                + "It needs the times in its first row or column, and a curve for each draw.");
        }
        Column? named = keys["time"].Exists ? Headed(table, keys["time"].Text()) : null;
        bool across = named is null && Rises(table, down: 0, right: 1) <= Rises(table, down: 1, right: 0);
        CurveMatrix curves = across ? DrawsByTimes(table) : TimesByDraws(table, named, keys);
        ids = across ? Numbering(table, keys) : null;

        string span = $"from {Words.Number(curves.Times[0])} to {Spelling.Time(curves.Times[^1], table.Report.Unit)}";
        table.Report.Add(Note.Assumption($"{table.Name}: {Words.Count(curves.Survival.Rows, "survival curve")}, one in "
            + $"each {(across ? "row" : "column")}, at {curves.Times.Length} times {span}."));
        if (curves.Times is [1, 2, 3, ..] && curves.Survival.Column(0).All(survival => survival == 1))
        {
            table.Report.Add(Note.Warning($"{table.Name}: every curve is 1 at time 1. "
                + $"If 1, 2, 3… only number the {(across ? "columns" : "rows")}, put the times in their place."));
        }
        return curves;
    }

    /// <summary>The curves of these draws, in turn.</summary>
    public CurveMatrix InOrder(int[] draws)
    {
        var ordered = new Matrix(draws.Length, Times.Length);
        for (int draw = 0; draw < draws.Length; draw++)
            Survival.Row(draws[draw]).CopyTo(ordered.Row(draw));
        return this with { Survival = ordered };
    }

    private static Column? Headed(InputTable table, string header) =>
        table.Columns.FirstOrDefault(column => Spelling.Bare(column.Text(0)) == Spelling.Bare(header));

    private static bool IsIgnored(Column column, Setting keys) =>
        keys["ignore"].Items.Any(name => name.Text() == column.Text(0));

    private static DrawIds? Numbering(InputTable table, Setting keys)
    {
        Column? draws = table.Columns.FirstOrDefault(column => !IsIgnored(column, keys)
            && (DrawIds.IsNamed(column.Text(0)) || column.Text(0) == keys["draw"].Value));
        double[]? numbers = draws is null ? null : DrawIds.WholeNumbers(draws, table.Rows, first: 1);
        return numbers is null ? null : new(draws!.Text(0), numbers);
    }

    /// <summary>The share of steps in one direction, near the table's corner, on which the value rises.</summary>
    private static double Rises(InputTable table, int down, int right)
    {
        int rises = 0;
        int steps = 1;
        for (int row = 1; row + down < Math.Min(table.Rows, CornerSize); row++)
        {
            for (int i = 1; i + right < Math.Min(table.Columns.Count, CornerSize); i++)
            {
                if (!Numbers.TryParse(table.Columns[i].Cell(row), DecimalMark.Point, out double from)
                    || !Numbers.TryParse(table.Columns[i + right].Cell(row + down), DecimalMark.Point, out double to))
                    continue;
                steps++;
                if (to > from + Rounding)
                    rises++;
            }
        }
        return (double)rises / steps;
    }

    private static CurveMatrix DrawsByTimes(InputTable table)
    {
        Column[] columns = [.. table.Columns.SkipWhile(column => !column.Text(0).Any(char.IsAsciiDigit))];
        if (columns.Length < 2)
            throw table.Columns[^1].Error(0, HeadTimes);
        // A unit in the corner, or in a title, is that of every time in the first row.
        string corner = table.Columns[0] == columns[0] ? "" : table.Columns[0].Text(0);
        TimeUnit? stated = Spelling.UnitIn(corner) ?? table.Prose.UnitOfTimes();
        double[] times = Array.ConvertAll(columns, column => HeaderTime(column, stated, table.Report.Unit));
        return Fill(table, table.Rows - 1, times, (draw, time) => (columns[time], draw + 1));
    }

    private static CurveMatrix TimesByDraws(InputTable table, Column? named, Setting keys)
    {
        int first = table.Columns[0].IsNumber(0) ? 0 : 1;
        bool IsTime(Column column) => Spelling.IsAmong(Column.StemOf(column.Text(0)), TimeNames);
        Column time = named ?? table.Columns.Take(3).FirstOrDefault(IsTime) ?? table.Columns[0];
        if (named is null && Column.StemOf(time.Text(0)) == "cycle")
            throw time.Error(0, "A cycle's length is unknown. Put the times in a column headed time, "
                + "before the curves.");

        // A second measure of time, or a summary such as the mean curve, is no draw.
        bool IsNoDraw(Column column) => IsTime(column) || IsIgnored(column, keys)
            || Column.StemOf(column.Text(0)) is "cycle" or "age" || SummaryRows.IsLabel(column.Text(0));
        Column[] after = [.. table.Columns.Where(column => column.Index > time.Index)];
        Column[] draws = first == 0 ? after : Array.FindAll(after, column => !IsNoDraw(column));
        if (draws.Length < after.Length)
        {
            string others = Spelling.QuoteAll(after.Except(draws).Select(column => column.Text(0)));
            table.Report.Add(Note.Repair($"{table.Name}: left out {others}, as no draws."));
        }
        if (draws.Length == 0)
            throw new InputException($"{table.Name} has times but no curves. Add a column for each draw.");

        TimeUnit? stated = Spelling.UnitIn(time.Text(0)) ?? table.Prose.UnitOfTimes();
        IEnumerable<int> rows = Enumerable.Range(first, table.Rows - first);
        double[] times = [.. rows.Select(row => InUnit(time.Number(row), stated, table.Report.Unit))];
        return Fill(table, draws.Length, times, (draw, at) => (draws[draw], at + first));
    }

    // 12, t12, X12, S(12) and "12 months" are times; V12 is R's name for a twelfth column.
    private static double HeaderTime(Column column, TimeUnit? stated, TimeUnit? wanted)
    {
        if (column.IsNumber(0))
            return InUnit(column.Number(0), stated, wanted);
        string header = column.Text(0);
        int start = header.AsSpan().IndexOfAnyInRange('0', '9');
        int end = header.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        if (start < 0 || header[0] == '#' || Spelling.Bare(header[..start]) is "v" or "col" or "column" or "cycle")
            throw column.Error(0, HeadTimes);
        if (!Numbers.TryParse(Encoding.UTF8.GetBytes(header[start..end]), DecimalMark.Point, out double time))
            throw column.Error(0, HeadTimes);
        return InUnit(time, Spelling.UnitIn($"{header[..start]} {header[end..]}") ?? stated, wanted);
    }

    private static double InUnit(double time, TimeUnit? own, TimeUnit? wanted) =>
        own is not null && wanted is not null ? own.Value.Convert(time, wanted.Value) : time;

    private static CurveMatrix Fill(
        InputTable table, int draws, double[] times, Func<int, int, (Column Column, int Row)> cellAt)
    {
        for (int i = 0; i < times.Length; i++)
        {
            if (times[i] < 0 || (i > 0 && times[i] <= times[i - 1]))
            {
                throw new InputException($"{table.Name}: time number {i + 1} is {Words.Exact(times[i])}. "
                    + "The first row or column must hold the times, rising from 0 or more.");
            }
        }
        (Column corner, int top) = cellAt(0, 0);
        double full = corner.Number(top) is > 50 and <= 100 ? 100 : 1;
        if (full > 1)
            table.Report.Add(Note.Assumption($"{table.Name}: survival is read as percentages."));

        var survival = new Matrix(draws, times.Length);
        for (int draw = 0; draw < draws; draw++)
        {
            double last = 1;
            for (int i = 0; i < times.Length; i++)
            {
                (Column column, int row) = cellAt(draw, i);
                double value = column.Number(row) / full;
                if (value < 0 || value > last + Rounding)
                {
                    throw column.Error(
                        row, $"Survival must lie between 0 and {full} and never rise; "
                            + $"correct the curve of draw {draw + 1}.");
                }
                last = Math.Min(value, last);
                survival[draw, i] = last;
            }
        }
        return new(times, survival);
    }
}
