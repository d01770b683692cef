using Ripen.Analyses.Reading.Tables;

namespace Ripen.Analyses.Reading;

/// <summary>
/// Finds unlabelled summaries beneath a sample by their arithmetic: a mean, sum or standard deviation.
/// </summary>
internal static class ClosingStatistics
{
    private const int MostRows = 12;
    private const int FewestDraws = 10;
    private const int ColumnsTested = 4;

    // With no empty row to set it apart, a row must match so closely that a true draw would almost never do so.
    private const double GreatestChance = 1e-5;

    /// <summary>The table without them. Rows that are set apart but match nothing are kept, with a warning.</summary>
    public static InputTable Remove(InputTable table)
    {
        if (table.Rows <= FewestDraws)
            return table;
        table = WithoutSpareRows(WithoutLabelled(table));
        int earliest = Math.Max(FewestDraws, table.Rows - MostRows);
        IEnumerable<Column> numeric = table.Columns.Where(column => column.IsNumber(0) && !IsCounter(table, column));
        List<Moments> above = [.. numeric.Take(ColumnsTested).Select(column => new Moments(column))];
        for (int row = 0; row < earliest; row++)
            Add(above, row);

        int gap = -1;
        for (int start = earliest; start < table.Rows; start++)
        {
            bool apart = table.FollowsGap(start) && !table.FollowsGap(start - 1);
            int end = apart ? table.Rows : start + 1;
            if (Enumerable.Range(start, end - start).Any(row => Summarises(above, row, apart)))
                return Without(table, start);
            if (apart && gap < 0)
                gap = start;
            Add(above, start);
        }
        if (gap >= 0)
        {
            table.Report.Add(Note.Warning($"{table.Name}: {Last(table, gap)}, set apart from the rest, counted as "
                + "draws. Remove any that are summaries or a deterministic result."));
        }
        return table;
    }

    /// <summary>Half a unit in the last decimal place of a number.</summary>
    public static double Rounding(double value)
    {
        const int MostDecimals = 9;
        int decimals = 0;
        while (decimals < MostDecimals && Math.Round(value, decimals) != value)
            decimals++;
        return 0.5 * Math.Pow(10, -decimals) + 1e-12 * Math.Abs(value);
    }

    private static bool IsCounter(InputTable table, Column column)
    {
        bool opensCounting = column == table.Columns[0] && column.Text(0) == "1" && column.Text(1) == "2";
        return opensCounting || (column.IsNumber(0) && DrawIds.IsNamed(column.Header));
    }

    // Whatever its language, a word in place of a draw's number labels something else.
    private static InputTable WithoutLabelled(InputTable table)
    {
        Column first = table.Columns[0];
        bool IsWord(int row) => !first.IsNumber(row) && !first.IsMissing(row) && !Cells.IsError(first.Cell(row));
        int start = table.Rows;
        while (start > Math.Max(FewestDraws, table.Rows / 2) && IsWord(start - 1))
            start--;
        return start < table.Rows && IsCounter(table, first) ? Without(table, start) : table;
    }

    // A sheet made for more draws than were run shows its spare rows as zeros.
    private static InputTable WithoutSpareRows(InputTable table)
    {
        const int FewestSpare = 3;
        Column[] values = [.. table.Columns.Where(column => !IsCounter(table, column))];
        bool IsSpare(int row) => values.All(column => column.Cell(row).Trim("0.,£$€-"u8).IsEmpty);
        int start = table.Rows;
        while (start > FewestDraws && IsSpare(start - 1))
            start--;
        if (table.Rows - start < FewestSpare || Enumerable.Range(0, start).Any(IsSpare))
            return table;
        table.Report.Add(Note.Warning($"{table.Name}: left out {Last(table, start)}, "
            + "which hold only zeros or nothing."));
        return table.Where(row => row < start);
    }

    private static void Add(List<Moments> moments, int row)
    {
        foreach (Moments column in moments)
            column.Add(row);
    }

    private static InputTable Without(InputTable table, int start)
    {
        table.Report.Add(Note.Repair($"{table.Name}: left out {Last(table, start)}, as summaries of the draws above."));
        return table.Where(row => row < start);
    }

    private static string Last(InputTable table, int start) =>
        table.RowList([.. Enumerable.Range(start, table.Rows - start)]);

    private static bool Summarises(List<Moments> above, int row, bool apart)
    {
        List<Moments> filled = above.FindAll(moments => moments.Column.IsNumber(row) && moments.Deviation > 0);
        Func<Moments, double>[] statistics = [each => each.Mean, each => each.Sum, each => each.Deviation];
        double chance = 1;
        foreach (Moments moments in filled)
            chance *= Math.Min(1, moments.Rounding(row) / moments.Deviation);
        if (filled.Count == 0 || (!apart && chance > GreatestChance))
            return false;

        // The draws themselves may have been rounded since they were summarised.
        double slack = apart ? 0.01 : 0;
        return statistics.Any(statistic => filled.TrueForAll(moments =>
            Miss(moments, statistic) <= moments.Rounding(row) + slack * moments.Deviation));

        double Miss(Moments moments, Func<Moments, double> statistic) =>
            Math.Abs(moments.Column.Number(row) - statistic(moments));
    }

    /// <summary>Welford's running mean and variance.</summary>
    private sealed class Moments(Column column)
    {
        private int count;
        private double squares;

        public Column Column => column;

        public double Mean { get; private set; }

        public double Sum => Mean * count;

        public double Deviation => Math.Sqrt(squares / (count - 1));

        public void Add(int row)
        {
            if (!column.IsNumber(row))
                return;
            double value = column.Number(row);
            double step = value - Mean;
            count++;
            Mean += step / count;
            squares += step * (value - Mean);
        }

        public double Rounding(int row) => ClosingStatistics.Rounding(column.Number(row));
    }
}
