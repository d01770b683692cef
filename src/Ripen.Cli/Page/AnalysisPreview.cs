using System.Text.Json.Nodes;
using Ripen.Analyses.Reading;

namespace Ripen.Cli.Page;

/// <summary>
/// One analysis both ways: as a tree for the forms, and as the text of a file. JSON is YAML, so either may be sent.
/// </summary>
internal static class AnalysisPreview
{
    public static JsonObject Of(AnalysisFile analysis) => Json.Object(
        ("settings", Tree(analysis.Settings)),
        ("analysis", FilledInAnalysis.Write(analysis, null)));

    private static JsonNode? Tree(Setting setting)
    {
        if (setting.Value is { } value)
            return value;
        if (setting.IsList)
            return Json.List(setting.Items.Select(Tree));

        // In a scenario, a key with no value removes that key, so it must be kept.
        bool inScenario = setting.Path.StartsWith("scenarios", StringComparison.Ordinal);
        List<Setting> entries = [.. inScenario ? ScenarioReader.Written(setting) : setting.Entries];
        if (inScenario && entries.Count == 0 && setting.Key.Length > 0)
            return null;
        return new JsonObject(entries.Select(entry => KeyValuePair.Create(entry.Key, Tree(entry))));
    }
}
