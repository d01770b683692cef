using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using Command = Ripen.Analyses.Running.Command;

namespace Ripen.Cli;

/// <summary>From arguments to an exit code.</summary>
internal static class CommandLine
{
    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            var root = new System.CommandLine.Command("ripen", "Survival extrapolation, net benefit, value of information and study design for health-technology assessment.")
            {
                new HelpOption(),
                new VersionOption(),
            };
            foreach (Command command in Command.All)
                root.Add(new AnalysisVerb(command, terminal));
            root.Add(new NewVerb(terminal));

            // Without this, a file or an arm whose name starts with @ would be read as a list of further arguments.
            ParseResult parsed = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
            return parsed.Action is System.CommandLine.Invocation.ParseErrorAction
                ? terminal.Fail(ExitCode.BadInput, Complaint(parsed))
                : parsed.Invoke(new() { Output = terminal.Output, Error = terminal.Error, EnableDefaultExceptionHandler = false });
        }
        catch (InputException error)
        {
            return terminal.Fail(ExitCode.BadInput, "Error: " + error.Message);
        }
        catch (OperationCanceledException)
        {
            return terminal.Stopped();
        }
        catch (Exception error)
        {
            return terminal.Fail(ExitCode.OwnFault, $"This is a fault in Ripen, not in your input. Please report it with the text below.\n{error}");
        }
    }

    private static string Complaint(ParseResult parsed)
    {
        CommandResult chosen = parsed.CommandResult;
        string help = chosen.Parent is null
            ? $"The commands are {Words.List(chosen.Command.Subcommands.Select(command => command.Name))}."
            : $"See ripen {chosen.Command.Name} --help.";
        return $"Error: {string.Join(" ", parsed.Errors.Select(error => error.Message))} {help}";
    }
}
