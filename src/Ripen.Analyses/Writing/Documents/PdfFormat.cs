using Ripen.Analyses.Writing.Drawings;

namespace Ripen.Analyses.Writing.Documents;

/// <summary>A document flowed onto pages. Charts stay vectors, and tables repeat their headings on each page.</summary>
internal sealed class PdfFormat
{
    private const double Foot = Paper.Height - Paper.Margin;
    private const double FooterLine = Foot + 28;
    private const double BoxedWidth = Paper.TextWidth - 20;

    // What must fit beneath a heading, for it not to stand alone at the foot of a page.
    private const double RoomForText = 60;
    private const double RoomForTable = 130;
    private const double RoomForFigure = 380;

    private static readonly Font BodyFont = new(10);
    private static readonly Font VerdictFont = new(10, Bold: true);
    private static readonly Font SmallFont = new(8.5);
    private static readonly Font CaptionFont = new(9.5, Bold: true);
    private static readonly Font[] HeadingFonts = [new(20, Bold: true), new(14, Bold: true), new(11, Bold: true)];

    private readonly List<List<Shape>> pages = [[]];
    private double top = Paper.Margin;

    private List<Shape> Page => pages[^1];

    public static byte[] Write(IReadOnlyList<Block> document, string title)
    {
        PdfFormat flow = Flowed(document);
        string footer = SmallFont.Fit(title, 0.8 * Paper.TextWidth);
        var name = new Label(footer, new(Paper.Margin, FooterLine), SmallFont, Ink.Quiet);
        return Painter.Pdf(flow.pages.Select(Finished), title);

        Drawing Finished(List<Shape> page, int place)
        {
            string text = $"Page {Words.Number(place + 1)} of {Words.Number(flow.pages.Count)}";
            var number = new Label(text, new(Paper.Width - Paper.Margin, FooterLine), SmallFont, Ink.Quiet, Anchor.End);
            return new(Paper.Width, Paper.Height, [.. page, name, number]);
        }
    }

    /// <summary>The height in points that these blocks leave on one page; negative if they need more.</summary>
    public static double RoomLeft(IReadOnlyList<Block> blocks)
    {
        PdfFormat flow = Flowed(blocks);
        return flow.pages.Count == 1 ? Foot - flow.top : -1;
    }

    private static PdfFormat Flowed(IReadOnlyList<Block> blocks)
    {
        var flow = new PdfFormat();
        for (int i = 0; i < blocks.Count; i++)
            flow.Add(blocks[i], blocks.ElementAtOrDefault(i + 1));
        return flow;
    }

    private void Add(Block block, Block? next)
    {
        switch (block)
        {
            case Heading heading:
                AddHeading(heading, next);
                break;
            case Verdict verdict:
                Boxed(VerdictFont.Wrap(verdict.Text, BoxedWidth), VerdictFont, Shades.Answer, Shades.Accent);
                break;
            case Paragraph paragraph:
                AddParagraph(paragraph, next);
                break;
            case Listing listing:
                List<string> lines = [.. listing.Lines.SelectMany(line => SmallFont.Wrap(line, BoxedWidth))];
                Boxed(lines, SmallFont, Shades.Plain, Shades.Plain);
                Space(8);
                break;
            case PageBreak:
                Reserve(Paper.Height);
                break;
            case Grid grid:
                Paper.Panels(grid.Table).ForEach(Table);
                break;
            case Figure figure:
                Chart(figure);
                break;
        }
    }

    private void AddHeading(Heading heading, Block? next)
    {
        Space(heading.Level == 1 ? 14 : 8);
        Reserve(next switch
        {
            Figure => RoomForFigure,
            Grid => RoomForTable,
            _ => RoomForText,
        });
        Text(heading.Text, HeadingFonts[heading.Level], Shades.Accent);
        Space(4);
    }

    private void AddParagraph(Paragraph paragraph, Block? next)
    {
        switch (paragraph.Tone)
        {
            case Tone.Answer:
                Boxed(BodyFont.Wrap(paragraph.Text, BoxedWidth), BodyFont, Shades.Answer, Shades.Accent);
                Space(next is Paragraph { Tone: Tone.Answer } ? 0 : 6);
                break;
            case Tone.Warning:
                Boxed(BodyFont.Wrap(paragraph.Text, BoxedWidth), BodyFont, Shades.Warning, Shades.Caution);
                Space(5);
                break;
            case Tone.Item:
                Reserve(BodyFont.LineHeight);
                Page.Add(new Label("•", new(Paper.Margin + 3, top + BodyFont.Size), BodyFont, Ink.Text));
                Text(paragraph.Text, BodyFont, Ink.Text, indent: 14);
                Space(2);
                break;
            case Tone.Small:
                Text(paragraph.Text, SmallFont, Ink.Quiet);
                Space(2);
                break;
            default:
                Text(paragraph.Text, BodyFont, Ink.Text);
                Space(6);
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
        const int LinesKeptTogether = 8;
        // This closes the hairline that viewers leave between boxes that touch.
        const double Overlap = 0.5;
        while (lines.Count > 0)
        {
            Reserve(Math.Min(lines.Count, LinesKeptTogether) * font.LineHeight + 2 * Padding);
            int count = Math.Min(lines.Count, (int)((Foot - top - 2 * Padding) / font.LineHeight + 1e-6));
            var box = new Box(Paper.Margin, top, Paper.TextWidth, count * font.LineHeight + 2 * Padding + Overlap);
            Page.AddRange([new Area(box.Corners, shade), new Area((box with { Width = 3 }).Corners, bar)]);
            for (int i = 0; i < count; i++)
            {
                double baseline = top + Padding + i * font.LineHeight + font.Size;
                Page.Add(new Label(lines[i], new(box.Left + 11, baseline), font, Ink.Text));
            }
            top = box.Bottom - Overlap;
            lines = lines[count..];
        }
    }

    private void Table(Panel panel)
    {
        ShownTable table = panel.Table;
        List<string>[] headings = Lines(panel.HeaderFont, column => column.Name);
        int keptTogether = 1 + Enumerable.Range(0, table.RowCount).Count(row => Paper.StaysWithNext(table, row));
        Space(12);
        Reserve(2 * CaptionFont.LineHeight + RowHeight(panel, headings) + keptTogether * (panel.Font.LineHeight + 3));
        Open(table.Title);
        for (int row = 0; row < table.RowCount; row++)
        {
            List<string>[] cells = Lines(panel.Font, column => column.Cells[row]);
            if (Reserve(RowHeight(panel, cells)))
                Open(Paper.Continued(table.Title));
            Row(panel, cells, panel.Font);
        }
        Space(4);

        List<string>[] Lines(Font font, Func<ShownColumn, string> text) =>
            [.. table.Columns.Select((column, i) => font.Wrap(text(column), Room(i)))];

        double Room(int place) => panel.Widths[place] - 2 * panel.Padding - panel.Indent(place);

        void Open(string title)
        {
            Text(title, CaptionFont, Ink.Text);
            top += 3;
            Row(panel, headings, panel.HeaderFont);
        }
    }

    private static double RowHeight(Panel panel, List<string>[] cells) =>
        cells.Max(lines => lines.Count) * panel.Font.LineHeight + 3;

    private void Row(Panel panel, List<string>[] cells, Font font)
    {
        bool isHeading = font.Bold;
        int most = cells.Max(lines => lines.Count);
        var box = new Box(Paper.Margin, top, panel.Widths.Sum(), RowHeight(panel, cells));
        if (isHeading)
            Page.Add(new Area(box.Corners, Shades.Plain));
        Page.Add(new Stroke(box.Corners[2..], isHeading ? Ink.Quiet : Ink.Rule, 0.5));

        double left = box.Left;
        for (int i = 0; i < cells.Length; i++)
        {
            bool isNumeric = panel.Table.Columns[i].IsNumeric;
            double x = isNumeric ? left + panel.Widths[i] - panel.Padding : left + panel.Padding + panel.Indent(i);
            // Headings stand at the foot of their row.
            double y = top + 1.8 + font.Size + (isHeading ? most - cells[i].Count : 0) * font.LineHeight;
            foreach (string line in cells[i].Where(line => line.Length > 0))
            {
                Page.Add(new Label(line, new(x, y), font, Ink.Text, isNumeric ? Anchor.End : Anchor.Start));
                y += font.LineHeight;
            }
            left += panel.Widths[i];
        }
        top = box.Bottom;
    }

    private void Chart(Figure figure)
    {
        Drawing drawing = figure.Shown.Drawing;
        double scale = Paper.Scale(figure);
        Space(12);
        Reserve(HeightOf(figure.Title, CaptionFont) + scale * drawing.Height + HeightOf(figure.Caption, SmallFont));
        Text(figure.Title, CaptionFont, Ink.Text);
        Page.Add(new Inset(drawing, new(Paper.Margin, top), scale));
        top += scale * drawing.Height;
        if (figure.Caption is { } caption)
            Text(caption, SmallFont, Ink.Quiet);

        static double HeightOf(string? text, Font font) =>
            text is null ? 0 : font.Wrap(text, Paper.TextWidth).Count * font.LineHeight;
    }
}
