namespace Ripen.Analyses.Tests;

/// <summary>An empty folder that is deleted after the test.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("ripen-test-").FullName;

    public string this[string name] => System.IO.Path.Combine(Path, name);

    /// <summary>What lies directly in it, hidden or not.</summary>
    public string[] Names() => [.. new DirectoryInfo(Path).EnumerateFileSystemInfos().Select(entry => entry.Name).Order(StringComparer.Ordinal)];

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
