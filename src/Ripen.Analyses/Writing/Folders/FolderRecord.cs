using System.Security.Cryptography;
using System.Text;

namespace Ripen.Analyses.Writing;

/// <summary>
/// Which files of a folder are Ripen's own, and so may be replaced. Each save leaves a list of their names and checksums,
/// so a user's file of the same name is safe, and so is a report that has since been edited.
/// </summary>
internal sealed class FolderRecord
{
    public const string Name = ".ripen-files";

    private const string Introduction = "# The files here that Ripen wrote, with their checksums. It replaces no others.";
    private const string OwnJsonOpening = "{\"version\": 1, \"unit\": ";

    // The first release left no list. Its files are those written along with its results.json.
    private static readonly TimeSpan LongestSave = TimeSpan.FromMinutes(1);

    private readonly string folder;
    private readonly SortedDictionary<string, string> checksums = new(StringComparer.Ordinal);
    private readonly DateTime? unlistedSave;

    public FolderRecord(string folder)
    {
        this.folder = folder;
        string list = Path.Combine(folder, Name);
        if (!File.Exists(list))
        {
            unlistedSave = TimeOfOwnJson(Path.Combine(folder, ReportFiles.JsonName));
            return;
        }
        foreach (string line in File.ReadLines(list))
        {
            if (!line.StartsWith('#') && line.Split("  ", 2) is [string checksum, string name])
                checksums[name] = checksum;
        }
    }

    public static string Checksum(Stream content) => Convert.ToHexStringLower(SHA256.HashData(content));

    /// <summary>Why a file may not be replaced, as the end of a sentence; null if it may, or is not there.</summary>
    public string? Objection(string name)
    {
        string path = Path.Combine(folder, name);
        if (!File.Exists(path))
            return null;
        if (checksums.TryGetValue(name, out string? written))
        {
            using FileStream content = File.OpenRead(path);
            return Checksum(content) == written ? null : "which has been changed since Ripen wrote it";
        }
        bool ofUnlistedSave = (File.GetLastWriteTimeUtc(path) - unlistedSave)?.Duration() < LongestSave;
        return ofUnlistedSave ? null : "which Ripen did not write";
    }

    /// <summary>The files of earlier saves that are still there, apart from these.</summary>
    public List<string> Others(IEnumerable<string> names) =>
        [.. checksums.Keys.Except(names).Where(name => File.Exists(Path.Combine(folder, name)))];

    /// <summary>The list as it will stand once these files are saved.</summary>
    public byte[] With(IReadOnlyList<string> names, IReadOnlyList<string> newChecksums)
    {
        var text = new StringBuilder(Introduction).Append('\n');
        foreach (string name in Others(names))
            text.Append(checksums[name]).Append("  ").Append(name).Append('\n');
        for (int i = 0; i < names.Count; i++)
            text.Append(newChecksums[i]).Append("  ").Append(names[i]).Append('\n');
        return Encoding.UTF8.GetBytes(text.ToString());
    }

    private static DateTime? TimeOfOwnJson(string path)
    {
        if (!File.Exists(path))
            return null;
        using var reader = new StreamReader(path);
        Span<char> opening = stackalloc char[OwnJsonOpening.Length];
        reader.ReadBlock(opening);
        return opening.SequenceEqual(OwnJsonOpening) ? File.GetLastWriteTimeUtc(path) : null;
    }
}
