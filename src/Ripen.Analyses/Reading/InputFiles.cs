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
            if (FromProject(name, folder) is { } held)
                return held;
            string path = Resolve(name, Path.GetFullPath(folder));
            return new(name, path, ReadBytes(path, name, limit));
        }
        catch (Exception error) when (
            error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            throw new InputException($"{name} cannot be read: {error.Message}", error);
        }
    });

    /// <summary>These files and no others, whatever a name says.</summary>
    public static InputFiles Of(IReadOnlyDictionary<string, byte[]> files) => new((name, _) =>
    {
        if (!files.TryGetValue(name, out byte[]? content))
            throw new InputException($"{name} has not been uploaded. Upload it, or correct the name.");
        return new(name, null, content);
    });

    /// <summary>
    /// A project's own files, with these behind them. Nobody sees a project's names before it runs, so they may not
    /// lead out of its folder.
    /// </summary>
    public InputFiles Behind(IReadOnlyDictionary<string, byte[]> own, string? projectPath)
    {
        var both = new InputFiles((name, limit) =>
        {
            if (own.TryGetValue(name, out byte[]? content))
                return new(name, projectPath, content) { Entry = name };
            if (LeavesFolder(name))
            {
                throw new InputException($"{name} is neither in the project nor in its folder. "
                    + "Open the project in the page, choose that file, and save the project with its data.");
            }
            return open(name, limit);
        });
        both.opened.AddRange(opened);
        return both;
    }

    public InputFile Open(string name, int limit = Limits.FileBytes)
    {
        if (opened.Find(file => file.Name == name) is { } known)
            return known;
        InputFile file = open(name, limit);
        CheckSize(file.Content.Length, name, limit);
        opened.Add(file);
        return file;
    }

    // "work.ripen/trial.csv" names a file within a project, as a folder's name would.
    private static InputFile? FromProject(string name, string folder)
    {
        const string Mark = Project.Extension + "/";
        int start = name.IndexOf(Mark, StringComparison.OrdinalIgnoreCase);
        while (start >= 0 && Directory.Exists(Path.GetFullPath(name[..(start + Mark.Length)], folder)))
            start = name.IndexOf(Mark, start + 1, StringComparison.OrdinalIgnoreCase);
        if (start < 0)
            return null;

        string project = name[..(start + Project.Extension.Length)];
        string entry = name[(start + Mark.Length)..];
        string path = Resolve(project, Path.GetFullPath(folder));
        Project saved = Project.Read(ReadBytes(path, project, Limits.FileBytes), project);
        if (!saved.Files.TryGetValue(entry, out byte[]? content))
            throw new InputException($"{project} does not hold {entry}. Save the project with its data.");
        return new(name, path, content) { Entry = entry };
    }

    private static bool LeavesFolder(string name)
    {
        string[] parts = name.Split('/', '\\');
        bool isRooted = parts[0].Length == 0 || name.Contains(':', StringComparison.Ordinal);
        return isRooted || parts.Any(part => part.StartsWith("..", StringComparison.Ordinal));
    }

    private static string Resolve(string name, string folder)
    {
        string path = Path.GetFullPath(name, folder);
        if (File.Exists(path))
            return path;
        // An analysis written on Windows must run elsewhere too.
        string portable = Path.GetFullPath(name.Replace('\\', '/'), folder);
        if (File.Exists(portable))
            return portable;
        if (Directory.Exists(path))
            throw new InputException($"\"{name}\" is a folder. Name the file in it.");
        if (name.Any(letter => char.IsControl(letter) || letter is '\u00A0' or '\u2028' or '\u2029'))
        {
            throw new InputException("The file was not found, because a backslash between double quotes starts a code: "
                + "\\t is a tab, and \\n a new line. Write the path with forward slashes, or in single quotes.");
        }
        throw new InputException($"{name} was not found at {path}. {Nearest(portable)}");
    }

    // Windows hides extensions and ignores case, so a name is often nearly right.
    private static string Nearest(string path)
    {
        const string Advice = "Check its name; an analysis file's paths are relative to its own folder.";
        const int MostCompared = 1000;
        if (Path.GetDirectoryName(path) is not { } folder || !Directory.Exists(folder))
            return Advice;
        IEnumerable<FileInfo> files = new DirectoryInfo(folder).EnumerateFiles().Take(MostCompared);
        IEnumerable<string> names = files.Select(file => file.Name);
        return Advice + Spelling.Suggest(Path.GetFileName(path), names.Order(StringComparer.Ordinal));
    }

    private static byte[] ReadBytes(string path, string name, int limit)
    {
        // Excel holds its open files for writing.
        const FileShare Shared = FileShare.ReadWrite | FileShare.Delete;
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, Shared, bufferSize: 0);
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
        for (int read = stream.Read(block); read > 0; read = stream.Read(block))
        {
            CheckSize(copy.Length + read, name, limit);
            copy.Write(block, 0, read);
        }
        return copy.ToArray();
    }

    private static void CheckSize(long size, string name, int limit) =>
        Limits.Check(size, limit, name, "bytes", "Check that it is the right file, or keep only what is needed.");
}
