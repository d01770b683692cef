using Ripen.Analyses.Reports;
using Ripen.Analyses.Writing;

namespace Ripen.Analyses.Tests.Writing;

public sealed class OutputFolderTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public OutputFolderTests() => OutputFolder.Write([new("value.csv", () => "earlier"u8.ToArray())], folder.Path, [], new());

    public void Dispose() => folder.Dispose();

    [Fact]
    public void New_results_replace_earlier_ones_and_leave_other_files_alone()
    {
        File.WriteAllText(folder["mine.txt"], "mine");
        OutputFolder.Write([Later("value.csv"), Later("charts/value.svg")], folder.Path, [], new());
        Assert.Equal([FolderRecord.Name, "charts", "mine.txt", "value.csv"], folder.Names());
        Assert.Equal("later", File.ReadAllText(folder["value.csv"]));
    }

    [Fact]
    public void A_full_disk_leaves_earlier_results_as_they_were()
    {
        OutputFile full = new("report.pdf", () => throw new IOException("No space left on device"));
        InputException error = Assert.Throws<InputException>(() => OutputFolder.Write([Later("value.csv"), full], folder.Path, [], new()));
        Assert.Contains("No space left", error.Message, StringComparison.Ordinal);
        AssertUnchanged();
    }

    [Fact]
    public void Stopping_after_the_last_file_is_made_leaves_no_trace()
    {
        using var stop = new CancellationTokenSource();
        var execution = new Execution { Cancellation = stop.Token, Progress = (_, _) => stop.Cancel() };
        Assert.Throws<OperationCanceledException>(() => OutputFolder.Write([Later("value.csv")], folder["new/results"], [], execution));
        AssertUnchanged();
    }

    [Fact]
    public void A_file_that_cannot_be_replaced_undoes_those_that_were()
    {
        Directory.CreateDirectory(folder["report.pdf"]);
        Assert.Throws<InputException>(() => OutputFolder.Write([Later("value.csv"), Later("charts/value.svg"), Later("report.pdf")], folder.Path, [], new()));
        Directory.Delete(folder["report.pdf"]);
        AssertUnchanged();
    }

    [Theory]
    [InlineData(".")]
    [InlineData("link")]
    public void An_input_is_never_written_over_even_through_a_link(string target)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making a link needs an administrator.");
        Directory.CreateSymbolicLink(folder["link"], folder.Path);
        InputFile input = new("value.csv", folder["value.csv"], []);
        InputException error = Assert.Throws<InputException>(() => OutputFolder.Write([Later("other.csv"), Later("value.csv")], folder[target], [input], new()));
        Assert.Contains("would replace value.csv", error.Message, StringComparison.Ordinal);
        File.Delete(folder["link"]);
        AssertUnchanged();
    }

    private static OutputFile Later(string name) => new(name, () => "later"u8.ToArray());

    private void AssertUnchanged()
    {
        Assert.Equal([FolderRecord.Name, "value.csv"], folder.Names());
        Assert.Equal("earlier", File.ReadAllText(folder["value.csv"]));
    }
}
