using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace Ripen.Cli;

/// <summary>Where the tool writes, its line of progress, and Ctrl-C.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error) : IDisposable
{
    private const int QuietMilliseconds = 700;
    private const int RedrawMilliseconds = 100;
    private const int WidestText = 110;

    private readonly CancellationTokenSource stop = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private PosixSignalRegistration? interrupt;
    private bool showsProgress;
    private bool outputIsScreen;
    private long nextDraw = QuietMilliseconds;
    private int progressLength;
    private volatile bool tidiesUp;

    public TextWriter Output { get; } = output;

    public TextWriter Error { get; } = error;

    public CancellationToken Cancellation => stop.Token;

    /// <summary>The width at which to wrap paragraphs.</summary>
    public int Width => outputIsScreen && Console.WindowWidth > 40 ? Math.Min(Console.WindowWidth - 1, WidestText) : WidestText;

    /// <summary>The process's own streams, in UTF-8 whatever the machine's code page.</summary>
    public static Terminal OfProcess()
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
            Console.OutputEncoding = utf8;
        var terminal = new Terminal(
            new StreamWriter(Console.OpenStandardOutput(), utf8, 1 << 14) { AutoFlush = true },
            new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true })
        {
            showsProgress = !Console.IsErrorRedirected,
            outputIsScreen = !Console.IsOutputRedirected,
        };
        terminal.interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, terminal.Interrupt);
        return terminal;
    }

    /// <summary>From now on Ctrl-C only signals <see cref="Cancellation"/>, because there is something to tidy up. Until then it ends the process at once.</summary>
    public void TidyUpBeforeStopping() => tidiesUp = true;

    /// <summary>Redraws the line of progress, on a screen only and once a run has proved long.</summary>
    public void Progress(string stage, double share)
    {
        if (!showsProgress || clock.ElapsedMilliseconds < Volatile.Read(ref nextDraw))
            return;
        lock (gate)
        {
            nextDraw = clock.ElapsedMilliseconds + RedrawMilliseconds;
            string line = $"{stage}: {Words.Number(Math.Floor(100 * share))}%";
            Error.Write("\r" + line.PadRight(progressLength));
            progressLength = line.Length;
        }
    }

    public void ClearProgress()
    {
        lock (gate)
        {
            if (progressLength > 0)
                Error.Write($"\r{new string(' ', progressLength)}\r");
            progressLength = 0;
        }
    }

    /// <summary>Says why the run ends, and gives back its exit code.</summary>
    public int Fail(int exitCode, string message)
    {
        lock (gate)
        {
            showsProgress = false;
            ClearProgress();
            Error.WriteLine(message);
        }
        return exitCode;
    }

    public int Stopped() => Fail(ExitCode.Stopped, "Stopped. No file was changed.");

    public void Dispose()
    {
        interrupt?.Dispose();
        stop.Dispose();
    }

    private void Interrupt(PosixSignalContext signal)
    {
        signal.Cancel = true;
        if (tidiesUp)
            stop.Cancel();
        else
            Environment.Exit(Stopped());
    }
}
