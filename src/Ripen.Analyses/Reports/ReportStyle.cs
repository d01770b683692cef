using Ripen.Trials;

namespace Ripen.Analyses.Reports;

/// <summary>What the <c>report</c> keys ask for. None of it touches JSON or CSV.</summary>
internal sealed record ReportStyle
{
    public string? Title { get; init; }

    /// <summary>The unit in which people read times; null to let <see cref="Display"/> choose.</summary>
    public TimeUnit? Unit { get; init; }

    /// <summary>A sign such as £, or a code such as CHF.</summary>
    public string? Currency { get; init; }

    /// <summary>Names for people, by the names of arms, models, items and parameters.</summary>
    public IReadOnlyDictionary<string, string> Labels { get; init; } = new Dictionary<string, string>();
}
