using Ripen.Analyses.Writing.Documents;
using Ripen.Analyses.Writing.Drawings;
using static Ripen.Analyses.Writing.Markup;

namespace Ripen.Analyses.Writing.Office;

/// <summary>A document as a Word file, with real tables and styles, for a committee paper to draw on.</summary>
internal static class WordFormat
{
    private const string DrawingMl = "http://schemas.openxmlformats.org/drawingml/2006";
    private const string KeepWithNext = "<w:keepNext/>";
    private const string Bold = "<w:b/>";
    private const int HeadingRow = -1;

    private const string Settings = $"""
        <w:settings {WordStyles.Namespace}><w:compat>
        <w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/>
        </w:compat></w:settings>
        """;

    public static void Write(IReadOnlyList<Block> document, string title, Stream file)
    {
        using var package = new OfficePackage(file, "word");
        package.Add("styles.xml", "wordprocessingml.styles", "styles", WordStyles.Styles);
        package.Add("numbering.xml", "wordprocessingml.numbering", "numbering", WordStyles.Numbering);
        package.Add("settings.xml", "wordprocessingml.settings", "settings", Settings);
        string footer = package.Add("footer1.xml", "wordprocessingml.footer", "footer", $"""
            <w:ftr {WordStyles.Namespace}><w:p><w:pPr><w:pStyle w:val="{nameof(Tone.Small)}"/>
            <w:tabs><w:tab w:val="right" w:pos="{Twips(Paper.TextWidth)}"/></w:tabs></w:pPr>
            {Run(title)}<w:r><w:tab/></w:r>{Run("Page ")}<w:fldSimple w:instr="PAGE">{Run("1")}</w:fldSimple></w:p></w:ftr>
            """);
        string opening = $"""
            <w:document {WordStyles.Namespace} xmlns:r="{OfficePackage.Relationships}"
            xmlns:wp="{DrawingMl}/wordprocessingDrawing" xmlns:a="{DrawingMl}/main" xmlns:pic="{DrawingMl}/picture"><w:body>
            """;
        string margin = Twips(Paper.Margin);
        string closing = $"""
            <w:p/><w:sectPr><w:footerReference w:type="default" r:id="{footer}"/>
            <w:pgSz w:w="{Twips(Paper.Width)}" w:h="{Twips(Paper.Height)}"/>
            <w:pgMar w:top="{margin}" w:right="{margin}" w:bottom="{margin}" w:left="{margin}"
            w:header="560" w:footer="560" w:gutter="0"/></w:sectPr></w:body></w:document>
            """;
        IEnumerable<string> body = document.Select((block, i) =>
            Element(block, package, Words.Exact(i + 1), startsPage: i > 0 && document[i - 1] is PageBreak));
        package.Finish("document.xml", "wordprocessingml.document.main", [opening, .. body, closing]);
    }

    // A break is a property of the heading after it, so that a full page is never followed by an empty one.
    private static string Element(Block block, OfficePackage package, string id, bool startsPage) => block switch
    {
        Heading { Level: 0 } title => Styled("Title", Run(title.Text)),
        Heading heading => Styled($"Heading{Words.Exact(heading.Level)}", Run(heading.Text), startsPage ? "<w:pageBreakBefore/>" : ""),
        Verdict verdict => Styled(nameof(Tone.Answer), Run(verdict.Text, Bold)),
        Paragraph paragraph => Styled(paragraph.Tone.ToString(), Run(paragraph.Text)),
        Listing listing => string.Concat(listing.Lines.Select(line => Styled("Listing", Run(line)))),
        PageBreak => "",
        Grid grid => string.Concat(Paper.Panels(grid.Table).Select(Table)),
        Figure figure => Picture(figure, package, id),
        _ => throw new ArgumentOutOfRangeException(nameof(block)),
    };

    private static string Table(Panel panel)
    {
        string rule = $"w:val=\"single\" w:sz=\"4\" w:space=\"0\" w:color=\"{Ink.Rule.Hex}\"";
        string padding = $"w:w=\"{Twips(panel.Padding)}\" w:type=\"dxa\"";
        string columns = string.Concat(panel.Widths.Select(width => $"<w:gridCol w:w=\"{Twips(width)}\"/>"));
        string rows = string.Concat(Enumerable.Range(HeadingRow, panel.Table.RowCount + 1).Select(row => Row(panel, row)));
        return Styled("Caption", Run(panel.Table.Title)) + $"""
            <w:tbl><w:tblPr><w:tblW w:w="{Twips(panel.Widths.Sum())}" w:type="dxa"/>
            <w:tblBorders><w:bottom {rule}/><w:insideH {rule}/></w:tblBorders><w:tblLayout w:type="fixed"/>
            <w:tblCellMar><w:left {padding}/><w:right {padding}/></w:tblCellMar></w:tblPr>
            <w:tblGrid>{columns}</w:tblGrid>{rows}</w:tbl>
            """;
    }

    private static string Row(Panel panel, int row)
    {
        bool isHeading = row == HeadingRow;
        string size = panel.Font.Size < Paper.TableTypeSize ? $"<w:sz w:val=\"{Words.Exact(2 * panel.Font.Size)}\"/>" : "";
        string shade = isHeading ? WordStyles.Shading(Shades.Plain) + "<w:vAlign w:val=\"bottom\"/>" : "";
        string keep = Paper.StaysWithNext(panel.Table, row) ? KeepWithNext : "";
        string cells = string.Concat(panel.Table.Columns.Select(Cell));
        return $"<w:tr><w:trPr><w:cantSplit/>{(isHeading ? "<w:tblHeader/>" : "")}</w:trPr>{cells}</w:tr>";

        string Cell(ShownColumn column, int place)
        {
            string text = isHeading ? Run(column.Name, Bold + size) : Run(column.Cells[row], size);
            string indent = panel.Indent(place) > 0 ? $"<w:ind w:left=\"{Twips(panel.Indent(place))}\"/>" : "";
            string paragraph = Styled("Cell", text, keep + (column.IsNumeric ? "<w:jc w:val=\"right\"/>" : indent));
            return $"""<w:tc><w:tcPr><w:tcW w:w="{Twips(panel.Widths[place])}" w:type="dxa"/>{shade}</w:tcPr>{paragraph}</w:tc>""";
        }
    }

    // The picture is the chart's own file, with its title cropped off.
    private static string Picture(Figure figure, OfficePackage package, string id)
    {
        const double UnitsPerPoint = 12_700;
        const double WholeHeight = 100_000;
        ShownChart chart = figure.Shown;
        string link = package.AddPicture($"media/image{id}.png", chart.Png);
        double scale = UnitsPerPoint * Paper.Scale(figure);
        string size = $"cx=\"{Whole(scale * chart.Drawing.Width)}\" cy=\"{Whole(scale * chart.Drawing.Height)}\"";
        string crop = Whole(WholeHeight * (1 - chart.Drawing.Height / chart.Titled.Height));
        string picture = $"""
            <w:r><w:drawing><wp:inline><wp:extent {size}/>
            <wp:docPr id="{id}" name="Chart {id}" descr="{Escape(chart.Chart.Title)}"/>
            <a:graphic><a:graphicData uri="{DrawingMl}/picture"><pic:pic>
            <pic:nvPicPr><pic:cNvPr id="{id}" name="image{id}.png"/><pic:cNvPicPr/></pic:nvPicPr>
            <pic:blipFill><a:blip r:embed="{link}"/><a:srcRect t="{crop}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>
            <pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm>
            <a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>
            </pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>
            """;
        string title = Styled("Caption", Run(figure.Title));
        if (figure.Caption is null)
            return title + Styled("Picture", picture);
        return title + Styled("Picture", picture, KeepWithNext) + Styled(nameof(Tone.Small), Run(figure.Caption));
    }

    private static string Styled(string style, string runs, string properties = "") =>
        $"""<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{runs}</w:p>""";

    private static string Run(string text, string properties = "") =>
        $"""<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{Escape(text)}</w:t></w:r>""";

    private static string Twips(double points) => Whole(20 * points);

    private static string Whole(double value) => Words.Exact(Math.Round(value));
}
