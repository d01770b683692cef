using System.Globalization;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Writing;

/// <summary>A column as people read it.</summary>
/// <param name="Name">Its name in the tidy table.</param>
/// <param name="IsNumeric">Numbers are set to the right.</param>
/// <param name="Cells">Rounded; empty where a value is missing.</param>
internal sealed record ShownColumn(string Name, bool IsNumeric, string[] Cells);

/// <summary>A table as people read it: rounded, and without its empty columns.</summary>
internal sealed record ShownTable(string Title, IReadOnlyList<ShownColumn> Columns, int RowCount)
{
    private const int Significant = 4;
    private const int MostDecimals = 6;

    public static ShownTable Of(Table table, IReadOnlyList<object?[]> rows)
    {
        var columns = new List<ShownColumn>();
        for (int i = 0; i < table.Columns.Count; i++)
        {
            object?[] cells = [.. rows.Select(row => row[i])];
            Func<double, string> round = Rounding(table.Columns[i], [.. cells.Select(Table.Number).Where(double.IsFinite)]);
            string[] shown = [.. cells.Select(cell => Show(cell, round))];
            if (shown.Any(text => text.Length > 0))
                columns.Add(new(table.Columns[i], !cells.Any(cell => cell is string), shown));
        }
        return new(table.Title, columns, rows.Count);
    }

    /// <summary>Text without the control characters that would steer a terminal or break an XML file.</summary>
    public static string Printable(string text)
    {
        char[] letters = text.ToCharArray();
        for (int i = 0; i < letters.Length; i++)
        {
            if (char.IsSurrogatePair(text, i))
                i++;
            else if (char.IsControl(letters[i]) || char.IsSurrogate(letters[i]) || letters[i] >= '\uFFFE')
                letters[i] = ' ';
        }
        return new(letters);
    }

    private static string Show(object? cell, Func<double, string> round) => cell switch
    {
        string text => Printable(text),
        bool flag => flag ? "yes" : "no",
        _ => Table.Number(cell) is var number && double.IsFinite(number) ? round(number) : double.IsNaN(number) ? "" : Words.Number(number),
    };

    private static Func<double, string> Rounding(string column, double[] values) => column switch
    {
        // Criteria are read by their differences, so they keep decimals however large they are.
        "logLikelihood" or "logMarginalLikelihood" or "logScore" => value => Fixed(value, 2),
        "aic" or "bic" or "dbar" or "dic" or "waic" or "looic" or "pml" => value => Fixed(value, 1),
        "ess" => value => Fixed(value, 0),
        "rhat" or "weight" or "ceiling" => value => Fixed(value, 3),
        "logRankP" or "proportionalHazardsP" => value => value < 0.001 ? "<0.001" : Fixed(value, 3),
        _ when column.StartsWith("probability", StringComparison.Ordinal) => value => Fixed(value, 3),
        "time" or "followUp" or "wtp" => value => Words.Number(value, Significant),
        // A row's estimate and limits are read together, whatever the other rows hold.
        "estimate" or "mean" or "median" or "lower" or "upper" => value => Digits(value, Significant),
        _ when column is "se" or "mcse" || column.StartsWith("seOf", StringComparison.Ordinal) => Aligned(values, 2, 1),
        _ when values.All(value => double.IsInteger(value) && Math.Abs(value) < 1e15) => value => Fixed(value, 0),
        _ => Aligned(values, Significant, 2),
    };

    // Values of like size share their decimals, so that the digits line up; otherwise each keeps its own.
    private static Func<double, string> Aligned(double[] values, int significant, int fewest)
    {
        double[] sizes = [.. values.Select(Math.Abs).Where(size => size > 0).DefaultIfEmpty(1)];
        int wanted = Decimals(sizes.Max(), significant), decimals = Math.Max(wanted, Decimals(sizes.Min(), fewest));
        return sizes.Max() < 1e9 && decimals <= Math.Min(MostDecimals, wanted + 1) ? value => Fixed(value, decimals) : value => Digits(value, significant);
    }

    private static int Decimals(double size, int significant) => Math.Max(0, significant - 1 - (int)Math.Floor(Math.Log10(size)));

    private static string Digits(double value, int significant) =>
        Math.Abs(value) is > 0 and < 1e9 and var size && Decimals(size, significant) is <= MostDecimals and int decimals ? Fixed(value, decimals)
        : value == 0 ? "0" : value.ToString(significant > 2 ? "0.0#e+0" : "0.0e+0", CultureInfo.InvariantCulture);

    private static string Fixed(double value, int decimals)
    {
        string text = value.ToString("N" + decimals.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        return text.AsSpan().ContainsAnyInRange('1', '9') ? text : text.TrimStart('-');
    }
}
