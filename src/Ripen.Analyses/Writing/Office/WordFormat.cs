using Ripen.Analyses.Writing.Charts;
using Ripen.Analyses.Writing.Documents;
using Ripen.Analyses.Writing.Drawings;
using static Ripen.Analyses.Writing.Markup;

namespace Ripen.Analyses.Writing.Office;

/// <summary>A document as a Word file, with real tables and styles, for a committee paper to draw on.</summary>
internal static class WordFormat
{
    private const string DrawingMl = "http://schemas.openxmlformats.org/drawingml/2006";

    public static byte[] Write(IReadOnlyList<Block> document, string title)
    {
        using var package = new OfficePackage("word");
        package.Add("styles.xml", "wordprocessingml.styles", "styles", WordStyles.Styles);
        package.Add("numbering.xml", "wordprocessingml.numbering", "numbering", WordStyles.Numbering);
        package.Add("settings.xml", "wordprocessingml.settings", "settings", $"""
            <w:settings {WordStyles.Namespace}><w:compat>
            <w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat></w:settings>
            """);
        string footer = package.Add("footer1.xml", "wordprocessingml.footer", "footer", $"""
            <w:ftr {WordStyles.Namespace}><w:p><w:pPr><w:pStyle w:val="{nameof(Tone.Small)}"/>
            <w:tabs><w:tab w:val="right" w:pos="{Twips(Paper.TextWidth)}"/></w:tabs></w:pPr>
            {Run(title)}<w:r><w:tab/></w:r>{Run("Page ")}<w:fldSimple w:instr="PAGE">{Run("1")}</w:fldSimple></w:p></w:ftr>
            """);
        string margin = Twips(Paper.Margin);
        return package.Finish("document.xml", "wordprocessingml.document.main",
        [
            $"""<w:document {WordStyles.Namespace} xmlns:r="{OfficePackage.Relationships}" xmlns:wp="{DrawingMl}/wordprocessingDrawing" """,
            $"""xmlns:a="{DrawingMl}/main" xmlns:pic="{DrawingMl}/picture"><w:body>""",
            .. document.Select((block, i) => Element(block, package, Words.Exact(i + 1))),
            $"""<w:p/><w:sectPr><w:footerReference w:type="default" r:id="{footer}"/><w:pgSz w:w="{Twips(Paper.Width)}" w:h="{Twips(Paper.Height)}"/>""",
            $"""<w:pgMar w:top="{margin}" w:right="{margin}" w:bottom="{margin}" w:left="{margin}" w:header="560" w:footer="560" w:gutter="0"/></w:sectPr></w:body></w:document>""",
        ]);
    }

    private static string Element(Block block, OfficePackage package, string id) => block switch
    {
        Heading heading => Styled(heading.Level == 0 ? "Title" : "Heading" + Words.Exact(heading.Level), Run(heading.Text)),
        Verdict verdict => Styled(nameof(Tone.Answer), Run(verdict.Text, "<w:b/>")),
        Paragraph paragraph => Styled(paragraph.Tone.ToString(), Run(paragraph.Text)),
        Listing listing => string.Concat(listing.Lines.Select(line => Styled("Listing", Run(line)))),
        Grid grid => string.Concat(Paper.Panels(grid.Table).Select(Table)),
        Figure figure => Picture(figure, package, id),
        _ => throw new ArgumentOutOfRangeException(nameof(block)),
    };

    private static string Table(Panel panel)
    {
        ShownTable table = panel.Table;
        string size = panel.Font.Size < Paper.TableTypeSize ? $"<w:sz w:val=\"{Words.Exact(2 * panel.Font.Size)}\"/>" : "";
        string Cell(ShownColumn column, int place, int row)
        {
            string shade = row < 0 ? WordStyles.Shading(Shades.Plain) + "<w:vAlign w:val=\"bottom\"/>" : "";
            string layout = (Paper.StaysWithNext(table, row) ? "<w:keepNext/>" : "") + (column.IsNumeric ? "<w:jc w:val=\"right\"/>" : "");
            string text = row < 0 ? Run(column.Name, "<w:b/>" + size) : Run(column.Cells[row], size);
            return $"""<w:tc><w:tcPr><w:tcW w:w="{Twips(panel.Widths[place])}" w:type="dxa"/>{shade}</w:tcPr>{Styled("Cell", text, layout)}</w:tc>""";
        }

        // Row −1 is the heading.
        string Row(int row) => $"<w:tr><w:trPr><w:cantSplit/>{(row < 0 ? "<w:tblHeader/>" : "")}</w:trPr>"
            + $"{string.Concat(table.Columns.Select((column, i) => Cell(column, i, row)))}</w:tr>";

        string rule = $"w:val=\"single\" w:sz=\"4\" w:space=\"0\" w:color=\"{Ink.Rule.Hex}\"", padding = $"w:w=\"{Twips(panel.Padding)}\" w:type=\"dxa\"";
        return Styled("Caption", Run(table.Title)) + $"""
            <w:tbl><w:tblPr><w:tblW w:w="{Twips(panel.Widths.Sum())}" w:type="dxa"/><w:tblBorders><w:bottom {rule}/><w:insideH {rule}/></w:tblBorders>
            <w:tblLayout w:type="fixed"/><w:tblCellMar><w:left {padding}/><w:right {padding}/></w:tblCellMar></w:tblPr>
            <w:tblGrid>{string.Concat(panel.Widths.Select(width => $"<w:gridCol w:w=\"{Twips(width)}\"/>"))}</w:tblGrid>
            {string.Concat(Enumerable.Range(-1, table.RowCount + 1).Select(Row))}</w:tbl>
            """;
    }

    private static string Picture(Figure figure, OfficePackage package, string id)
    {
        const double UnitsAPoint = 12700;
        Drawing drawing = ChartLayout.Draw(figure.Chart, titled: false);
        string link = package.AddPicture($"media/image{id}.png", Painter.Png(drawing));
        double scale = UnitsAPoint * Paper.Scale(drawing);
        string size = $"cx=\"{Words.Exact(Math.Round(scale * drawing.Width))}\" cy=\"{Words.Exact(Math.Round(scale * drawing.Height))}\"";
        string picture = $"""
            <w:r><w:drawing><wp:inline><wp:extent {size}/><wp:docPr id="{id}" name="Chart {id}" descr="{Escape(figure.Chart.Title)}"/>
            <a:graphic><a:graphicData uri="{DrawingMl}/picture"><pic:pic><pic:nvPicPr><pic:cNvPr id="{id}" name="image{id}.png"/><pic:cNvPicPr/></pic:nvPicPr>
            <pic:blipFill><a:blip r:embed="{link}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>
            <pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>
            </pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>
            """;
        return Styled("Caption", Run(figure.Title))
            + (figure.Chart.Caption is { } caption ? Styled("Picture", picture, "<w:keepNext/>") + Styled(nameof(Tone.Small), Run(caption)) : Styled("Picture", picture));
    }

    private static string Styled(string style, string runs, string properties = "") => $"""<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{runs}</w:p>""";

    private static string Run(string text, string properties = "") => $"""<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{Escape(text)}</w:t></w:r>""";

    private static string Twips(double points) => Words.Exact(Math.Round(20 * points));
}
