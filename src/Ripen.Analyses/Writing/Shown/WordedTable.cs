using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Writing;

/// <summary>A column in words and in people's units, at full precision.</summary>
/// <param name="Code">Its name in the tidy table.</param>
/// <param name="Words">Its heading, with no unit.</param>
/// <param name="Unit">Empty where it has none, or where that differs by row.</param>
/// <param name="Cells">Text, numbers and nulls.</param>
/// <param name="Measures">What each cell counts.</param>
internal sealed record WordedColumn(string Code, string Words, string Unit, object?[] Cells, Measure[] Measures)
{
    public string Heading => Unit.Length == 0 ? Words : $"{Words} ({Unit})";
}

/// <summary>A tidy table in words and in people's units, without its empty columns. It is rounded only when it is shown.</summary>
internal static class WordedTable
{
    private const string UnitCode = "unit";

    public static List<WordedColumn> Of(Table table, IReadOnlyList<object?[]> rows, Report report)
    {
        Display show = report.Show;
        List<WordedColumn> columns = [];
        for (int place = 0; place < table.Columns.Count; place++)
        {
            string code = table.Columns[place];
            (string heading, Func<object?[], Measure> measureOf) = Terms.Of(table, code, report);
            Measure[] measures = [.. rows.Select(measureOf)];
            object?[] cells = [.. rows.Select((row, i) => Worded(row[place], code, measures[i], show))];
            if (Array.TrueForAll(cells, cell => cell is null))
                continue;

            string[] units = Array.ConvertAll(measures, show.UnitOf);
            bool hasOneUnit = units.Distinct().Count() == 1;
            if (!hasOneUnit && !columns.Exists(column => column.Code == UnitCode))
                columns.Add(new(UnitCode, "Unit", "", [.. units], measures));
            columns.Add(new(code, heading, hasOneUnit ? units[0] : "", cells, measures));
        }
        return columns;
    }

    private static object? Worded(object? cell, string code, Measure measure, Display show)
    {
        double number = Table.Number(cell);
        return cell switch
        {
            string text => Terms.Cell(code, text, show),
            bool flag => flag ? "Yes" : "No",
            _ when double.IsNaN(number) => null,
            _ => (object)(number * show.Factor(measure)),
        };
    }
}
