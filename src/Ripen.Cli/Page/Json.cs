using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;

namespace Ripen.Cli.Page;

/// <summary>Requests and answers as JSON. They are built by hand, because a native program has no reflection.</summary>
internal static class Json
{
    public static async Task<JsonElement> Read(HttpContext context)
    {
        try
        {
            Stream sent = context.Request.Body;
            using JsonDocument body = await JsonDocument.ParseAsync(sent, default, context.RequestAborted);
            return body.RootElement.Clone();
        }
        catch (JsonException error)
        {
            throw Malformed(error.Message);
        }
    }

    /// <summary>The member of this name, in any case; null if it is absent or null.</summary>
    public static JsonElement? Member(JsonElement parent, string name)
    {
        foreach (JsonProperty member in Members(parent))
        {
            bool isWanted = member.Name.Equals(name, StringComparison.OrdinalIgnoreCase);
            if (isWanted && member.Value.ValueKind != JsonValueKind.Null)
                return member.Value;
        }
        return null;
    }

    public static JsonElement.ObjectEnumerator Members(JsonElement value) =>
        value.ValueKind == JsonValueKind.Object ? value.EnumerateObject() : throw Malformed("An object is needed.");

    public static string Text(JsonElement? value, string name)
    {
        if (value is not { ValueKind: JsonValueKind.String } text)
            throw Malformed($"\"{name}\" must be text.");
        try
        {
            return text.GetString()!;
        }
        catch (InvalidOperationException error)
        {
            throw Malformed(error.Message);
        }
    }

    public static JsonArray List(IEnumerable<JsonNode?> items) => new([.. items]);

    public static JsonArray List(IEnumerable<string> texts) => List(texts.Select(text => (JsonNode?)text));

    /// <summary>An object of the members that have a value.</summary>
    public static JsonObject Object(params IEnumerable<(string Name, JsonNode? Value)> members)
    {
        var made = new JsonObject();
        foreach ((string name, JsonNode? value) in members)
        {
            if (value is not null)
                made[name] = value;
        }
        return made;
    }

    /// <summary>Sends one value on a line of its own, so that an answer may hold several.</summary>
    public static Task Send(HttpContext context, JsonNode value)
    {
        if (!context.Response.HasStarted)
            context.Response.ContentType ??= "application/json";
        return context.Response.WriteAsync(value.ToJsonString() + "\n", context.RequestAborted);
    }

    private static BadHttpRequestException Malformed(string reason) =>
        new($"The request is not the JSON that this route takes. {reason}");
}
