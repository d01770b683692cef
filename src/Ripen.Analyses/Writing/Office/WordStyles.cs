using Ripen.Analyses.Writing.Documents;
using Ripen.Analyses.Writing.Drawings;

namespace Ripen.Analyses.Writing.Office;

/// <summary>Named styles, so that text pasted into a committee paper takes that paper's look. Sizes are in half points and spaces in twentieths.</summary>
internal static class WordStyles
{
    public const string Namespace = "xmlns:w=\"http://schemas.openxmlformats.org/wordprocessingml/2006/main\"";

    public const string Numbering = $"""
        <w:numbering {Namespace}><w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0">
        <w:start w:val="1"/><w:numFmt w:val="bullet"/><w:lvlText w:val="•"/>
        <w:pPr><w:ind w:left="280" w:hanging="220"/></w:pPr></w:lvl></w:abstractNum>
        <w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num></w:numbering>
        """;

    public static string Styles => $"""
        <w:styles {Namespace}>
        <w:docDefaults><w:rPrDefault>
        <w:rPr>{Typeface("Arial")}{Type(Ink.Text, 20)}<w:lang w:val="en-GB"/></w:rPr></w:rPrDefault>
        <w:pPrDefault><w:pPr><w:widowControl/></w:pPr></w:pPrDefault></w:docDefaults>
        <w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/></w:style>
        {Style("Title", "Title", Spacing(0, 80), "<w:b/>" + Type(Shades.Accent, 40))}
        {Heading(level: 1, Spacing(280, 100), size: 28)}
        {Heading(level: 2, Spacing(200, 80), size: 22)}
        {Style(nameof(Tone.Plain), "Body Text", Spacing(0, 120, 270))}
        {Style(nameof(Tone.Answer), "Answer", Boxed(Shades.Answer, Shades.Accent))}
        {Style(nameof(Tone.Warning), "Warning", Boxed(Shades.Warning, Shades.Caution))}
        {Style(nameof(Tone.Item), "List Bullet", """<w:numPr><w:numId w:val="1"/></w:numPr>""" + Spacing(0, 40, 270))}
        {Style(nameof(Tone.Small), "Remark", "<w:keepLines/>" + Spacing(60, 40), Type(Ink.Quiet, 17))}
        {Style("Caption", "caption", "<w:keepNext/><w:keepLines/>" + Spacing(260, 80), "<w:b/>" + Type(Ink.Text, 19))}
        {Style("Picture", "Picture", "<w:keepLines/>")}
        {Style("Listing", "Listing", Shaded, Typeface("Courier New") + Type(Ink.Text, 17))}
        {Style("Cell", "Table Text", Spacing(40, 40), Type(Ink.Text, 2 * Paper.TableTypeSize))}
        </w:styles>
        """;

    private static string Shaded => Shading(Shades.Plain) + Spacing(120, 120) + "<w:contextualSpacing/>";

    public static string Shading(Ink ink) => $"""<w:shd w:val="clear" w:color="auto" w:fill="{ink.Hex}"/>""";

    private static string Heading(int level, string spacing, int size)
    {
        string paragraph = $"""<w:keepNext/>{spacing}<w:outlineLvl w:val="{Words.Exact(level - 1)}"/>""";
        string number = Words.Exact(level);
        return Style($"Heading{number}", $"heading {number}", paragraph, "<w:b/>" + Type(Shades.Accent, size));
    }

    private static string Style(string id, string name, string paragraph, string run = "") => $"""
        <w:style w:type="paragraph" w:styleId="{id}"><w:name w:val="{name}"/><w:basedOn w:val="Normal"/><w:qFormat/>
        <w:pPr>{paragraph}</w:pPr><w:rPr>{run}</w:rPr></w:style>
        """;

    private static string Typeface(string name) => $"""<w:rFonts w:ascii="{name}" w:hAnsi="{name}" w:cs="{name}"/>""";

    private static string Type(Ink ink, double size) =>
        $"""<w:color w:val="{ink.Hex}"/><w:sz w:val="{Words.Exact(size)}"/>""";

    private static string Spacing(int before, int after, int line = 240) => $"""
        <w:spacing w:before="{Words.Exact(before)}" w:after="{Words.Exact(after)}"
        w:line="{Words.Exact(line)}" w:lineRule="auto"/>
        """;

    private static string Boxed(Ink shade, Ink bar) => $"""
        <w:pBdr><w:top w:val="single" w:sz="4" w:space="4" w:color="{shade.Hex}"/>
        <w:left w:val="single" w:sz="24" w:space="7" w:color="{bar.Hex}"/>
        <w:bottom w:val="single" w:sz="4" w:space="4" w:color="{shade.Hex}"/></w:pBdr>
        {Shading(shade)}{Spacing(120, 120, 270)}<w:ind w:left="200"/>
        """;
}
