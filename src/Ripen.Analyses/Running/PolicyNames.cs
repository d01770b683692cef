using Ripen.Value;

namespace Ripen.Analyses.Running;

internal static class PolicyNames
{
    /// <summary>As tables spell it.</summary>
    public static string Key(this Policy policy) => policy switch
    {
        Policy.Adopt => "adopt",
        Policy.Reject => "reject",
        Policy.ApprovalWithResearch => "awr",
        _ => "oir",
    };

    public static string Title(this Policy policy) => policy switch
    {
        Policy.Adopt => "Adopt",
        Policy.Reject => "Reject",
        Policy.ApprovalWithResearch => "Approval with research",
        _ => "Only in research",
    };

    /// <summary>The title of the policy with this key.</summary>
    public static string TitleOf(string key) => Enum.GetValues<Policy>().First(policy => policy.Key() == key).Title();

    /// <inheritdoc cref="Key(Policy)"/>
    public static string Key(this ResearchPolicy policy) => Verdict.PolicyOf(policy).Key();

    public static string Title(this ResearchPolicy policy) => Verdict.PolicyOf(policy).Title();
}
