using System.Text;
using Ripen.Analyses.Reading.Tables;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Survival at rising times, a row a draw.</summary>
internal sealed record CurveMatrix(double[] Times, Matrix Survival)
{
    // A spreadsheet's rounding can lift a curve this much.
    private const double Rounding = 1e-6;
    private const string TimeNames = "time t times day days week weeks month months year years";

    /// <summary>Reads a table whose first row or first column holds the times. Time runs the way in which survival falls.</summary>
    public static CurveMatrix Of(InputTable table)
    {
        if (table.Rows < 3 || table.Columns.Count < 3)
            throw new InputException($"{table.Name} is too small to hold survival curves. It needs the times in its first row or column, and a curve a draw.");
        bool across = Rises(table, 0, 1) <= Rises(table, 1, 0);
        CurveMatrix curves = across ? DrawsByTimes(table) : TimesByDraws(table);
        table.Report.Add(Note.Assumption($"{table.Name}: {Words.Count(curves.Survival.Rows, "survival curve")}, one a {(across ? "row" : "column")}, at "
            + $"{curves.Times.Length} times from {Words.Number(curves.Times[0])} to {Spelling.Time(curves.Times[^1], table.Report.Unit)}."));
        if (curves.Times[0] > 0 && curves.Survival.Column(0).All(survival => survival == 1) && curves.Times is [1, 2, 3, ..])
            table.Report.Add(Note.Warning($"{table.Name}: every curve is 1 at time 1. "
                + $"If 1, 2, 3… only number the {(across ? "columns" : "rows")}, put the times in their place."));
        return curves;
    }

    /// <summary>The share of steps in one direction, near the table's corner, on which the value rises.</summary>
    private static double Rises(InputTable table, int down, int right)
    {
        int rises = 0, steps = 1;
        for (int row = 1; row + down < Math.Min(table.Rows, 50); row++)
        {
            for (int i = 1; i + right < Math.Min(table.Columns.Count, 50); i++)
            {
                if (Numbers.TryParse(table.Columns[i].Cell(row), DecimalMark.Point, out double from)
                    && Numbers.TryParse(table.Columns[i + right].Cell(row + down), DecimalMark.Point, out double to))
                    (rises, steps) = (rises + (to > from + Rounding ? 1 : 0), steps + 1);
            }
        }
        return (double)rises / steps;
    }

    private static CurveMatrix DrawsByTimes(InputTable table)
    {
        Column[] columns = [.. table.Columns.SkipWhile(column => !column.Text(0).Any(char.IsAsciiDigit))];
        if (columns.Length < 2)
            throw table.Columns[^1].Error(0, "With a curve a row, the first row must give each column's time, such as 12 or t12.");
        return Fill(table, table.Rows - 1, columns.Length, time => HeaderTime(columns[time], table.Report.Unit),
            (draw, time) => (columns[time], draw + 1));
    }

    private static CurveMatrix TimesByDraws(InputTable table)
    {
        int first = table.Columns[0].IsNumber(0) ? 0 : 1;
        Column times = table.Columns.Take(3).FirstOrDefault(column => Spelling.IsAmong(Column.StemOf(column.Text(0)), TimeNames)) ?? table.Columns[0];
        Column[] draws = [.. table.Columns.Where(column => column.Index > times.Index)];
        if (Column.StemOf(times.Text(0)) == "cycle")
            throw times.Error(0, "A cycle's length is unknown. Put the times in a column headed time, before the curves.");
        return Fill(table, draws.Length, table.Rows - first, time => InUnit(times.Number(time + first), times.Text(0), table.Report.Unit),
            (draw, time) => (draws[draw], time + first));
    }

    // 12, t12, X12, S(12) and "12 months" are times; V12 is R's name for a twelfth column.
    private static double HeaderTime(Column column, TimeUnit? unit)
    {
        if (column.IsNumber(0))
            return column.Number(0);
        string header = column.Text(0);
        int start = header.AsSpan().IndexOfAnyInRange('0', '9'), end = header.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        return start >= 0 && header[0] != '#' && Spelling.Bare(header[..start]) is not ("v" or "col" or "column" or "cycle")
            && Numbers.TryParse(Encoding.UTF8.GetBytes(header[start..end]), DecimalMark.Point, out double time)
            ? InUnit(time, $"{header[..start]} {header[end..]}", unit)
            : throw column.Error(0, "With a curve a row, the first row must give each column's time, such as 12 or t12.");
    }

    private static double InUnit(double time, string label, TimeUnit? unit) =>
        unit is { } wanted && Spelling.UnitIn(label) is { } own ? own.Convert(time, wanted) : time;

    private static CurveMatrix Fill(InputTable table, int draws, int count, Func<int, double> timeAt, Func<int, int, (Column Column, int Row)> cellAt)
    {
        double[] times = new double[count];
        for (int i = 0; i < count; i++)
        {
            times[i] = timeAt(i);
            if (times[i] < 0 || (i > 0 && times[i] <= times[i - 1]))
                throw new InputException($"{table.Name}: time number {i + 1} is {Words.Exact(times[i])}. "
                    + "The first row or column must hold the times, rising from 0 or more.");
        }
        (Column corner, int top) = draws > 0 ? cellAt(0, 0) : throw new InputException($"{table.Name} has times but no curves. Add a column a draw.");
        double full = corner.Number(top) is > 50 and <= 100 ? 100 : 1;
        if (full > 1)
            table.Report.Add(Note.Assumption($"{table.Name}: survival is read as percentages."));
        var survival = new Matrix(draws, count);
        for (int draw = 0; draw < draws; draw++)
        {
            double last = 1;
            for (int i = 0; i < count; i++)
            {
                (Column column, int row) = cellAt(draw, i);
                double value = column.Number(row) / full;
                survival[draw, i] = last = value >= 0 && value <= last + Rounding ? Math.Min(value, last)
                    : throw column.Error(row, $"Survival must lie between 0 and {full} and never rise; correct the curve of draw {draw + 1}.");
            }
        }
        return new(times, survival);
    }
}
