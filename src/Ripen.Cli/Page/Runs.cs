using System.IO.Compression;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Analyses.Running;
using Ripen.Analyses.Writing;
using Ripen.Analyses.Writing.Documents;

namespace Ripen.Cli.Page;

/// <summary>
/// Runs commands, and keeps the latest results for download.
/// A run lasts as long as its request, so closing the request cancels it.
/// </summary>
internal sealed class Runs(PageLimits limits)
{
    private const string Archive = "results.zip";

    private static readonly TimeSpan Pulse = TimeSpan.FromMilliseconds(200);

    private readonly Shelf<ReportFiles> results = new(limits.Results);

    /// <summary>Sends a line of progress at each pulse, and then the results.</summary>
    public async Task Run(HttpContext context, Command command, AnalysisFile analysis)
    {
        var latest = new Progress("Reading the analysis", null);
        var execution = new Execution
        {
            Cancellation = context.RequestAborted,
            Progress = (stage, share) => latest = new(stage, share),
        };
        const TaskCreationOptions OwnThread = TaskCreationOptions.LongRunning;
        Task<JsonObject> work = Task.Factory.StartNew(Work, CancellationToken.None, OwnThread, TaskScheduler.Default);
        context.Response.ContentType = "application/x-ndjson";
        try
        {
            do
                await Json.Send(context, latest.ToJson());
            while (await Task.WhenAny(work, Task.Delay(Pulse)) != work);
        }
        finally
        {
            // Even a cancelled run keeps its turn until it has stopped.
            await work;
        }
        await Json.Send(context, await work);

        JsonObject Work()
        {
            Report report = command.Run(analysis, execution);
            execution.Cancellation.ThrowIfCancellationRequested();
            latest = new("Writing the report", null);
            var files = new ReportFiles(report);
            return Json.Object(
                ("report", HtmlFormat.Body(files.Document)),
                ("files", Json.List(files.All.Select(file => file.Name).Append(Archive))),
                ("id", results.Add(files)));
        }
    }

    public async Task Download(HttpContext context, string id, string name)
    {
        ReportFiles files = results.Find(id)
            ?? throw Routes.NotFound("These results are no longer held. Run the analysis again.");
        byte[] content = name == Archive ? Zip(files, context.RequestAborted) : Named(files, name).Make();
        context.Response.ContentType = "application/octet-stream";
        context.Response.Headers.ContentDisposition = "attachment";
        await context.Response.Body.WriteAsync(content, context.RequestAborted);
    }

    private static OutputFile Named(ReportFiles files, string name) =>
        files.All.FirstOrDefault(file => file.Name == name) ?? throw Routes.NotFound();

    private static byte[] Zip(ReportFiles files, CancellationToken cancellation)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (OutputFile file in files.All)
            {
                cancellation.ThrowIfCancellationRequested();
                using Stream entry = archive.CreateEntry(file.Name, CompressionLevel.Fastest).Open();
                entry.Write(file.Make());
            }
        }
        return bytes.ToArray();
    }

    private sealed record Progress(string Stage, double? Share)
    {
        public JsonObject ToJson() => Json.Object(("stage", Stage), ("share", Share));
    }
}
