using Ripen.Analyses.Reading.Tables;

namespace Ripen.Analyses.Reading;

/// <summary>Turns a table with a row for each draw and option into one with a column for each option.</summary>
internal static class LongTable
{
    public static NumericTable Widen(PsaSheet sheet, List<Column> columns, Setting psa)
    {
        InputTable table = sheet.Table;
        Column option = sheet.Option!;
        if (columns.Count != 1)
        {
            throw new InputException($"{table.Name} has a row for each \"{option.Name}\", so it needs one column of "
                + $"values, but it has {Spelling.QuoteAll(columns.Select(column => column.Name))}. Name the right one "
                + $"in {psa["columns"].Path}; or, if the table is not of that kind, "
                + $"list \"{option.Name}\" under ignore.");
        }

        double[] values = PsaSheet.Values(columns, table.Rows)[0];
        double[]? numbers = sheet.Draw is null ? null : DrawIds.WholeNumbers(sheet.Draw, table.Rows);
        List<string> names = option.Distinct();
        Limits.Check(names.Count, Limits.Columns, table.Name, $"values of \"{option.Name}\"", "Check that column.");
        var rowsOf = names.ToDictionary(name => name, _ => new Dictionary<double, int>());
        for (int row = 0; row < table.Rows; row++)
        {
            if (option.IsMissing(row))
                throw option.Error(row, "Every row must say which option it is of.");
            Dictionary<double, int> rows = rowsOf[option.Text(row)];
            // With no numbers, an option's rows are its draws in turn.
            double draw = numbers?[row] ?? rows.Count;
            if (!rows.TryAdd(draw, row))
                throw Repeated(sheet, columns[0], rows[draw], row, psa);
        }

        double[] draws = [.. rowsOf[names[0]].Keys];
        double[][] wide = new double[names.Count][];
        for (int i = 0; i < names.Count; i++)
        {
            Dictionary<double, int> rows = rowsOf[names[i]];
            if (rows.Count != draws.Length || !draws.All(rows.ContainsKey))
            {
                throw new InputException($"{table.Name} has {Words.Count(draws.Length, "draw")} of \"{names[0]}\" and "
                    + $"{rows.Count} of \"{names[i]}\", which are not the same ones. Give every draw a row for each.");
            }
            wide[i] = Array.ConvertAll(draws, draw => values[rows[draw]]);
        }
        string[] headers = [.. names.Select(name => name.All(char.IsAsciiDigit) ? $"option {name}" : name)];
        return new(table.Name, headers, wide) { Ids = numbers is null ? null : new(sheet.Draw!.Name, draws) };
    }

    private static InputException Repeated(PsaSheet sheet, Column values, int first, int second, Setting psa)
    {
        Column? apart = sheet.Table.Columns.Where(column => column != values && column.Header.Length > 0)
            .Where(column => column.Text(first) != column.Text(second))
            .MinBy(column => column.Distinct().Count);
        string remedy = apart is null
            ? "Keep one row for each draw and option."
            : $"\"{apart.Name}\" tells them apart, so choose one, as in "
                + $"\"{psa["where"].Path}: {{{apart.Name}: {apart.Text(second)}}}\".";
        return sheet.Draw!.Error(second, $"Row {sheet.Table.RowNumber(first)} has the same draw and option. {remedy}");
    }
}
