using System.Globalization;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Writing;

/// <summary>Rounds the numbers of a column for how they are read.</summary>
internal static class Rounding
{
    private const int Significant = 3;
    private const int SignificantInError = 2;
    private const int MostDecimals = 6;
    private const double SmallestP = 0.001;

    // No figure of an appraisal is this large; one that is comes of a few wild draws, and its digits mean nothing.
    private const double Absurd = 1e13;

    // Beside a sum of money this large, fractions of a unit say nothing.
    private const double LargeSum = 100;
    private const double LargeError = 20;

    // Beyond these a ratio says only "very large" or "very small".
    private const double LargestRatio = 1000;

    /// <summary>Gives the text of the finite number in a row of this column.</summary>
    public static Func<double, Measure, string> For(WordedColumn column, int? decimals = null)
    {
        if (decimals is { } count)
            return (value, _) => Fixed(value, count);
        double[] values = [.. column.Cells.OfType<double>().Where(double.IsFinite)];
        Func<double, string> usual = ByName(column.Code, values);
        bool isError = IsError(column.Code);
        double large = isError ? LargeError : LargeSum;
        bool hasLargeSums = column.Unit.Length > 0 && Array.Exists(values, value => Math.Abs(value) >= large);
        bool areWhole = Array.TrueForAll(values, value => Math.Abs(value - Math.Round(value)) < 1e-9);
        return (value, measure) => Text(isError ? Words.Rounded(value, SignificantInError) : value, measure);

        string Text(double value, Measure measure) => measure.Kind switch
        {
            _ when column.Code == "bayesFactor" => usual(value),
            _ when Math.Abs(value) >= Absurd => value > 0 ? "very large" : "very negative",
            MeasureKind.Ratio when value > LargestRatio => $"over {Fixed(LargestRatio, 0)}",
            MeasureKind.Ratio when value < 1 / LargestRatio && !isError => $"under {Fixed(1 / LargestRatio, 3)}",
            MeasureKind.Share when !isError => Fixed(value, column.Code == "rebate" && areWhole ? 0 : 1),
            MeasureKind.Money when hasLargeSums || Math.Abs(value) >= LargeSum => Fixed(value, 0),
            _ => usual(value),
        };
    }

    private static bool IsError(string column) =>
        column is "se" or "mcse" or "secondSe" || column.StartsWith("seOf", StringComparison.Ordinal);

    private static Func<double, string> ByName(string column, double[] values) => column switch
    {
        // Criteria are read by their differences, so they keep decimals however large they are.
        "logLikelihood" or "logMarginalLikelihood" or "logScore" => value => Fixed(value, 2),
        "aic" or "bic" or "dbar" or "dic" or "waic" or "looic" or "pml" => value => Fixed(value, 1),
        "ess" or "tailEss" => value => Fixed(value, 0),
        "rhat" => value => Fixed(value, 3),
        "logRankP" or "proportionalHazardsP" => value => value < SmallestP ? "<0.001" : Fixed(value, 3),
        "bayesFactor" => value => value > LargestRatio ? $"over {Fixed(LargestRatio, 0)}" : Digits(value, Significant),
        "time" or "followUp" or "wtp" => value => Words.Number(value, Significant),
        // A row's estimate and limits are read together, whatever the other rows hold.
        "estimate" or "mean" or "median" or "lower" or "upper" => value => Digits(value, Significant),
        "medianLower" or "medianUpper" or "rmst" => value => Digits(value, Significant),
        _ when IsError(column) => Aligned(values, SignificantInError, fewest: 1),
        _ when Array.TrueForAll(values, double.IsInteger) => value => Fixed(value, 0),
        _ => Aligned(values, Significant, fewest: Significant),
    };

    // Values of like size share their decimals, so that the digits line up; otherwise each keeps its own.
    private static Func<double, string> Aligned(double[] values, int significant, int fewest)
    {
        double[] sizes = [.. values.Select(Math.Abs).Where(size => size > 0).DefaultIfEmpty(1)];
        int forLargest = Decimals(sizes.Max(), significant);
        int decimals = Math.Max(forLargest, Decimals(sizes.Min(), fewest));
        if (decimals <= Math.Min(MostDecimals, forLargest + 1))
            return value => Fixed(value, decimals);
        return value => Digits(value, significant);
    }

    private static int Decimals(double size, int significant) =>
        Math.Max(0, significant - 1 - (int)Math.Floor(Math.Log10(size)));

    private static string Digits(double value, int significant)
    {
        if (value == 0)
            return "0";
        int decimals = Decimals(Math.Abs(value), significant);
        if (decimals > MostDecimals)
            return value.ToString("0.0e+0", CultureInfo.InvariantCulture);
        return Fixed(value, decimals);
    }

    private static string Fixed(double value, int decimals)
    {
        string format = "N" + decimals.ToString(CultureInfo.InvariantCulture);
        string text = value.ToString(format, CultureInfo.InvariantCulture);
        bool isZero = !text.AsSpan().ContainsAnyInRange('1', '9');
        return isZero ? text.TrimStart('-') : text;
    }
}
