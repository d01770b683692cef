using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using Ripen.Analyses.Writing;

namespace Ripen.Cli;

/// <summary>Where the tool writes, its line of progress, and the signals that stop it.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error) : IDisposable
{
    private const int QuietMilliseconds = 700;
    private const int RedrawMilliseconds = 100;
    private const int NarrowestScreen = 40;
    private const int WidestText = 110;
    private const int OutputBuffer = 1 << 14;

    private readonly CancellationTokenSource stop = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private readonly List<PosixSignalRegistration> signals = [];
    private Encoding? consoleEncoding;
    private bool showsProgress;
    private bool outputIsScreen;
    private long nextDraw = QuietMilliseconds;
    private int progressLength;
    private volatile int stoppedCode = ExitCode.Interrupted;
    private volatile bool tidiesUp;

    public TextWriter Output { get; } = output;

    public CancellationToken Cancellation => stop.Token;

    /// <summary>The width at which to wrap paragraphs.</summary>
    public int Width => outputIsScreen && Console.WindowWidth > NarrowestScreen
        ? Math.Min(Console.WindowWidth - 1, WidestText)
        : WidestText;

    /// <summary>The process's own streams, in UTF-8 whatever the machine's code page.</summary>
    public static Terminal OfProcess()
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        TextWriter output = Opened(Console.OpenStandardOutput) is { } stream
            ? new StreamWriter(stream, utf8, OutputBuffer) { AutoFlush = true }
            : new ClosedOutput();
        var error = new StreamWriter(Opened(Console.OpenStandardError) ?? Stream.Null, utf8) { AutoFlush = true };
        var terminal = new Terminal(output, error)
        {
            showsProgress = !Console.IsErrorRedirected,
            outputIsScreen = !Console.IsOutputRedirected,
        };
        if (OperatingSystem.IsWindows() && (terminal.showsProgress || terminal.outputIsScreen))
        {
            // The code page belongs to the console window, which outlives this process.
            terminal.consoleEncoding = Console.OutputEncoding;
            Console.OutputEncoding = utf8;
        }
        terminal.StopOn(PosixSignal.SIGINT, ExitCode.Interrupted);
        terminal.StopOn(PosixSignal.SIGTERM, ExitCode.Terminated);
        terminal.StopOn(PosixSignal.SIGHUP, ExitCode.HungUp);
        return terminal;
    }

    /// <summary>
    /// From now on a signal only sets <see cref="Cancellation"/>, because there is something to tidy up.
    /// Until then it ends the process at once.
    /// </summary>
    public void TidyUpBeforeStopping() => tidiesUp = true;

    /// <summary>Does a short step that a signal must not cut in two, and then stops if one came.</summary>
    public void Undisturbed(Action step)
    {
        tidiesUp = true;
        step();
        tidiesUp = false;
        Cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>Writes to standard error. If that is closed or full there is nowhere to say so, and the work goes on.</summary>
    public void Remark(string text)
    {
        try
        {
            error.Write(text);
        }
        catch (Exception failure) when (IsStreamFailure(failure))
        {
            showsProgress = false;
        }
    }

    /// <summary>Whether an exception is what writing to a closed or full stream gives, and not a broken install.</summary>
    public static bool IsStreamFailure(Exception failure) =>
        failure is UnauthorizedAccessException or (IOException and not (FileNotFoundException or FileLoadException));

    /// <summary>Redraws the line of progress, on a screen only and once a run has proved long.</summary>
    public void Progress(string stage, double share)
    {
        if (!showsProgress || clock.ElapsedMilliseconds < Volatile.Read(ref nextDraw))
            return;
        lock (gate)
        {
            nextDraw = clock.ElapsedMilliseconds + RedrawMilliseconds;
            string line = $"{ShownText.Printable(stage)}: {Words.Number(Math.Floor(100 * share))}%";
            Remark("\r" + line.PadRight(progressLength));
            progressLength = line.Length;
        }
    }

    public void ClearProgress()
    {
        lock (gate)
        {
            if (progressLength > 0)
                Remark($"\r{new string(' ', progressLength)}\r");
            progressLength = 0;
        }
    }

    /// <summary>Says why the run ends, and gives back its exit code. A message may quote a file, so it is made safe.</summary>
    public int Fail(int exitCode, string message)
    {
        lock (gate)
        {
            showsProgress = false;
            ClearProgress();
            foreach (string line in message.Split('\n'))
                Remark(ShownText.Printable(line).TrimEnd() + "\n");
        }
        return exitCode;
    }

    public int Stopped() => Fail(stoppedCode, "Stopped. No file was changed.");

    public void Dispose()
    {
        RestoreConsole();
        signals.ForEach(signal => signal.Dispose());
        stop.Dispose();
    }

    // A stream that was closed before the start cannot be opened at all.
    private static Stream? Opened(Func<Stream> open)
    {
        try
        {
            return open();
        }
        catch (Exception failure) when (IsStreamFailure(failure))
        {
            return null;
        }
    }

    private void StopOn(PosixSignal signal, int exitCode) =>
        signals.Add(PosixSignalRegistration.Create(signal, context => Stop(context, exitCode)));

    private void Stop(PosixSignalContext context, int exitCode)
    {
        context.Cancel = true;
        stoppedCode = exitCode;
        if (tidiesUp)
        {
            stop.Cancel();
            return;
        }
        Stopped();
        RestoreConsole();
        Environment.Exit(exitCode);
    }

    private void RestoreConsole()
    {
        if (Interlocked.Exchange(ref consoleEncoding, null) is { } before)
            Console.OutputEncoding = before;
    }
}
