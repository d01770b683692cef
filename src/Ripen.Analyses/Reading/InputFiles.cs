using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Reading;

/// <summary>The only way in which an analysis reaches a file. It remembers what was read.</summary>
internal sealed class InputFiles
{
    private readonly Func<string, int, InputFile> open;
    private readonly List<InputFile> opened = [];

    private InputFiles(Func<string, int, InputFile> open) => this.open = open;

    public IReadOnlyList<InputFile> Opened => opened;

    /// <summary>Files on disk, named relative to a folder.</summary>
    public static InputFiles In(string folder) => new((name, limit) =>
    {
        try
        {
            string path = Resolve(name, Path.GetFullPath(folder));
            return new(name, path, ReadBytes(path, name, limit));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            throw new InputException($"{name} cannot be read: {error.Message}", error);
        }
    });

    /// <summary>These files and no others, whatever a name says.</summary>
    public static InputFiles Of(IReadOnlyDictionary<string, byte[]> files) => new((name, _) => files.TryGetValue(name, out byte[]? content)
        ? new(name, null, content)
        : throw new InputException($"{name} has not been uploaded. Upload it, or correct the name."));

    public InputFile Open(string name, int limit = Limits.FileBytes)
    {
        if (opened.Find(file => file.Name == name) is { } known)
            return known;
        InputFile file = open(name, limit);
        CheckSize(file.Content.Length, name, limit);
        opened.Add(file);
        return file;
    }

    private static string Resolve(string name, string folder)
    {
        // An analysis written on Windows must run elsewhere too.
        string path = Path.GetFullPath(name, folder), portable = Path.GetFullPath(name.Replace('\\', '/'), folder);
        return File.Exists(path) ? path
            : File.Exists(portable) ? portable
            : throw new InputException(Directory.Exists(path)
                ? $"\"{name}\" is a folder. Name the file in it."
                : $"{name} was not found at {path}. Check its name; an analysis file's paths are relative to its own folder.");
    }

    private static byte[] ReadBytes(string path, string name, int limit)
    {
        // Excel holds its open files for writing.
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        if (stream.CanSeek && stream.Length > 0)
        {
            CheckSize(stream.Length, name, limit);
            byte[] content = GC.AllocateUninitializedArray<byte>((int)stream.Length);
            stream.ReadExactly(content);
            return content;
        }
        // A pipe does not know its length.
        using var copy = new MemoryStream();
        byte[] block = new byte[1 << 16];
        for (int read; (read = stream.Read(block)) > 0; copy.Write(block, 0, read))
            CheckSize(copy.Length + read, name, limit);
        return copy.ToArray();
    }

    private static void CheckSize(long size, string name, int limit) =>
        Limits.Check(size, limit, name, "bytes", "Check that it is the right file, or keep only what the analysis needs.");
}
