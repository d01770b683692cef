namespace Ripen.Analyses.Tests;

/// <summary>The checkout in which the tests were built.</summary>
internal static class Repository
{
    public static string PathOf(params string[] parts)
    {
        string folder = AppContext.BaseDirectory;
        while (!File.Exists(Path.Combine(folder, "Ripen.slnx")))
            folder = Path.GetDirectoryName(folder) ?? throw new DirectoryNotFoundException("These tests must run inside the checkout.");
        return Path.Combine([folder, .. parts]);
    }
}
