using System.CommandLine;
using Ripen.Analyses.Writing;

namespace Ripen.Cli;

/// <summary><c>ripen new</c>.</summary>
internal sealed class NewVerb : Command
{
    private readonly Terminal terminal;
    private readonly Argument<string?> name = new("EXAMPLE") { Arity = ArgumentArity.ZeroOrOne, Description = $"Its name; {Example.DefaultName} by default" };
    private readonly Option<bool> list = new("--list") { Description = "List the examples instead" };
    private readonly Option<string> folder = new("--out") { HelpName = "folder", Description = "Write it there, not in the current folder" };

    public NewVerb(Terminal terminal) : base("new", "Writes a commented, runnable analysis and its data into the current folder")
    {
        this.terminal = terminal;
        Add(name);
        Add(list);
        Add(folder);
        SetAction(parsed => parsed.GetValue(list) ? List() : Write(Example.Named(parsed.GetValue(name) ?? Example.DefaultName), parsed.GetValue(folder)));
    }

    private int List()
    {
        int nameWidth = Example.All.Max(example => example.Name.Length), commandWidth = Example.All.Max(example => example.Command.Length);
        foreach (Example example in Example.All)
            terminal.Output.WriteLine($"{example.Name.PadRight(nameWidth)}  {example.Command.PadRight(commandWidth)}  {example.Title}");
        return ExitCode.Done;
    }

    private int Write(Example example, string? target)
    {
        terminal.TidyUpBeforeStopping();
        IReadOnlyList<string> written = example.Write(target ?? ".", new() { Cancellation = terminal.Cancellation });
        terminal.Output.WriteLine(example.Title);
        terminal.Output.WriteLine(written.Count > 0 ? $"Wrote {Words.List(written)}." : "Its files are already there.");
        terminal.Output.WriteLine($"{(target is null ? "Run" : $"In {target}, run")}: {example.Run}");
        terminal.Output.WriteLine("For other examples: ripen new --list");
        return ExitCode.Done;
    }
}
