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

    private readonly Argument<string> file = new("FILE")
    {
        Description = "An analysis file (YAML) or a project (.ripen); or, "
            + "where the command needs no more, the data alone",
    };

    private readonly Option<string> threads = new("--threads")
    {
        HelpName = "count",
        Description = "The most threads to use; it changes no result",
    };

    private readonly Option<string> folder = new("--out")
    {
        HelpName = "folder",
        Description = "Save the reports, workbook, tables and charts there",
    };

    private readonly Option<bool> all = new("--all") { Description = "Print every finding, assumption and table" };
    private readonly Option<bool> json = new("--json") { Description = "Print every table as JSON, at full precision" };

    public AnalysisVerb(Command command, Terminal terminal) : base(command.Name, command.Question)
    {
        this.command = command;
        this.terminal = terminal;
        Add(file);
        foreach (Flag flag in Flag.All)
        {
            var option = new Option<string>(flag.Name)
            {
                HelpName = flag.Placeholder,
                Description = flag.Help,
                Hidden = !flag.IsListedFor(command.Name),
            };
            flags.Add(option, flag);
            Add(option);
        }
        Add(threads);
        Add(all);
        Add(json);
        Add(folder);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var execution = new Execution
        {
            Threads = Threads(parsed.GetValue(threads)),
            Cancellation = terminal.Cancellation,
            Progress = terminal.Progress,
        };
        string path = parsed.GetRequiredValue(file);
        string? target = parsed.GetValue(folder);
        if (target is not null)
            terminal.Undisturbed(() => OutputFolder.Check(target));

        var analysis = AnalysisFile.Open(path);
        List<Setting> given = [];
        foreach ((Option<string> option, Flag flag) in flags)
        {
            if (parsed.GetValue(option) is { } value)
                given.Add(flag.Apply(analysis.Settings, command.Name, value, path));
        }

        Report report = command.Run(analysis, execution, given);
        Print(report, parsed.GetValue(json), parsed.GetValue(all), isSaved: target is not null);
        if (target is not null)
            Save(report, target, execution);
        return ExitCode.Done;
    }

    private void Save(Report report, string target, Execution execution)
    {
        terminal.TidyUpBeforeStopping();
        IReadOnlyList<string> names = OutputFolder.Save(report, target, execution);
        terminal.ClearProgress();
        List<string> leftovers = OutputFolder.Leftovers(target, names, report.Inputs);
        if (leftovers.Count > 0)
        {
            terminal.Remark($"\nWarning: {target} held an earlier run's results, "
                + $"and these files there are not from this run: {string.Join(", ", leftovers)}. "
                + "Delete them, or give each analysis its own folder.\n");
        }
        terminal.Remark($"\nSaved {Words.Count(names.Count, "file")}; start with {Path.Combine(target, names[0])}\n");
    }

    private void Print(Report report, bool asJson, bool everything, bool isSaved)
    {
        terminal.ClearProgress();
        if (asJson)
        {
            terminal.Remark(TerminalFormat.WarningsForPrograms(report));
            terminal.Output.Write(JsonFormat.Write(report));
            return;
        }
        terminal.Output.Write(TerminalFormat.Write(report, terminal.Width, everything, isSaved));
        // On a screen the warnings then stand last, where they are seen.
        string warnings = TerminalFormat.Warnings(report, terminal.Width, everything);
        if (warnings.Length > 0)
            terminal.Remark("\n" + warnings);
    }

    private static int Threads(string? text)
    {
        if (text is null)
            return Environment.ProcessorCount;
        if (int.TryParse(text, CultureInfo.InvariantCulture, out int count) && count > 0)
            return count;
        throw new InputException($"--threads is \"{text}\". It must be a whole number, 1 or more.");
    }
}
