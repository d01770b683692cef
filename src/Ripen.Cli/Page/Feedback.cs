using Ripen.Analyses.Reports;
using Ripen.Analyses.Writing.Documents;

namespace Ripen.Cli.Page;

/// <summary>Pieces of a report, to stand beside a form.</summary>
internal static class Feedback
{
    public static IEnumerable<Block> Notes(Report report, NoteLevel level)
    {
        Tone tone = level == NoteLevel.Assumption ? Tone.Item : Tone.Warning;
        IEnumerable<Note> notes = report.Notes.Where(note => note.Level == level);
        return notes.Select(note => new Paragraph(report.Show.Say(note), tone));
    }

    public static IEnumerable<Block> Cautions(Report report) =>
        [.. Notes(report, NoteLevel.Warning), .. Notes(report, NoteLevel.Repair)];

    public static IEnumerable<Figure> Figures(Report report)
    {
        IEnumerable<Chart> charts = report.Charts.SelectMany(make => make());
        return charts.Select(chart => new Figure(chart.Title, new(chart, report.Show)));
    }
}
