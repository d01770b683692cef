using System.Buffers;
using System.Globalization;
using System.Text;
using Ripen.Analyses.Reports;
using Ripen.Numerics;
using static Ripen.Analyses.Writing.Markup;

namespace Ripen.Analyses.Writing.Office;

/// <summary>One sheet of a workbook, streamed a row at a time.</summary>
internal static class WorksheetXml
{
    private const int LongestText = 32_767;
    private const int TallestRow = 409;
    private const int PointsPerLine = 13;
    private const int NarrowestColumn = 13;
    private const int WidestHeading = 20;
    private const int ProseWidth = 110;
    private const int RowsMeasured = 500;
    private const int LongTable = 1000;

    private const string FrozenHeading = """<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>""";

    public static void Write(Sheet sheet, StreamWriter part)
    {
        int columns = sheet.IsTable ? sheet.Rows[0].Length : sheet.Rows.Max(row => row.Length);
        List<object?[]> firstRows = [.. sheet.Rows.Take(RowsMeasured)];
        int[] widths = [.. Enumerable.Range(0, columns).Select(column => Width(firstRows, column))];
        string[] letters = [.. Enumerable.Range(0, columns).Select(Sheet.Letters)];
        part.Write($"""<worksheet {WorkbookStyles.Namespace}><sheetViews><sheetView workbookViewId="0">""");
        part.Write((sheet.IsTable ? FrozenHeading : "") + "</sheetView></sheetViews><cols>");
        for (int column = 0; column < columns; column++)
        {
            string place = Words.Exact(column + 1);
            part.Write($"""<col min="{place}" max="{place}" width="{Words.Exact(widths[column])}" customWidth="1"/>""");
        }
        part.Write("</cols><sheetData>");

        var xml = new StringBuilder();
        for (int row = 0; row < sheet.Rows.Count; row++)
        {
            object?[] cells = sheet.Rows[row];
            string number = (row + 1).ToString(CultureInfo.InvariantCulture);
            xml.Clear().Append("<row r=\"").Append(number).Append('"').Append(Height(cells, widths)).Append('>');
            for (int column = 0; column < cells.Length; column++)
            {
                if (cells[column] is null or double.NaN)
                    continue;
                // A cell that follows on from the last needs no address, which halves a large table's XML.
                bool hasNeighbour = column > 0 && cells[column - 1] is not (null or double.NaN);
                bool followsOn = hasNeighbour && sheet.Rows.Count > LongTable;
                xml.Append("<c");
                if (!followsOn)
                    xml.Append(" r=\"").Append(letters[column]).Append(number).Append('"');
                AppendCell(xml, cells, row, column, sheet.IsRounded);
                xml.Append("</c>");
            }
            part.Write(xml.Append("</row>"));
        }
        if (sheet.Numbers is { } numbers)
            WriteNumbers(numbers, sheet.Rows.Count, part);
        string corner = Sheet.Address(sheet.RowCount - 1, columns - 1);
        string filter = sheet.IsTable ? $"<autoFilter ref=\"A1:{corner}\"/>" : "";
        part.Write($"</sheetData>{filter}</worksheet>");
    }

    // These are most of a workbook, so they go as bytes, past the writer. Each cell follows on from the last.
    private static void WriteNumbers(Matrix numbers, int rowsAbove, StreamWriter part)
    {
        const int Batch = 1 << 15;
        part.Flush();
        var xml = new ArrayBufferWriter<byte>(2 * Batch);
        for (int row = 0; row < numbers.Rows; row++)
        {
            string place = Words.Exact(rowsAbove + row + 1);
            Encoding.UTF8.GetBytes($"<row r=\"{place}\"><c r=\"A{place}\"", xml);
            for (int column = 0; column < numbers.Columns; column++)
            {
                xml.Write(column == 0 ? [] : "<c"u8);
                WriteCell(numbers[row, column], xml);
            }
            xml.Write("</row>"u8);
            if (xml.WrittenCount < Batch && row + 1 < numbers.Rows)
                continue;
            part.BaseStream.Write(xml.WrittenSpan);
            xml.ResetWrittenCount();
        }
    }

    // From the cell's last attributes to its end.
    private static void WriteCell(double number, ArrayBufferWriter<byte> xml)
    {
        if (double.IsFinite(number))
        {
            xml.Write("><v>"u8);
            xml.Advance(Digits.Write(number, xml.GetSpan(Digits.Longest)));
            xml.Write("</v></c>"u8);
            return;
        }
        var text = new StringBuilder();
        if (double.IsNaN(number))
            text.Append('>');
        else
            AppendNumber(text, number, CellStyle.Plain);
        Encoding.UTF8.GetBytes(text.Append("</c>").ToString(), xml);
    }

    // Text alone on its row runs on over the empty cells beside it, so it widens no column.
    private static int Width(List<object?[]> rows, int column)
    {
        int width = NarrowestColumn;
        foreach (object?[] cells in rows)
        {
            width = Math.Max(width, (cells.Length > Math.Max(column, 1) ? cells[column] : null) switch
            {
                string text => Math.Min(text.Length + 2, ProseWidth),
                HeadingCell heading => Math.Min(heading.Text.Length + 5, WidestHeading),
                _ => 0,
            });
        }
        return width;
    }

    // Not every spreadsheet fits a row to its wrapped text on opening.
    private static string Height(object?[] cells, int[] widths)
    {
        int lines = 1;
        for (int i = 0; i < cells.Length; i++)
        {
            string? text = cells[i] as string ?? (cells[i] as HeadingCell)?.Text;
            if (cells.Length > 1 && text?.Length > widths[i] - 2)
                lines = Math.Max(lines, 1 + text.Length / (widths[i] - 5));
        }
        int points = Math.Min(PointsPerLine * lines + 2, TallestRow);
        return lines == 1 ? "" : $" ht=\"{Words.Exact(points)}\" customHeight=\"1\"";
    }

    // From the cell's last attributes to the end of its content.
    private static void AppendCell(StringBuilder xml, object?[] cells, int row, int column, bool isRounded)
    {
        switch (cells[column])
        {
            case string text:
                AppendText(xml, text, cells.Length > 1 ? CellStyle.WrappedText : CellStyle.RunningText);
                break;
            case HeadingCell heading:
                AppendText(xml, heading.Text, CellStyle.Heading);
                break;
            case bool flag:
                xml.Append(" t=\"b\"><v>").Append(flag ? '1' : '0').Append("</v>");
                break;
            case InputCell input:
                AppendNumber(xml, input.Value, CellStyle.Input);
                break;
            case FormulaCell formula:
                xml.Append(formula.IsArray ? $"><f t=\"array\" ref=\"{Sheet.Address(row, column)}\">" : "><f>");
                xml.Append(Escape(formula.Text)).Append("</f>");
                if (double.IsFinite(formula.Value))
                    xml.Append(CultureInfo.InvariantCulture, $"<v>{formula.Value}</v>");
                break;
            default:
                double number = Table.Number(cells[column]);
                AppendNumber(xml, number, isRounded ? Rounded(number) : CellStyle.Plain);
                break;
        }
    }

    private static CellStyle Rounded(double number) => Math.Abs(number) switch
    {
        >= 1000 => CellStyle.Thousands,
        >= 0.01 when !double.IsInteger(number) => CellStyle.ThreeDecimals,
        _ => CellStyle.Plain,
    };

    private static void AppendNumber(StringBuilder xml, double number, CellStyle style)
    {
        if (!double.IsFinite(number))
            AppendText(xml, Words.Number(number), CellStyle.RunningText);
        else if (style == CellStyle.Plain)
            xml.Append(CultureInfo.InvariantCulture, $"><v>{number}</v>");
        else
            xml.Append(CultureInfo.InvariantCulture, $" s=\"{(int)style}\"><v>{number}</v>");
    }

    // A spreadsheet reads _x0041_ as the letter A unless its underscore is written in the same code.
    private static void AppendText(StringBuilder xml, string text, CellStyle style)
    {
        string escaped = Escape(text[..Math.Min(text.Length, LongestText)]).Replace("_x0", "_x005F_x0", StringComparison.Ordinal);
        xml.Append(" s=\"").Append((int)style).Append("\" t=\"inlineStr\"><is><t xml:space=\"preserve\">");
        xml.Append(escaped).Append("</t></is>");
    }
}
