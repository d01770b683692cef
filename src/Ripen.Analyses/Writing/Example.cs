using System.Text;
using Ripen.Analyses.Reading;

namespace Ripen.Analyses.Writing;

/// <summary>A commented, runnable analysis from the <c>examples</c> folder, which is built into Ripen.</summary>
/// <param name="Name">Its file's name without the ending.</param>
/// <param name="Title">From its first line.</param>
/// <param name="Run">The command that runs it, from its second line: <c>ripen evsi colon.yaml</c>.</param>
/// <param name="Text">The analysis file.</param>
internal sealed record Example(string Name, string Title, string Run, string Text)
{
    public const string DefaultName = "colon";

    private const string Folder = "examples/";
    private const string Credit = "SOURCES.md";

    private static readonly string[] Shipped =
    [
        .. typeof(Example).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
            .Select(name => name[Folder.Length..]),
    ];

    /// <summary>The default first, then by name.</summary>
    public static IReadOnlyList<Example> All { get; } =
    [
        .. Shipped.Where(name => Path.GetExtension(name) == ".yaml").Select(Load)
            .OrderBy(example => example.Name != DefaultName).ThenBy(example => example.Name, StringComparer.Ordinal),
    ];

    public string FileName => Name + ".yaml";

    /// <summary>The word after <c>ripen</c>.</summary>
    public string Command => Run.Split(' ')[1];

    public static Example Named(string name)
    {
        bool Matches(Example each) =>
            each.Name.Equals(name, StringComparison.OrdinalIgnoreCase) || each.FileName == name;
        string names = Words.List(All.Select(example => example.Name), "or");
        return All.FirstOrDefault(Matches)
            ?? throw new InputException($"There is no example named \"{name}\". Choose {names}.");
    }

    /// <summary>The analysis file, the data that it names, and the credit for those data.</summary>
    public Dictionary<string, byte[]> Files()
    {
        IEnumerable<string> values = Values(YamlSettings.Parse(Text, FileName));
        List<string> data = [.. values.Select(value => value.Split('#')[0]).Intersect(Shipped)];
        if (data.Count > 0)
            data.Add(Credit);
        return data.Prepend(FileName).ToDictionary(name => name, Content);
    }

    /// <summary>
    /// Writes those of its files that the folder lacks, and gives their names.
    /// It replaces nothing, and refuses to mix with other files of the same names.
    /// </summary>
    public IReadOnlyList<string> Write(string folder, Execution execution)
    {
        var missing = new List<OutputFile>();
        foreach ((string shipped, byte[] content) in Files())
        {
            bool isOthersCredit = shipped == Credit && Differs(Path.Combine(folder, Credit), content);
            string name = isOthersCredit ? $"{Name}-{Credit}" : shipped;
            string path = Path.Combine(folder, name);
            if (Differs(path, content))
            {
                throw new InputException($"{name} is already here, and differs from the example's. "
                    + "Nothing was written; rename it, or use an empty folder.");
            }
            if (!Path.Exists(path))
                missing.Add(new(name, () => content));
        }
        OutputFolder.Give(missing, folder, execution);
        return [.. missing.Select(file => file.Name)];
    }

    private static bool Differs(string path, byte[] content)
    {
        if (!File.Exists(path))
            return Path.Exists(path);
        return new FileInfo(path).Length != content.Length || !File.ReadAllBytes(path).AsSpan().SequenceEqual(content);
    }

    private static Example Load(string fileName)
    {
        string text = Encoding.UTF8.GetString(Content(fileName));
        string[] lines = text.Split('\n', 3);
        string title = lines[0].TrimStart('#').Trim();
        string run = lines[1].Split(':', 2)[1].Trim();
        return new(Path.GetFileNameWithoutExtension(fileName), title, run, text);
    }

    private static IEnumerable<string> Values(Setting setting)
    {
        if (setting.Value is { } value)
            return [value];
        return (setting.IsList ? setting.Items : setting.Entries).SelectMany(Values);
    }

    private static byte[] Content(string name)
    {
        using Stream stream = typeof(Example).Assembly.GetManifestResourceStream(Folder + name)!;
        byte[] content = new byte[stream.Length];
        stream.ReadExactly(content);
        return content;
    }
}
