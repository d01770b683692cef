using Ripen.Analyses.Reading;

namespace Ripen.Cli.Page;

/// <summary>One analysis both ways: as a tree for the forms, and as the text of a file. JSON is YAML, so either may be sent.</summary>
internal static class AnalysisPreview
{
    public static object Of(AnalysisFile analysis) => new { Settings = Tree(analysis.Settings), Analysis = FilledInAnalysis.Write(analysis, null) };

    private static object Tree(Setting setting) => setting.Value
        ?? (setting.IsList ? setting.Items.Select(Tree).ToList() : (object)setting.Entries.ToDictionary(entry => entry.Key, Tree));
}
