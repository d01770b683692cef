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

/// <summary>Reads a digitiser's output and tables of numbers at risk, for one arm or several.</summary>
internal static class DigitisedFiles
{
    private const string Times = "time t x times trisk timerisk tk day days week weeks month months year years";
    private const string Survival = "survival surv s y sk prob probability survivalprobability proportion percent percentsurvival estimate km os pfs overallsurvival";
    private const string AtRisk = "atrisk nrisk n natrisk numberatrisk numbersatrisk noatrisk nar risk patientsatrisk";
    private const string Arms = $"{TrialColumns.Arms} group curve strata dataset series";

    /// <summary>Pairs of columns side by side, one time column and a column an arm, or time and survival with a column that names the arm.</summary>
    public static List<TimeSeries> Curves(Setting file, Setting unit, AnalysisFile analysis, Report report)
    {
        InputTable table = TableReader.Read(file, analysis, report, $"{Times} {Survival}", analysis.Settings["trial"]["sheet"]);
        Limits.Check(table.Rows, Limits.CurvePoints, table.Name, "points", "Digitise the corners of the steps only.");
        Limits.Check(table.Columns.Count, 2 * Limits.Arms, table.Name, "columns", "Give a point a row.");
        if (Headed(table, Times) is [var time] && Headed(table, Survival) is [var survival])
            return ByArm(table, time, survival, unit);
        List<Column> columns = table.WithNumbers(table.Columns);
        // Such a column may name the arms, whose points must not be taken for one curve.
        if (columns.Count == 2 && table.Columns.Count > 2)
            throw new InputException($"{table.Name} has text beside its points. Head the columns time and survival, and arm if the text names the arms.");
        if (columns.Count > 2 && columns[0].CountsRows() && Opposed(table, columns[1], columns[2]))
            columns.RemoveAt(0);
        if (columns.Count < 2)
            throw new InputException($"{table.Name} has {Words.Count(columns.Count, "column")} of numbers. A digitised curve needs two: time, and then survival.");
        List<TimeSeries> curves = [];
        for (int i = 1, times = 0; i < columns.Count; i++)
        {
            // Survival falls as its time rises, while two survival columns fall together.
            if (i > times + 1 && i + 1 < columns.Count && (Spelling.IsAmong(columns[i].Stem, Times) || Opposed(table, columns[i], columns[i + 1])))
                times = i++;
            if (Spelling.IsAmong(columns[i].Stem, Times))
                throw new InputException($"{table.Name}: column {columns[i].Index + 1}, \"{columns[i].Name}\", stands where survival should. "
                    + "Give each curve's time, and then its survival.");
            string? arm = columns.Count == 2 && columns[1].Stem != "y" ? null
                : Spelling.IsAmong(columns[i].Stem, Survival) ? table.Above(columns[i]) : columns[i].Header;
            curves.Add(Series(table, arm, columns[times], columns[i], unit, _ => true));
        }
        return curves;
    }

    /// <summary>Time and a column an arm; survHE's five columns; a column that names the arm; or as printed, with the times across and a row an arm.</summary>
    public static List<TimeSeries> RiskTables(Setting file, Setting unit, AnalysisFile analysis, Report report)
    {
        InputTable table = TableReader.Read(file, analysis, report, $"{Times} {AtRisk} interval lower upper");
        List<TimeSeries> series = IsAsPrinted(table) ? AsPrinted(table, unit) : RiskColumns(table, unit);
        foreach (TimeSeries arm in series)
        {
            if (Array.FindIndex(arm.Values, count => count is < 0 or > Limits.Patients || !double.IsInteger(count)) is >= 0 and int wrong)
                throw new InputException($"{table.Name}, row {arm.Rows[wrong]}: the number at risk is {Words.Exact(arm.Values[wrong])}. "
                    + $"It must be a whole number from 0 to {Words.Number(Limits.Patients)}.");
        }
        return series.Count > 0 ? series : throw table.Lacks("number at risk", "Head the columns time and at_risk.");
    }

    private static List<TimeSeries> RiskColumns(InputTable table, Setting unit)
    {
        Limits.Check(table.Columns.Count, 2 * Limits.Arms, table.Name, "columns", "Give a time a row.");
        // survHE's columns are interval, time, lower, upper and number at risk.
        if (table.HeaderRow < 0 && table.Columns.Count == 5 && table.Columns[0].Text(0) == "1" && table.Columns[2].Text(0) == "1")
            return ByArm(table, table.Columns[1], table.Columns[4], unit);
        Column[] times = Headed(table, Times) is [_, ..] headed ? headed : [table.Columns[0]];
        return Headed(table, AtRisk) is [var counts] ? ByArm(table, times[0], counts, unit) :
        [
            .. table.Columns.Where(column => column.Index > times[0].Index && !Spelling.IsAmong(column.Stem, $"{Times} lower upper"))
                .Select(column => Series(table, column.Header, times.Last(time => time.Index < column.Index), column, unit, _ => true)),
        ];
    }

    // The first row holds times that rise from 0; without a label to prove it, over counts that fall.
    private static bool IsAsPrinted(InputTable table)
    {
        Column[] columns = [.. table.Columns.SkipWhile((column, i) => i == 0 && !column.IsNumber(0))];
        return table.HeaderRow < 0 && table.Rows > 1 && columns.Length > 2 && columns.All(column => column.IsNumber(0)) && columns[0].Number(0) == 0
            && columns.Skip(1).Where((column, i) => column.Number(0) <= columns[i].Number(0)).FirstOrDefault() is null
            && (columns[0] != table.Columns[0] || columns[0].NumberOrNaN(1) >= columns[1].NumberOrNaN(1));
    }

    // R heads its row numbers X.
    private static Column[] Headed(InputTable table, string stems) =>
        [.. table.Columns.Where(column => Spelling.IsAmong(column.Stem, stems) && !(column.Header == "X" && table.Columns.Count > 2 && column.CountsRows()))];

    private static List<TimeSeries> ByArm(InputTable table, Column time, Column values, Setting unit)
    {
        if (table.Find("arm", Arms) is not { } column)
            return [Series(table, values.Stem == "y" ? table.Above(values) : null, time, values, unit, _ => true)];
        string[] arms = PatientDetails.Levels(table, column, Limits.Arms);
        return [.. arms.Distinct().Select(arm => Series(table, arm, time, values, unit, row => arms[row] == arm))];
    }

    // Curves side by side differ in length, and a risk table may stop early for one arm.
    private static TimeSeries Series(InputTable table, string? arm, Column time, Column values, Setting unit, Func<int, bool> belongs)
    {
        int[] rows = [.. Enumerable.Range(0, table.Rows).Where(row => belongs(row) && !values.IsMissing(row))];
        int[] halves = [.. Enumerable.Range(0, table.Rows).Where(row => belongs(row) && values.IsMissing(row) && !time.IsMissing(row))];
        if (halves.Length > 0)
            table.Report.Add(Note.Repair($"{table.Name}: {values.Name} is empty in row {Spelling.Few(halves.Select(row => $"{table.RowNumber(row)}"))}, "
                + "so those times are left out."));
        TakeUnit(time.Header, unit, table.Report);
        return new(arm is "" ? null : arm,
            [.. rows.Select(row => time.Time(row, table.Report.Unit))], [.. rows.Select(values.Number)], [.. rows.Select(table.RowNumber)]);
    }

    private static List<TimeSeries> AsPrinted(InputTable table, Setting unit)
    {
        Column? labels = table.Columns[0].IsNumber(0) ? null : table.Columns[0];
        TakeUnit(labels?.Text(0) ?? "", unit, table.Report);
        double scale = Spelling.UnitIn(labels?.Text(0) ?? "") is { } own ? own.Convert(1, table.Report.Unit!.Value) : 1;
        return [.. Enumerable.Range(1, table.Rows - 1).Select(row =>
        {
            Column[] filled = [.. table.Columns.Where(column => column != labels && !column.IsMissing(row))];
            return new TimeSeries(labels?.Text(row) is { Length: > 0 } name && !Spelling.IsAmong(Spelling.Bare(name), AtRisk) ? name : null,
                [.. filled.Select(column => scale * column.Number(0))], [.. filled.Select(column => column.Number(row))],
                [.. filled.Select(_ => table.RowNumber(row))]);
        })];
    }

    private static void TakeUnit(string header, Setting unit, Report report)
    {
        if (!unit.Exists && Spelling.UnitIn(header) is { } own)
            report.Unit = unit.Set(Words.Key(own)).Unit();
    }

    private static bool Opposed(InputTable table, Column one, Column other)
    {
        int[] rows = [.. Enumerable.Range(0, table.Rows).Where(row => one.IsNumber(row) && other.IsNumber(row))];
        double mean = rows.Length == 0 ? 0 : rows.Average(other.Number);
        return rows.Sum(row => one.Number(row) * (other.Number(row) - mean)) < -1e-9;
    }
}
