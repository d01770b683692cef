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
    private readonly SemaphoreSlim uploading = new(1), previewing = new(1), running = new(1), downloading = new(1);

    public async Task Answer(HttpContext context)
    {
        using CancellationTokenRegistration stop = stopping.Register(context.Abort);
        try
        {
            await Route(context);
        }
        catch (Exception error) when (!context.RequestAborted.IsCancellationRequested)
        {
            await (context.Response.HasStarted ? Json.Send(context, Problem.Of(error)) : Problem.Send(context, error));
        }
    }

    public void Dispose()
    {
        foreach (SemaphoreSlim turn in (SemaphoreSlim[])[uploading, previewing, running, downloading])
            turn.Dispose();
    }

    public static BadHttpRequestException NotFound(string message = "There is nothing at this address.") => new(message, StatusCodes.Status404NotFound);

    private Task Route(HttpContext context) => (context.Request.Method, context.Request.Path.ToString().Split('/')[1..]) switch
    {
        ("GET", [""]) => Assets.Send(context, "index.html"),
        ("GET", ["assets", var name]) => Assets.Send(context, name),
        ("GET", ["api", "catalogue"]) => Json.Send(context, Catalogue.Of(limits)),
        ("POST", ["api", "files"]) => InTurn(uploading, context, async () => await Json.Send(context, new { Id = await uploads.Receive(context) })),
        ("POST", ["api", "previews", "analysis"]) => Preview(context, AnalysisPreview.Of),
        ("POST", ["api", "previews", "trial"]) => Preview(context, TrialPreview.Of),
        ("POST", ["api", "previews", "opinions"]) => Preview(context, analysis => OpinionPreview.Of(analysis, new() { Cancellation = context.RequestAborted })),
        ("POST", ["api", "runs", var name]) when Command.All.FirstOrDefault(command => command.Name == name) is { } command =>
            InTurn(running, context, async () => await runs.Run(context, command, await Analysis(context))),
        ("GET", ["api", "results", var id, .. var name]) =>
            InTurn(downloading, context, () => runs.Download(context, id, Uri.UnescapeDataString(string.Join('/', name)))),
        _ => throw NotFound(),
    };

    private Task Preview(HttpContext context, Func<AnalysisFile, object> preview) =>
        InTurn(previewing, context, async () => await Json.Send(context, preview(await Analysis(context))));

    private async Task<AnalysisFile> Analysis(HttpContext context) => uploads.Open(await Json.Read<AnalysisRequest>(context));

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
