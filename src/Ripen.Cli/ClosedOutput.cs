using System.Text;

namespace Ripen.Cli;

/// <summary>Stands for a standard output that was closed before the start, so that no answer is lost in silence.</summary>
internal sealed class ClosedOutput : TextWriter
{
    public override Encoding Encoding => Encoding.UTF8;

    public override void Write(char value) => throw new IOException("Standard output is closed.");
}
