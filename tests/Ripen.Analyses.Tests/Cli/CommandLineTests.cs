using System.Text.Json;
using Ripen.Analyses.Writing;
using Ripen.Cli;

namespace Ripen.Analyses.Tests.Cli;

public sealed class CommandLineTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public CommandLineTests()
    {
        IEnumerable<string> rows = Enumerable.Range(1, 60).Select(i => $"{i},{(i % 4 == 0 ? 0 : 1)},{(i % 3 == 0 ? "Placebo" : "null: <b> #1")}");
        File.WriteAllLines(folder["trial.csv"], ["time,event,arm", "0,1,Placebo", .. rows]);
        File.WriteAllText(folder["analysis.yaml"], "trial: {file: trial.csv, unit: months}\nhorizon: 60\ndraws: 200\nmodels: [exponential, {name: ph, family: weibull, effect: constant}]\n");
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Text_gives_the_answer_first_and_the_defaults_last_with_repairs_on_standard_error()
    {
        (int exit, string output, string error) = Run("fit", folder["analysis.yaml"]);
        Assert.Equal(0, exit);
        Assert.Matches("(?s)^Survival beyond the trial\n=+\n\n.*Defaults used: .*seed\\sis\\s1", output);
        Assert.Contains("Repair: ", error, StringComparison.Ordinal);
        Assert.DoesNotContain("Repair: ", output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("fit", "colon-costs.yaml", "--models", "exponential")]
    [InlineData("evsi", "colon-costs.yaml", "--models", "exponential")]
    [InlineData("voi", "ades.yaml", "--seed", "1")]
    public void The_wtp_flag_replaces_the_threshold_that_the_command_reads(string command, string example, string flag, string value)
    {
        (_, string output, string error) = Run(command, Repository.PathOf("examples/" + example), flag, value, "--draws", "500", "--wtp", "12345", "--json");
        JsonElement decision = JsonDocument.Parse(output).RootElement.GetProperty("tables").GetProperty("decision");
        Assert.Equal([12345], decision.EnumerateArray().Select(row => row.GetProperty("wtp").GetDouble()).Distinct());
        Assert.DoesNotContain("--wtp", error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_flag_that_plays_no_part_is_a_warning_and_the_others_are_not()
    {
        (int exit, string output, string error) = Run(
            "fit", folder["analysis.yaml"], "--follow-up", "6,12", "--models", "ph", "--cut", "50", "--unit", "months", "--seed", "2", "--threads", "1", "--json");
        Assert.Equal(0, exit);
        Assert.StartsWith("Warning: --follow-up was ignored", Assert.Single(error.Split('\n'), line => line.Contains("was ignored")), StringComparison.Ordinal);
        Assert.Contains("--follow-up was ignored", output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_reused_folder_gets_a_warning_that_names_the_earlier_results_and_no_input()
    {
        File.WriteAllText(folder["plus.csv"], File.ReadAllText(folder["trial.csv"]).Replace("null: <b> #1", "A+B", StringComparison.Ordinal));
        string Save(string model) => Run("fit", folder["plus.csv"], "--unit", "months", "--draws", "200", "--models", model, "--out", folder.Path).Error;
        File.Delete(folder["analysis.yaml"]);
        Assert.DoesNotContain("earlier run", Save("weibull"), StringComparison.Ordinal);
        Assert.Contains("not from this run: draws-weibull.csv. ", Save("exponential"), StringComparison.Ordinal);
        Assert.Contains("curves-A+B.csv", folder.Names());
    }

    [Fact]
    public void The_models_flag_picks_the_files_own_models_by_name_and_adds_families()
    {
        JsonElement models = JsonDocument.Parse(Run("fit", folder["analysis.yaml"], "--models", "ph,gamma", "--json").Output).RootElement.GetProperty("tables").GetProperty("models");
        Assert.Equal(["ph 3", "gamma 2", "gamma 2"], models.EnumerateArray().Select(row => $"{row.GetProperty("model")} {row.GetProperty("parameters")}"));
    }

    [Theory]
    [InlineData("--draws", "many", "--draws: draws is \"many\"")]
    [InlineData("--horizon", "-5", "--horizon: horizon is \"-5\"")]
    [InlineData("--threads", "0", "--threads is \"0\"")]
    [InlineData("--horizn", "5", "'--horizn'")]
    public void A_bad_flag_ends_with_exit_2_and_is_named(string flag, string value, string said)
    {
        (int exit, string output, string error) = Run("fit", folder["analysis.yaml"], flag, value, "--json");
        Assert.Equal((2, ""), (exit, output));
        Assert.Contains(said, error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_saved_analysis_repeats_the_run_from_where_it_lies_with_no_default_left()
    {
        string first = Run("fit", folder["analysis.yaml"], "--seed", "5", "--control", "null: <b> #1", "--json", "--threads", "1", "--out", folder["deep/results"]).Output;
        string again = Run("fit", folder["deep/results/analysis.yaml"], "--json").Output;
        Assert.Equal(first, File.ReadAllText(folder["deep/results/results.json"]));
        Assert.Equal(first[first.IndexOf("\"arms\": [", StringComparison.Ordinal)..], again[again.IndexOf("\"arms\": [", StringComparison.Ordinal)..]);
        Assert.DoesNotContain("Default used", again, StringComparison.Ordinal);
    }

    [Fact]
    public void Results_are_not_saved_over_the_analysis_file()
    {
        (int exit, _, string error) = Run("fit", folder["analysis.yaml"], "--out", folder.Path);
        Assert.Equal(2, exit);
        Assert.Contains("would replace analysis.yaml", error, StringComparison.Ordinal);
        Assert.Equal(["analysis.yaml", "trial.csv"], folder.Names());
    }

    [Fact]
    public void A_program_gets_the_same_results_as_the_command() =>
        Assert.Equal(Run("fit", folder["analysis.yaml"], "--json").Output, AnalysisResult.Run("fit", folder["analysis.yaml"]).ToJson());

    [Fact]
    public void New_writes_the_colon_example_with_its_data_and_credit_and_never_over_an_edit()
    {
        Assert.Equal(0, Run("new", "--out", folder["new"]).Exit);
        Assert.Subset(Directory.GetFiles(folder["new"]).Select(Path.GetFileName).ToHashSet(), new HashSet<string?> { "colon.yaml", "colon.csv", "SOURCES.md" });
        Assert.Equal(0, Run("new", "--out", folder["new"]).Exit);

        File.WriteAllText(folder["new/colon.yaml"], "mine");
        File.Delete(folder["new/colon.csv"]);
        Assert.Equal(2, Run("new", "--out", folder["new"]).Exit);
        Assert.Equal("mine", File.ReadAllText(folder["new/colon.yaml"]));
        Assert.False(File.Exists(folder["new/colon.csv"]));
    }

    [Fact]
    public void Every_example_names_its_command_and_credits_its_data() => Assert.All(Example.All, example =>
    {
        Assert.StartsWith($"ripen {Analyses.Running.Command.All.Single(command => command.Name == example.Command).Name} {example.FileName}", example.Run, StringComparison.Ordinal);
        Dictionary<string, byte[]> files = example.Files();
        Assert.All(files.Keys.Except([example.FileName, "SOURCES.md"]), data => Assert.Contains(data, System.Text.Encoding.UTF8.GetString(files["SOURCES.md"]), StringComparison.Ordinal));
    });

    private static (int Exit, string Output, string Error) Run(params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        using var terminal = new Terminal(output, error);
        return (CommandLine.Run(arguments, terminal), output.ToString(), error.ToString());
    }
}
