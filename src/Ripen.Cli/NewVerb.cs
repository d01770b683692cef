using System.CommandLine;
using Ripen.Analyses.Reports;
using Ripen.Analyses.Writing;

namespace Ripen.Cli;

/// <summary><c>ripen new</c>.</summary>
internal sealed class NewVerb : Command
{
    private readonly Terminal terminal;
    private readonly Option<bool> list = new("--list") { Description = "List the examples instead" };
    private readonly Option<bool> json = new("--json")
    {
        Description = "Print the examples, or the files written, as JSON",
    };

    private readonly Argument<string?> name = new("EXAMPLE")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = $"Its name; {Example.DefaultName} by default",
    };

    private readonly Option<string> folder = new("--out")
    {
        HelpName = "folder",
        Description = "Write it there, not in the current folder",
    };

    public NewVerb(Terminal terminal)
        : base("new", "Writes a commented, runnable analysis and its data into this folder")
    {
        this.terminal = terminal;
        Add(name);
        Add(list);
        Add(folder);
        Add(json);
        // Every command takes this, so that one script can serve them all.
        Add(new Option<string>("--threads") { Hidden = true });
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var report = new Report("new", "Examples");
        if (parsed.GetValue(list))
            List(report);
        else
            Write(Example.Named(parsed.GetValue(name) ?? Example.DefaultName), parsed.GetValue(folder), report);
        string text = parsed.GetValue(json) ? JsonFormat.Write(report) : string.Join('\n', report.Answer) + "\n";
        terminal.Output.Write(text);
        return ExitCode.Done;
    }

    private static void List(Report report)
    {
        var table = new Table("examples", "Examples", "name", "command", "title");
        int nameWidth = Example.All.Max(example => example.Name.Length);
        int commandWidth = Example.All.Max(example => example.Command.Length);
        foreach (Example example in Example.All)
        {
            table.AddRow(example.Name, example.Command, example.Title);
            string columns = $"{example.Name.PadRight(nameWidth)}  {example.Command.PadRight(commandWidth)}";
            report.Answer.Add($"{columns}  {example.Title}");
        }
        report.Tables.Add(table);
    }

    private void Write(Example example, string? target, Report report)
    {
        terminal.TidyUpBeforeStopping();
        IReadOnlyList<string> written = example.Write(target ?? ".", new() { Cancellation = terminal.Cancellation });
        var table = new Table("files", "Files written", "file");
        foreach (string file in written)
            table.AddRow(file);
        report.Tables.Add(table);
        report.Answer.AddRange(
            example.Title,
            written.Count > 0 ? $"Wrote {Words.List(written)}." : "Its files are already there.",
            $"{(target is null ? "Run" : $"In {target}, run")}: {example.Run}",
            "For other examples: ripen new --list");
    }
}
