using System.IO.Compression;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Ripen.Analyses.Running;

namespace Ripen.Analyses.Tests.Page;

public sealed class RouteTests : IDisposable
{
    private const string Quick =
        "trial: {file: trial.csv, unit: months}\nhorizon: 60\ndraws: 200\nmodels: [exponential]\n";

    private readonly Served served = new(new() { Results = 1 });

    public void Dispose() => served.Dispose();

    [Fact]
    public async Task A_run_gives_the_files_that_the_command_line_would_write()
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["trial.csv"], Served.Trial());
        File.WriteAllText(folder["analysis.yaml"], Quick);
        AnalysisResult direct = AnalysisResult.Run("fit", folder["analysis.yaml"]);

        JsonNode run = await served.Ask("runs/fit", Quick, await served.Upload(Served.Trial()));
        Assert.Equal(direct.ToJson(), await Served.Text(await served.Get($"api/results/{run["id"]}/results.json")));
        string chart = await Served.Text(await served.Get($"api/results/{run["id"]}/charts/kaplan-meier.svg"));
        Assert.StartsWith("<svg", chart, StringComparison.Ordinal);
        HttpResponseMessage everything = await served.Get($"api/results/{run["id"]}/results.zip");
        using var zip = new ZipArchive(await everything.Content.ReadAsStreamAsync(Served.Cancellation));
        string[] expected = [.. direct.Save(folder["results"]), "project/contents.yaml", "project/analysis.yaml"];
        Assert.Equal(expected, zip.Entries.Select(entry => entry.FullName));
    }

    [Fact]
    public async Task Only_the_latest_results_are_kept()
    {
        const string Opinion = "evidence: [{opinion: survival, at: 12, experts: [{beta: [40, 60]}]}]";
        JsonNode first = await served.Ask("runs/elicit", Opinion);
        JsonNode second = await served.Ask("runs/elicit", Opinion);
        Assert.Equal(HttpStatusCode.NotFound, (await served.Get($"api/results/{first["id"]}/results.json")).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await served.Get($"api/results/{second["id"]}/results.json")).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await served.Get($"api/results/{second["id"]}/other.json")).StatusCode);
    }

    // Runs take turns, so the second could not start for hours if the first went on.
    [Fact]
    public async Task Closing_a_runs_request_cancels_it()
    {
        string id = await served.Upload(Served.Trial());
        const string Endless =
            "trial: {file: trial.csv, unit: months}\nmodels: [weibull]\ndraws: 100000\nresearch: {method: mcmc}";
        const HttpCompletionOption Begun = HttpCompletionOption.ResponseHeadersRead;
        using (HttpResponseMessage response = await served.Post("api/runs/evsi", Served.Request(Endless, id), Begun))
        {
            using var lines = new StreamReader(await response.Content.ReadAsStreamAsync(Served.Cancellation));
            JsonNode progress;
            do
                progress = JsonNode.Parse((await lines.ReadLineAsync(Served.Cancellation))!)!;
            while (progress["stage"] is not null && progress["share"] is null);
            Assert.InRange((double)progress["share"]!, 0, 1);
        }
        Assert.NotNull((await served.Ask("runs/fit", Quick, id))["id"]);
    }

    [Fact]
    public async Task The_catalogue_has_every_command_and_examples_that_run_with_no_upload()
    {
        JsonNode catalogue = await Served.LastLine(await served.Get("api/catalogue"));
        IEnumerable<string?> names = catalogue["commands"]!.AsArray().Select(command => (string?)command!["name"]);
        Assert.Equal(Command.All.Select(command => command.Name), names);
        JsonContent example = JsonContent.Create(catalogue["examples"]![0]);
        JsonNode trial = await Served.LastLine(await served.Post("api/previews/trial", example));
        Assert.Equal(["Obs", "Lev+5FU"], trial["arms"]!.AsArray().GetValues<string>());
    }

    [Theory]
    [InlineData("time,event\n1,1\n2,0", null, "trial.unit", "months")]
    [InlineData("time,censored\n1,1\n2,0", "days", "trial.columns.censored", "censored")]
    [InlineData("time,status\n1,P\n2,Q", "days", "trial.event-codes", "Q")]
    [InlineData("time,futime,event\n1,3,1\n2,4,0", "days", "trial.columns.time", "futime")]
    [InlineData("time;event\n1,234;1\n2,345;0", "days", "files.decimal", "comma")]
    [InlineData("randomised,last contact,event\n01/02/2020,03/04/2021,1\n01/03/2020,05/06/2021,0",
        "days", "files.dates", "day-first")]
    [InlineData("paramcd,aval,cnsr\nPFS,1,0\nPFS,2,1\nDFS,2,0", "days", "trial.endpoint", "PFS")]
    public async Task An_ambiguous_file_brings_its_columns_and_a_question_whose_reply_settles_it(
        string file, string? unit, string key, string value)
    {
        string id = await served.Upload(file);
        var analysis = new JsonObject { ["trial"] = new JsonObject { ["file"] = "trial.csv", ["unit"] = unit } };
        JsonNode asked = await served.Ask("previews/trial", analysis.ToJsonString(), id);
        Assert.NotEmpty(asked["columns"]!.AsArray());
        JsonArray replies = asked["problem"]!["question"]!["replies"]!.AsArray();
        Assert.Contains(replies, reply => (string?)reply!["key"] == key && (string?)reply["value"] == value);

        string[] path = key.Split('.');
        path[..^1].Aggregate((JsonNode)analysis, (parent, name) => parent[name] ??= new JsonObject())[path[^1]] = value;
        JsonNode settled = await served.Ask("previews/trial", analysis.ToJsonString(), id);
        Assert.Null(settled["problem"]);
        Assert.Contains("<svg", (string?)settled["report"], StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_beta_opinion_is_worth_the_sum_of_its_shapes_in_patients()
    {
        const string Opinion = "evidence: [{opinion: survival, at: 12, experts: [{name: <b>, beta: [40, 60]}]}]";
        JsonNode feedback = await served.Ask("previews/opinions", Opinion);
        Assert.Matches("&lt;b&gt; puts .* at 40(.0)?% .* 100 patients", (string?)feedback["report"]);
    }

    [Fact]
    public async Task Settings_survive_the_way_from_forms_to_text_and_back()
    {
        const string Settings = """
            {"trial": {"control": "null", "only": ["a: b", "#1", "=1+1", "é😀"]},
             "evidence": [{"experts": [{"quantiles": {"0.05": "0.3"}}]}],
             "scenarios": [{"name": "a", "waning": null, "evidence": []}]}
            """;
        string text = (string)(await served.Ask("previews/analysis", Settings))["analysis"]!;
        Assert.StartsWith("trial:\n", text, StringComparison.Ordinal);
        JsonNode? back = (await served.Ask("previews/analysis", text))["settings"];
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(Settings), back), back?.ToJsonString());
    }

    [Theory]
    [InlineData("api/previews/analysis", "not JSON", HttpStatusCode.BadRequest)]
    [InlineData("api/previews/analysis", "null", HttpStatusCode.BadRequest)]
    [InlineData("api/previews/analysis", "{}", HttpStatusCode.BadRequest)]
    [InlineData("api/previews/analysis", """{"analysis": null}""", HttpStatusCode.BadRequest)]
    [InlineData("api/runs/fit", """{"analysis": "horizn: 1"}""", HttpStatusCode.UnprocessableEntity)]
    [InlineData("api/runs/serve", """{"analysis": "horizon: 1"}""", HttpStatusCode.NotFound)]
    public async Task A_bad_request_is_explained_and_is_not_called_a_fault(
        string route, string body, HttpStatusCode status)
    {
        HttpResponseMessage response = await served.Post(route, new StringContent(body));
        Assert.Equal(status, response.StatusCode);
        string error = (string)(await Served.LastLine(response))["error"]!;
        Assert.DoesNotContain("fault in Ripen", error, StringComparison.Ordinal);
    }
}
