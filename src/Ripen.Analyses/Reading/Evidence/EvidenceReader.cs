using Ripen.Analyses.Reports;
using Ripen.Evidence;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Reads <c>evidence</c>.</summary>
internal static class EvidenceReader
{
    private static readonly string[] Kinds = ["counts", "population", "opinion"];

    public static EvidenceSource[] Read(AnalysisFile analysis, Trial trial, Report report)
    {
        IReadOnlyList<Setting> items = analysis.Settings["evidence"].Items;
        EvidenceSource[] sources = [.. items.SelectMany(item => Read(item, analysis, trial, report))];
        foreach ((EvidenceSource source, string name) in sources.Zip(EvidenceSource.Names(sources)))
        {
            if (source is SurvivorCounts { Bias: { IsFixed: false } or { Mean: not 1 } } counts)
                report.Add(Note.Assumption($"\"{name}\" has a hazard ratio of {counts.Bias} to its arm."));
            if (source.Weight == 0)
                report.Add(Note.Assumption($"\"{name}\" has a weight of 0, so it is left out."));
            else if (source.Weight != 1)
                report.Add(Note.Assumption($"\"{name}\" counts at a weight of {Words.Exact(source.Weight)}."));
        }
        return sources;
    }

    /// <summary>What multiplies a source's log density.</summary>
    public static double Weight(Setting item) => item["weight"].Exists ? item["weight"].Number(0) : 1;

    private static EvidenceSource[] Read(Setting item, AnalysisFile analysis, Trial trial, Report report)
    {
        string kind = KindOf(item);
        string? name = item["name"].Exists ? item["name"].Text() : null;
        string? arm = item["arm"].Exists ? item["arm"].Text() : null;
        if (arm is not null)
            CheckArm(item["arm"], trial, analysis.Settings["comparators"]);
        double weight = Weight(item);
        if (kind == "opinion")
            return [OpinionReader.Read(item, analysis, report)];

        bool bound = item["bound"].Exists && item["bound"].Choice("upper") == 0;
        if (kind == "counts")
        {
            SurvivorCount[] rows = [.. CountsReader.Read(item, analysis, report)
                .Select(row => new SurvivorCount(row.Start, row.Stop, row.AtRisk, row.Survived))];
            Distribution bias = Bias(item["bias"]);
            SurvivorCounts Counts() =>
                new(rows) { Name = name, Arm = arm, Weight = weight, UpperBound = bound, Bias = bias };
            return [item[kind].Locate(Counts)];
        }

        IReadOnlyList<Setting> intervals = item[kind].Items;
        return [.. intervals.Select((row, i) => row.Locate(() => Population(row, i + 1)))];

        PopulationCounts Population(Setting row, int number) =>
            new(row["start"].Time(trial.Unit), row["stop"].Time(trial.Unit), row["at-risk"].Integer(1))
            {
                Name = name is null || intervals.Count == 1 ? name : $"{name} {number}",
                Arm = arm,
                Weight = weight,
                UpperBound = bound,
            };
    }

    private static string KindOf(Setting item)
    {
        if (Array.FindAll(Kinds, key => item[key].Exists) is not [string kind])
            throw item.Error("It must have exactly one of `counts`, `population` and `opinion`.");

        string[] ofOpinions = ["at", "given", "pool", "experts"];
        string[] foreign = kind switch
        {
            "opinion" => ["bound", "bias", "where"],
            "population" => [.. ofOpinions, "bias", "where", "columns"],
            _ => ofOpinions,
        };
        if (Array.Find(foreign, key => item[key].Exists) is { } given)
            throw item[given].Error($"That has no meaning for evidence of the kind `{kind}`. Remove it.");
        return kind;
    }

    private static void CheckArm(Setting arm, Trial trial, Setting comparators)
    {
        bool IsNamed(Setting comparator) =>
            comparator.IsMap && arm.Text().Equals(comparator["name"].Value, StringComparison.OrdinalIgnoreCase);
        if (comparators.Items.Any(IsNamed))
            throw arm.Error("That is a comparator, whose curve follows from its hazard ratio. Name a trial arm.");
        arm.Locate(() => trial.IndexOf(arm.Text()));
    }

    private static Distribution Bias(Setting bias) =>
        bias.Exists ? bias.Locate(() => SurvivorCounts.CheckBias(bias.Quantity())) : 1;
}
