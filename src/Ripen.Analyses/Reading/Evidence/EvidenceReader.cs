using Ripen.Analyses.Reports;
using Ripen.Evidence;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Reads <c>evidence</c>.</summary>
internal static class EvidenceReader
{
    public static EvidenceSource[] Read(AnalysisFile analysis, Trial trial, Report report) =>
        [.. analysis.Settings["evidence"].Items.SelectMany(item => Read(item, analysis, trial, report))];

    private static IEnumerable<EvidenceSource> Read(Setting item, AnalysisFile analysis, Trial trial, Report report)
    {
        if (((string[])["counts", "population", "opinion"]).Where(key => item[key].Exists).ToArray() is not [var kind])
            throw item.Error("It must have exactly one of `counts`, `population` and `opinion`.");
        foreach (string key in kind == "opinion" ? ["bound"] : (string[])["at", "given", "pool", "experts"])
        {
            if (item[key].Exists)
                throw item[key].Error($"That has no meaning for evidence of the kind `{kind}`. Remove it.");
        }
        string? name = item["name"].Exists ? item["name"].Text() : null, arm = item["arm"].Exists ? item["arm"].Text() : null;
        if (arm is not null)
            item["arm"].Locate(() => trial.IndexOf(arm));
        if (kind == "opinion")
            return [OpinionReader.Read(item, analysis, report)];
        bool bound = item["bound"].Exists && item["bound"].Choice("upper") == 0;
        if (kind == "counts")
        {
            IEnumerable<SurvivorCount> rows = CountsReader.Read(item[kind], analysis, report).Select(row => new SurvivorCount(row.Start, row.Stop, row.AtRisk, row.Survived));
            return [item[kind].Locate(() => new SurvivorCounts(rows) { Name = name, Arm = arm, UpperBound = bound })];
        }
        return [.. item[kind].Items.Select((row, i) => row.Locate(() => new PopulationCounts(row["start"].Time(trial.Unit), row["stop"].Time(trial.Unit), row["at-risk"].Integer(1))
        {
            Name = name is null || item[kind].Items.Count == 1 ? name : $"{name} {i + 1}",
            Arm = arm,
            UpperBound = bound,
        }))];
    }
}
