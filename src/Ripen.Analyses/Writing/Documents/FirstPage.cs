using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Writing.Documents;

/// <summary>
/// Fits the title, the verdict, a table, a chart and what the verdict rests on to one page. The answer's other
/// paragraphs join them while there is room, and the chart takes what is left.
/// </summary>
internal static class FirstPage
{
    // Heights of the chart, in points.
    private const double LeastChart = 130;
    private const double UsualChart = 200;
    private const double GreatestChart = 240;

    // The page is measured as the PDF sets it. A word processor breaks lines a little differently.
    private const double WordAllowance = 20;

    private const int MostParagraphs = 4;

    /// <summary>The page, and the paragraphs of the answer that did not fit on it.</summary>
    /// <param name="report">The report.</param>
    /// <param name="exhibits">The table with its remarks, and the chart.</param>
    public static (List<Block> Page, List<string> Later) Of(Report report, List<Block> exhibits)
    {
        List<string> answer = report.AnswerFromVerdict();
        List<Block> opening = Opening(report);
        List<Block> grounds = Grounds(report);
        int shown = Math.Min(MostParagraphs, answer.Count);
        while (shown > 1 && RoomLeft(Page(UsualChart)) < 0)
            shown--;

        // A page that overflows does not say by how much, so the room is measured beside the smallest chart.
        double chartHeight = Math.Clamp(LeastChart + RoomLeft(Page(LeastChart)), LeastChart, GreatestChart);
        return (Page(chartHeight), answer[shown..]);

        List<Block> Page(double height) =>
        [
            .. opening,
            .. answer.Take(shown).Select(Boxed),
            .. exhibits.Select(block => block is Figure figure ? figure with { MostHeight = height } : block),
            .. grounds,
        ];

        Block Boxed(string text) => text == report.Verdict ? new Verdict(text) : new Paragraph(text, Tone.Answer);
    }

    private static double RoomLeft(List<Block> page) => PdfFormat.RoomLeft(page) - WordAllowance;

    private static List<Block> Opening(Report report)
    {
        List<Block> opening =
            [new Heading(0, report.Title), new Paragraph(Provenance(report), Tone.Small), new Heading(1, "Summary")];
        if (report.Title != report.Question)
            opening.Add(new Paragraph(report.Question));
        return opening;
    }

    private static List<Block> Grounds(Report report)
    {
        List<string> items = [.. report.Basis];
        int warnings = report.NotesAt(NoteLevel.Warning, NoteScope.Answer).Count;
        if (warnings > 0)
            items.Add($"Ripen's checks raised {Words.Count(warnings, "warning")}, given under Warnings.");
        if (items.Count == 0)
            return [];
        return [new Heading(2, "What this rests on"), .. items.Select(item => new Paragraph(item, Tone.Item))];
    }

    private static string Provenance(Report report)
    {
        string[] data = [.. report.Inputs.Select(input => input.Name.Split('/', '\\')[^1]).Where(IsData)];
        string read = data.Length > 0 ? $"Data: {Words.List(data)}. " : "";
        string cut = report.Cut is null ? "" : $"The trial was {report.Show.Say(report.Cut)}. ";
        return $"{read}{cut}Made by Ripen {Product.Version}.";

        static bool IsData(string name) =>
            Path.GetExtension(name).ToLowerInvariant() is not (".yaml" or ".yml" or ".ripen");
    }
}
