using System.Text;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Writing;

/// <summary>The results as plain text: the verdict, the answer, and the tables that carry it, on about one screen.</summary>
internal static class TerminalFormat
{
    private const int MostLines = 57;
    private const int FewestParagraphs = 2;
    private const int LongestRule = 79;

    /// <summary>What goes to standard output.</summary>
    /// <param name="report">The results.</param>
    /// <param name="width">Where lines wrap.</param>
    /// <param name="everything">Whether to go on to every assumption and the other tables.</param>
    /// <param name="isSaved">Whether the reports are being saved already.</param>
    public static string Write(Report report, int width, bool everything, bool isSaved = false)
    {
        List<string> lines = Heading(report.Title, '=');
        int room = MostLines - lines.Count;
        lines.AddRange(everything ? Everything(report, width) : Brief(report, width, room, isSaved));
        return string.Join('\n', lines) + "\n";
    }

    /// <summary>Repairs and then warnings, which belong on standard error.</summary>
    /// <param name="report">The results.</param>
    /// <param name="width">Where lines wrap.</param>
    /// <param name="everything">Whether to give those that do not bear on the answer too, or only to count them.</param>
    public static string Warnings(Report report, int width, bool everything = false)
    {
        Display show = report.Show;
        List<string> lines = [];
        foreach (Note note in Cautions(report).Where(note => everything || note.Scope == NoteScope.Answer))
            lines.AddRange(Wrap(Lead(note), show.Say(note), width));
        if (!everything && Asides(report) is { } asides)
            lines.AddRange(Wrap("", $"--all gives {asides}.", width));
        return string.Concat(lines.Select(line => line + "\n"));
    }

    /// <summary>Every repair and warning on a line of its own, in the words of the <c>notes</c> table.</summary>
    public static string WarningsForPrograms(Report report) =>
        string.Concat(Cautions(report).Select(note => Lead(note) + ShownText.Printable(note.Text) + "\n"));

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

    private static List<Note> Cautions(Report report) =>
        [.. report.NotesAt(NoteLevel.Repair), .. report.NotesAt(NoteLevel.Warning)];

    private static string Lead(Note note) => note.Level == NoteLevel.Repair ? "Repair: " : "Warning: ";

    private static string? Asides(Report report)
    {
        List<string> counts = [];
        Count(NoteScope.UnweightedModel, "models that have no weight in the answer");
        Count(NoteScope.Scenario, "the scenarios");
        return counts.Count == 0 ? null : Words.List(counts);

        void Count(NoteScope scope, string subject)
        {
            int count = report.Cautions(scope).Count;
            if (count > 0)
                counts.Add($"{Words.Count(count, "note")} on {subject}");
        }
    }

    private static List<string> Paragraph(string text, int width) => ["", .. Wrap("", text, width)];

    private static List<string> Items(string heading, List<string> items, int width) =>
        items.Count == 0 ? [] : ["", heading, .. items.SelectMany(text => Wrap("- ", text, width))];

    private static List<string> Grounds(Report report, int width) =>
        [.. Items("This rests on:", report.Basis, width), .. Items("What to do next:", report.Advice, width)];

    // The first paragraphs and the first table always show, and later ones while there is room.
    private static List<string> Brief(Report report, int width, int room, bool isSaved)
    {
        List<string> grounds = Grounds(report, width);
        List<string> closing = report.DefaultsTaken is { } defaults ? Paragraph(defaults, width) : [""];
        string saving = isSaved ? "" : "; --out FOLDER saves the reports";
        closing.Add($"Add --all for every finding, assumption and table{saving}.");
        List<Table> tables = Outline.Leading(report.TablesForReaders());
        List<string> grids = tables.Count == 0 ? [] : Chief(tables[0]);
        room -= grounds.Count + grids.Count + closing.Count + 1 + Warnings(report, width).AsSpan().Count('\n');

        List<string> answer = [];
        foreach ((int place, string text) in report.AnswerFromVerdict().Index())
            AddIfRoom(answer, Paragraph(text, width), always: place < FewestParagraphs);
        foreach (Table table in tables.Skip(1))
            AddIfRoom(grids, Chief(table), always: false);
        return [.. answer, .. grounds, .. grids, .. closing];

        List<string> Chief(Table table) => Grid(table, Outline.ChiefColumns(table), report, width);

        void AddIfRoom(List<string> lines, List<string> more, bool always)
        {
            if (more.Count > room && !always)
                return;
            lines.AddRange(more);
            room -= more.Count;
        }
    }

    private static List<string> Everything(Report report, int width)
    {
        List<string> lines = [.. report.AnswerFromVerdict().SelectMany(text => Paragraph(text, width))];
        lines.AddRange(Grounds(report, width));
        List<Table> tables = report.TablesForReaders().FindAll(table => table.ChiefRows.Count > 0);
        List<Table> body = [.. Outline.Body.SelectMany(section => Outline.InOrder(tables, section.Tables))];
        foreach (Table table in body.Concat(tables.Except(body)))
        {
            lines.AddRange(Grid(table, null, report, width));
            int unshown = table.Rows.Count - table.ChiefRows.Count;
            if (unshown > 0)
                lines.Add($"({Words.Count(unshown, "more row")} with --json or --out)");
        }
        List<string> assumptions = report.NotesAt(NoteLevel.Assumption).ConvertAll(report.Show.Say);
        if (report.DefaultsTaken is { } defaults)
            assumptions.Add(defaults);
        if (assumptions.Count > 0)
            lines.AddRange(["", .. Heading("What was read and assumed", '-')]);
        lines.AddRange(assumptions.SelectMany(assumption => Wrap("- ", assumption, width)));
        return lines;
    }

    private static List<string> Grid(Table table, string[]? columns, Report report, int width) =>
    [
        "",
        ShownText.Printable(table.Title),
        .. TextGrid.Lines(ShownTable.Of(table, table.ChiefRows, report, columns), width),
    ];

    private static List<string> Heading(string title, char rule) =>
        [ShownText.Printable(title), new(rule, Math.Min(title.Length, LongestRule))];
}
