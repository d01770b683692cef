using Microsoft.AspNetCore.Http;
using Ripen.Analyses.Reading;

namespace Ripen.Cli.Page;

/// <summary>Why a request failed, and the question that would settle it, if there is one.</summary>
internal sealed record Problem(string Error, Question? Question = null)
{
    public static Problem Of(Exception error) => error switch
    {
        InputException or BadHttpRequestException => new(error.Message, Question.In(error)),
        OutOfMemoryException => new("This computer has too little memory for that. Use fewer draws, or a smaller file."),
        _ => new(CommandLine.OwnFault(error)),
    };

    public static Task Send(HttpContext context, Exception error) => Send(context, error switch
    {
        BadHttpRequestException bad => bad.StatusCode,
        InputException => StatusCodes.Status422UnprocessableEntity,
        _ => StatusCodes.Status500InternalServerError,
    }, Of(error));

    public static Task Send(HttpContext context, int status, Problem problem)
    {
        context.Response.StatusCode = status;
        return Json.Send(context, problem);
    }
}
