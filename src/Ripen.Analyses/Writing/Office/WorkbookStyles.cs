using Ripen.Analyses.Writing.Documents;

namespace Ripen.Analyses.Writing.Office;

/// <summary>The formats of cells, in the order in which <see cref="WorkbookStyles"/> defines them.</summary>
internal enum CellStyle
{
    Plain,
    Heading,
    Input,
    WrappedText,

    /// <summary>Text that runs on over the empty cells beside it.</summary>
    RunningText,

    /// <summary>A whole number with its thousands marked; the cell keeps every digit.</summary>
    Thousands,

    ThreeDecimals,
}

/// <summary>The workbook's style sheet.</summary>
internal static class WorkbookStyles
{
    public const string Namespace = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";

    // The quote prefix keeps text as text even when it is edited.
    private const string Text = "quotePrefix=\"1\"";
    private const string Wrapped = $"""{Text} applyAlignment="1"><alignment vertical="top" wrapText="1"/></xf>""";

    // The first is built into every spreadsheet, and the second is defined below.
    private const int ThousandsFormat = 3;
    private const int DecimalsFormat = 164;

    public static string Xml => $"""
        <styleSheet {Namespace}>
        <numFmts><numFmt numFmtId="{Words.Exact(DecimalsFormat)}" formatCode="0.000"/></numFmts>
        <fonts><font><sz val="10"/><name val="Arial"/></font><font><b/><sz val="10"/><name val="Arial"/></font>
        <font><sz val="10"/><color rgb="FF0000FF"/><name val="Arial"/></font></fonts>
        <fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>
        <fill><patternFill patternType="solid"><fgColor rgb="FF{Shades.Answer.Hex}"/></patternFill></fill>
        <fill><patternFill patternType="solid"><fgColor rgb="FF{Shades.Warning.Hex}"/></patternFill></fill></fills>
        <borders><border/></borders><cellStyleXfs><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
        <cellXfs>{Format()}/>{Format(font: 1, fill: 2)}{Wrapped}{Format(font: 2, fill: 3)}/>{Format()}{Wrapped}
        {Format()}{Text}/>{Format(number: ThousandsFormat)}/>{Format(number: DecimalsFormat)}/></cellXfs>
        <cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
        </styleSheet>
        """;

    // The opening of an element, up to its last attributes.
    private static string Format(int font = 0, int fill = 0, int number = 0) =>
        $"""<xf numFmtId="{Words.Exact(number)}" fontId="{Words.Exact(font)}" fillId="{Words.Exact(fill)}" """
        + """borderId="0" xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1" """;
}
