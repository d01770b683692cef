using System.Text;

namespace Ripen.Analyses.Reading;

/// <summary>An analysis as the user gave it: its settings, and the files that they may name.</summary>
internal sealed record AnalysisFile(Setting Settings, InputFiles Files)
{
    /// <summary>Opens an analysis file, or wraps any other file as the trial of an analysis with no other key.</summary>
    public static AnalysisFile Open(string name, InputFiles files)
    {
        if (Path.GetExtension(name).ToLowerInvariant() is ".yaml" or ".yml")
            return new(YamlSettings.Parse(Encoding.UTF8.GetString(files.Open(name).Content), name), files);
        var settings = new Setting(name);
        settings["trial"]["file"].Set(name);
        return new(settings, files);
    }

    /// <summary>Opens a file on disk; the files that it names are relative to it.</summary>
    public static AnalysisFile Open(string path) => Open(Path.GetFileName(path), InputFiles.In(Path.GetDirectoryName(Path.GetFullPath(path))!));

    public int Draws() => Settings["draws"].Or("10000").Integer(100, 10_000_000);

    public int Seed() => Settings["seed"].Or("1").Integer(0);
}
