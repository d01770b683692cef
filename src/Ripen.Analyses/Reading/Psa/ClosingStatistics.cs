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
        int earliest = Math.Max(FewestDraws, table.Rows - MostRows);
        if (earliest >= table.Rows)
            return table;
        IEnumerable<Column> numeric = table.Columns.Where(column => column.IsNumber(0)
            && !DrawIds.IsNamed(column.Header)
            && !(column == table.Columns[0] && column.Text(0) == "1" && column.Text(1) == "2"));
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

        /// <summary>Half a unit in the last decimal place that a cell shows.</summary>
        public double Rounding(int row)
        {
            const int MostDecimals = 9;
            double value = column.Number(row);
            int decimals = 0;
            while (decimals < MostDecimals && Math.Round(value, decimals) != value)
                decimals++;
            return 0.5 * Math.Pow(10, -decimals) + 1e-12 * Math.Abs(value);
        }
    }
}
