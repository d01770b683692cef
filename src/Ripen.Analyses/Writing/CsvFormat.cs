using System.Buffers;
using System.Globalization;
using System.Text;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Writing;

/// <summary>A table as CSV that Excel and R both read: full precision, an empty cell where a value is missing, and Inf where it is infinite.</summary>
internal static class CsvFormat
{
    private const int BufferSize = 1 << 13;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    public static void Write(Table table, Stream file)
    {
        // Without the byte-order mark Excel misreads accents; with it some programs misread the first heading.
        // So it is written only where it is needed.
        IEnumerable<object?[]> withText = table.NumberRows is null ? table.Rows : [];
        bool isAscii = withText.Prepend([.. table.Columns]).All(row => Array.TrueForAll(row, IsAscii));
        Span<char> digits = stackalloc char[32];

        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: !isAscii);
        using var writer = new StreamWriter(file, utf8, BufferSize, leaveOpen: true);
        foreach (object?[] row in table.Rows.Prepend([.. table.Columns]))
        {
            for (int i = 0; i < row.Length; i++)
            {
                // Most cells of a large table are plain numbers, which need no string of their own.
                if (row[i] is double number && double.IsFinite(number)
                    && number.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture))
                    writer.Write(digits[..length]);
                else
                    writer.Write(Cell(row[i]));
                writer.Write(i + 1 < row.Length ? ',' : '\n');
            }
        }
    }

    private static bool IsAscii(object? cell) => cell is not string text || Ascii.IsValid(text);

    private static string Cell(object? cell) => cell switch
    {
        string text => Quoted(LooksLikeFormula(text) ? "'" + text : text),
        bool flag => flag ? "TRUE" : "FALSE",
        _ => Number(Table.Number(cell)),
    };

    private static string Number(double number) => number switch
    {
        double.NaN => "",
        double.PositiveInfinity => "Inf",
        double.NegativeInfinity => "-Inf",
        _ => Words.Exact(number),
    };

    // A spreadsheet would run such a cell, even in quotes; an apostrophe before it keeps it text.
    private static bool LooksLikeFormula(string text) => text.TrimStart() is ['=' or '+' or '-' or '@', ..]
        && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    private static string Quoted(string text) =>
        text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
}
