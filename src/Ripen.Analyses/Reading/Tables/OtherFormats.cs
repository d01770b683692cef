using System.Text.Json;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Reading.Tables;

/// <summary>Recognises files that are not plain tables, to read them or to say what they are.</summary>
internal static class OtherFormats
{
    /// <summary>Refuses a statistical package's own format, a picture or an archive, by its name.</summary>
    public static void RefuseBinary(InputFile file)
    {
        ReadOnlySpan<byte> bytes = file.Content;
        string? kind = bytes switch
        {
            [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xC2, 0xEA, 0x81, 0x60, ..] =>
                "a SAS data set (sas7bdat). Export it as a transport file (xpt) or CSV",
            _ when bytes.StartsWith("**COMPRESSED**"u8) =>
                "from SAS's PROC CPORT, which only SAS reads. Write it with the XPORT engine, or as CSV",
            _ when bytes.StartsWith("<stata_dta>"u8) => "a Stata data set. Save it with export delimited",
            _ when bytes.StartsWith("$FL2"u8) || bytes.StartsWith("$FL3"u8) => "an SPSS data set. Save it as CSV",
            _ when bytes.StartsWith("PAR1"u8) && bytes.EndsWith("PAR1"u8) => "a Parquet file. Export it as CSV",
            _ when bytes.StartsWith("%PDF"u8) => "a PDF, whose contents cannot be read. Copy its table into a CSV file",
            [0x1F, 0x8B, ..] => "compressed, as R's rds and RData files are. Unpack it, or save it with write.csv",
            [0x89, (byte)'P', (byte)'N', (byte)'G', ..] or [0xFF, 0xD8, 0xFF, ..] =>
                "a picture. Digitise its curves, with WebPlotDigitizer for example, and save the points as CSV",
            _ => null,
        };
        if (kind is not null)
            throw new InputException($"{file.Name} is {kind}.");
    }

    /// <summary>The curves of a WebPlotDigitizer project, side by side; null for text that may be a table.</summary>
    public static Grid? FromMarkup(string name, ReadOnlyMemory<byte> text)
    {
        ReadOnlySpan<byte> bare = text.Span.Trim(" \t\r\n"u8);
        if (bare is [(byte)'<', .., (byte)'>'] && bare.IndexOf("</"u8) > 0)
        {
            throw new InputException(
                $"{name} is a web page or XML, whatever its name says. Open it in a spreadsheet, and save it as CSV.");
        }
        if (bare is not ([(byte)'{', .., (byte)'}'] or [(byte)'[', .., (byte)']']))
            return null;
        try
        {
            return DigitiserProject(name, text);
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException
            or IndexOutOfRangeException or FormatException)
        {
            throw new InputException($"{name} is JSON, not a table or a WebPlotDigitizer project with calibrated axes. "
                + "Export its data as CSV.", error);
        }
    }

    private static Grid DigitiserProject(string name, ReadOnlyMemory<byte> text)
    {
        using var project = JsonDocument.Parse(text);
        List<string> names = [];
        List<List<string[]>> curves = [];
        foreach (JsonElement set in project.RootElement.GetProperty("datasetColl").EnumerateArray())
        {
            List<string[]> points = [];
            foreach (JsonElement point in set.GetProperty("data").EnumerateArray())
            {
                JsonElement value = point.GetProperty("value");
                points.Add([Words.Exact(value[0].GetDouble()), Words.Exact(value[1].GetDouble())]);
            }
            if (points.Count == 0)
                continue;
            names.Add(set.GetProperty("name").GetString() ?? "");
            curves.Add(points);
        }

        // The layout of the digitiser's own export: names, then X and Y, then the points.
        var cells = new GridWriter(name);
        for (int i = 0; i < curves.Count; i++)
            cells.Put(0, 2 * i, GridWriter.Quoted(names[i]));
        for (int column = 0; column < 2 * curves.Count; column++)
            cells.Put(1, column, column % 2 == 0 ? "X" : "Y");
        int longest = curves.Max(curve => curve.Count);
        for (int point = 0; point < longest; point++)
        {
            for (int column = 0; column < 2 * curves.Count; column++)
                cells.Put(point + 2, column, curves[column / 2].ElementAtOrDefault(point)?[column % 2] ?? "");
        }
        return cells.ToGrid(name, "");
    }
}
