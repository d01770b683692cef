using Ripen.Analyses.Reading.Tables;
using Ripen.Analyses.Reports;
using Ripen.Trials;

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

/// <summary>
/// Reads SHELF's layout: a column for each expert, and the rows L, each probability, U, mode and weight.
/// </summary>
internal sealed class JudgementsReader
{
    private const string Pooled = "mean average pooled pool linearpool median";

    private readonly Dictionary<string, int> named = [];
    private readonly SortedDictionary<double, int> quantiles = [];
    private readonly InputTable table;
    private readonly Column labels;

    // Experts who are numbered leave a header that looks like data, but for its corner.
    private readonly bool numbered;

    private JudgementsReader(InputTable table, Setting keys)
    {
        this.table = table;
        labels = keys["labels"].Exists ? table.Named(keys["labels"]) : FindLabels();
        numbered = table.HeaderRow < 0 && !labels.IsNumber(0) && Role(labels.Text(0)) is null;
        for (int row = numbered ? 1 : 0; row < table.Rows; row++)
        {
            string? role = Role(labels.Text(row));
            bool isNew = role is null ? quantiles.TryAdd(Probability(row), row) : named.TryAdd(role, row);
            if (!isNew)
                throw labels.Error(row, "An earlier row has the same label. Keep one quantity in a file.");
        }
    }

    /// <summary>Reads a file of judgements.</summary>
    /// <param name="file">The key that names it.</param>
    /// <param name="opinion">The item of evidence that it belongs to.</param>
    /// <param name="analysis">The analysis.</param>
    /// <param name="report">Takes the notes.</param>
    /// <param name="sheet">A key that may name its sheet.</param>
    public static IReadOnlyList<JudgementRow> Read(
        Setting file, Setting opinion, AnalysisFile analysis, Report report, Setting? sheet = null)
    {
        Grid grid = TableReader.OneGrid(file, analysis, report, "", sheet);
        var layout = new TableLayout(grid, HeaderSearch.HeaderRow(grid, "", keepSummaries: true), keepSummaries: true);
        return new JudgementsReader(TableReader.Table(layout, analysis, report), opinion["columns"]).Experts(opinion);
    }

    private Column FindLabels() =>
        table.Columns.FirstOrDefault(column => column.First(row => Role(column.Text(row)) == "upper") > 0)
        ?? table.Columns[0];

    private List<JudgementRow> Experts(Setting opinion)
    {
        Setting listed = opinion["columns"]["experts"];
        List<Column> columns = listed.Exists
            ? [.. listed.Items.Select(table.Named)]
            : table.WithNumbers(table.Columns.Where(one => one != labels && !Spelling.IsAmong(one.Stem, Pooled)));
        if (columns.Count == 0)
        {
            throw new InputException($"{table.Name} has no column of judgements. "
                + "The first column labels the rows, and each further one is an expert's.");
        }

        List<JudgementRow> experts = columns.ConvertAll(column => Expert(column, Factor(column, opinion)));
        string names = Spelling.QuoteAll(experts.Select(expert => expert.Expert));
        table.Report.Add(Note.Assumption($"{table.Name}: judgements of {names} at the probabilities "
            + $"{Words.List(quantiles.Keys.Select(Words.Exact))}.{table.NotUsed([labels, .. columns])}"));
        return experts;
    }

    /// <summary>What turns a column's figures into the quantity's own: a stated unit of time, or percentages.</summary>
    private double Factor(Column column, Setting opinion)
    {
        string quantity = opinion["opinion"].Value ?? "";
        string corner = numbered ? labels.Text(0) : labels.Label;
        if (quantity.EndsWith("survival", StringComparison.Ordinal))
        {
            string said = $"{column.Label} {corner} {table.Title}";
            bool aboveOne = column.First(row => quantiles.ContainsValue(row) && column.NumberOrNaN(row) > 1) >= 0;
            if (!aboveOne || !(said.Contains('%') || Spelling.Mentions(said, "percent percentage")))
                return 1;
            table.Report.Add(Note.Repair($"{table.Name}: the judgements are read as percentages."));
            return 0.01;
        }

        TimeUnit? own = column.Unit ?? Spelling.UnitIn(corner) ?? table.Prose.UnitOfTimes();
        if (quantity is "" or "hazard-ratio" || own is null || table.Report.Unit is not { } wanted || own == wanted)
            return 1;
        table.Report.Add(Note.Repair($"{table.Name}: the judgements are converted from {Words.Key(own)} to "
            + $"{Words.Key(wanted)}."));
        return own.Value.Convert(1, wanted);
    }

    private static string? Role(string label) => Spelling.Bare(label) switch
    {
        "l" or "lower" or "lowerlimit" or "lowerplausiblelimit" or "lpl" or "min" or "minimum" => "lower",
        "u" or "upper" or "upperlimit" or "upperplausiblelimit" or "upl" or "max" or "maximum" => "upper",
        "mode" or "mostlikely" or "mostlikelyvalue" or "mlv" => "mode",
        "weight" or "weights" => "weight",
        _ => null,
    };

    private double Probability(int row)
    {
        double probability = Spelling.Bare(labels.Text(row)) switch
        {
            "q1" or "lowerquartile" => 0.25,
            "m" or "median" => 0.5,
            "q3" or "upperquartile" => 0.75,
            "t1" => 1.0 / 3,
            "t2" => 2.0 / 3,
            _ => labels.IsNumber(row) ? labels.Number(row) : double.NaN,
        };
        if (probability is > 0 and < 1)
            return probability;
        bool isTurned = table.Columns.Any(column => Role(column.Header) is not null || column.Stem is "median" or "q1");
        throw labels.Error(row, isTurned
            ? "The table seems to have a row for each expert. Transpose it, to give each expert a column."
            : "The first column labels each row: L, U, mode, weight, or a probability between 0 and 1 such as 0.25.");
    }

    private JudgementRow Expert(Column column, double factor)
    {
        double? lower = Optional(column, "lower");
        double? upper = Optional(column, "upper");
        List<double> probabilities = [];
        List<double> values = [];
        foreach ((double probability, int row) in quantiles)
        {
            if (column.IsMissing(row))
                continue;
            double value = column.Number(row);
            if (value < lower || value > upper || (values.Count > 0 && value <= values[^1]))
                throw column.Error(row, "An expert's values must rise with the probability, and lie between L and U.");
            probabilities.Add(probability);
            values.Add(value);
        }
        if (values.Count < 2)
        {
            int empty = quantiles.Values.FirstOrDefault(column.IsMissing);
            throw column.Error(empty, "Each expert needs values at two probabilities or more.");
        }
        string name = numbered ? column.Text(0) : column.Name;
        return new(name, [.. probabilities], [.. values.Select(value => factor * value)])
        {
            Lower = factor * lower,
            Upper = factor * upper,
            Mode = factor * Optional(column, "mode"),
            Weight = Optional(column, "weight"),
        };
    }

    private double? Optional(Column column, string role)
    {
        if (!named.TryGetValue(role, out int row) || column.IsMissing(row))
            return null;
        return Spelling.Bare(column.Text(row)) is "inf" or "infinity" ? null : column.Number(row);
    }
}
