using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Ripen.Analyses.Reading;

namespace Ripen.Cli.Page;

/// <summary>Why a request failed, and the question that would settle it, if there is one.</summary>
internal sealed record Problem(string Error, Question? Question = null)
{
    public static Problem Of(Exception error) => error switch
    {
        InputException or BadHttpRequestException => new(error.Message, Question.In(error)),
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
        ("question", Question is null ? null : Describe(Question)));

    private static JsonObject Describe(Question question) =>
        Json.Object(("text", question.Text), ("replies", Json.List(question.Replies.Select(Describe))));

    private static JsonObject Describe(Reply reply) =>
        Json.Object(("label", reply.Label), ("key", reply.Key), ("value", reply.Value));
}
