namespace Ripen.Cli;

internal static class ExitCode
{
    public const int Done = 0;
    public const int OwnFault = 1;
    public const int BadInput = 2;

    // What shells give a program that a signal ended: 128 and the signal's number.
    public const int HungUp = 129;
    public const int Interrupted = 130;
    public const int Terminated = 143;
}
