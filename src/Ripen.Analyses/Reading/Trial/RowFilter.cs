using Ripen.Analyses.Reading.Tables;

namespace Ripen.Analyses.Reading;

/// <summary>
/// Keeps the rows that <c>where</c> asks for: those that meet the condition on every column that it names.
/// </summary>
internal static class RowFilter
{
    private const int MostValuesShown = 12;

    /// <summary>The rows that meet all the conditions.</summary>
    /// <param name="table">A trial's table.</param>
    /// <param name="conditions">Keys named after columns, each with a value, a list of values, or a range.</param>
    public static InputTable Apply(InputTable table, IReadOnlyList<Setting> conditions)
    {
        if (conditions.Count == 0)
            return table;

        bool[] kept = new bool[table.Rows];
        Array.Fill(kept, true);
        foreach (Setting condition in conditions)
        {
            Column column = ColumnOf(table, condition);
            bool[] meets = condition.IsMap ? InRange(table, column, condition) : Listed(table, column, condition);
            if (!meets.Contains(true))
                throw condition.Error($"That keeps nobody: \"{column.Name}\" in {table.Name} holds "
                    + $"{Values(table, column)}.");

            ExemptEndpointsWithout(table, column, meets);
            for (int row = 0; row < kept.Length; row++)
                kept[row] &= meets[row];
            if (!kept.Contains(true))
                throw condition.Error($"No row of {table.Name} meets this and the conditions before it, "
                    + "so that keeps nobody.");
        }

        InputTable chosen = table.Where(row => kept[row]);
        string rows = $"{Words.Count(chosen.Rows, "row")}, of {Words.Number(table.Rows)}";
        table.Report.Add(Note.Assumption($"{table.Name}: kept the {rows}, "
            + $"where {Words.List(conditions.Select(Describe))}."));
        return chosen;
    }

    private static Column ColumnOf(InputTable table, Setting condition)
    {
        if (table.TryNamed(condition.Key) is { } column)
            return column;
        string[] names = [.. table.Columns.Select(other => other.Name)];
        string hint = Spelling.Suggest(condition.Key, names);
        throw condition.Error($"{table.Name} has no such column.{hint} Its columns are {Spelling.QuoteAll(names)}.");
    }

    private static bool[] Listed(InputTable table, Column column, Setting condition)
    {
        bool[] meets = new bool[table.Rows];
        List<Setting> absent = [];
        foreach (Setting value in condition.Items)
        {
            string text = value.Text();
            double? number = Setting.ParseNumber(text);
            bool found = Mark(meets, row => IsSame(column, row, text, number))
                || Mark(meets, row => MeansTheSame(column, row, text));
            if (!found && number is null)
                absent.Add(value);
        }

        // A word that matches nothing, beside others that do, is most likely misspelt.
        if (meets.Contains(true))
        {
            foreach (Setting value in absent)
            {
                string problem = $"No row has it: \"{column.Name}\" holds {Values(table, column)}.";
                table.Report.Add(Note.Warning(value.Error(problem).Message));
            }
        }
        return meets;
    }

    private static bool Mark(bool[] meets, Func<int, bool> matches)
    {
        bool any = false;
        for (int row = 0; row < meets.Length; row++)
        {
            if (!matches(row))
                continue;
            meets[row] = true;
            any = true;
        }
        return any;
    }

    private static bool IsSame(Column column, int row, string text, double? number)
    {
        if (number is not null && column.IsNumber(row))
            return column.Number(row) == number;
        return Tidy(column.Text(row)).Equals(Tidy(text), StringComparison.OrdinalIgnoreCase);
    }

    // "female" finds F, and "yes" finds Y or 1.
    private static bool MeansTheSame(Column column, int row, string text)
    {
        string wanted = Spelling.Bare(text);
        string held = Spelling.Bare(column.Text(row));
        if (column.Stem is "sex" or "gender")
            return PatientDetails.IsMale(wanted) is { } male && PatientDetails.IsMale(held) == male;
        bool isPlain = held.Length == column.Text(row).Length && wanted.Length == text.Length;
        return isPlain && EventCoding.Flag(wanted) is { } flag && EventCoding.Flag(held) == flag;
    }

    private static bool[] InRange(InputTable table, Column column, Setting range)
    {
        double Limit(string key, double otherwise) => range[key].Exists ? range[key].Number() : otherwise;
        double atLeast = Limit("at-least", double.NegativeInfinity);
        double above = Limit("above", double.NegativeInfinity);
        double atMost = Limit("at-most", double.PositiveInfinity);
        double below = Limit("below", double.PositiveInfinity);

        bool[] meets = new bool[table.Rows];
        for (int row = 0; row < meets.Length; row++)
        {
            double value = column.NumberOrNaN(row);
            meets[row] = value >= atLeast && value > above && value <= atMost && value < below;
        }
        return meets;
    }

    // ADaM leaves a column empty for the parameters that it does not concern: nobody evaluates a death.
    private static void ExemptEndpointsWithout(InputTable table, Column column, bool[] meets)
    {
        if (column.First(column.IsMissing) < 0 || EndpointRows.Codes(table) is not { } codes)
            return;

        IEnumerable<IGrouping<string, int>> endpoints = table.AllRows.GroupBy(codes.Text);
        foreach (IGrouping<string, int> rows in endpoints.Where(rows => rows.All(column.IsMissing)))
        {
            foreach (int row in rows)
                meets[row] = true;
            string reason = $"\"{column.Name}\" is empty in every row of {rows.Key}";
            table.Report.Add(Note.Assumption($"{table.Name}: {reason}, so it does not choose among those rows."));
        }
    }

    private static string Describe(Setting condition)
    {
        if (!condition.IsMap)
            return $"{condition.Key} is {Words.List(condition.Items.Select(value => value.Text()), "or")}";
        IEnumerable<string> limits = condition.Entries.Select(limit => $"{limit.Key.Replace('-', ' ')} {limit.Text()}");
        return $"{condition.Key} is {Words.List(limits)}";
    }

    private static string Values(InputTable table, Column column)
    {
        string[] values = [.. table.AllRows.Select(column.Text).Distinct().Take(MostValuesShown + 1)];
        if (values.Length > MostValuesShown)
            return $"values such as {Spelling.QuoteAll(values[..3])}";
        return $"only {Spelling.QuoteAll(values)}";
    }

    private static string Tidy(string text) =>
        string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
}
