using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Reading;

/// <summary>The only way in which an analysis reaches a file. It remembers what was read.</summary>
internal sealed class InputFiles
{
    private readonly Func<string, InputFile> open;
    private readonly List<InputFile> opened = [];

    private InputFiles(Func<string, InputFile> open) => this.open = open;

    public IReadOnlyList<InputFile> Opened => opened;

    /// <summary>Files on disk, named relative to a folder.</summary>
    public static InputFiles In(string folder) => new(name =>
    {
        string path = Path.GetFullPath(name, Path.GetFullPath(folder));
        try
        {
            return new(name, path, File.ReadAllBytes(path));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{name} cannot be read: {error.Message}", error);
        }
    });

    /// <summary>These files and no others, whatever a name says.</summary>
    public static InputFiles Of(IReadOnlyDictionary<string, byte[]> files) => new(name => files.TryGetValue(name, out byte[]? content)
        ? new(name, null, content)
        : throw new InputException($"{name} has not been uploaded. Upload it, or correct the name."));

    public InputFile Open(string name)
    {
        if (opened.Find(file => file.Name == name) is { } known)
            return known;
        opened.Add(open(name));
        return opened[^1];
    }
}
