using Ripen.Analyses.Reading;

namespace Ripen.Cli.Page;

/// <summary>What the page accepts and keeps in memory.</summary>
internal sealed record PageLimits
{
    /// <summary>Any request but an upload: the longest analysis, with room for JSON's escapes.</summary>
    public const int RequestBytes = 4 * Limits.AnalysisBytes;

    public const int Connections = 100;

    public int FileBytes { get; init; } = 250_000_000;

    /// <summary>All uploads together; past it, the least recently used are forgotten.</summary>
    public long UploadedBytes { get; init; } = 1_000_000_000;

    public int Uploads { get; init; } = 200;

    /// <summary>The finished runs whose files can still be downloaded.</summary>
    public int Results { get; init; } = 3;
}
