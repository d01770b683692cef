using Ripen.Analyses.Reading.Tables;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Reading;

/// <summary>Reads tables of numbers at risk, for one arm or several.</summary>
internal static class RiskTables
{
    /// <summary>
    /// A time and a column for each arm; survHE's five columns; stacked arms; or with times across, as printed.
    /// </summary>
    /// <param name="keys">The keys that name the file and its columns.</param>
    /// <param name="analysis">The analysis.</param>
    /// <param name="report">Takes the notes, and the unit if the file names one.</param>
    public static List<TimeSeries> Read(Setting keys, AnalysisFile analysis, Report report)
    {
        Setting columns = keys["columns"];
        string stems = $"{SeriesTable.Times} {SeriesTable.AtRisk} interval lower upper{TableKeys.Stems(columns)}";
        InputTable table = TableReader.Read(keys["at-risk"], analysis, report, stems);
        var series = new SeriesTable(table, columns, analysis.Settings["trial"]["unit"]);
        List<TimeSeries> arms = IsAsPrinted(table) ? AsPrinted(table, series) : InColumns(table, series, columns);
        foreach (TimeSeries arm in arms)
        {
            static bool IsWrong(double count) => count is < 0 or > Limits.Patients || !double.IsInteger(count);
            int wrong = Array.FindIndex(arm.Values, IsWrong);
            if (wrong < 0)
                continue;
            throw new InputException($"{table.Name}, row {arm.Rows[wrong]}: the number at risk is "
                + $"{Words.Exact(arm.Values[wrong])}. "
                + $"It must be a whole number from 0 to {Words.Number(Limits.Patients)}.");
        }
        if (table.Columns.Any(column => column.First(row => !Cells.BeforeBrackets(column.Cell(row)).IsEmpty) >= 0))
            report.Add(Note.Assumption($"{table.Name}: the figures in brackets are not used."));
        return arms.Count > 0 ? arms : throw table.Lacks("number at risk", $"Name it in {columns["at-risk"].Path}.");
    }

    private static List<TimeSeries> InColumns(InputTable table, SeriesTable series, Setting keys)
    {
        IReadOnlyList<Column> all = table.Columns;
        Limits.Check(all.Count, 2 * Limits.Arms, table.Name, "columns", "Give each time a row.");
        // survHE's columns are interval, time, lower, upper and number at risk.
        bool isSurvHe = table.HeaderRow < 0 && all.Count == 5 && all[0].Text(0) == "1" && all[2].Text(0) == "1";
        if (isSurvHe && !keys["at-risk"].Exists)
            return series.ByArm(all[1], all[4]);

        Setting timeKey = keys["at-risk-time"];
        Column[] times = timeKey.Exists ? [table.Named(timeKey)] : series.Headed(SeriesTable.Times);
        if (times.Length == 0)
            times = [all[0]];
        Column[] counts = keys["at-risk"].Exists
            ? [.. keys["at-risk"].Items.Select(table.Named)]
            : series.Headed(SeriesTable.AtRisk);
        List<TimeSeries> arms = [];
        if (counts.Length == 1)
        {
            arms = series.ByArm(times[0], counts[0]);
        }
        else
        {
            bool timeIsLast = times[0] == all[^1];
            bool IsCounts(Column column) => (timeIsLast || column.Index > times[0].Index)
                && column != times[0]
                && column.First(row => Cells.IsValue(column.Cell(row)) || Cells.IsError(column.Cell(row))) >= 0
                && !SeriesTable.IsAside(column)
                && !Spelling.IsAmong(column.Stem, $"{SeriesTable.Times} total");
            foreach (Column column in keys["at-risk"].Exists ? counts : all.Where(IsCounts))
            {
                Column time = times.LastOrDefault(one => one.Index < column.Index) ?? times[0];
                bool namesNoArm = Spelling.IsAmong(column.Stem, SeriesTable.AtRisk) && !column.Header.Contains('(');
                arms.AddRange(series.Stacked(namesNoArm ? table.Above(column) : column.Header, time, column));
            }
        }
        series.NoteUnused();
        return arms;
    }

    // The first row holds times that rise from 0; without a label to prove it, over counts that fall.
    private static bool IsAsPrinted(InputTable table)
    {
        bool labelled = !table.Columns[0].IsNumber(0);
        Column[] columns = [.. table.Columns.Skip(labelled ? 1 : 0)];
        if (table.HeaderRow >= 0 || table.Rows < 2 || columns.Length < 3 || !columns.All(column => column.IsNumber(0)))
            return false;
        bool rises = Enumerable.Range(1, columns.Length - 1).All(i => columns[i].Number(0) > columns[i - 1].Number(0));
        if (columns[0].Number(0) != 0 || !rises)
            return false;
        return labelled || (!columns[0].IsMissing(1) && !columns[1].IsMissing(1)
            && SeriesTable.Value(columns[0], 1) >= SeriesTable.Value(columns[1], 1));
    }

    private static List<TimeSeries> AsPrinted(InputTable table, SeriesTable series)
    {
        Column? labels = table.Columns[0].IsNumber(0) ? null : table.Columns[0];
        double scale = series.ToUnit(Spelling.UnitIn(labels?.Text(0) ?? ""));
        List<TimeSeries> arms = [];
        for (int row = 1; row < table.Rows; row++)
        {
            string name = labels?.Text(row) ?? "";
            Column[] filled = [.. table.Columns.Where(column => column != labels && !column.IsMissing(row))];
            bool isAside = Spelling.Mentions(name, "censored events deaths") && !Spelling.Mentions(name, "risk");
            if (filled.Length == 0 || isAside)
            {
                table.Report.Add(Note.Repair($"{table.Place(row)} ({Spelling.Quote(name)}) has no numbers at risk, "
                    + "and is left out."));
                continue;
            }
            bool namesArm = name.Length > 0 && !Spelling.IsAmong(Column.StemOf(name), SeriesTable.AtRisk);
            double[] times = Array.ConvertAll(filled, column => scale * column.Number(0));
            double[] counts = Array.ConvertAll(filled, column => SeriesTable.Value(column, row));
            arms.Add(new(namesArm ? name : null, times, counts, Array.ConvertAll(filled, _ => table.RowNumber(row))));
        }
        return arms;
    }
}
