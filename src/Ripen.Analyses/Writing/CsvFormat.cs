using System.Buffers;
using System.Globalization;
using System.Text;
using Ripen.Analyses.Reports;
using Ripen.Numerics;

namespace Ripen.Analyses.Writing;

/// <summary>A table as CSV that Excel and R both read: full precision, an empty cell where a value is missing, and Inf where it is infinite.</summary>
internal static class CsvFormat
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    public static void Write(Table table, Stream file)
    {
        // Without the byte-order mark Excel misreads accents; with it some programs misread the first heading.
        // So it is written only where it is needed.
        IEnumerable<object?[]> mixed = (table.Numbers is null ? table.Rows : []).Prepend([.. table.Columns]);
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: !mixed.All(row => Array.TrueForAll(row, IsAscii)));
        using var writer = new StreamWriter(file, utf8, bufferSize: -1, leaveOpen: true);
        foreach (object?[] row in mixed)
        {
            for (int i = 0; i < row.Length; i++)
            {
                writer.Write(Cell(row[i]));
                writer.Write(i + 1 < row.Length ? ',' : '\n');
            }
        }
        writer.Flush();
        if (table.Numbers is { } numbers)
            WriteNumbers(numbers, file);
    }

    // These are most of what is written, and need no string of their own.
    private static void WriteNumbers(Matrix numbers, Stream file)
    {
        var line = new byte[numbers.Columns * (Digits.Longest + 1)];
        for (int row = 0; row < numbers.Rows; row++)
        {
            int length = 0;
            foreach (double number in numbers.Row(row))
            {
                Span<byte> rest = line.AsSpan(length);
                length += double.IsFinite(number)
                    ? Digits.Write(number, rest)
                    : Encoding.UTF8.GetBytes(Number(number), rest);
                line[length++] = (byte)',';
            }
            line[length - 1] = (byte)'\n';
            file.Write(line, 0, length);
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
