using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Ripen.Analyses.Reading;
using Ripen.Analyses.Running;

namespace Ripen.Cli.Page;

/// <summary>Every route. They are public, and docs/page.md describes them.</summary>
internal sealed class Routes(PageLimits limits, CancellationToken stopping) : IDisposable
{
    private readonly Uploads uploads = new(limits);
    private readonly Runs runs = new(limits);

    // Requests of each kind take turns, so that memory does not grow with their number.
    private readonly SemaphoreSlim uploading = new(1);
    private readonly SemaphoreSlim previewing = new(1);
    private readonly SemaphoreSlim running = new(1);
    private readonly SemaphoreSlim downloading = new(1);

    private Projects Projects => new(uploads, limits);

    public async Task Answer(HttpContext context)
    {
        using CancellationTokenRegistration stop = stopping.Register(context.Abort);
        try
        {
            await Route(context);
        }
        catch (Exception error) when (!context.RequestAborted.IsCancellationRequested)
        {
            if (context.Response.HasStarted)
                await Json.Send(context, Problem.Of(error).ToJson());
            else
                await Problem.Send(context, error);
        }
    }

    public void Dispose()
    {
        foreach (SemaphoreSlim turn in (SemaphoreSlim[])[uploading, previewing, running, downloading])
            turn.Dispose();
    }

    public static BadHttpRequestException NotFound(string message = "There is nothing at this address.") =>
        new(message, StatusCodes.Status404NotFound);

    private Task Route(HttpContext context)
    {
        string[] path = context.Request.Path.ToString().Split('/')[1..];
        var execution = new Execution { Cancellation = context.RequestAborted };
        return (context.Request.Method, path) switch
        {
            ("GET", [""]) => Assets.Send(context, "index.html"),
            ("GET", ["assets", var name]) => Assets.Send(context, name),
            ("GET", ["api", "catalogue"]) => Json.Send(context, Catalogue.Of(limits)),
            ("POST", ["api", "files"]) => InTurn(uploading, context, () => Upload(context)),
            ("POST", ["api", "previews", "analysis"]) => Preview(context, AnalysisPreview.Of),
            ("POST", ["api", "previews", "trial"]) => Preview(context, TrialPreview.Of),
            ("POST", ["api", "previews", "opinions"]) => Preview(context, each => OpinionPreview.Of(each, execution)),
            ("POST", ["api", "checks", var name]) => Check(context, Named(name)),
            ("POST", ["api", "projects"]) => InTurn(uploading, context, () => Projects.Open(context)),
            ("POST", ["api", "projects", var name]) => Save(context, Named(name)),
            ("POST", ["api", "runs", var name]) => Run(context, Named(name)),
            ("GET", ["api", "results", var id, .. var name]) => Download(context, id, string.Join('/', name)),
            _ => throw NotFound(),
        };
    }

    private static Command Named(string name) =>
        Command.All.FirstOrDefault(command => command.Name == name) ?? throw NotFound();

    private async Task Upload(HttpContext context) =>
        await Json.Send(context, Json.Object(("id", await uploads.Receive(context))));

    private Task Preview(HttpContext context, Func<AnalysisFile, JsonObject> preview) =>
        InTurn(previewing, context, async () => await Json.Send(context, preview(await Analysis(context))));

    private Task Check(HttpContext context, Command command) => Preview(context, analysis =>
    {
        IEnumerable<Problem> problems = AnalysisCheck.Of(analysis, command.Name).Select(Problem.Of);
        return Json.Object(("problems", Json.List(problems.Select(problem => problem.ToJson()))));
    });

    private Task Run(HttpContext context, Command command) => InTurn(running, context, async () =>
    {
        AnalysisRequest request = AnalysisRequest.Of(await Json.Read(context));
        await runs.Run(context, command, uploads.Open(request), request.Analysis);
    });

    private Task Save(HttpContext context, Command command) =>
        InTurn(downloading, context, () => Projects.Save(context, command.Name));

    private Task Download(HttpContext context, string id, string name) =>
        InTurn(downloading, context, () => runs.Download(context, id, Uri.UnescapeDataString(name)));

    private async Task<AnalysisFile> Analysis(HttpContext context) =>
        uploads.Open(AnalysisRequest.Of(await Json.Read(context)));

    private static async Task InTurn(SemaphoreSlim turn, HttpContext context, Func<Task> work)
    {
        await turn.WaitAsync(context.RequestAborted);
        try
        {
            await work();
        }
        finally
        {
            turn.Release();
        }
    }
}
