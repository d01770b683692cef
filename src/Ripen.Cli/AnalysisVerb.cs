using System.CommandLine;
using System.Globalization;
using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Analyses.Writing;
using Command = Ripen.Analyses.Running.Command;

namespace Ripen.Cli;

/// <summary>One of <see cref="Command.All"/> on the command line.</summary>
internal sealed class AnalysisVerb : System.CommandLine.Command
{
    private readonly Command command;
    private readonly Terminal terminal;
    private readonly Dictionary<Option<string>, Flag> flags = [];
    private readonly Argument<string> file = new("FILE") { Description = "An analysis file (YAML); or, where the command needs no more, the data alone" };
    private readonly Option<string> threads = new("--threads") { HelpName = "count", Description = "The most threads to use; it changes no result" };
    private readonly Option<bool> json = new("--json") { Description = "Print every table as JSON, at full precision" };
    private readonly Option<string> folder = new("--out") { HelpName = "folder", Description = "Save the reports, workbook, tables and charts there" };

    public AnalysisVerb(Command command, Terminal terminal) : base(command.Name, command.Question)
    {
        (this.command, this.terminal) = (command, terminal);
        Add(file);
        foreach (Flag flag in Flag.All)
        {
            var option = new Option<string>(flag.Name) { HelpName = flag.Placeholder, Description = flag.Help, Hidden = !flag.IsListedFor(command.Name) };
            flags.Add(option, flag);
            Add(option);
        }
        Add(threads);
        Add(json);
        Add(folder);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var execution = new Execution { Threads = Threads(parsed.GetValue(threads)), Cancellation = terminal.Cancellation, Progress = terminal.Progress };
        string path = parsed.GetRequiredValue(file);
        string? target = parsed.GetValue(folder);
        if (target is not null)
            OutputFolder.Check(target);
        var analysis = AnalysisFile.Open(path);
        List<Setting> given = [];
        foreach ((Option<string> option, Flag flag) in flags)
        {
            if (parsed.GetValue(option) is { } value)
                given.Add(flag.Apply(analysis.Settings, command.Name, value, path));
        }

        Report report = command.Run(analysis, execution);
        foreach (Setting unused in given.FindAll(setting => !setting.WasRead))
            report.Add(Note.Warning($"{unused.Source} was ignored: ripen {command.Name} does not use it in this analysis."));
        Print(report, parsed.GetValue(json));
        if (target is not null)
            Save(report, target, execution);
        return ExitCode.Done;
    }

    private void Save(Report report, string target, Execution execution)
    {
        terminal.TidyUpBeforeStopping();
        bool reused = OutputFolder.HoldsResults(target);
        IReadOnlyList<string> names = OutputFolder.Save(report, target, execution);
        terminal.ClearProgress();
        if (reused && OutputFolder.Leftovers(target, names, report.Inputs) is { Count: > 0 } leftovers)
        {
            terminal.Error.WriteLine($"\nWarning: {target} held an earlier run's results, and these tables and charts there are not from this run: "
                + $"{string.Join(", ", leftovers)}. Delete those that are out of date, or give each analysis its own folder.");
        }
        terminal.Error.WriteLine($"\nSaved {Words.Count(names.Count, "file")}; start with {Path.Combine(target, names[0])}");
    }

    private void Print(Report report, bool asJson)
    {
        terminal.ClearProgress();
        if (asJson)
        {
            terminal.Error.Write(TerminalFormat.Warnings(report, int.MaxValue));
            terminal.Output.Write(JsonFormat.Write(report));
        }
        else
        {
            // On a screen the warnings then stand just above the answer, where they are seen.
            terminal.Output.Write(TerminalFormat.Evidence(report, terminal.Width));
            if (TerminalFormat.Warnings(report, terminal.Width) is { Length: > 0 } warnings)
                terminal.Error.Write("\n" + warnings);
            terminal.Output.Write(TerminalFormat.Answer(report, terminal.Width));
        }
    }

    private static int Threads(string? text) => text is null ? Environment.ProcessorCount
        : int.TryParse(text, CultureInfo.InvariantCulture, out int count) && count > 0 ? count
        : throw new InputException($"--threads is \"{text}\". It must be a whole number, 1 or more.");
}
