using Ripen.Analyses.Reading.Tables;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Reading;

/// <summary>Named columns of finite numbers, a row a draw.</summary>
internal sealed record NumericTable(string File, string[] Names, double[][] Columns)
{
    public int Rows => Columns[0].Length;
}

/// <summary>Reads the files of a PSA sample, which are matched by row.</summary>
internal static class PsaReader
{
    private const string Counters = "x v1 id sim sims simulation iteration iter run draw sample row index n no number obs psa psarun trial replicate unnamed";

    /// <summary>Reads parameters, costs, effects or net benefits. Row names are left out, and repeated names are numbered.</summary>
    /// <param name="file">The key that names the file.</param>
    /// <param name="analysis">The analysis.</param>
    /// <param name="report">Takes the notes.</param>
    /// <param name="matching">Another file of the same sample, which must be as long.</param>
    public static NumericTable Read(Setting file, AnalysisFile analysis, Report report, NumericTable? matching = null)
    {
        InputTable table = TableReader.Read(file, analysis, report);
        if (table.HeaderRow < 0)
            throw new InputException($"{table.Name} has no header row. Add a first row that names each column, in words.");
        CheckDraws(table.Name, table.Rows, matching);
        int labels = 0;
        while (labels < table.Columns.Count - 1 && IsRowNames(table.Columns[labels], table.Rows))
            report.Add(Note.Repair($"{table.Name}: {table.Columns[labels++].Name} is left out, because it only labels the rows."));
        List<Column> columns = table.WithNumbers(table.Columns.Skip(labels));
        if (columns.Count == 0)
            throw new InputException($"{table.Name} has no column of numbers. Check that it is the right file.");
        string[] names = UniqueNames(columns, table);
        report.Add(Note.Assumption($"{table.Name}: {Words.Count(table.Rows, "draw")} of {Spelling.Few(names, 6)}."));
        return new(table.Name, names, Values(columns, table.Rows));
    }

    /// <summary>Reads a survival curve a draw, whichever way round the file has them.</summary>
    public static CurveMatrix ReadCurves(Setting file, AnalysisFile analysis, Report report, NumericTable? matching = null)
    {
        InputTable table = TableReader.ReadWithoutHeader(file, analysis, report);
        CurveMatrix curves = CurveMatrix.Of(table);
        CheckDraws(table.Name, curves.Survival.Rows, matching);
        return curves;
    }

    private static void CheckDraws(string file, int draws, NumericTable? matching)
    {
        if (matching is not null && matching.Rows != draws)
            throw new InputException($"{file} has {draws} draws, but {matching.File} has {matching.Rows}. "
                + "They are matched by row, so export them from the same run of the model.");
    }

    private static double[][] Values(List<Column> columns, int rows)
    {
        double[][] values = new double[columns.Count][];
        for (int i = 0; i < values.Length; i++)
            values[i] = GC.AllocateUninitializedArray<double>(rows);
        // In blocks of rows, so that the text and the columns both stay in the cache.
        for (int start = 0; start < rows; start += 64)
        {
            for (int i = 0; i < values.Length; i++)
            {
                for (int row = start; row < Math.Min(rows, start + 64); row++)
                    values[i][row] = columns[i].Number(row);
            }
        }
        return values;
    }

    // Row names are text or whole numbers that rise. Under a header that does not say so, only counting by ones proves it.
    private static bool IsRowNames(Column column, int rows)
    {
        bool named = column.Header.Length == 0 || Spelling.IsAmong(column.Stem, Counters);
        if (!column.IsNumber(0))
            return named && column.First(column.IsNumber) < 0;
        double last = 0;
        for (int row = 0; row < rows; row++)
        {
            if (!Numbers.TryParse(column.Cell(row), DecimalMark.Point, out double value) || !double.IsInteger(value)
                || (row > 0 && (named ? value <= last : value != last + 1)))
                return false;
            last = value;
        }
        return named || rows >= 10;
    }

    private static string[] UniqueNames(List<Column> columns, InputTable table)
    {
        HashSet<string> taken = [.. columns.Select(column => column.Name)], seen = [];
        Dictionary<string, string> renamed = [];
        string[] names = new string[columns.Count];
        for (int i = 0; i < names.Length; i++)
        {
            names[i] = columns[i].Name;
            if (seen.Add(names[i]))
                continue;
            do
                names[i] += $"_{columns[i].Index + 1}";
            while (!taken.Add(names[i]));
            renamed[names[i]] = columns[i].Name;
        }
        if (renamed.Count > 0)
            table.Report.Add(Note.Repair($"{table.Name}: repeated headers are given their column's number: {Spelling.QuoteAll(renamed.Keys)}."));
        return names;
    }
}
