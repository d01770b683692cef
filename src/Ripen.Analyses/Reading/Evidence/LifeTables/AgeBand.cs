using System.Globalization;
using Ripen.Analyses.Reading.Tables;

namespace Ripen.Analyses.Reading;

/// <summary>The ages that one row of a life table covers.</summary>
/// <param name="Row">The row.</param>
/// <param name="Start">Its first age.</param>
/// <param name="Years">
/// How many years it spans; for the last row, as many as its label or its neighbour suggests.
/// </param>
internal sealed record AgeBand(int Row, int Start, int Years)
{
    private const int OldestAge = 150;
    private const int UsualBand = 5;

    /// <summary>The table's rows from the youngest to the oldest, with no gaps between them.</summary>
    public static List<AgeBand> Of(InputTable table, Column ages, Setting background)
    {
        List<Label> labels = [];
        for (int row = 0; row < table.Rows; row++)
        {
            if (Spelling.Bare(ages.Text(row)) is not ("all" or "allages" or "total"))
                labels.Add(Read(ages, row));
        }
        labels = [.. labels.OrderBy(label => label.Start)];
        bool abridged = IsAbridged(labels);
        List<AgeBand> bands = [];
        for (int i = 0; i + 1 < labels.Count; i++)
        {
            Label label = labels[i];
            Label next = labels[i + 1];
            int years = next.Start - label.Start;
            if (years == 0)
                throw Repeated(table, ages, label, next, background);
            // "60-64" includes its end and "60–61" does not.
            bool adjoins = label.End is { } end ? next.Start - end is 0 or 1 : years == 1 || abridged;
            if (!adjoins)
                throw ages.Error(next.Row, $"It follows age {ages.Text(label.Row)}. Give every age or band, "
                    + "with no gaps.");
            bands.Add(new(label.Row, label.Start, years));
        }
        if (labels.Count == 0)
            throw ages.Error(0, "The table needs a row for each age.");
        bands.Add(new(labels[^1].Row, labels[^1].Start, LastSpan(labels, bands)));
        return bands;
    }

    private static int LastSpan(List<Label> labels, List<AgeBand> bands)
    {
        if (labels[^1].End is not { } end)
            return bands.Count == 0 ? 1 : bands[^1].Years;
        bool excludesEnd = labels.Count > 1 && labels[^2].End == labels[^1].Start;
        return Math.Max(1, end - labels[^1].Start + (excludesEnd ? 0 : 1));
    }

    // Bands named by their first ages: 0, 1, 5, 10 and so on, in even steps.
    private static bool IsAbridged(List<Label> labels)
    {
        List<Label> adult = labels.FindAll(label => label.Start >= UsualBand);
        if (adult.Count < 3)
            return false;
        int step = adult[^1].Start - adult[^2].Start;
        bool even = Enumerable.Range(1, adult.Count - 1).All(i => adult[i].Start - adult[i - 1].Start == step);
        return even && step is UsualBand or 2 * UsualBand;
    }

    private static InputException Repeated(InputTable table, Column ages, Label first, Label second, Setting background)
    {
        Column? apart = table.Columns.FirstOrDefault(
            one => one != ages && !one.IsNumber(first.Row) && one.Text(first.Row) != one.Text(second.Row));
        string remedy = apart is null
            ? "Give each age once, for one population and period."
            : $"\"{apart.Name}\" tells them apart, so choose one, as in "
                + $"\"{background["where"].Path}: {{{apart.Name}: {apart.Text(first.Row)}}}\".";
        return ages.Error(second.Row, $"Row {table.RowNumber(first.Row)} has the same age. {remedy}");
    }

    // 60, 110+, 60-64 years, 60 to 64, <1, Under 5, 85 and over, AGE60-64 and Y_GE85.
    private static Label Read(Column ages, int row)
    {
        const string Remedy = "It must be an age in whole years, such as 60, 60-64 or 110+.";
        string text = ages.Text(row);
        if (Dates.LooksLikeOne(ages.Cell(row)) || Spelling.Mentions(text, "jan apr may sep oct"))
            throw ages.Error(row, "A spreadsheet has turned a band such as 1-4 into a date. Type it again as text.");
        double[] numbers = ages.IsNumber(row) ? [ages.Number(row)] : WholeNumbersIn(text);
        static bool IsAge(double age) => age is >= 0 and <= OldestAge && double.IsInteger(age);
        if (numbers.Length is not (1 or 2) || !numbers.All(IsAge))
            throw ages.Error(row, Remedy);

        bool isUnder = text.StartsWith('<') || Spelling.Mentions(text, "under less lt lt1 agelt1");
        if (isUnder && numbers.Length == 1)
            return new(row, 0, (int)numbers[0] - 1);
        return new(row, (int)numbers[0], numbers.Length == 2 ? (int)numbers[1] : null);
    }

    private static double[] WholeNumbersIn(string text)
    {
        string digits = string.Concat(text.Select(letter => char.IsAsciiDigit(letter) ? letter : ' '));
        string[] runs = digits.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return Array.ConvertAll(runs, run => double.Parse(run, CultureInfo.InvariantCulture));
    }

    private sealed record Label(int Row, int Start, int? End);
}
