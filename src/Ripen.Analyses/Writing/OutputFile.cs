namespace Ripen.Analyses.Writing;

/// <summary>A file of results, which is made when it is asked for.</summary>
/// <param name="Name">Its path within the folder of results, with / between folders.</param>
/// <param name="WriteTo">Writes it to a stream that can seek, and leaves that open. Any thread may call it.</param>
internal sealed record OutputFile(string Name, Action<Stream> WriteTo)
{
    /// <summary>A file that is small enough to be made whole.</summary>
    public OutputFile(string name, Func<byte[]> make)
        : this(name, stream => stream.Write(make()))
    {
    }

    /// <summary>Its bytes.</summary>
    public byte[] Make()
    {
        using var bytes = new MemoryStream();
        WriteTo(bytes);
        return bytes.ToArray();
    }
}
