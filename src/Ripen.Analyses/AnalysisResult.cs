using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Analyses.Running;
using Ripen.Analyses.Writing;

namespace Ripen.Analyses;

/// <summary>What one of the <c>ripen</c> commands found, for programs that run analysis files themselves.</summary>
public sealed class AnalysisResult
{
    private readonly Report report;

    private AnalysisResult(Report report) => this.report = report;

    /// <summary>The answer in plain words, a paragraph an item.</summary>
    public IReadOnlyList<string> Answer => [.. report.Answer, .. report.Advice];

    /// <summary>Every warning, repair and assumption.</summary>
    public IReadOnlyList<Note> Notes => [.. report.Notes];

    /// <summary>Runs an analysis, as <c>ripen COMMAND FILE</c> does.</summary>
    /// <param name="command">The word after <c>ripen</c>, such as <c>evsi</c> or <c>fit</c>.</param>
    /// <param name="file">The path of the analysis file.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    /// <exception cref="InputException">There is no such command, or the input cannot be analysed.</exception>
    public static AnalysisResult Run(string command, string file, Execution? execution = null)
    {
        Command chosen = Command.All.FirstOrDefault(known => known.Name == command)
            ?? throw new InputException($"There is no command \"{command}\". "
                + $"Use {Words.List(Command.All.Select(known => known.Name), "or")}.");
        return new(chosen.Run(AnalysisFile.Open(file), execution ?? Execution.Default));
    }

    /// <summary>Every table at full precision, as <c>--json</c> prints it.</summary>
    public string ToJson() => JsonFormat.Write(report);

    /// <summary>Writes the reports, workbook, tables and charts, as <c>--out</c> does: all of them or none, and never over an input.</summary>
    /// <param name="folder">It is made if need be.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    /// <returns>The files' paths within the folder.</returns>
    /// <exception cref="InputException">The folder cannot be written, or a result would replace an input.</exception>
    public IReadOnlyList<string> Save(string folder, Execution? execution = null) =>
        OutputFolder.Save(report, folder, execution ?? Execution.Default);
}
