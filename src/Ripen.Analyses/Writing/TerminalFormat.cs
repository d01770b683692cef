using System.Text;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Writing;

/// <summary>The results as plain text: what was understood, the tables, and last of all the answer.</summary>
internal static class TerminalFormat
{
    private const int LongestCell = 44;

    /// <summary>The title, what was understood and the tables.</summary>
    public static string Evidence(Report report, int width)
    {
        var text = new StringBuilder();
        Heading(text, report.Title, '=');
        List<string> assumptions = report.Texts(NoteLevel.Assumption);
        if (assumptions.Count > 0)
            Heading(text.Append('\n'), "What was understood and assumed", '-');
        foreach (string assumption in assumptions)
            Wrap(text, "- ", assumption, width);
        foreach (Table table in report.Tables)
        {
            List<object?[]> rows = [.. table.Rows.Where(table.InTerminal ?? (_ => true))];
            if (rows.Count == 0)
                continue;
            Heading(text.Append('\n'), table.Title, '-');
            Grid(text, ShownTable.Of(table, rows), width);
            if (rows.Count < table.Rows.Count)
                Wrap(text, "", $"({Words.Count(table.Rows.Count - rows.Count, "more row")} with --json or --out)", width);
        }
        return text.ToString();
    }

    /// <summary>Repairs and then warnings, which belong on standard error.</summary>
    public static string Warnings(Report report, int width)
    {
        var text = new StringBuilder();
        foreach (Note note in report.Notes)
        {
            if (note.Level == NoteLevel.Repair)
                Wrap(text, "Repair: ", note.Text, width);
        }
        foreach (Note note in report.Notes)
        {
            if (note.Level == NoteLevel.Warning)
                Wrap(text, "Warning: ", note.Text, width);
        }
        return text.ToString();
    }

    public static string Answer(Report report, int width)
    {
        var text = new StringBuilder();
        if (report.Answer.Count > 0)
            Heading(text.Append('\n'), "Answer", '-');
        for (int i = 0; i < report.Answer.Count; i++)
            Wrap(text.Append(i == 0 ? "" : "\n"), "", report.Answer[i], width);
        return text.ToString();
    }

    private static void Heading(StringBuilder text, string title, char rule) =>
        text.Append(ShownTable.Printable(title)).Append('\n').Append(rule, Math.Min(title.Length, 79)).Append('\n');

    // A column of sentences, such as the reason for a failure, goes beneath its row instead of widening the table.
    private static void Grid(StringBuilder text, ShownTable table, int width)
    {
        List<ShownColumn> beneath = [.. table.Columns.Skip(1).Where(column => column.Cells.Any(cell => cell.Length > LongestCell))];
        List<ShownColumn> columns = [.. table.Columns.Except(beneath)];
        int[] widths = [.. columns.Select(column => Math.Max(column.Name.Length, column.Cells.Max(cell => cell.Length)))];
        for (int row = -1; row < table.RowCount; row++)
        {
            IEnumerable<string> cells = columns.Select((column, i) =>
            {
                string cell = row < 0 ? column.Name : column.Cells[row];
                return column.IsNumeric ? cell.PadLeft(widths[i]) : cell.PadRight(widths[i]);
            });
            text.Append(string.Join("  ", cells).TrimEnd()).Append('\n');
            foreach (ShownColumn column in beneath.Where(column => row >= 0 && column.Cells[row].Length > 0))
                Wrap(text, $"  {column.Name}: ", column.Cells[row], width);
        }
    }

    private static void Wrap(StringBuilder text, string lead, string paragraph, int width)
    {
        int indent = Math.Min(lead.Length, 4), used = lead.Length;
        text.Append(lead);
        bool first = true;
        foreach (string word in ShownTable.Printable(paragraph).Split(' '))
        {
            if (!first && used + 1 + word.Length > width)
            {
                text.Append('\n').Append(' ', indent);
                used = indent;
            }
            else if (!first)
            {
                text.Append(' ');
                used++;
            }
            text.Append(word);
            used += word.Length;
            first = false;
        }
        text.Append('\n');
    }
}
