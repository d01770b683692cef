using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Http;

namespace Ripen.Cli.Page;

/// <summary>Lets through only the page's own requests, and tells the browser to let nothing out.</summary>
internal sealed class Guard
{
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        + "require-trusted-types-for 'script'; trusted-types report";

    /// <summary>
    /// New at each start. It is a header and not a cookie, because a browser shares cookies with every other port.
    /// </summary>
    public string Token { get; } = RandomNumberGenerator.GetHexString(32, lowercase: true);

    public Task Check(HttpContext context, RequestDelegate next)
    {
        IHeaderDictionary headers = context.Response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers.CacheControl = "no-store";
        headers.XContentTypeOptions = "nosniff";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        headers["Cross-Origin-Opener-Policy"] = "same-origin";
        if (Refusal(context.Request, context.Connection.LocalPort) is { } reason)
            return Problem.Send(context, StatusCodes.Status403Forbidden, new(reason));
        return next(context);
    }

    private string? Refusal(HttpRequest request, int port)
    {
        // Another site can point its own name at 127.0.0.1, and the browser would then let it read the answers.
        if (request.Host.Host is not ("127.0.0.1" or "localhost") || (request.Host.Port ?? 80) != port)
            return "Ripen answers only at the address that it printed when it started.";

        bool otherOrigin = request.Headers.Origin.Count > 0 && request.Headers.Origin != $"http://{request.Host}";
        bool otherSite = request.Headers["Sec-Fetch-Site"].ToString() is not ("" or "none" or "same-origin");
        if (otherOrigin || otherSite)
            return "Ripen does not answer other sites. Copy its address into the browser's address bar.";

        bool hasToken = IsSame(request.Headers.Authorization.ToString(), "Bearer " + Token);
        if (hasToken || !request.Path.StartsWithSegments("/api"))
            return null;
        return "This page does not belong to the Ripen that is running. "
            + "Open the whole address that Ripen printed when it started.";
    }

    private static bool IsSame(string one, string other) => CryptographicOperations.FixedTimeEquals(
        MemoryMarshal.AsBytes(one.AsSpan()),
        MemoryMarshal.AsBytes(other.AsSpan()));
}
