using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using Ripen.Cli.Page;

namespace Ripen.Analyses.Tests.Page;

/// <summary>A server on a free port of loopback, and a client that holds its token.</summary>
internal sealed class Served : IDisposable
{
    private readonly PageServer server;

    public Served(PageLimits? limits = null)
    {
        server = PageServer.Start(0, limits ?? new());
        Client = new(new SocketsHttpHandler { UseProxy = false, MaxResponseDrainSize = 0 })
        {
            BaseAddress = new(server.Address, "/"),
        };
        Client.DefaultRequestHeaders.Authorization = new("Bearer", server.Address.Fragment.Split('=')[1]);
    }

    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public HttpClient Client { get; }

    public Uri Address => server.Address;

    /// <summary>Sixty patients in two arms, one of which has this name.</summary>
    public static string Trial(string arm = "New")
    {
        string Row(int i) => $"{i},{(i % 4 == 0 ? 0 : 1)},{(i % 3 == 0 ? "Placebo" : arm)}\n";
        return "time,event,arm\n" + string.Concat(Enumerable.Range(1, 60).Select(Row));
    }

    public Task<HttpResponseMessage> Get(string route) => Client.GetAsync(route, TestContext.Current.CancellationToken);

    public Task<HttpResponseMessage> Post(
        string route, HttpContent content, HttpCompletionOption until = HttpCompletionOption.ResponseContentRead) =>
        Client.SendAsync(new(HttpMethod.Post, route) { Content = content }, until, Cancellation);

    public async Task<string> Upload(string text) =>
        (string)(await LastLine(await Post("api/files", new ByteArrayContent(Encoding.UTF8.GetBytes(text)))))["id"]!;

    /// <summary>A request in which the upload with this identifier is trial.csv.</summary>
    public static JsonContent Request(string analysis, string? id = null) =>
        JsonContent.Create(new { analysis, files = new Dictionary<string, string?> { ["trial.csv"] = id } });

    public async Task<JsonNode> Ask(string route, string analysis, string? id = null) =>
        await LastLine(await Post("api/" + route, Request(analysis, id)));

    public static Task<string> Text(HttpResponseMessage response) => response.Content.ReadAsStringAsync(Cancellation);

    public static async Task<JsonNode> LastLine(HttpResponseMessage response) =>
        JsonNode.Parse((await Text(response)).TrimEnd().Split('\n')[^1])!;

    public void Dispose()
    {
        Client.Dispose();
        server.Dispose();
    }
}
