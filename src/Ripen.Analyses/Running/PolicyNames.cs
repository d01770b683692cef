using Ripen.Value;

namespace Ripen.Analyses.Running;

internal static class PolicyNames
{
    /// <summary>As tables spell it.</summary>
    public static string Key(this ResearchPolicy policy) => policy == ResearchPolicy.OnlyInResearch ? "oir" : "awr";

    public static string Title(this ResearchPolicy policy) => policy == ResearchPolicy.OnlyInResearch ? "Only in research" : "Approval with research";
}
