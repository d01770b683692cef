using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;

namespace Ripen.Analyses.Reading.Tables;

/// <summary>
/// Reads an xlsx file (ECMA-376, part 1, section 18). ExcelDataReader, which reads the older xls, cannot tell a
/// formula with no saved value from an empty cell, and visits every cell up to the last that has a format.
/// </summary>
internal sealed class XmlWorkbook
{
    private const int DaysFrom1900To1904 = 1462;
    private const double LastDate = 2_958_465;

    private readonly ZipArchive archive;
    private readonly List<string> sharedTexts = [];
    private readonly List<bool> stylesAreDates = [];
    private int dateOffset;

    public XmlWorkbook(ZipArchive archive)
    {
        this.archive = archive;
        Dictionary<string, string> parts = [];
        Visit("xl/_rels/workbook.xml.rels", xml =>
        {
            if (xml.LocalName == "Relationship" && xml["Id"] is { } id && xml["Target"] is { } target)
                parts[id] = target.StartsWith('/') ? target[1..] : $"xl/{target}";
        });
        Visit("xl/workbook.xml", xml =>
        {
            if (xml.LocalName == "workbookPr" && xml["date1904"] is "1" or "true")
                dateOffset = DaysFrom1900To1904;
            if (xml.LocalName == "sheet")
                Sheets.Add(new(xml["name"] ?? "", xml["state"] is "hidden" or "veryHidden", parts[LinkOf(xml)]));
        });
        Visit("xl/sharedStrings.xml", xml =>
        {
            if (xml.LocalName == "si")
                sharedTexts.Add(GridWriter.Quoted(ReadContent(xml).Value ?? ""));
        });
        ReadStyles();
    }

    public List<Sheet> Sheets { get; } = [];

    public static bool IsIn(ZipArchive archive) => Part(archive, "xl/workbook.xml") is not null;

    /// <summary>Copies a sheet's cells, and returns the number of rows with values that are hidden.</summary>
    public int Read(Sheet sheet, GridWriter cells)
    {
        int row = -1;
        int column = -1;
        int hiddenRows = 0;
        bool hidden = false;
        Visit(sheet.Part, xml =>
        {
            if (xml.LocalName == "row")
            {
                row = xml["r"] is { } number ? Whole(number) - 1 : row + 1;
                column = -1;
                hidden = xml["hidden"] is "1" or "true";
            }
            else if (xml.LocalName == "c")
            {
                column = xml["r"] is { } place ? ColumnOf(place) : column + 1;
                string text = ReadCell(xml);
                cells.Put(row, column, text);
                if (hidden && text.Length > 0)
                {
                    hiddenRows++;
                    hidden = false;
                }
            }
        });
        return hiddenRows;
    }

    private static ZipArchiveEntry? Part(ZipArchive archive, string name) => archive.Entries.FirstOrDefault(
        entry => entry.FullName.Replace('\\', '/').Equals(name, StringComparison.OrdinalIgnoreCase));

    private void Visit(string part, Action<XmlReader> atElement)
    {
        if (Part(archive, part) is not { } entry)
            return;
        using Stream stream = entry.Open();
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, CheckCharacters = false };
        using var xml = XmlReader.Create(stream, settings);
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
                atElement(xml);
        }
    }

    // The attribute's namespace differs between the transitional and the strict form of the standard.
    private static string LinkOf(XmlReader sheet)
    {
        string link = "";
        while (sheet.MoveToNextAttribute())
        {
            if (sheet.LocalName == "id")
                link = sheet.Value;
        }
        return link;
    }

    private void ReadStyles()
    {
        Dictionary<string, string> codes = [];
        string section = "";
        Visit("xl/styles.xml", xml =>
        {
            if (xml.Depth == 1)
                section = xml.LocalName;
            string id = xml["numFmtId"] ?? "0";
            if (section == "numFmts" && xml.LocalName == "numFmt")
                codes[id] = xml["formatCode"] ?? "";
            if (section == "cellXfs" && xml.LocalName == "xf")
                stylesAreDates.Add(codes.GetValueOrDefault(id) is { } code ? IsDateCode(code) : IsBuiltIn(Whole(id)));
        });
    }

    // The built-in formats of dates, from section 18.8.30.
    private static bool IsBuiltIn(int format) =>
        format is (>= 14 and <= 17) or 22 or (>= 27 and <= 31) or 36 or (>= 50 and <= 58);

    // A date shows its day or year. Letters in quotes, in brackets or after a backslash are only text, as in 0 "days".
    private static bool IsDateCode(string code)
    {
        for (int i = 0; i < code.Length; i++)
        {
            if (code[i] is 'd' or 'D' or 'y' or 'Y')
                return true;
            if (code[i] is '\\' or '_' or '*')
                i++;
            else if (code[i] is '"' or '[')
                i = Math.Max(i, code.IndexOf(code[i] == '"' ? '"' : ']', i + 1));
        }
        return false;
    }

    private string ReadCell(XmlReader xml)
    {
        string? type = xml["t"];
        int style = Whole(xml["s"] ?? "0");
        (string? value, bool hasFormula) = ReadContent(xml);
        if (string.IsNullOrEmpty(value))
        {
            // A formula may rightly give an empty text.
            bool givesEmptyText = type == "str" && value is not null;
            return hasFormula && !givesEmptyText ? Cells.Uncalculated : "";
        }
        return type switch
        {
            "s" => sharedTexts[Whole(value)],
            "b" => value is "1" or "true" ? "True" : "False",
            null or "n" => NumberText(value, style),
            _ => GridWriter.Quoted(value),
        };
    }

    private string NumberText(string value, int style)
    {
        double number = double.Parse(value, NumberStyles.Float, CultureInfo.InvariantCulture);
        bool isDate = style < stylesAreDates.Count && stylesAreDates[style];
        return isDate && number >= 0 && number + dateOffset <= LastDate
            ? GridWriter.Date(DateTime.FromOADate(number + dateOffset))
            : Words.Exact(number);
    }

    /// <summary>The value or text within an element, without phonetic guides; null if it has none.</summary>
    private static (string? Value, bool HasFormula) ReadContent(XmlReader xml)
    {
        if (xml.IsEmptyElement)
            return (null, false);
        StringBuilder? value = null;
        bool hasFormula = false;
        bool inValue = false;
        bool inGuide = false;
        int depth = xml.Depth;
        while (xml.Read() && xml.Depth > depth)
        {
            bool opens = xml.NodeType == XmlNodeType.Element;
            if (!opens && xml.NodeType != XmlNodeType.EndElement)
            {
                if (inValue)
                    value!.Append(xml.Value);
                continue;
            }
            bool holdsValue = opens && !inGuide && xml.LocalName is "v" or "t";
            if (holdsValue)
                value ??= new();
            inValue = holdsValue && !xml.IsEmptyElement;
            hasFormula |= xml.LocalName == "f";
            if (xml.LocalName == "rPh")
                inGuide = opens && !xml.IsEmptyElement;
        }
        return (value?.Replace("_x000D_", "").ToString(), hasFormula);
    }

    // "AB12" is in the 28th column.
    private static int ColumnOf(string place)
    {
        const int Letters = 26;
        int column = 0;
        for (int i = 0; i < place.Length && char.IsAsciiLetter(place[i]); i++)
            column = checked(Letters * column + char.ToUpperInvariant(place[i]) - 'A' + 1);
        return column - 1;
    }

    private static int Whole(string text) => int.Parse(text, NumberStyles.None, CultureInfo.InvariantCulture);

    public sealed record Sheet(string Name, bool Hidden, string Part);
}
