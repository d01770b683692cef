namespace Ripen.Analyses.Writing;

/// <summary>
/// Writes a set of files whole or not at all. They are first written in full to a hidden folder inside the target.
/// Only then is each renamed into place, which needs no space and is undone if any rename fails.
/// </summary>
internal sealed class StagedFiles : IDisposable
{
    private const int Buffer = 1 << 16;

    private readonly string root;
    private readonly string staging;
    private readonly string[] targets;

    // Deepest first, so that those left empty can be removed in order.
    private readonly string[] newFolders;

    /// <param name="folder">The target, which is made if need be.</param>
    /// <param name="names">The files' paths within it.</param>
    public StagedFiles(string folder, IEnumerable<string> names)
    {
        root = Path.GetFullPath(folder);
        staging = Path.Combine(root, ".ripen-" + Path.GetRandomFileName());
        targets = [.. names.Select(name => Path.GetFullPath(name, root))];
        IEnumerable<string> needed = targets.Append(staging).SelectMany(target => Paths.Ancestry(target).Skip(1));
        IEnumerable<string> missing = needed.Distinct().Where(path => !Directory.Exists(path));
        newFolders = [.. missing.OrderByDescending(path => path.Length)];
        Directory.CreateDirectory(staging);
    }

    /// <summary>Writes one of the files, out of sight, and gives its checksum. Any thread may call it.</summary>
    public string Stage(int file, Action<Stream> write)
    {
        string path = Staged(file);
        using var stream = new FileStream(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, Buffer);
        write(stream);
        stream.Flush(flushToDisk: true);
        stream.Position = 0;
        return FolderRecord.Checksum(stream);
    }

    /// <summary>Puts every staged file in its place.</summary>
    public void Commit()
    {
        // Earlier files wait in a folder of their own, which goes only once all are replaced or all are put back.
        string earlier = staging + "-earlier";
        var moves = new Stack<(string From, string To)>();
        Directory.CreateDirectory(earlier);
        try
        {
            for (int file = 0; file < targets.Length; file++)
            {
                string target = targets[file];
                Directory.CreateDirectory(Path.GetDirectoryName(target)!);
                if (File.Exists(target))
                    Move(target, Path.Combine(earlier, Path.GetFileName(target)));
                Move(Staged(file), target);
            }
        }
        catch
        {
            foreach ((string from, string to) in moves)
                File.Move(to, from);
            Directory.Delete(earlier);
            throw;
        }
        Directory.Delete(earlier, recursive: true);

        void Move(string from, string to)
        {
            File.Move(from, to);
            moves.Push((from, to));
        }
    }

    public void Dispose()
    {
        if (Directory.Exists(staging))
            Directory.Delete(staging, recursive: true);
        foreach (string folder in newFolders)
        {
            if (Directory.Exists(folder) && !Directory.EnumerateFileSystemEntries(folder).Any())
                Directory.Delete(folder);
        }
    }

    private string Staged(int file) => Path.Combine(staging, Words.Exact(file));
}
