using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Ripen.Analyses.Reading;
using Ripen.Analyses.Writing;

namespace Ripen.Cli.Page;

/// <summary>
/// All that an analysis from the page can read: the files that were uploaded, and the examples' data.
/// Nothing is written to disk.
/// </summary>
internal sealed class Uploads(PageLimits limits)
{
    private static readonly Dictionary<string, byte[]> Shipped = Example.All
        .SelectMany(example => example.Files())
        .DistinctBy(file => file.Key)
        .ToDictionary(file => ExampleId(file.Key), file => file.Value);

    private readonly Shelf<byte[]> shelf = new(limits.Uploads, limits.UploadedBytes);

    public static string ExampleId(string name) => "example:" + name;

    /// <summary>Keeps the request's body, and gives its identifier.</summary>
    public async Task<string> Receive(HttpContext context) => Keep(await Body(context));

    public string Keep(byte[] content) => shelf.Add(content, content.Length);

    public async Task<byte[]> Body(HttpContext context)
    {
        if (context.Request.ContentLength is not { } length)
            throw new BadHttpRequestException("An upload must state its length.", StatusCodes.Status411LengthRequired);
        if (length > limits.FileBytes)
        {
            string refusal = $"The page takes files of up to {Words.Number(limits.FileBytes)} bytes.";
            throw new BadHttpRequestException(refusal, StatusCodes.Status413PayloadTooLarge);
        }
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = length;
        byte[] content = new byte[length];
        await context.Request.Body.ReadExactlyAsync(content, context.RequestAborted);
        return content;
    }

    public AnalysisFile Open(AnalysisRequest request) =>
        AnalysisFile.Parse(request.Analysis, ReportFiles.AnalysisName, InputFiles.Of(Held(request)));

    /// <summary>Those of a request's files that have not been forgotten.</summary>
    public Dictionary<string, byte[]> Held(AnalysisRequest request)
    {
        Dictionary<string, byte[]> files = [];
        foreach ((string name, string id) in request.Files)
        {
            if ((shelf.Find(id) ?? Shipped.GetValueOrDefault(id)) is { } content)
                files[name] = content;
        }
        return files;
    }
}
