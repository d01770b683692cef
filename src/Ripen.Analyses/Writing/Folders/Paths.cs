namespace Ripen.Analyses.Writing;

/// <summary>Where a path really leads.</summary>
internal static class Paths
{
    /// <summary>The path itself, then each folder above it.</summary>
    public static IEnumerable<string> Ancestry(string path)
    {
        string first = Path.TrimEndingDirectorySeparator(path);
        for (string? next = first; next is not null; next = Path.GetDirectoryName(next))
            yield return next;
    }

    /// <summary>The full path with every link along it followed.</summary>
    public static string Resolved(string path)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;
        var entry = new FileInfo(Path.Combine(Resolved(parent), Path.GetFileName(path)));
        FileSystemInfo? target = entry.LinkTarget is null ? null : entry.ResolveLinkTarget(returnFinalTarget: true);
        return target is null ? entry.FullName : Resolved(target.FullName);
    }
}
