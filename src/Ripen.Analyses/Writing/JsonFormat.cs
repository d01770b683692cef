using System.Globalization;
using System.Text;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Writing;

/// <summary>The results for programs: every table at full precision, a row a line. Loading System.Text.Json would take longer than most analyses.</summary>
internal static class JsonFormat
{
    public static string Write(Report report)
    {
        var json = new StringBuilder("{\"version\": 1, \"unit\": ");
        AppendValue(json, report.Unit is { } unit ? Words.Key(unit) : null);
        json.Append(", \"answer\": [");
        List<string> answer = [.. report.AnswerFromVerdict(), .. report.Basis, .. report.Advice];
        for (int i = 0; i < answer.Count; i++)
            AppendText(json.Append(i == 0 ? "\n  " : ",\n  "), answer[i]);
        json.Append("], \"tables\": {");
        string separator = "\n";
        foreach (Table table in report.AllTables())
        {
            AppendText(json.Append(separator), table.Name).Append(": [");
            for (int row = 0; row < table.Rows.Count; row++)
            {
                json.Append(row == 0 ? "\n  {" : ",\n  {");
                for (int column = 0; column < table.Columns.Count; column++)
                {
                    AppendText(json.Append(column == 0 ? "" : ", "), table.Columns[column]).Append(": ");
                    AppendValue(json, table.Rows[row][column]);
                }
                json.Append('}');
            }
            json.Append(']');
            separator = ",\n";
        }
        return json.Append("}}\n").ToString();
    }

    /// <summary>Appends text in double quotes, which YAML reads as JSON does.</summary>
    public static StringBuilder AppendText(StringBuilder json, string text)
    {
        json.Append('"');
        foreach (char c in text)
        {
            if (c is '"' or '\\')
                json.Append('\\').Append(c);
            else if (char.IsControl(c) || c is '\u2028' or '\u2029')
                json.Append("\\u").Append(((int)c).ToString("x4", CultureInfo.InvariantCulture));
            else
                json.Append(c);
        }
        return json.Append('"');
    }

    private static void AppendValue(StringBuilder json, object? cell)
    {
        double number = Table.Number(cell);
        if (cell is string text)
            AppendText(json, text);
        else if (cell is bool flag)
            json.Append(flag ? "true" : "false");
        else
            json.Append(double.IsFinite(number) ? Words.Exact(number) : "null");
    }
}
