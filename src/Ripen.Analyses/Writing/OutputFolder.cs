using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Writing;

/// <summary>
/// Writes a set of files whole or not at all. They are first written in full to a hidden folder inside the target; only then is each renamed into place,
/// which needs no space and is undone if any rename fails.
/// </summary>
internal static class OutputFolder
{
    /// <summary>Saves every format of a report, and gives the files' names.</summary>
    public static IReadOnlyList<string> Save(Report report, string folder, Execution execution)
    {
        Check(folder);
        IReadOnlyList<OutputFile> files = new ReportFiles(report, Path.GetFullPath(folder)).All;
        Write(files, folder, report.Inputs, execution);
        return [.. files.Select(file => file.Name)];
    }

    public static bool HoldsResults(string folder) => File.Exists(Path.Combine(folder, ReportFiles.JsonName));

    /// <summary>The tables and charts in a folder that a run neither wrote nor read.</summary>
    public static List<string> Leftovers(string folder, IReadOnlyList<string> written, IReadOnlyList<InputFile> inputs)
    {
        IEnumerable<string> Find(string within, string pattern) => Directory.Exists(within) ? Directory.EnumerateFiles(within, pattern, new EnumerationOptions()) : [];
        string charts = Path.Combine(folder, ReportFiles.ChartFolder);
        HashSet<string> read = [.. inputs.Select(input => input.Path).OfType<string>().Select(Resolved)];
        return [.. Find(folder, "*.csv").Concat(Find(charts, "*.svg")).Concat(Find(charts, "*.png")).Where(path => !read.Contains(Resolved(path)))
            .Select(path => Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/')).Except(written).Order(StringComparer.Ordinal)];
    }

    /// <summary>Refuses what can be no folder, before a long run is spent on it.</summary>
    public static void Check(string folder)
    {
        if (string.IsNullOrWhiteSpace(folder) || folder.Contains('\0'))
            throw new InputException("The folder for the results has no name. Give one, as in --out results.");
        if (Ancestry(Path.GetFullPath(folder)).FirstOrDefault(File.Exists) is { } file)
            throw new InputException($"The results cannot be written to {folder}, because {Path.GetFileName(file)} is a file. Name a folder, as in --out results.");
    }

    public static void Write(IReadOnlyList<OutputFile> files, string folder, IReadOnlyList<InputFile> inputs, Execution execution)
    {
        Check(folder);
        string root = Path.GetFullPath(folder), staging = Path.Combine(root, ".ripen-" + Path.GetRandomFileName());
        string[] targets = [.. files.Select(file => Path.GetFullPath(file.Name, root))];
        string[] newFolders = [.. targets.SelectMany(target => Ancestry(target).Skip(1)).Distinct()
            .Where(path => !Directory.Exists(path)).OrderByDescending(path => path.Length)];
        try
        {
            RefuseInputs(targets, folder, inputs);
            Directory.CreateDirectory(staging);
            string[] staged = [.. files.Select((_, i) => Path.Combine(staging, Words.Exact(i)))];
            execution.For("Writing the results", files.Count, i => Stage(staged[i], files[i].Make()));
            execution.Cancellation.ThrowIfCancellationRequested();
            Swap(staged, targets, staging + "-earlier");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The results cannot be written to {folder}: {error.Message.TrimEnd('.')}. Nothing there was changed. "
                + "Free some space, close any of its files that are open, or name another folder.", error);
        }
        finally
        {
            if (Directory.Exists(staging))
                Directory.Delete(staging, recursive: true);
            foreach (string unused in newFolders.Where(path => Directory.Exists(path) && !Directory.EnumerateFileSystemEntries(path).Any()))
                Directory.Delete(unused);
        }
    }

    // Case is ignored everywhere, because any system may mount a disk that ignores it.
    private static void RefuseInputs(string[] targets, string folder, IReadOnlyList<InputFile> inputs)
    {
        var places = targets.Select(Resolved).ToHashSet(StringComparer.OrdinalIgnoreCase);
        if (inputs.FirstOrDefault(input => input.Path is not null && places.Contains(Resolved(input.Path))) is { } clash)
            throw new InputException($"Writing the results to {folder} would replace {clash.Name}, which this analysis reads. Nothing was written; name another folder.");
    }

    private static void Stage(string path, byte[] content)
    {
        using var stream = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        stream.Write(content);
        stream.Flush(flushToDisk: true);
    }

    // Earlier files wait in a folder of their own, which is deleted only once they have all been replaced or all been put back.
    private static void Swap(string[] staged, string[] targets, string earlier)
    {
        var moves = new Stack<(string From, string To)>();
        void Move(string from, string to)
        {
            File.Move(from, to);
            moves.Push((from, to));
        }

        Directory.CreateDirectory(earlier);
        try
        {
            for (int i = 0; i < targets.Length; i++)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(targets[i])!);
                if (File.Exists(targets[i]))
                    Move(targets[i], Path.Combine(earlier, Path.GetFileName(targets[i])));
                Move(staged[i], targets[i]);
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
    }

    /// <summary>The path itself, then each folder above it.</summary>
    private static IEnumerable<string> Ancestry(string path)
    {
        for (string? next = Path.TrimEndingDirectorySeparator(path); next is not null; next = Path.GetDirectoryName(next))
            yield return next;
    }

    /// <summary>The full path with every link along it followed.</summary>
    private static string Resolved(string path)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;
        var entry = new FileInfo(Path.Combine(Resolved(parent), Path.GetFileName(path)));
        return entry.LinkTarget is not null && entry.ResolveLinkTarget(returnFinalTarget: true) is { } target ? Resolved(target.FullName) : entry.FullName;
    }
}
