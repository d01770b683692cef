using Microsoft.AspNetCore.Http;
using Ripen.Analyses.Writing.Documents;

namespace Ripen.Cli.Page;

/// <summary>The page's own files, which are built into the program.</summary>
internal static class Assets
{
    public static async Task Send(HttpContext context, string name)
    {
        await using Stream? asset = typeof(Assets).Assembly.GetManifestResourceStream("page/" + name);
        if (asset is null && name != "report.css")
            throw Routes.NotFound();
        context.Response.ContentType = MediaType(name);
        if (asset is not null)
        {
            await asset.CopyToAsync(context.Response.Body, context.RequestAborted);
            return;
        }
        // Results look on the page as they do in the HTML report.
        await context.Response.WriteAsync($".report {{\n{HtmlFormat.Style}\n}}\n", context.RequestAborted);
    }

    private static string MediaType(string name) => Path.GetExtension(name) switch
    {
        ".html" => "text/html",
        ".css" => "text/css",
        ".svg" => "image/svg+xml",
        _ => "text/javascript",
    } + "; charset=utf-8";
}
