namespace Ripen.Cli;

internal static class ExitCode
{
    public const int Done = 0;
    public const int OwnFault = 1;
    public const int BadInput = 2;

    /// <summary>What shells give a program that Ctrl-C ended.</summary>
    public const int Stopped = 130;
}
