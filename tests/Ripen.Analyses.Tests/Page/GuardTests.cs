using System.Net;
using System.Net.Http.Json;
using System.Net.NetworkInformation;
using System.Text.Json;
using Ripen.Cli.Page;

namespace Ripen.Analyses.Tests.Page;

public sealed class GuardTests : IDisposable
{
    private const string Analysis = "trial: {file: trial.csv, unit: months}";

    private readonly Served served = new(new() { FileBytes = 2000, UploadedBytes = 2 * Served.Trial().Length });

    public void Dispose() => served.Dispose();

    [Fact]
    public void It_listens_on_loopback_alone()
    {
        IEnumerable<IPEndPoint> own = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Where(listener => listener.Port == served.Address.Port);
        Assert.Equal(IPAddress.Loopback, Assert.Single(own).Address);
    }

    [Theory]
    [InlineData("Host", "localhost:PORT", true)]
    [InlineData("Host", "other.example:PORT", false)]
    [InlineData("Host", "127.0.0.1.other.example:PORT", false)]
    [InlineData("Host", "127.0.0.1:1", false)]
    [InlineData("Origin", "http://127.0.0.1:PORT", true)]
    [InlineData("Origin", "http://127.0.0.1:1", false)]
    [InlineData("Origin", "https://other.example", false)]
    [InlineData("Origin", "null", false)]
    [InlineData("Sec-Fetch-Site", "same-origin", true)]
    [InlineData("Sec-Fetch-Site", "none", true)]
    [InlineData("Sec-Fetch-Site", "same-site", false)]
    [InlineData("Sec-Fetch-Site", "cross-site", false)]
    public async Task Other_names_and_other_sites_are_refused_even_with_the_token(string header, string value, bool allowed)
    {
        served.Client.DefaultRequestHeaders.Add(header, value.Replace("PORT", $"{served.Address.Port}", StringComparison.Ordinal));
        foreach (string route in (string[])["", "assets/main.js", "api/catalogue"])
            Assert.Equal(allowed ? HttpStatusCode.OK : HttpStatusCode.Forbidden, (await served.Get(route)).StatusCode);
    }

    [Fact]
    public async Task The_api_needs_this_servers_own_token_which_the_page_does_not_give_away()
    {
        using var other = new Served();
        string token = served.Client.DefaultRequestHeaders.Authorization!.Parameter!;
        foreach (var wrong in new[] { null, other.Client.DefaultRequestHeaders.Authorization })
        {
            served.Client.DefaultRequestHeaders.Authorization = wrong;
            foreach (string route in (string[])["api/catalogue", "API/catalogue", "%61pi/catalogue", "api/results/1/report.html"])
                Assert.Equal(HttpStatusCode.Forbidden, (await served.Get(route)).StatusCode);
            Assert.Equal(HttpStatusCode.Forbidden, (await served.Post("api/files", new StringContent("x"))).StatusCode);
            Assert.DoesNotContain(token, await Served.Text(await served.Get("")), StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("api/catalogue")]
    [InlineData("nothing")]
    public async Task Every_answer_forbids_outside_content_framing_and_caching(string route)
    {
        HttpResponseMessage response = await served.Get(route);
        string policy = response.Headers.GetValues("Content-Security-Policy").Single();
        Assert.Matches("^default-src 'none'.*frame-ancestors 'none'", policy);
        Assert.DoesNotMatch(@"unsafe|\*|http", policy);
        Assert.True(response.Headers.CacheControl!.NoStore);
        Assert.False(response.Headers.Contains("Access-Control-Allow-Origin"));
    }

    [Fact]
    public async Task A_file_on_disk_is_not_read_by_any_name()
    {
        using var folder = new ScratchFolder();
        string path = folder["trial.csv"];
        await File.WriteAllTextAsync(path, Served.Trial(), TestContext.Current.CancellationToken);
        foreach (string name in (string[])[path, Path.GetRelativePath(".", path), new Uri(path).AbsoluteUri])
        {
            string analysis = $"trial: {{file: {JsonSerializer.Serialize(name)}, unit: months}}";
            Assert.Contains("has not been uploaded", (string?)(await served.Ask("runs/fit", analysis))["error"], StringComparison.Ordinal);
            foreach (string id in (string[])[name, "example:" + name])
                Assert.Contains("has not been uploaded", (string?)(await served.Ask("runs/fit", Analysis, id))["error"], StringComparison.Ordinal);
            Assert.Equal(HttpStatusCode.NotFound, (await served.Get("assets/" + Uri.EscapeDataString(name))).StatusCode);
        }
    }

    [Fact]
    public async Task Requests_are_limited_in_size()
    {
        // The client then waits for leave to send, and so hears the refusal.
        served.Client.DefaultRequestHeaders.ExpectContinue = true;
        Assert.Equal(HttpStatusCode.OK, (await served.Post("api/files", new ByteArrayContent(new byte[2000]))).StatusCode);
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, (await served.Post("api/files", new ByteArrayContent(new byte[2001]))).StatusCode);
        Assert.Equal(HttpStatusCode.LengthRequired, (await served.Post("api/files", JsonContent.Create("of unstated length"))).StatusCode);
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge,
            (await served.Post("api/previews/analysis", new ByteArrayContent(new byte[PageLimits.RequestBytes + 1]))).StatusCode);
    }

    [Fact]
    public async Task When_memory_is_full_the_least_recently_used_upload_is_forgotten()
    {
        async Task<bool> IsHeld(string id) => (await served.Ask("previews/trial", Analysis, id))["problem"] is null;
        string first = await served.Upload(Served.Trial()), second = await served.Upload(Served.Trial());
        Assert.True(await IsHeld(first));
        string third = await served.Upload(Served.Trial());
        Assert.Equal((true, false, true), (await IsHeld(first), await IsHeld(second), await IsHeld(third)));
    }

    [Fact]
    public void A_port_that_is_taken_is_bad_input() =>
        Assert.Contains("--port", Assert.Throws<InputException>(() => PageServer.Start(served.Address.Port, new())).Message, StringComparison.Ordinal);
}
