using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http;

namespace Ripen.Cli.Page;

/// <summary>Requests and answers as JSON.</summary>
internal static class Json
{
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static async Task<T> Read<T>(HttpContext context)
    {
        try
        {
            return await JsonSerializer.DeserializeAsync<T>(context.Request.Body, Options, context.RequestAborted) ?? throw new JsonException("It is null.");
        }
        catch (JsonException error)
        {
            throw new BadHttpRequestException($"The request is not the JSON that this route takes. {error.Message}", error);
        }
    }

    /// <summary>Sends one value on a line of its own, so that an answer may hold several.</summary>
    public static Task Send(HttpContext context, object value)
    {
        if (!context.Response.HasStarted)
            context.Response.ContentType ??= "application/json";
        return context.Response.WriteAsync(JsonSerializer.Serialize(value, Options) + "\n", context.RequestAborted);
    }
}
