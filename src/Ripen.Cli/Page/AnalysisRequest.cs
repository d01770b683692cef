using System.Text.Json;

namespace Ripen.Cli.Page;

/// <summary>The text of an analysis, and the identifier of the upload behind each name of a file in it.</summary>
internal sealed record AnalysisRequest(string Analysis, IReadOnlyDictionary<string, string> Files)
{
    public static AnalysisRequest Of(JsonElement body)
    {
        Dictionary<string, string> files = [];
        if (Json.Member(body, "files") is { } named)
        {
            foreach (JsonProperty file in Json.Members(named))
            {
                if (file.Value.ValueKind != JsonValueKind.Null)
                    files[file.Name] = Json.Text(file.Value, file.Name);
            }
        }
        return new(Json.Text(Json.Member(body, "analysis"), "analysis"), files);
    }
}
