using System.Globalization;
using Ripen.Analyses.Reading.Tables;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Reading;

/// <summary>The numbers that a file gives its draws, by which the files of a sample are matched.</summary>
/// <param name="Header">The column's name.</param>
/// <param name="Values">The number of the draw in each row.</param>
internal sealed record DrawIds(string Header, double[] Values)
{
    private const string Counters = "sim sims simulation simulations iteration iterations iter run runs draw draws "
        + "psa replicate replication rep loop";

    // These also name parameters, so their values must look like a count as well.
    private const string VagueCounters = "x v1 id sample row index n i no number obs trial unnamed unnamed0";
    private const string Qualifiers = "id no num number nr n index mc model monte carlo";
    private const int FewestToProve = 10;

    private bool Rise => Enumerable.Range(1, Values.Length - 1).All(row => Values[row] > Values[row - 1]);

    /// <summary>Whether a header plainly names the draw, as "Iteration", "sim_id" and "PSA run no." do.</summary>
    public static bool IsNamed(string header)
    {
        List<string> words = Spelling.WordsOf(header);
        return words.Exists(word => Spelling.IsAmong(word, $"{Counters} psarun simid simno runid"))
            && words.TrueForAll(word => Spelling.IsAmong(word, $"{Counters} {Qualifiers} psarun "
                + "simid simno runid sample"));
    }

    public static bool IsVaguelyNamed(Column column) => column.Header is "" or "#"
        || Spelling.HasOnly(column.Header, $"{VagueCounters} {Qualifiers} 0");

    /// <summary>Whether a column only labels or numbers the rows, in whatever order they have been sorted.</summary>
    public static bool Labels(Column column, int rows, bool isLeading, bool isOutcome)
    {
        bool named = IsNamed(column.Header);
        bool vague = IsVaguelyNamed(column);
        bool countsInOrder = rows >= FewestToProve && isOutcome && column.Text(0) is "0" or "1";
        if (!named && !vague && !isLeading && !countsInOrder)
            return false;
        if (column.First(column.IsNumber) < 0)
            return named || (vague && isLeading);
        if (WholeNumbers(column, rows) is not { } numbers)
            return false;
        if (named || (vague && isLeading && new DrawIds("", numbers).Rise))
            return true;

        Array.Sort(numbers);
        bool allDiffer = new DrawIds("", numbers).Rise;
        bool countsByOnes = allDiffer && numbers[^1] - numbers[0] == rows - 1;
        bool isRowNames = allDiffer && isLeading && column.Header.Length == 0;
        return isRowNames || (countsByOnes && rows >= FewestToProve);
    }

    /// <summary>The numbers in a column of labels such as 12 or sim_12; null if any row has none.</summary>
    public static double[]? WholeNumbers(Column column, int rows, int first = 0)
    {
        var numbers = new double[rows - first];
        for (int row = first; row < rows; row++)
        {
            if (!TryWhole(column.Cell(row), out numbers[row - first]))
                return null;
        }
        return numbers;
    }

    /// <summary>
    /// The rows of a file in the order of another's draws; null where they stand in that order already.
    /// </summary>
    public static int[]? Match(string file, int draws, DrawIds? own, NumericTable? matching, Report report)
    {
        if (matching is null)
            return null;
        if (matching.Rows != draws)
        {
            throw new InputException($"{file} has {draws} draws, but {matching.File} has {matching.Rows}. "
                + "Export them from the same run of the model.");
        }

        DrawIds? other = matching.Ids;
        if (own is null || other is null)
        {
            if ((own ?? other) is not { Rise: false } sorted)
                return null;
            (string numbered, string plain) = own is null ? (matching.File, file) : (file, matching.File);
            throw new InputException($"\"{sorted.Header}\" in {numbered} is out of order, as after sorting, and "
                + $"{plain} does not number its draws. Sort the rows back, or number them in both. {ByRow(sorted)}");
        }

        // One file may count from 0 and another from 1.
        double shift = own.Values.Min() - other.Values.Min();
        if (Enumerable.Range(0, draws).All(row => own.Values[row] - shift == other.Values[row]) && Math.Abs(shift) <= 1)
            return null;
        int[] order = own.Places(other, Math.Abs(shift) <= 1 ? shift : 0, file, matching.File);
        report.Add(Note.Repair(
            $"{file}: the draws stand in another order than in {matching.File}, "
                + $"so they are matched by \"{own.Header}\"."));
        return order;
    }

    private int[] Places(DrawIds other, double shift, string file, string otherFile)
    {
        Dictionary<double, int> rows = [];
        for (int row = 0; row < Values.Length; row++)
            rows[Values[row] - shift] = row;
        int[] order = new int[Values.Length];
        for (int row = 0; row < order.Length; row++)
        {
            if (rows.Remove(other.Values[row], out order[row]))
                continue;
            throw new InputException($"The draws of {otherFile} and {file} do not match: \"{Header}\" in {file} has no "
                + $"draw {Words.Exact(other.Values[row])}. Export them from the same run of the model. {ByRow(this)}");
        }
        return order;
    }

    private static string ByRow(DrawIds ids) =>
        $"If the rows do belong together as they stand, list \"{ids.Header}\" in psa.columns.ignore.";

    private static bool TryWhole(ReadOnlySpan<byte> cell, out double number)
    {
        // Whole numbers may have thousands marks of either kind.
        if (Numbers.TryParse(cell, DecimalMark.Point, out number) && double.IsInteger(number))
            return true;
        int digits = cell.LastIndexOfAnyExceptInRange((byte)'0', (byte)'9') + 1;
        bool afterWord = digits > 0 && char.IsAsciiLetter((char)cell[0]);
        ReadOnlySpan<byte> ending = cell[digits..];
        return afterWord && double.TryParse(ending, NumberStyles.None, CultureInfo.InvariantCulture, out number);
    }
}
