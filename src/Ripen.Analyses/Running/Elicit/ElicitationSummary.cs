using Ripen.Analyses.Reports;
using Ripen.Evidence;
using Ripen.Numerics;

namespace Ripen.Analyses.Running;

/// <summary>What experts' opinions amount to, for any report that uses them.</summary>
internal static class ElicitationSummary
{
    /// <summary>
    /// Adds the <c>experts</c>, <c>judgements</c> and <c>pools</c> tables, with notes, methods and charts.
    /// </summary>
    public static void Add(IReadOnlyList<Elicitation> opinions, Report report)
    {
        if (opinions.Count == 0)
            return;

        Table judgements = Judgements(opinions);
        bool anyFitted = judgements.Rows.Count > 0;
        report.Tables.Add(Experts(opinions));
        if (anyFitted)
            report.Tables.Add(judgements);
        report.Tables.Add(Pools(opinions));
        foreach (Elicitation each in opinions)
            report.Add(each.Notes);
        AddMethods(opinions, anyFitted, report);
        report.Charts.Add(() => ElicitationCharts.All(opinions, report.Show));
    }

    // These columns count whatever the opinion in the row's first cell is about.
    private static void InOwnUnits(Table table, IReadOnlyList<Elicitation> opinions, params string[] columns)
    {
        foreach (string column in columns)
            table.Measured(column, row => OpinionWords.MeasureOf(OpinionOf(row)));

        Opinion OpinionOf(object?[] row) => opinions.First(each => each.Name.Equals(row[0])).Opinion;
    }

    private static Table Experts(IReadOnlyList<Elicitation> opinions)
    {
        var table = new Table(
            "experts", "Each expert's opinion",
            "opinion", "expert", "weight", "distribution", "parameters", "mean", "sd", "lower", "upper",
            "essNormal", "essBeta", "essExponential", "essWeibull")
        {
            Unshown = ["parameters", "sd", "essNormal", "essWeibull"],
            Remark = "An opinion's worth is the patients or deaths that a study would need to be as sure.",
        };
        table.Describe("weight", "Weight", Measure.Share).Headed("essBeta", "Worth in patients");
        table.Headed("essExponential", "Worth in deaths");
        InOwnUnits(table, opinions, "mean", "sd", "lower", "upper");
        foreach (Elicitation each in opinions)
        {
            foreach (ExpertBelief expert in each.Experts)
            {
                Distribution distribution = expert.Distribution;
                string parameters = distribution.ToString()[distribution.Name.Length..];
                EffectiveSampleSize size = expert.EffectiveSampleSize;
                table.AddRow(
                    each.Name, expert.Name, expert.Weight, distribution.Name, parameters,
                    expert.Mean, expert.StandardDeviation, expert.Lower, expert.Upper,
                    size.Normal, size.Beta, size.Exponential, size.Weibull);
            }
        }
        return table;
    }

    private static Table Judgements(IReadOnlyList<Elicitation> opinions)
    {
        var table = new Table(
            "judgements", "Stated and fitted judgements",
            "opinion", "expert", "judgement", "probability", "stated", "fitted");
        table.Describe("probability", "Probability", Measure.Share);
        InOwnUnits(table, opinions, "stated", "fitted");
        foreach (Elicitation each in opinions)
        {
            foreach (ExpertBelief expert in each.Experts)
            {
                foreach ((double probability, double value) in expert.Stated.Probabilities.Zip(expert.Stated.Values))
                    table.AddRow(each.Name, expert.Name, "quantile", probability, value, expert.Quantile(probability));
                if (expert.Stated.Mode is { } mode)
                    table.AddRow(each.Name, expert.Name, "mode", null, mode, expert.Distribution.Mode);
            }
        }
        return table;
    }

    private static Table Pools(IReadOnlyList<Elicitation> opinions)
    {
        var table = new Table("pools", "Pooled opinions", "opinion", "pool", "mean", "sd", "median", "lower", "upper");
        InOwnUnits(table, opinions, "mean", "sd", "median", "lower", "upper");
        foreach (Elicitation each in opinions)
        {
            Belief pooled = each.Pooled;
            table.AddRow(
                each.Name, Words.Key(each.Opinion.Pooling),
                pooled.Mean, pooled.StandardDeviation, pooled.Quantile(0.5), pooled.Lower, pooled.Upper);
        }
        return table;
    }

    private static void AddMethods(IReadOnlyList<Elicitation> opinions, bool anyFitted, Report report)
    {
        report.Methods.Topic = "Experts' opinions";
        if (anyFitted)
        {
            report.Methods.Add("Distributions were fitted to experts' quantiles by least squares on the probabilities, "
                + "plus the squared error of any stated mode.");
        }

        static string Described(Elicitation each) => each.Opinion.Pooling == Pooling.Log
            ? "a logarithmic pool (the weighted geometric mean of their densities)"
            : "a linear pool (the weighted mean of their densities)";
        string[] pools = [.. opinions.Where(each => each.Experts.Count > 1).Select(Described).Distinct()];
        string combined = pools.Length > 0 ? $", and experts were combined by {Words.List(pools, "or")}" : "";
        report.Methods.Add($"Each expert's distribution was truncated to the values that the quantity can take"
            + $"{combined}.");
        if (opinions.Any(each => each.Opinion.IsShare))
        {
            report.Methods.Add("The effective sample sizes of opinions on survival are those of Cooney (2024), "
                + "under normal, beta, exponential and Weibull models.");
        }
    }
}
