using Ripen.Analyses.Reading.Tables;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Reading;

/// <summary>One expert's values at rising cumulative probabilities.</summary>
internal sealed record JudgementRow(string Expert, double[] Probabilities, double[] Values)
{
    /// <summary>The lowest plausible value, SHELF's L.</summary>
    public double? Lower { get; init; }

    /// <summary>The highest plausible value, SHELF's U.</summary>
    public double? Upper { get; init; }

    public double? Mode { get; init; }

    public double? Weight { get; init; }
}

/// <summary>Reads SHELF's layout: a column an expert, and the rows L, a row a probability, and U. Rows named mode and weight are optional.</summary>
internal static class JudgementsReader
{
    public static IReadOnlyList<JudgementRow> Read(Setting file, AnalysisFile analysis, Report report, Setting? sheet = null)
    {
        InputTable table = TableReader.Read(file, analysis, report, "", sheet);
        if (table.HeaderRow < 0)
            table = TableReader.ReadWithoutHeader(file, analysis, report, sheet);
        // Experts who are numbered leave a header that looks like data, but for its corner.
        Column labels = table.Columns.FirstOrDefault(column => column.First(row => Role(column.Text(row)) == "upper") > 0) ?? table.Columns[0];
        bool numbered = table.HeaderRow < 0 && !labels.IsNumber(0) && Role(labels.Text(0)) is null;
        Dictionary<string, int> named = [];
        SortedDictionary<double, int> quantiles = [];
        for (int row = numbered ? 1 : 0; row < table.Rows; row++)
        {
            if (!(Role(labels.Text(row)) is { } role ? named.TryAdd(role, row) : quantiles.TryAdd(Probability(labels, row), row)))
                throw labels.Error(row, "An earlier row has the same label. Keep one quantity in a file.");
        }
        List<JudgementRow> experts =
            [.. table.WithNumbers(table.Columns.Where(column => column != labels))
                .Select(column => Expert(column, numbered ? column.Text(0) : column.Name, named, quantiles))];
        if (experts.Count == 0)
            throw new InputException($"{table.Name} has no column of judgements. The first column labels the rows, and each further one is an expert's.");
        report.Add(Note.Assumption($"{table.Name}: judgements of {Spelling.QuoteAll(experts.Select(expert => expert.Expert))} "
            + $"at the probabilities {Words.List(quantiles.Keys.Select(Words.Exact))}."));
        return experts;
    }

    private static string? Role(string label) => Spelling.Bare(label) switch
    {
        "l" or "lower" or "lowerlimit" or "lowerplausiblelimit" or "lpl" => "lower",
        "u" or "upper" or "upperlimit" or "upperplausiblelimit" or "upl" => "upper",
        "mode" or "mostlikely" or "mostlikelyvalue" or "mlv" => "mode",
        "weight" or "weights" => "weight",
        _ => null,
    };

    private static double Probability(Column labels, int row) => Spelling.Bare(labels.Text(row)) switch
    {
        "q1" or "lowerquartile" => 0.25,
        "m" or "median" => 0.5,
        "q3" or "upperquartile" => 0.75,
        "t1" => 1.0 / 3,
        "t2" => 2.0 / 3,
        _ => labels.IsNumber(row) && labels.Number(row) is > 0 and < 1 and var probability ? probability
            : throw labels.Error(row, "The first column labels each row: L, U, mode, weight, or a probability between 0 and 1 such as 0.25."),
    };

    private static JudgementRow Expert(Column column, string name, Dictionary<string, int> named, SortedDictionary<double, int> quantiles)
    {
        double? Optional(string role) => named.TryGetValue(role, out int row) && !column.IsMissing(row)
            && Spelling.Bare(column.Text(row)) is not ("inf" or "infinity") ? column.Number(row) : null;
        double? lower = Optional("lower"), upper = Optional("upper");
        List<double> probabilities = [], values = [];
        foreach ((double probability, int row) in quantiles.Where(quantile => !column.IsMissing(quantile.Value)))
        {
            double value = column.Number(row);
            if (value < lower || value > upper || (values.Count > 0 && value <= values[^1]))
                throw column.Error(row, "An expert's values must rise with the probability, and lie between L and U.");
            probabilities.Add(probability);
            values.Add(value);
        }
        return values.Count >= 2
            ? new(name, [.. probabilities], [.. values]) { Lower = lower, Upper = upper, Mode = Optional("mode"), Weight = Optional("weight") }
            : throw column.Error(quantiles.Values.FirstOrDefault(column.IsMissing), "Each expert needs values at two probabilities or more.");
    }
}
