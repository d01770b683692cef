using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using Ripen.Analyses.Reading;

namespace Ripen.Analyses.Tests.Page;

public sealed class ProjectTests : IDisposable
{
    private const string Quick = "# Mine\ntrial: {file: trial.csv, unit: months}\ndraws: 200\nmodels: [exponential]\n";
    private const string NoFiles = "{format: 1, command: fit}";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_saved_project_runs_from_the_command_line_and_opens_in_another_server()
    {
        using var first = new Served();
        string id = await first.Upload(Served.Trial());
        byte[] project = await Bytes(first.Post("api/projects/fit", Served.Request(Quick, id)));
        File.WriteAllBytes(folder["mine.ripen"], project);

        using var second = new Served();
        JsonNode opened = await Served.LastLine(await second.Post("api/projects", new ByteArrayContent(project)));
        Assert.Equal("fit", (string?)opened["command"]);
        Assert.Equal(Quick, (string?)opened["analysis"]);
        JsonNode run = await second.Ask("runs/fit", Quick, (string?)opened["files"]!["trial.csv"]);
        string results = await Served.Text(await second.Get($"api/results/{run["id"]}/results.json"));
        Assert.Equal(results, AnalysisResult.Run("fit", folder["mine.ripen"]).ToJson());
    }

    [Fact]
    public async Task The_zip_of_results_opens_again_and_holds_the_data_only_if_asked()
    {
        using var served = new Served();
        JsonNode run = await served.Ask("runs/fit", Quick, await served.Upload(Served.Trial()));
        Project without = Project.Read(await Bytes(served.Get($"api/results/{run["id"]}/results.zip")), "zip");
        Project with = Project.Read(await Bytes(served.Get($"api/results/{run["id"]}/results-with-data.zip")), "zip");
        Assert.Equal(Quick, without.Analysis);
        Assert.Empty(without.Files);
        Assert.Equal(Served.Trial(), Encoding.UTF8.GetString(with.Files["trial.csv"]));
    }

    // The file is of a released format, and must never be edited. It has 45 deaths in 1,830 months.
    [Fact]
    public void A_project_of_format_1_still_runs()
    {
        string path = Repository.PathOf("tests", "Ripen.Analyses.Tests", "Compatibility", "format-1.ripen");
        JsonNode tables = JsonNode.Parse(AnalysisResult.Run("fit", path).ToJson())!["tables"]!;
        double logLikelihood = 45 * Math.Log(45.0 / 1830) - 45;
        Assert.Equal(2 - 2 * logLikelihood, (double)tables["models"]![0]!["aic"]!, 1e-4);
    }

    [Theory]
    [InlineData("trial.csv", true)]
    [InlineData("../inner/trial.csv", false)]
    [InlineData("..\\inner\\trial.csv", false)]
    [InlineData(null, false)]
    public void Data_that_a_project_lacks_are_read_only_from_its_own_folder(string? name, bool isRead)
    {
        string inner = Directory.CreateDirectory(folder["inner"]).FullName;
        string trial = Path.Combine(inner, "trial.csv");
        File.WriteAllText(trial, Served.Trial());
        File.WriteAllBytes(Path.Combine(inner, "mine.ripen"), Zip(NoFiles));
        InputFiles files = AnalysisFile.Open(Path.Combine(inner, "mine.ripen")).Files;
        Exception? refusal = Record.Exception(() => files.Open(name ?? trial));
        Assert.Equal(isRead, refusal is null);
        Assert.True(isRead || refusal is InputException);
    }

    [Theory]
    [InlineData("{format: 2, command: fit}", "newer release")]
    [InlineData("{format: 1, command: fit, files: [{name: a, entry: absent}]}", "damaged")]
    [InlineData("{format: 1, command: fit, files: [{name: a, entry: zeros}, {name: b, entry: zeros}]}", "unpacked")]
    public void A_project_that_cannot_be_opened_says_why(string contents, string reason)
    {
        InputException error = Assert.Throws<InputException>(() => Project.Read(Zip(contents), "mine.ripen", 150_000));
        Assert.Contains(reason, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void No_entry_of_a_project_leads_out_of_the_folder_that_it_is_unzipped_in()
    {
        Dictionary<string, byte[]> files = new() { ["../../a.csv"] = [1], ["C:\\data\\a.csv"] = [2], [".."] = [3] };
        byte[] zip = Ripen.Cli.Page.Projects.Zip(new Project("fit", Quick, files).AddTo);
        using var archive = new ZipArchive(new MemoryStream(zip));
        Assert.All(archive.Entries, entry => Assert.Matches(@"^project/(data/\d-[a-z.]+|\w+\.yaml)$", entry.FullName));
        Assert.Equal(files, Project.Read(zip, "mine.ripen").Files);
    }

    private static async Task<byte[]> Bytes(Task<HttpResponseMessage> response) =>
        await (await response).Content.ReadAsByteArrayAsync(TestContext.Current.CancellationToken);

    private static byte[] Zip(string contents) => Ripen.Cli.Page.Projects.Zip(archive =>
    {
        (string, string)[] entries =
            [("project/contents.yaml", contents), ("project/analysis.yaml", Quick), ("zeros", new('0', 100_000))];
        foreach ((string name, string text) in entries)
        {
            using Stream entry = archive.CreateEntry(name).Open();
            entry.Write(Encoding.UTF8.GetBytes(text));
        }
    });
}
