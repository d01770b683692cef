using System.Globalization;
using System.Text;

namespace Ripen.Analyses.Reading.Tables;

/// <summary>Dates as ISO, Excel, SAS and Stata write them, as day numbers. A time of day is ignored.</summary>
internal static class Dates
{
    private const int NotADate = -1;

    // POSIX's rule for years of two digits.
    private const int FirstYearOfLastCentury = 69;

    private static readonly string[] Months =
    [
        "january", "february", "march", "april", "may", "june",
        "july", "august", "september", "october", "november", "december",
    ];

    public static bool LooksLikeOne(ReadOnlySpan<byte> cell)
    {
        if (cell.Length is < 6 or > 40 || !cell.ContainsAnyInRange((byte)'0', (byte)'9'))
            return false;
        string text = Encoding.UTF8.GetString(cell);
        return Parse(text, dayFirst: true) >= 0 || Parse(text, dayFirst: false) >= 0;
    }

    /// <summary>The day's number, or −1. The order matters only to dates such as 01/02/2024.</summary>
    public static int Parse(string text, bool dayFirst)
    {
        List<string> parts = Parts(text);
        if (parts is [{ Length: 8 } packed])
            parts = [packed[..4], packed[4..6], packed[6..]];
        if (parts.Count < 3 || (parts.Count > 3 && !text.Contains(':')))
            return NotADate;
        if (parts[0].Length == 4 && char.IsDigit(parts[0][0]))
            return DayNumber(parts[0], parts[1], parts[2]);
        bool monthFirst = char.IsLetter(parts[0][0]) || (!dayFirst && char.IsDigit(parts[1][0]));
        return monthFirst ? DayNumber(parts[2], parts[0], parts[1]) : DayNumber(parts[2], parts[1], parts[0]);
    }

    public static string Show(double day) =>
        DateOnly.FromDayNumber((int)day).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    /// <summary>The day numbers in some columns, NaN where empty. One order of day and month serves them all.</summary>
    public static double[][] Read(InputTable table, IReadOnlyList<Column> columns)
    {
        double[][] dayFirst = Read(table, columns, dayFirst: true, out InputException? notDayFirst);
        double[][] monthFirst = Read(table, columns, dayFirst: false, out InputException? notMonthFirst);
        if (notDayFirst is not null && notMonthFirst is not null)
            throw Unread(dayFirst) <= Unread(monthFirst) ? notDayFirst : notMonthFirst;
        for (int i = 0; i < columns.Count; i++)
        {
            int differs = columns[i].First(row => !dayFirst[i][row].Equals(monthFirst[i][row]));
            if (differs < 0)
                continue;
            bool isDay = notMonthFirst is not null || (notDayFirst is null && IsDayFirst(table, columns[i], differs));
            table.Report.Add(Note.Assumption($"{table.Name}: dates are read with the "
                + $"{(isDay ? "day" : "month")} first."));
            return isDay ? dayFirst : monthFirst;
        }
        return dayFirst;
    }

    private static bool IsDayFirst(InputTable table, Column column, int row)
    {
        Setting order = table.Options["dates"];
        if (order.Exists)
            return order.Choice("day-first", "month-first") == 0;
        string asked = $"{table.Name} has dates such as {column.Text(row)}. In which order are they?";
        const string Remedy = "No date in the file shows whether the day or the month comes first. "
            + "Add \"files: {dates: day-first}\" or month-first to the analysis.";
        throw new Question(asked, order, ["day-first", "month-first"]).With(column.Error(row, Remedy));
    }

    private static int DayNumber(string yearText, string monthText, string dayText)
    {
        int year = Whole(yearText);
        if (yearText.Length == 2 && year >= 0)
            year += year < FirstYearOfLastCentury ? 2000 : 1900;
        int month = monthText.Length < 3
            ? Whole(monthText)
            : Array.FindIndex(Months, name => name.StartsWith(monthText, StringComparison.OrdinalIgnoreCase)) + 1;
        int day = Whole(dayText);
        if (year is < 1850 or > 2200 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month))
            return NotADate;
        return new DateOnly(year, month, day).DayNumber;
    }

    private static int Unread(double[][] days) => days.Sum(column => column.Count(day => day < 0));

    private static double[][] Read(
        InputTable table, IReadOnlyList<Column> columns, bool dayFirst, out InputException? fault)
    {
        const string Remedy =
            "It must be a date in the same order as the others; year-month-day, as in 2024-01-31, is always safe.";
        fault = null;
        double[][] days = new double[columns.Count][];
        for (int i = 0; i < columns.Count; i++)
        {
            days[i] = new double[table.Rows];
            for (int row = 0; row < table.Rows; row++)
            {
                days[i][row] = columns[i].IsMissing(row) ? double.NaN : Parse(columns[i].Text(row), dayFirst);
                if (days[i][row] < 0)
                    fault ??= columns[i].Error(row, Remedy);
            }
        }
        return days;
    }

    private static int Whole(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : NotADate;

    // Runs of digits and of letters: 13JAN1985 has three.
    private static List<string> Parts(string text)
    {
        List<string> parts = [];
        int start = 0;
        while (start < text.Length)
        {
            bool digits = char.IsAsciiDigit(text[start]);
            int end = start;
            while (end < text.Length && (digits ? char.IsAsciiDigit(text[end]) : char.IsLetter(text[end])))
                end++;
            string part = text[start..end];
            // A comma with no space after it separates cells, not the parts of a date.
            if (text.AsSpan(start) is [';' or '|' or '\t', ..] or [','] or [',', not ' ', ..])
                return [];
            if (part is not ("" or "st" or "nd" or "rd" or "th") && !part.EndsWith("day", StringComparison.Ordinal))
                parts.Add(part);
            start = Math.Max(end, start + 1);
        }
        return parts;
    }
}
