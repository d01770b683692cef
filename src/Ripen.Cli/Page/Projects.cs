using System.IO.Compression;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Ripen.Analyses.Reading;

namespace Ripen.Cli.Page;

/// <summary>Packs a project for the browser to save, and unpacks one that it has sent.</summary>
internal sealed class Projects(Uploads uploads, PageLimits limits)
{
    /// <summary>Answers with the project: the analysis, and just the files that the request lists.</summary>
    public async Task Save(HttpContext context, string command)
    {
        AnalysisRequest request = AnalysisRequest.Of(await Json.Read(context));
        Dictionary<string, byte[]> files = uploads.Held(request);
        if (request.Files.Keys.FirstOrDefault(name => !files.ContainsKey(name)) is { } lost)
            throw new InputException($"{lost} is no longer held. Choose it again, or save without the data.");
        await SendFile(context, Zip(new Project(command, request.Analysis, files).AddTo));
    }

    /// <summary>Keeps a project's data as uploads, and answers with its command and its analysis.</summary>
    public async Task Open(HttpContext context)
    {
        int mostBytes = (int)Math.Min(limits.UploadedBytes, Limits.FileBytes);
        Project project = Project.Read(await uploads.Body(context), "That file", mostBytes);
        JsonObject files = Json.Object(project.Files.Select(file => (file.Key, (JsonNode?)uploads.Keep(file.Value))));
        JsonObject answer = Json.Object(("command", project.Command), ("analysis", project.Analysis), ("files", files));
        await Json.Send(context, answer);
    }

    public static byte[] Zip(Action<ZipArchive> fill)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
            fill(archive);
        return bytes.ToArray();
    }

    public static async Task SendFile(HttpContext context, byte[] content)
    {
        context.Response.ContentType = "application/octet-stream";
        context.Response.Headers.ContentDisposition = "attachment";
        await context.Response.Body.WriteAsync(content, context.RequestAborted);
    }
}
