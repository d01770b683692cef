using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Ripen.Analyses.Reading;

namespace Ripen.Cli.Page;

/// <summary>Why a request failed, and the question that would settle it, if there is one.</summary>
internal sealed record Problem(string Error, Question? Question = null)
{
    /// <summary>The path of the key at fault, as in <c>models[2].family</c>, where it is known.</summary>
    public string? Key { get; init; }

    /// <summary>The error without its place, to stand beside that key's field.</summary>
    public string? Remedy { get; init; }

    public static Problem Of(Finding finding) =>
        Of(finding.Error) with { Key = finding.Path, Remedy = finding.Remedy };

    public static Problem Of(Exception error) => error switch
    {
        InputException or BadHttpRequestException => new(error.Message, Question.In(error))
        {
            Key = Fault.In(error)?.Setting.Path,
            Remedy = Fault.In(error)?.Remedy,
        },
        _ when CommandLine.IsShortOfMemory(error) => new(CommandLine.ShortOfMemory),
        _ => new(CommandLine.OwnFault(error)),
    };

    public static Task Send(HttpContext context, Exception error)
    {
        int status = error switch
        {
            BadHttpRequestException bad => bad.StatusCode,
            InputException => StatusCodes.Status422UnprocessableEntity,
            _ => StatusCodes.Status500InternalServerError,
        };
        return Send(context, status, Of(error));
    }

    public static Task Send(HttpContext context, int status, Problem problem)
    {
        context.Response.StatusCode = status;
        return Json.Send(context, problem.ToJson());
    }

    public JsonObject ToJson() => Json.Object(
        ("error", Error),
        ("key", Key),
        ("remedy", Remedy),
        ("question", Question is null ? null : Describe(Question)));

    private static JsonObject Describe(Question question) =>
        Json.Object(("text", question.Text), ("replies", Json.List(question.Replies.Select(Describe))));

    private static JsonObject Describe(Reply reply) =>
        Json.Object(("label", reply.Label), ("key", reply.Key), ("value", reply.Value));
}
