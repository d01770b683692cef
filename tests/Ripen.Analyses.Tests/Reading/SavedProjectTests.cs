using System.IO.Compression;
using Ripen.Analyses.Reading;

namespace Ripen.Analyses.Tests.Reading;

/// <summary>A project means on the command line what it means in the page.</summary>
public sealed class SavedProjectTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void An_unfinished_project_is_refused_with_its_empty_fields()
    {
        string project = Save("""
            {"trial": {"file": "trial.csv", "unit": "days"},
             "economics": {"wtp": "1", "items": [{"name": "drug", "cost": "5", "every": ""}, {}]}}
            """);
        InputException error = Assert.Throws<InputException>(() => AnalysisResult.Run("fit", project));
        Assert.Contains("economics.items[1].every and economics.items[2] are", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Results_saved_from_a_project_run_again_and_hold_no_copy_of_its_data()
    {
        string project = Save("trial: {file: trial.csv, unit: days}\nmodels: [exponential]\ndraws: 100");
        AnalysisResult first = AnalysisResult.Run("fit", project);
        IReadOnlyList<string> saved = first.Save(folder["results"]);
        Assert.DoesNotContain("trial.csv", saved);

        string analysis = Path.Combine(folder["results"], "analysis.yaml");
        Assert.Contains("../work.ripen/trial.csv", File.ReadAllText(analysis), StringComparison.Ordinal);
        AnalysisResult again = AnalysisResult.Run("fit", analysis);
        Assert.Equal(first.Answer, again.Answer);

        again.Save(folder["again"]);
        Assert.Equal(first.Answer, AnalysisResult.Run("fit", Path.Combine(folder["again"], "analysis.yaml")).Answer);
    }

    private string Save(string analysis)
    {
        Dictionary<string, byte[]> files = new() { ["trial.csv"] = File.ReadAllBytes(Repository.PathOf("examples", "pbc.csv")) };
        using (ZipArchive archive = ZipFile.Open(folder["work.ripen"], ZipArchiveMode.Create))
            new Project("fit", analysis, files).AddTo(archive);
        return folder["work.ripen"];
    }
}
