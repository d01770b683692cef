using Ripen.Analyses.Reading.Tables;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Reading;

/// <summary>Reads a digitiser's points, for one arm or several.</summary>
internal static class DigitisedCurves
{
    /// <summary>Pairs of columns side by side, a time and a column for each arm, or curves one below another.</summary>
    /// <param name="keys">The keys that name the file and its columns.</param>
    /// <param name="analysis">The analysis.</param>
    /// <param name="report">Takes the notes, and the unit if the file names one.</param>
    public static List<TimeSeries> Read(Setting keys, AnalysisFile analysis, Report report)
    {
        Setting trial = analysis.Settings["trial"];
        string stems = $"{SeriesTable.Times} {SeriesTable.Survival}{TableKeys.Stems(keys["columns"])}";
        InputTable table = TableReader.Read(keys["curve"], analysis, report, stems, trial["sheet"]);
        Limits.Check(table.Rows, Limits.CurvePoints, table.Name, "points", "Digitise the corners of the steps only.");
        Limits.Check(table.Columns.Count, 2 * Limits.Arms, table.Name, "columns", "Give each point a row.");
        var series = new SeriesTable(table, keys["columns"], trial["unit"]);
        List<TimeSeries> curves = Curves(table, series, keys["columns"]);
        series.NoteUnused();
        return curves.ConvertAll(curve => AsSurvival(curve, table));
    }

    private static List<TimeSeries> Curves(InputTable table, SeriesTable series, Setting keys)
    {
        Column[] times = keys["time"].Exists ? [table.Named(keys["time"])] : series.Headed(SeriesTable.Times);
        Column[] survival = keys["survival"].Exists
            ? [.. keys["survival"].Items.Select(table.Named)]
            : series.Headed(SeriesTable.Survival);
        if (times.Length == 1 && survival.Length == 1)
            return series.ByArm(times[0], survival[0]);
        if (keys["survival"].Exists)
        {
            Column TimeOf(Column curve) => times.LastOrDefault(time => time.Index < curve.Index || times.Length == 1)
                ?? throw table.Lacks("time", $"Name it in {keys["time"].Path}.");
            return [.. survival.SelectMany(curve => series.Stacked(curve.Header, TimeOf(curve), curve))];
        }

        static bool IsCurveOrTime(Column column) =>
            !SeriesTable.IsAside(column) && !Spelling.IsAmong(column.Stem, "nrisk atrisk");
        List<Column> columns = table.WithNumbers(table.Columns.Where(IsCurveOrTime));
        // Such a column may name the arms, whose points must not be taken for one curve.
        if (columns.Count == 2 && table.Columns.Count(IsCurveOrTime) > 2)
        {
            throw new InputException($"{table.Name} has text beside its points. Name the columns in "
                + $"{keys["time"].Path} and {keys["survival"].Path}, "
                + $"and in {keys["arm"].Path} if the text names the arms.");
        }
        if (columns.Count > 2 && columns[0].CountsRows() && Opposed(table, columns[1], columns[2]))
            columns.RemoveAt(0);
        bool timeIsLast = times.Length == 1 && times[0] == columns.LastOrDefault();
        if ((keys["time"].Exists || timeIsLast) && columns.Remove(times[0]))
            columns.Insert(0, times[0]);
        if (columns.Count < 2)
        {
            throw new InputException($"{table.Name} has {Words.Count(columns.Count, "column")} of numbers. "
                + "A digitised curve needs two: time, and then survival.");
        }
        return SideBySide(table, series, columns);
    }

    private static List<TimeSeries> SideBySide(InputTable table, SeriesTable series, List<Column> columns)
    {
        static bool IsTime(Column column) => Spelling.IsAmong(column.Stem, SeriesTable.Times);
        List<TimeSeries> curves = [];
        int time = 0;
        for (int i = 1; i < columns.Count; i++)
        {
            // Survival falls as its time rises, while two survival columns fall together.
            bool mayBeTime = i > time + 1 && i + 1 < columns.Count;
            if (mayBeTime && (IsTime(columns[i]) || Opposed(table, columns[i], columns[i + 1])))
            {
                time = i;
                continue;
            }
            Column column = columns[i];
            if (IsTime(column))
            {
                throw new InputException($"{table.Name}: column {column.Index + 1}, \"{column.Name}\", stands where "
                    + "survival should. Give each curve's time, and then its survival.");
            }
            string arm = Spelling.IsAmong(column.Stem, SeriesTable.Survival) ? table.Above(column) : column.Header;
            bool isAlone = columns.Count == 2 && column.Stem != "y";
            curves.AddRange(series.Stacked(isAlone ? null : arm, columns[time], column));
        }
        return curves;
    }

    private static bool Opposed(InputTable table, Column one, Column other)
    {
        int[] rows = [.. table.AllRows.Where(row => one.IsNumber(row) && other.IsNumber(row))];
        double mean = rows.Length == 0 ? 0 : rows.Average(other.Number);
        return rows.Sum(row => one.Number(row) * (other.Number(row) - mean)) < -1e-9;
    }

    // Two ways in which a file of points is no survival curve at all.
    private static TimeSeries AsSurvival(TimeSeries curve, InputTable table)
    {
        const int FewestToJudge = 4;
        if (curve.Times.Length < FewestToJudge)
            return curve;
        int[] order = Numerics.Sorting.Order(curve.Times);
        double first = curve.Values[order[0]];
        double last = curve.Values[order[^1]];
        if (last > 0 && first < last / 4)
        {
            throw new InputException($"{table.Name}: the curve rises from {Words.Number(first)} to "
                + $"{Words.Number(last)}, as cumulative incidence or hazard does. Give survival, "
                + "which is 1 minus the cumulative incidence.");
        }
        bool timesEndAtOne = Math.Abs(curve.Times[order[^1]] - 1) < 0.02 && Math.Abs(last) < 0.02 * first;
        if (timesEndAtOne && curve.Times[order[0]] > 0.02)
        {
            throw new InputException($"{table.Name}: the times run from {Words.Number(curve.Times[order[0]])} to 1, as "
                + "survival does. Put time first, or name the columns in reconstruct.columns.");
        }
        return curve;
    }
}
