using Ripen.Analyses.Reports;
using Ripen.Analyses.Writing.Documents;

namespace Ripen.Cli.Page;

/// <summary>Pieces of a report, to stand beside a form.</summary>
internal static class Feedback
{
    public static IEnumerable<Block> Notes(Report report, NoteLevel level) =>
        report.Notes.Where(note => note.Level == level).Select(note => new Paragraph(note.Text, level == NoteLevel.Assumption ? Tone.Item : Tone.Warning));

    public static IEnumerable<Block> Cautions(Report report) => [.. Notes(report, NoteLevel.Warning), .. Notes(report, NoteLevel.Repair)];

    public static IEnumerable<Figure> Figures(Report report) =>
        report.Charts.SelectMany(make => make()).Select(chart => new Figure(chart.Title, new(chart, report.Show)));
}
