namespace Ripen.Analyses.Reading.Tables;

/// <summary>
/// Finds the rows at either end of a table that are labelled as summaries of the rest. A label alone proves nothing in
/// a column of names, where SD may be the standard dose.
/// </summary>
internal static class SummaryRows
{
    private const int MostAtEachEnd = 40;
    private const int LongestLabel = 60;

    // Nobody calls a patient or an arm by these.
    private const string Sure = "total totals grandtotal subtotal sum mean means average averages avg median";
    private const string Statistics = $"{Sure} sd stdev std stddev stdevp deviation se sem stderr error variance var "
        + "min minimum max maximum lower upper lci uci lcl ucl ci cri percentile pctl centile quantile quartile iqr "
        + "count deterministic basecase base icer expected";
    private const string Fillers = "standard st dev grand of the all draws runs case limit bound confidence credible "
        + "interval probabilistic psa value values result results overall n estimate cost costs qaly qalys";

    /// <summary>Whether a row starts with the name of a statistic.</summary>
    public static bool IsLabelled(Grid grid, int row)
    {
        int column = grid.FirstFilled(row);
        ReadOnlySpan<byte> cell = grid.Cell(row, column);
        return cell.Length <= LongestLabel && !Cells.IsNumber(cell) && IsLabel(grid.Text(row, column));
    }

    /// <summary>Whether a text is the name of a statistic, such as "Mean" or "Upper 95% CI".</summary>
    public static bool IsLabel(string text)
    {
        List<string> words = Spelling.WordsOf(text);
        return words.Exists(word => Spelling.IsAmong(word, Statistics))
            && words.TrueForAll(word => char.IsDigit(word[0]) || Spelling.IsAmong(word, $"{Statistics} {Fillers}"));
    }

    /// <summary>Takes the summaries out of a table's rows, and returns them.</summary>
    public static List<int> Remove(Grid grid, List<int> rows)
    {
        int closing = Run(grid, rows, fromEnd: true);
        int opening = closing < rows.Count ? Run(grid, rows, fromEnd: false) : 0;
        if (opening + closing == 0 || opening + closing >= rows.Count)
            return [];

        int typical = rows[(opening + rows.Count - closing - 1) / 2];
        List<int> summaries =
        [
            .. Confirmed(grid, rows.GetRange(0, opening), rows, typical),
            .. Confirmed(grid, rows.GetRange(rows.Count - closing, closing), rows, typical),
        ];
        rows.RemoveAll(summaries.Contains);
        return summaries;
    }

    private static int Run(Grid grid, List<int> rows, bool fromEnd)
    {
        int length = 0;
        while (length < Math.Min(rows.Count, MostAtEachEnd))
        {
            int row = fromEnd ? rows[^(length + 1)] : rows[length];
            if (!IsLabelled(grid, row) && !IsPercentile(grid, row, rows[rows.Count / 2]))
                break;
            length++;
        }
        return length;
    }

    // R labels its quantiles 2.5% and 97.5%.
    private static bool IsPercentile(Grid grid, int row, int typical) =>
        grid.Cell(row, 0) is [_, .., (byte)'%'] && grid.Cell(typical, 0) is not [.., (byte)'%']
        && grid.Text(row, 0) is "2.5%" or "2,5%" or "5%" or "25%" or "50%" or "75%" or "95%" or "97.5%" or "97,5%";

    private static List<int> Confirmed(Grid grid, List<int> run, List<int> rows, int typical)
    {
        List<int> single = run.FindAll(row => !IsAmongNames(row) || !Recurs(grid, row, rows));
        bool anySure = single.Exists(row => Spelling.Mentions(grid.Text(row, grid.FirstFilled(row)), Sure));
        bool apart = single.Count > 0 && single[0] > typical && grid.Extent(single[0] - 1) == 0;
        int usual = RowShape.Of(grid, typical).Values;
        return single.FindAll(row => anySure || apart || !IsAmongNames(row) || RowShape.Of(grid, row).Values < usual);

        bool IsAmongNames(int row)
        {
            ReadOnlySpan<byte> cell = grid.Cell(typical, grid.FirstFilled(row));
            return !cell.IsEmpty && !Cells.IsValue(cell);
        }
    }

    private static bool Recurs(Grid grid, int row, List<int> rows)
    {
        int column = grid.FirstFilled(row);
        return rows.Exists(other => other != row && grid.Cell(other, column).SequenceEqual(grid.Cell(row, column)));
    }
}
