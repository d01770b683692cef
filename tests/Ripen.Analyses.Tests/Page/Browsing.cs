using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Playwright;

namespace Ripen.Analyses.Tests.Page;

/// <summary>
/// <c>ripen serve</c> in a process of its own, and Chromium. It runs the tool that RIPEN_TOOL names, or else
/// the one that was built.
/// </summary>
public sealed class Browsing : IAsyncDisposable
{
    private const int PatienceMilliseconds = 120_000;

    private static readonly string[] Offline =
    [
        "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
        "--disable-component-update", "--disable-sync",
    ];

    private Process? tool;
    private IPlaywright? playwright;
    private IBrowser? browser;
    private Task<IBrowser>? starting;
    private string address = "";

    /// <summary>
    /// A new tab at the page. Script errors, breaches of the content security policy and requests to anywhere else
    /// go to the faults.
    /// </summary>
    public async Task<IPage> Open(ConcurrentQueue<string> faults)
    {
        starting ??= Start(OutsideTool.Find("chromium"));
        browser = await starting;
        IPage page = await browser.NewPageAsync();
        page.SetDefaultTimeout(PatienceMilliseconds);
        page.PageError += (_, error) => faults.Enqueue(error);
        page.Console += (_, message) =>
        {
            // The browser logs each refusal by the server too, and some tests ask for those.
            if (!message.Text.Contains("status of 422", StringComparison.Ordinal))
                faults.Enqueue(message.Text);
        };
        page.Request += (_, request) =>
        {
            if (!request.Url.StartsWith(address.Split('#')[0], StringComparison.Ordinal))
                faults.Enqueue(request.Url);
        };
        await page.GotoAsync(address);
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        tool?.Kill(entireProcessTree: true);
        tool?.Dispose();
        if (browser is not null)
            await browser.DisposeAsync();
        playwright?.Dispose();
    }

    private async Task<IBrowser> Start(string chromium)
    {
        string program = Environment.GetEnvironmentVariable("RIPEN_TOOL") is { Length: > 0 } installed
            ? installed : Path.Combine(AppContext.BaseDirectory, "Ripen.Cli");
        var serve = new ProcessStartInfo(program, ["serve", "--no-browser"]) { RedirectStandardOutput = true };
        tool = Process.Start(serve)!;
        string firstLine = await tool.StandardOutput.ReadLineAsync()
            ?? throw new InvalidOperationException($"{program} ended before it served.");
        address = firstLine.Split(' ')[^1];
        Assertions.SetDefaultExpectTimeout(PatienceMilliseconds);
        playwright = await Playwright.CreateAsync();
        return await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium, Args = Offline });
    }
}
