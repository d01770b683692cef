using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using Command = Ripen.Analyses.Running.Command;

namespace Ripen.Cli;

/// <summary>From arguments to an exit code.</summary>
internal static class CommandLine
{
    private const string Purpose = "Survival extrapolation, net benefit, value of information and study design for health-technology assessment.";

    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            var root = new System.CommandLine.Command("ripen", Purpose) { new HelpOption(), new VersionOption() };
            // Start-up counts, so the other analyses' options are built only when they may have to be listed.
            foreach (Command command in Command.All.FirstOrDefault(each => each.Name == arguments.FirstOrDefault()) is { } named ? [named] : Command.All)
                root.Add(new AnalysisVerb(command, terminal));
            root.Add(new NewVerb(terminal));
            root.Add(new ServeVerb(terminal));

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
        catch (IOException error) when (error is not (FileNotFoundException or FileLoadException))
        {
            // Files are read and saved behind InputException, so this is standard output on a full disk; the exceptions left out mean a broken install.
            return terminal.Fail(ExitCode.BadInput, $"Error: the output cannot be written. {error.Message}");
        }
        catch (OperationCanceledException)
        {
            return terminal.Stopped();
        }
        catch (Exception error)
        {
            return terminal.Fail(ExitCode.OwnFault, OwnFault(error));
        }
    }

    public static string OwnFault(Exception error) => $"This is a fault in Ripen, not in your input. Please report it with the text below.\n{error}";

    private static string Complaint(ParseResult parsed)
    {
        CommandResult chosen = parsed.CommandResult;
        string commands = Words.List(chosen.Command.Subcommands.Select(command => command.Name));
        return chosen.Parent is null && parsed.UnmatchedTokens is [var first, ..]
            ? $"Error: \"{first}\" is not a command. The commands are {commands}."
            : $"Error: {parsed.Errors[0].Message} See ripen {(chosen.Parent is null ? "" : chosen.Command.Name + " ")}--help.";
    }
}
