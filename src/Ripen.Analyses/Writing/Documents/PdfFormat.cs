using Ripen.Analyses.Writing.Charts;
using Ripen.Analyses.Writing.Drawings;

namespace Ripen.Analyses.Writing.Documents;

/// <summary>A document flowed onto pages. Charts stay vectors, and tables repeat their headings on each page.</summary>
internal sealed class PdfFormat
{
    private const double Foot = Paper.Height - Paper.Margin;
    private static readonly Font BodyFont = new(10);
    private static readonly Font VerdictFont = new(10, Bold: true);
    private static readonly Font SmallFont = new(8.5);
    private static readonly Font CaptionFont = new(9.5, Bold: true);

    private readonly List<List<Shape>> pages = [[]];
    private double top = Paper.Margin;

    private List<Shape> Page => pages[^1];

    public static byte[] Write(IReadOnlyList<Block> document, string title)
    {
        var flow = new PdfFormat();
        for (int i = 0; i < document.Count; i++)
            flow.Add(document[i], document.ElementAtOrDefault(i + 1));
        return Painter.Pdf(flow.pages.Select((page, i) => new Drawing(Paper.Width, Paper.Height,
        [
            .. page,
            new Label(SmallFont.Fit(title, 0.8 * Paper.TextWidth), new(Paper.Margin, Foot + 28), SmallFont, Ink.Quiet),
            new Label($"Page {Words.Number(i + 1)} of {Words.Number(flow.pages.Count)}", new(Paper.Width - Paper.Margin, Foot + 28), SmallFont, Ink.Quiet, Anchor.End),
        ])), title);
    }

    private void Add(Block block, Block? next)
    {
        switch (block)
        {
            case Heading heading:
                Space(heading.Level == 1 ? 16 : 8);
                Reserve(next is Figure ? 380 : 130);
                Text(heading.Text, new(heading.Level switch { 0 => 20, 1 => 14, _ => 11 }, Bold: true), Shades.Accent);
                Space(4);
                break;
            case Verdict verdict:
                Boxed(VerdictFont.Wrap(verdict.Text, Paper.TextWidth - 20), VerdictFont, Shades.Answer, Shades.Accent);
                break;
            case Paragraph { Tone: Tone.Answer } answer:
                Boxed(BodyFont.Wrap(answer.Text, Paper.TextWidth - 20), BodyFont, Shades.Answer, Shades.Accent);
                Space(next is Paragraph { Tone: Tone.Answer } ? 0 : 6);
                break;
            case Paragraph { Tone: Tone.Warning } warning:
                Boxed(BodyFont.Wrap(warning.Text, Paper.TextWidth - 20), BodyFont, Shades.Warning, Shades.Caution);
                Space(5);
                break;
            case Paragraph { Tone: Tone.Item } item:
                Reserve(BodyFont.LineHeight);
                Page.Add(new Label("•", new(Paper.Margin + 3, top + BodyFont.Size), BodyFont, Ink.Text));
                Text(item.Text, BodyFont, Ink.Text, indent: 14);
                Space(2);
                break;
            case Paragraph paragraph:
                Text(paragraph.Text, paragraph.Tone == Tone.Small ? SmallFont : BodyFont, paragraph.Tone == Tone.Small ? Ink.Quiet : Ink.Text);
                Space(paragraph.Tone == Tone.Small ? 2 : 6);
                break;
            case Listing listing:
                Boxed([.. listing.Lines.SelectMany(line => SmallFont.Wrap(line, Paper.TextWidth - 20))], SmallFont, Shades.Plain, Shades.Plain);
                Space(8);
                break;
            case Grid grid:
                Paper.Panels(grid.Table).ForEach(Table);
                break;
            case Figure figure:
                Chart(figure);
                break;
        }
    }

    private void Space(double height) => top += top > Paper.Margin ? height : 0;

    /// <summary>Turns the page unless this much fits, and says whether it did.</summary>
    private bool Reserve(double height)
    {
        if (top + height <= Foot || top == Paper.Margin)
            return false;
        pages.Add([]);
        top = Paper.Margin;
        return true;
    }

    private void Text(string text, Font font, Ink ink, double indent = 0)
    {
        foreach (string line in font.Wrap(text, Paper.TextWidth - indent))
        {
            Reserve(font.LineHeight);
            Page.Add(new Label(line, new(Paper.Margin + indent, top + font.Size), font, ink));
            top += font.LineHeight;
        }
    }

    private void Boxed(List<string> lines, Font font, Ink shade, Ink bar)
    {
        const double Padding = 5;
        while (lines.Count > 0)
        {
            Reserve(Math.Min(lines.Count, 8) * font.LineHeight + 2 * Padding);
            int count = Math.Min(lines.Count, (int)((Foot - top - 2 * Padding) / font.LineHeight + 1e-6));
            // The half point closes the hairline that viewers leave between boxes that touch.
            var box = new Box(Paper.Margin, top, Paper.TextWidth, count * font.LineHeight + 2 * Padding + 0.5);
            Page.AddRange([new Area(box.Corners, shade), new Area((box with { Width = 3 }).Corners, bar)]);
            Page.AddRange(lines.Take(count).Select((line, i) => new Label(line, new(box.Left + 11, top + Padding + i * font.LineHeight + font.Size), font, Ink.Text)));
            top = box.Bottom - 0.5;
            lines = lines[count..];
        }
    }

    private void Table(Panel panel)
    {
        ShownTable table = panel.Table;
        List<string>[] Lines(Font font, Func<ShownColumn, string> text) =>
            [.. table.Columns.Select((column, i) => font.Wrap(text(column), panel.Widths[i] - 2 * panel.Padding))];
        void Open(string title)
        {
            Text(title, CaptionFont, Ink.Text);
            top += 3;
            Row(panel, Lines(panel.HeaderFont, column => column.Name), panel.HeaderFont);
        }

        Space(12);
        Reserve(50 + RowHeight(panel, 1) * Enumerable.Range(-1, table.RowCount).Count(row => Paper.StaysWithNext(table, row)));
        Open(table.Title);
        for (int row = 0; row < table.RowCount; row++)
        {
            List<string>[] cells = Lines(panel.Font, column => column.Cells[row]);
            if (Reserve(RowHeight(panel, cells.Max(lines => lines.Count))))
                Open(Paper.Continued(table.Title));
            Row(panel, cells, panel.Font);
        }
        Space(4);
    }

    private static double RowHeight(Panel panel, int lines) => lines * panel.Font.LineHeight + 3;

    private void Row(Panel panel, List<string>[] cells, Font font)
    {
        int most = cells.Max(lines => lines.Count);
        var box = new Box(Paper.Margin, top, panel.Widths.Sum(), RowHeight(panel, most));
        if (font.Bold)
            Page.Add(new Area(box.Corners, Shades.Plain));
        Page.Add(new Stroke(box.Corners[2..], font.Bold ? Ink.Quiet : Ink.Rule, 0.5));
        double left = box.Left;
        for (int i = 0; i < cells.Length; left += panel.Widths[i++])
        {
            (double x, Anchor anchor) = panel.Table.Columns[i].IsNumeric ? (left + panel.Widths[i] - panel.Padding, Anchor.End) : (left + panel.Padding, Anchor.Start);
            double first = top + 1.8 + font.Size + (font.Bold ? most - cells[i].Count : 0) * font.LineHeight;
            Page.AddRange(cells[i].Select((line, place) => new Label(line, new(x, first + place * font.LineHeight), font, Ink.Text, anchor)));
        }
        top = box.Bottom;
    }

    private void Chart(Figure figure)
    {
        Drawing drawing = ChartLayout.Draw(figure.Chart, titled: false);
        double scale = Paper.Scale(drawing);
        int captionLines = figure.Chart.Caption is { } text ? SmallFont.Wrap(text, Paper.TextWidth).Count : 0;
        Space(12);
        Reserve(CaptionFont.Wrap(figure.Title, Paper.TextWidth).Count * CaptionFont.LineHeight + scale * drawing.Height + captionLines * SmallFont.LineHeight);
        Text(figure.Title, CaptionFont, Ink.Text);
        Page.Add(new Inset(drawing, new(Paper.Margin, top), scale));
        top += scale * drawing.Height;
        if (figure.Chart.Caption is { } caption)
            Text(caption, SmallFont, Ink.Quiet);
    }
}
