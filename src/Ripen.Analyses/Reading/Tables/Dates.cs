using System.Globalization;
using System.Text;

namespace Ripen.Analyses.Reading.Tables;

/// <summary>Dates as ISO, Excel, SAS and Stata write them, as day numbers. A time of day is ignored.</summary>
internal static class Dates
{
    private static readonly string[] Months =
        ["january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november", "december"];

    public static bool LooksLikeOne(ReadOnlySpan<byte> cell) =>
        cell.Length is >= 6 and <= 40 && cell.IndexOfAnyInRange((byte)'0', (byte)'9') >= 0
        && Encoding.UTF8.GetString(cell) is var text && (Parse(text, dayFirst: true) >= 0 || Parse(text, dayFirst: false) >= 0);

    /// <summary>The day's number, or −1. The order matters only to dates such as 01/02/2024.</summary>
    public static int Parse(string text, bool dayFirst)
    {
        List<string> parts = Parts(text);
        if (parts is [{ Length: 8 } packed])
            parts = [packed[..4], packed[4..6], packed[6..]];
        if (parts.Count < 3 || (parts.Count > 3 && !text.Contains(':')))
            return -1;
        (string year, string month, string day) = parts[0].Length == 4 && char.IsDigit(parts[0][0]) ? (parts[0], parts[1], parts[2])
            : char.IsLetter(parts[0][0]) || (!dayFirst && char.IsDigit(parts[1][0])) ? (parts[2], parts[0], parts[1])
            : (parts[2], parts[1], parts[0]);
        int y = Whole(year), d = Whole(day);
        int m = month.Length < 3 ? Whole(month) : Array.FindIndex(Months, name => name.StartsWith(month, StringComparison.OrdinalIgnoreCase)) + 1;
        // POSIX's rule for years of two digits.
        y += year.Length != 2 || y < 0 ? 0 : y < 69 ? 2000 : 1900;
        return y is >= 1850 and <= 2200 && m is >= 1 and <= 12 && d >= 1 && d <= DateTime.DaysInMonth(y, m) ? new DateOnly(y, m, d).DayNumber : -1;
    }

    public static string Show(double day) => DateOnly.FromDayNumber((int)day).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    /// <summary>The day numbers in some columns, NaN where empty. The order of day and month is settled for them all at once.</summary>
    public static double[][] Read(InputTable table, IReadOnlyList<Column> columns)
    {
        double[][] dayFirst = Read(table, columns, true, out InputException? notDayFirst), monthFirst = Read(table, columns, false, out InputException? notMonthFirst);
        Setting order = table.Options["dates"];
        if (notDayFirst is not null && notMonthFirst is not null)
            throw Unread(dayFirst) <= Unread(monthFirst) ? notDayFirst : notMonthFirst;
        for (int i = 0; i < columns.Count; i++)
        {
            for (int row = 0; row < table.Rows; row++)
            {
                if (dayFirst[i][row].Equals(monthFirst[i][row]))
                    continue;
                bool day = notMonthFirst is not null || (notDayFirst is null && (order.Exists
                    ? order.Choice("day-first", "month-first") == 0
                    : throw new Question($"{table.Name} has dates such as {columns[i].Text(row)}. In which order are they?", order, ["day-first", "month-first"])
                        .With(columns[i].Error(row, "No date in the file shows whether the day or the month comes first. "
                            + "Add \"files: {dates: day-first}\" or month-first to the analysis."))));
                table.Report.Add(Note.Assumption($"{table.Name}: dates are read with the {(day ? "day" : "month")} first."));
                return day ? dayFirst : monthFirst;
            }
        }
        return dayFirst;
    }

    private static int Unread(double[][] days) => days.Sum(column => column.Count(day => day < 0));

    private static double[][] Read(InputTable table, IReadOnlyList<Column> columns, bool dayFirst, out InputException? fault)
    {
        fault = null;
        double[][] days = new double[columns.Count][];
        for (int i = 0; i < columns.Count; i++)
        {
            days[i] = new double[table.Rows];
            for (int row = 0; row < table.Rows; row++)
            {
                days[i][row] = columns[i].IsMissing(row) ? double.NaN : Parse(columns[i].Text(row), dayFirst);
                if (days[i][row] < 0)
                    fault ??= columns[i].Error(row, "It must be a date in the same order as the others; year-month-day, as in 2024-01-31, is always safe.");
            }
        }
        return days;
    }

    private static int Whole(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : -1;

    // Runs of digits and of letters: 13JAN1985 has three.
    private static List<string> Parts(string text)
    {
        List<string> parts = [];
        for (int start = 0, end; start < text.Length; start = end)
        {
            bool digits = char.IsAsciiDigit(text[start]);
            for (end = start; end < text.Length && (digits ? char.IsAsciiDigit(text[end]) : char.IsLetter(text[end]));)
                end++;
            if (end > start && text[start..end] is not ("st" or "nd" or "rd" or "th") && !text[start..end].EndsWith("day", StringComparison.Ordinal))
                parts.Add(text[start..end]);
            // A comma with no space after it separates cells, not the parts of a date.
            else if (end == start && (text[end++] is ';' or '|' or '\t' || (text[start] == ',' && !text.AsSpan(end).StartsWith(' '))))
                return [];
        }
        return parts;
    }
}
