using Ripen.Analyses.Reading.Tables;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Reading;

/// <summary>Named columns of finite numbers, with one row per draw.</summary>
internal sealed record NumericTable(string File, string[] Names, double[][] Columns)
{
    public int Rows => Columns[0].Length;

    /// <summary>The draws' numbers, where this file or one that it was matched to gives them.</summary>
    public DrawIds? Ids { get; init; }
}

/// <summary>Reads the files of a PSA sample, which are matched by the draws' numbers or else by row.</summary>
internal static class PsaReader
{
    /// <summary>Reads parameters or a study's summaries. Row names are left out, and repeated names numbered.</summary>
    /// <param name="file">The key that names the file.</param>
    /// <param name="analysis">The analysis.</param>
    /// <param name="report">Takes the notes.</param>
    /// <param name="matching">Another file of the same sample, whose order of draws is kept.</param>
    public static NumericTable Read(Setting file, AnalysisFile analysis, Report report, NumericTable? matching = null)
    {
        Setting psa = analysis.Settings["psa"];
        var sheet = new PsaSheet(file, analysis, report, measure: null);
        List<Column> columns = file == psa["parameters"] ? Parameters(sheet, psa) : sheet.Numeric;
        return sheet.Read(columns, UniqueNames(columns, sheet.Table), matching);
    }

    /// <summary>Reads one survival curve per draw, whichever way round the file has them.</summary>
    public static CurveMatrix ReadCurves(
        Setting file, AnalysisFile analysis, Report report, NumericTable? matching = null)
    {
        InputTable table = TableReader.ReadWithoutHeader(file, analysis, report);
        CurveMatrix curves = CurveMatrix.Of(table, analysis.Settings["psa"]["columns"], out DrawIds? ids);
        int[]? order = DrawIds.Match(table.Name, curves.Survival.Rows, ids, matching, report);
        return order is null ? curves : curves.InOrder(order);
    }

    /// <summary>The columns' names, of which any that repeats is given its column's number.</summary>
    public static string[] UniqueNames(List<Column> columns, InputTable table)
    {
        HashSet<string> taken = [.. columns.Select(column => column.Name)];
        HashSet<string> seen = [];
        List<string> renamed = [];
        string[] names = new string[columns.Count];
        for (int i = 0; i < names.Length; i++)
        {
            names[i] = columns[i].Name;
            if (seen.Add(names[i]))
                continue;
            do
                names[i] += $"_{columns[i].Index + 1}";
            while (!taken.Add(names[i]));
            renamed.Add(names[i]);
        }
        if (renamed.Count > 0)
        {
            table.Report.Add(Note.Repair(
                $"{table.Name}: repeated headers are given their column's number: {Spelling.QuoteAll(renamed)}."));
        }
        return names;
    }

    // On a sheet that holds the results as well, those are no parameters.
    private static List<Column> Parameters(PsaSheet sheet, Setting psa)
    {
        Setting listed = psa["columns"]["parameters"];
        if (listed.Exists)
            return [.. listed.Items.Select(sheet.Table.Named)];
        List<Column> columns = [.. sheet.Numeric];
        foreach (PsaMeasure measure in (PsaMeasure[])[PsaMeasure.Costs, PsaMeasure.Effects, PsaMeasure.NetBenefit])
        {
            if (psa[Words.Key(measure)].Value == psa["parameters"].Value)
                columns.RemoveAll(new OutcomeColumns(sheet, measure, psa).IsResult);
        }
        if (columns.Count == 0)
            throw listed.Error($"Every column of {sheet.Table.Name} is taken for a result. List the parameters here.");
        return columns;
    }
}
