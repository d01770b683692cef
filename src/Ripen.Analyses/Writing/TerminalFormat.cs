using System.Text;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Writing;

/// <summary>The results as plain text: the verdict, the answer, and the tables that carry it, on about one screen.</summary>
internal static class TerminalFormat
{
    private const int MostLines = 59;
    private const int LongestRule = 79;

    /// <summary>What goes to standard output.</summary>
    /// <param name="report">The results.</param>
    /// <param name="width">Where lines wrap.</param>
    /// <param name="everything">Whether to go on to every assumption and the other tables.</param>
    public static string Write(Report report, int width, bool everything)
    {
        List<string> lines = Heading(report.Title, '=');
        foreach (string paragraph in report.AnswerFromVerdict())
            lines.AddRange(["", .. Wrap("", paragraph, width)]);
        if (report.Basis.Count > 0)
            lines.AddRange(["", "This rests on:", .. report.Basis.SelectMany(text => Wrap("- ", text, width))]);
        lines.AddRange(everything ? Rest(report, width) : Brief(report, width, MostLines - lines.Count));
        return string.Join('\n', lines) + "\n";
    }

    /// <summary>Repairs and then warnings, which belong on standard error.</summary>
    public static string Warnings(Report report, int width)
    {
        var text = new StringBuilder();
        Append(NoteLevel.Repair, "Repair: ");
        Append(NoteLevel.Warning, "Warning: ");
        return text.ToString();

        void Append(NoteLevel level, string lead)
        {
            foreach (Note note in report.Notes)
            {
                if (note.Level == level)
                    text.AppendJoin('\n', Wrap(lead, note.Text, width)).Append('\n');
            }
        }
    }

    /// <summary>A paragraph as lines, the later ones indented under a short lead.</summary>
    public static List<string> Wrap(string lead, string paragraph, int width)
    {
        string indent = new(' ', Math.Min(lead.Length, 4));
        string[] words = ShownText.Printable(paragraph).Split(' ');
        List<string> lines = [];
        var line = new StringBuilder(lead).Append(words[0]);
        foreach (string word in words.AsSpan(1))
        {
            if (line.Length + 1 + word.Length <= width)
            {
                line.Append(' ').Append(word);
                continue;
            }
            lines.Add(line.ToString());
            line.Clear().Append(indent).Append(word);
        }
        lines.Add(line.ToString());
        return lines;
    }

    // The first table always shows, and the later ones while there is room.
    private static List<string> Brief(Report report, int width, int room)
    {
        List<string> closing = [""];
        if (report.DefaultsTaken is { } defaults)
            closing.AddRange(Wrap("", defaults, width));
        closing.Add("Add --all for what was read and assumed, and the other tables; --out FOLDER saves the reports.");

        room -= closing.Count + 1 + Warnings(report, width).Count(letter => letter == '\n');
        List<string> lines = [];
        foreach (Table table in Outline.Leading(report.Tables))
        {
            List<string> grid = Grid(table, Outline.ChiefColumns(table), report, width);
            if (lines.Count == 0 || lines.Count + grid.Count <= room)
                lines.AddRange(grid);
        }
        return [.. lines, .. closing];
    }

    private static List<string> Rest(Report report, int width)
    {
        List<Table> tables = report.Tables.FindAll(table => table.ChiefRows.Count > 0);
        List<Table> body = [.. Outline.Body.SelectMany(section => Outline.InOrder(tables, section.Tables))];
        List<string> lines = [];
        foreach (Table table in body.Concat(tables.Except(body)))
        {
            lines.AddRange(Grid(table, null, report, width));
            int unshown = table.Rows.Count - table.ChiefRows.Count;
            if (unshown > 0)
                lines.Add($"({Words.Count(unshown, "more row")} with --json or --out)");
        }
        List<string> assumptions = report.Texts(NoteLevel.Assumption);
        if (assumptions.Count > 0)
            lines.AddRange(["", .. Heading("What was read and assumed", '-')]);
        lines.AddRange(assumptions.SelectMany(assumption => Wrap("- ", assumption, width)));
        return lines;
    }

    private static List<string> Grid(Table table, string[]? columns, Report report, int width) =>
        ["", ShownText.Printable(table.Title), .. TextGrid.Lines(ShownTable.Of(table, table.ChiefRows, report, columns), width)];

    private static List<string> Heading(string title, char rule) =>
        [ShownText.Printable(title), new(rule, Math.Min(title.Length, LongestRule))];
}
