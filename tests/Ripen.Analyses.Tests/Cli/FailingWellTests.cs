using System.Diagnostics;
using System.Text;
using Ripen.Analyses.Reading;
using Ripen.Cli;

namespace Ripen.Analyses.Tests.Cli;

/// <summary>Whatever goes wrong, the user's files stay as they were and the message gives the cause.</summary>
public sealed class FailingWellTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("analysis.yaml")]
    [InlineData("parameters.csv")]
    public void A_users_own_file_is_never_replaced(string name)
    {
        File.WriteAllText(folder[name], "mine");
        (int exit, string error) = Run(Fit("--out", folder.Path));
        Assert.Equal(2, exit);
        Assert.Contains($"would replace {name}, which Ripen did not write", error, StringComparison.Ordinal);
        Assert.Equal([name], folder.Names());
        Assert.Equal("mine", File.ReadAllText(folder[name]));
    }

    [Fact]
    public void Ripens_own_files_are_replaced_until_one_has_been_edited()
    {
        Assert.Equal(0, Run(Fit("--out", folder.Path)).Exit);
        string first = File.ReadAllText(folder["results.json"]);
        Assert.Equal(0, Run(Fit("--seed", "2", "--out", folder.Path)).Exit);
        Assert.NotEqual(first, File.ReadAllText(folder["results.json"]));

        File.AppendAllText(folder["report.html"], "my remarks");
        Assert.Contains("report.html, which has been changed", Run(Fit("--out", folder.Path)).Error, StringComparison.Ordinal);
        Assert.EndsWith("my remarks", File.ReadAllText(folder["report.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public void The_first_releases_results_are_replaced_but_not_a_file_put_there_later()
    {
        File.WriteAllText(folder["results.json"], "{\"version\": 1, \"unit\": \"months\", \"tables\": {}}\n");
        File.WriteAllText(folder["arms.csv"], "arm\n");
        File.WriteAllText(folder["parameters.csv"], "mine");
        File.SetLastWriteTimeUtc(folder["parameters.csv"], DateTime.UtcNow.AddHours(1));
        Assert.Contains("would replace parameters.csv", Run(Fit("--out", folder.Path)).Error, StringComparison.Ordinal);
        File.Delete(folder["parameters.csv"]);
        Assert.Equal(0, Run(Fit("--out", folder.Path)).Exit);
    }

    [Fact]
    public void The_folder_is_checked_before_the_analysis_is_read()
    {
        File.WriteAllText(folder["report.pdf"], "mine");
        Assert.Contains("report.pdf", Run(["fit", folder["absent.yaml"], "--out", folder.Path]).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_flag_with_no_value_does_not_take_the_next_flag() =>
        Assert.Equal((2, "Error: --out needs a value, but the flag --json follows it.\n"), Run(Fit("--out", "--json")));

    [Theory]
    [InlineData("25", "000", true, true)]
    [InlineData("17", "500", true, true)]
    [InlineData("1", "095", false, true)]
    [InlineData("17", " 500", true, false)]
    [InlineData("100", "150", true, false)]
    [InlineData("50", "500", true, false)]
    [InlineData("20000", "30000", true, false)]
    [InlineData("12", "120", false, false)]
    public void A_thousands_mark_is_told_from_a_list(string before, string after, bool isMoney, bool isOneNumber) =>
        Assert.Equal(isOneNumber, ThousandsMarks.Remedy(before, after, isMoney) is not null);

    [Fact]
    public void Short_memory_and_a_full_disk_are_not_called_faults_in_Ripen()
    {
        Exception wrapped = new TypeInitializationException("Table", new InsufficientMemoryException());
        (int exit, string error) = Run(Fit(), new FailingWriter(wrapped));
        Assert.Equal((2, $"Error: {CommandLine.ShortOfMemory}\n"), (exit, error));
        (exit, error) = Run(Fit(), new FailingWriter(new UnauthorizedAccessException("", new IOException("Bad file descriptor"))));
        Assert.Equal((2, "Error: the output cannot be written. Bad file descriptor\n"), (exit, error));
    }

    [Fact]
    public void An_answer_with_nowhere_to_go_is_an_error() => Assert.Equal(
        (2, "Error: the output cannot be written. Standard output is closed.\n"), Run(Fit(), new ClosedOutput()));

    [Fact]
    public void A_full_standard_error_loses_no_result()
    {
        using var output = new StringWriter();
        using var terminal = new Terminal(output, new FailingWriter(new IOException("No space left")));
        Assert.Equal(0, CommandLine.Run(Fit("--follow-up", "6", "--json"), terminal));
        Assert.Contains("\"estimates\"", output.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_job_too_large_for_any_computer_is_refused_with_its_size()
    {
        InputException memory = Assert.Throws<InputException>(() => Workload.RequireMemory(4e15, "This", "Lower it."));
        Assert.Matches("^This would need about 4,000,000 GB of memory, .* Lower it.$", memory.Message);
        Assert.Contains("days", Assert.Throws<InputException>(() => Workload.RequireTime(1e9, "This", "")).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("INT", 130)]
    [InlineData("TERM", 143)]
    [InlineData("HUP", 129)]
    public void A_signal_while_saving_leaves_no_part_of_the_results(string signal, int exit)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no command that sends these signals.");
        string results = folder["results"];
        string[] arguments = [typeof(CommandLine).Assembly.Location, .. Fit("--json", "--out", results)];
        // A background job of a shell inherits an ignored SIGINT, which Perl restores.
        var start = new ProcessStartInfo("perl", ["-e", "$SIG{$_} = 'DEFAULT' for qw(INT HUP); exec @ARGV", "dotnet", .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process ripen = Process.Start(start)!;
        // The results are printed just before they are saved.
        while (ripen.StandardOutput.ReadLine() is { } line && !line.EndsWith("}}", StringComparison.Ordinal))
            Assert.False(Directory.Exists(results));
        OutsideTool.Run("perl", "-e", $"kill '{signal}', {ripen.Id}");
        ripen.WaitForExit();

        // On a fast machine the save may win the race, and must then be whole.
        if (ripen.ExitCode == 0 || Directory.Exists(results))
            Assert.Superset(Analyses.Writing.ReportFiles.AlwaysWritten.ToHashSet(), Directory.GetFiles(results).Select(path => Path.GetFileName(path)).ToHashSet());
        else
            Assert.Equal((exit, true), (ripen.ExitCode, ripen.StandardError.ReadToEnd().Contains("No file was changed", StringComparison.Ordinal)));
        Assert.Empty(Directory.GetDirectories(folder.Path, ".ripen-*", SearchOption.AllDirectories));
    }

    private static string[] Fit(params string[] more) =>
        ["fit", Repository.PathOf("examples", "stanford.csv"), "--unit", "years", "--models", "exponential", "--draws", "100", .. more];

    private static (int Exit, string Error) Run(string[] arguments, TextWriter? output = null)
    {
        using var error = new StringWriter();
        using var terminal = new Terminal(output ?? TextWriter.Null, error);
        return (CommandLine.Run(arguments, terminal), error.ToString());
    }

    private sealed class FailingWriter(Exception failure) : TextWriter
    {
        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => throw failure;
    }
}
