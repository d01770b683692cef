using System.IO.Compression;
using System.Text;
using System.Text.Json;
using Ripen.Analyses.Reading.Tables;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Reading;

/// <summary>
/// An analysis, its command and any of its data, kept as one zip. Its list of contents gives the format's version,
/// and the entry behind each name of a file. It is only ever unpacked in memory, so no name in it reaches the disk.
/// </summary>
/// <param name="Command">The word after <c>ripen</c>.</param>
/// <param name="Analysis">The text of the analysis, which need not be finished.</param>
/// <param name="Files">The data that it holds, by the names that the analysis gives them.</param>
internal sealed record Project(string Command, string Analysis, IReadOnlyDictionary<string, byte[]> Files)
{
    public const string Extension = ".ripen";

    private const int Format = 1;
    private const int MostFiles = 200;
    private const int LongestEntryName = 80;
    private const string ContentsEntry = "project/contents.yaml";
    private const string AnalysisEntry = "project/analysis.yaml";

    /// <summary>Unpacks a project, or a zip of results that holds one.</summary>
    /// <param name="zip">Its bytes.</param>
    /// <param name="name">What to call it in messages.</param>
    /// <param name="mostBytes">The most that its data may come to, unpacked.</param>
    public static Project Read(byte[] zip, string name, int mostBytes = Limits.FileBytes)
    {
        try
        {
            using var archive = new ZipArchive(new MemoryStream(zip), ZipArchiveMode.Read);
            return Read(archive, name, mostBytes);
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException)
        {
            const string Remedy = "Choose a project or a zip of results that the page saved.";
            throw new InputException($"{name} is damaged, or is not a Ripen project. {Remedy}", error);
        }
    }

    /// <summary>The analysis. Any file that the project does not hold is looked for beside it.</summary>
    public AnalysisFile Open(InputFile saved, InputFiles beside)
    {
        if (Blanks() is [_, ..] blanks)
        {
            throw new InputException($"{saved.Name} is unfinished: {Spelling.Few(blanks)} "
                + $"{(blanks.Count == 1 ? "is" : "are")} still empty. Open it in the page (ripen serve), fill in or "
                + "remove what is empty, and save it again.");
        }
        return AnalysisFile.Parse(Analysis, saved.Name, beside.Behind(Files, saved.Path));
    }

    /// <summary>Adds its entries to a zip, which may hold other things too.</summary>
    public void AddTo(ZipArchive archive)
    {
        var contents = new Setting(ContentsEntry);
        contents["format"].Set(Words.Exact(Format));
        contents["command"].Set(Command);
        Setting listed = contents["files"].Set([]);
        foreach ((string name, byte[] content) in Files)
        {
            string entry = $"project/data/{Words.Exact(listed.Children.Count + 1)}-{PlainName(name)}";
            Setting file = listed.Add();
            file["name"].Set(name);
            file["entry"].Set(entry);
            Add(archive, entry, content);
        }
        string text = FilledInAnalysis.Write(new(contents, InputFiles.Of(Files)), null);
        Add(archive, ContentsEntry, Encoding.UTF8.GetBytes(text));
        Add(archive, AnalysisEntry, Encoding.UTF8.GetBytes(Analysis));
    }

    // The page saves unfinished work as JSON, with "" or {} for each field that was begun and left empty. An analysis
    // file would take those as absent, and so might mean something else: a dose with no interval is a running cost.
    private List<string> Blanks()
    {
        List<string> blanks = [];
        if (!Analysis.AsSpan().TrimStart().StartsWith('{'))
            return blanks;
        try
        {
            using var json = JsonDocument.Parse(Analysis);
            AddBlanks(json.RootElement, "", blanks);
        }
        catch (JsonException)
        {
            // It is YAML in braces, which the user typed, and whose own reader will judge it.
        }
        return blanks;
    }

    private static void AddBlanks(JsonElement value, string path, List<string> blanks)
    {
        bool isEmptyText = value.ValueKind == JsonValueKind.String && value.ValueEquals("");
        bool isEmptyMap = value.ValueKind == JsonValueKind.Object && value.GetPropertyCount() == 0;
        if (path.Length > 0 && (isEmptyText || isEmptyMap))
            blanks.Add(path.TrimStart('.'));
        if (value.ValueKind == JsonValueKind.Object)
        {
            foreach (JsonProperty entry in value.EnumerateObject())
                AddBlanks(entry.Value, $"{path}.{entry.Name}", blanks);
        }
        if (value.ValueKind == JsonValueKind.Array)
        {
            foreach ((int place, JsonElement item) in value.EnumerateArray().Index())
                AddBlanks(item, $"{path}[{Words.Exact(place + 1)}]", blanks);
        }
    }

    private static Project Read(ZipArchive archive, string name, int mostBytes)
    {
        Setting contents = YamlSettings.Parse(Text(archive, ContentsEntry, name), name);
        if (contents["format"].Integer(1) > Format)
            throw new InputException($"{name} was saved by a newer release of Ripen. Open it with that release.");

        IReadOnlyList<Setting> listed = contents["files"].Items;
        Limits.Check(listed.Count, MostFiles, name, "files", "Save it without its data.");
        ZipArchiveEntry[] entries = [.. listed.Select(file => Entry(archive, file["entry"].Text()))];
        long unpacked = entries.Sum(entry => Math.Min(Size(entry), mostBytes + 1L));
        Limits.Check(unpacked, mostBytes, name, "bytes of data when it is unpacked", "Save it without its data.");

        Dictionary<string, byte[]> files = [];
        foreach ((Setting file, ZipArchiveEntry entry) in listed.Zip(entries))
            files[file["name"].Text()] = Unpack(entry);
        return new(contents["command"].Text(), Text(archive, AnalysisEntry, name), files);
    }

    private static ZipArchiveEntry Entry(ZipArchive archive, string entry) =>
        archive.GetEntry(entry) ?? throw new InvalidDataException($"It has no {entry}.");

    private static long Size(ZipArchiveEntry entry) =>
        entry.Length >= 0 ? entry.Length : throw new InvalidDataException("An entry's size is negative.");

    private static string Text(ZipArchive archive, string path, string name)
    {
        ZipArchiveEntry entry = Entry(archive, path);
        Limits.Check(Size(entry), Limits.AnalysisBytes, name, $"bytes in {path}", "Check that it is the right file.");
        ReadOnlyMemory<byte> text = Decoding.ToUtf8(new(name, null, Unpack(entry)), null, out _);
        return Encoding.UTF8.GetString(text.Span);
    }

    // No more is read than the size that the entry states, and that has been checked.
    private static byte[] Unpack(ZipArchiveEntry entry)
    {
        byte[] content = new byte[entry.Length];
        using Stream stream = entry.Open();
        stream.ReadExactly(content);
        return content;
    }

    // The end of a name, without its folders or anything that a program that unzips might take amiss.
    private static string PlainName(string name)
    {
        IEnumerable<char> letters = name.Split('/', '\\')[^1].TakeLast(LongestEntryName);
        return string.Concat(letters.Select(letter => char.IsLetterOrDigit(letter) || letter == '.' ? letter : '-'));
    }

    private static void Add(ZipArchive archive, string entry, byte[] content)
    {
        using Stream stream = archive.CreateEntry(entry, CompressionLevel.Fastest).Open();
        stream.Write(content);
    }
}
