using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using Command = Ripen.Analyses.Running.Command;

namespace Ripen.Cli;

/// <summary>From arguments to an exit code.</summary>
internal static class CommandLine
{
    public const string ShortOfMemory =
        "This computer has too little memory for that. Use fewer draws or times, or a smaller file.";

    private const string Purpose =
        "Survival extrapolation, net benefit, value of information and study design for health-technology assessment.";

    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            return Invoke(arguments.Length == 0 ? ["--help"] : arguments, terminal);
        }
        catch (InputException error)
        {
            return terminal.Fail(ExitCode.BadInput, "Error: " + error.Message);
        }
        catch (Exception error) when (IsShortOfMemory(error))
        {
            return terminal.Fail(ExitCode.BadInput, "Error: " + ShortOfMemory);
        }
        catch (Exception error) when (Terminal.IsStreamFailure(error))
        {
            // Files are read and saved behind InputException, so this is standard output.
            string cause = error.GetBaseException().Message;
            return terminal.Fail(ExitCode.BadInput, $"Error: the output cannot be written. {cause}");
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

    public static string OwnFault(Exception error) =>
        $"This is a fault in Ripen, not in your input. Please report it with the text below.\n{error}";

    /// <summary>The shortage may surface inside another error, as when it strikes a type's initialiser or a sort.</summary>
    public static bool IsShortOfMemory(Exception error) => error.GetBaseException() is OutOfMemoryException;

    private static int Invoke(string[] arguments, Terminal terminal)
    {
        var root = new System.CommandLine.Command("ripen", Purpose) { new HelpOption(), new VersionOption() };
        // Start-up counts, so the other analyses' options are built only when they may have to be listed.
        Command? named = Command.All.FirstOrDefault(each => each.Name == arguments[0]);
        foreach (Command command in named is null ? Command.All : [named])
            root.Add(new AnalysisVerb(command, terminal));
        root.Add(new NewVerb(terminal));
        root.Add(new ServeVerb(terminal));

        // Without this, a file or an arm whose name starts with @ would be read as a list of further arguments.
        ParseResult parsed = root.Parse(arguments, new() { ResponseFileTokenReplacer = null });
        if (parsed.Action is ParseErrorAction)
            return terminal.Fail(ExitCode.BadInput, Complaint(parsed));
        RefuseFlagsAsValues(parsed);
        return parsed.Invoke(new()
        {
            Output = terminal.Output,
            Error = TextWriter.Null,
            EnableDefaultExceptionHandler = false,
        });
    }

    // The parser gives a flag whose value was forgotten the next word, even if that is a flag too.
    private static void RefuseFlagsAsValues(ParseResult parsed)
    {
        foreach (OptionResult flag in parsed.CommandResult.Children.OfType<OptionResult>())
        {
            if (flag.Tokens is [{ Value: ['-', '-', _, ..] next }])
                throw new InputException($"{flag.Option.Name} needs a value, but the flag {next} follows it.");
        }
    }

    private static string Complaint(ParseResult parsed)
    {
        CommandResult chosen = parsed.CommandResult;
        string problem = parsed.Errors[0].Message;
        if (chosen.Parent is not null)
            return $"Error: {problem} See ripen {chosen.Command.Name} --help.";
        if (parsed.UnmatchedTokens.Count == 0)
            return $"Error: {problem} See ripen --help.";
        string commands = Words.List(chosen.Command.Subcommands.Select(command => command.Name));
        return $"Error: \"{parsed.UnmatchedTokens[0]}\" is not a command. The commands are {commands}.";
    }
}
