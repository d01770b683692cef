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
    private const string ArchiveWithData = "results-with-data.zip";

    private static readonly TimeSpan Pulse = TimeSpan.FromMilliseconds(200);

    private readonly Shelf<Finished> results = new(limits.Results);

    /// <summary>Sends a line of progress at each pulse, and then the results.</summary>
    public async Task Run(HttpContext context, Command command, AnalysisFile analysis, string text)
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
            Dictionary<string, byte[]> data = report.Inputs.ToDictionary(input => input.Name, input => input.Content);
            IEnumerable<string> names = files.All.Select(file => file.Name);
            return Json.Object(
                ("report", HtmlFormat.Body(files.Document)),
                ("files", Json.List(names.Append(Archive).Append(ArchiveWithData))),
                ("id", results.Add(new(files, new(command.Name, text, data)))));
        }
    }

    public Task Download(HttpContext context, string id, string name)
    {
        Finished run = results.Find(id)
            ?? throw Routes.NotFound("These results are no longer held. Run the analysis again.");
        if (name is not (Archive or ArchiveWithData))
        {
            OutputFile file = run.Files.All.FirstOrDefault(each => each.Name == name) ?? throw Routes.NotFound();
            return Projects.SendFile(context, file.Make());
        }
        Project project = name == Archive ? run.Project with { Files = new Dictionary<string, byte[]>() } : run.Project;
        return Projects.SendFile(context, Zip(run.Files, project, context.RequestAborted));
    }

    // With the project in it, the zip can be opened again.
    private static byte[] Zip(ReportFiles files, Project project, CancellationToken cancellation) => Projects.Zip(zip =>
    {
        foreach (OutputFile file in files.All)
        {
            cancellation.ThrowIfCancellationRequested();
            using Stream entry = zip.CreateEntry(file.Name, CompressionLevel.Fastest).Open();
            entry.Write(file.Make());
        }
        project.AddTo(zip);
    });

    private sealed record Finished(ReportFiles Files, Project Project);

    private sealed record Progress(string Stage, double? Share)
    {
        public JsonObject ToJson() => Json.Object(("stage", Stage), ("share", Share));
    }
}
