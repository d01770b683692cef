using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Net;
using Ripen.Cli.Page;

namespace Ripen.Cli;

/// <summary><c>ripen serve</c>.</summary>
internal sealed class ServeVerb : Command
{
    private readonly Terminal terminal;
    private readonly Option<bool> noBrowser = new("--no-browser") { Description = "Only print the page's address" };

    private readonly Option<string> port = new("--port")
    {
        HelpName = "number",
        Description = "The port to listen on; any free one by default",
    };

    public ServeVerb(Terminal terminal) : base("serve", "All of this in the browser; nothing leaves this computer")
    {
        this.terminal = terminal;
        Add(port);
        Add(noBrowser);
        SetAction(parsed => Serve(Port(parsed.GetValue(port)), !parsed.GetValue(noBrowser)));
    }

    private int Serve(int number, bool browse)
    {
        terminal.TidyUpBeforeStopping();
        using var server = PageServer.Start(number, new());
        terminal.Output.WriteLine($"Ripen is ready at {server.Address}");
        terminal.Output.WriteLine("Only this computer can open it. Keep this window open while you work; "
            + "Ctrl-C stops Ripen and forgets your files.");
        if (browse)
            Browse(server.Address);
        server.Wait(terminal.Cancellation);
        return ExitCode.Done;
    }

    private void Browse(Uri address)
    {
        try
        {
            Process.Start(new ProcessStartInfo(address.AbsoluteUri) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            terminal.Remark("No browser could be started. Copy the address into one.\n");
        }
    }

    private static int Port(string? text)
    {
        if (text is null)
            return 0;
        bool isNumber = int.TryParse(text, CultureInfo.InvariantCulture, out int number);
        if (isNumber && number is >= 0 and <= IPEndPoint.MaxPort)
            return number;
        throw new InputException($"--port is \"{text}\". It must be a whole number up to 65535.");
    }
}
