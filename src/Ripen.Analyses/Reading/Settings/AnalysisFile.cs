using System.Text;
using Ripen.Analyses.Reading.Tables;

namespace Ripen.Analyses.Reading;

/// <summary>An analysis as the user gave it: its settings, and the files that they may name.</summary>
internal sealed record AnalysisFile(Setting Settings, InputFiles Files)
{
    private const int NewestVersion = 2;

    /// <summary>The version of the format, which sets the defaults. A file that gives none is of version 1.</summary>
    public int Version => Settings["version"].Exists ? Settings["version"].Integer(1, NewestVersion) : 1;

    /// <summary>
    /// Opens an analysis file or a project, or wraps any other file as the trial of an analysis with the newest
    /// defaults.
    /// </summary>
    public static AnalysisFile Open(string name, InputFiles files)
    {
        if (Path.GetExtension(name).ToLowerInvariant() is ".yaml" or ".yml")
        {
            ReadOnlyMemory<byte> text = Decoding.ToUtf8(files.Open(name, Limits.AnalysisBytes), null, out _);
            return Parse(Encoding.UTF8.GetString(text.Span), name, files);
        }
        if (name.EndsWith(Project.Extension, StringComparison.OrdinalIgnoreCase))
            return Project.Read(files.Open(name).Content, name).Open(files.Open(name), files);

        var settings = new Setting(name);
        settings["version"].Set(Words.Exact(NewestVersion));
        settings["trial"]["file"].Set(name);
        return new(settings, files);
    }

    /// <summary>Opens a file on disk; the files that it names are relative to it.</summary>
    public static AnalysisFile Open(string path)
    {
        string name = Path.GetFileName(path);
        if (name.Length == 0)
            throw new InputException($"\"{path}\" is not a file. Name an analysis file or a trial file.");
        return Open(name, InputFiles.In(Path.GetDirectoryName(Path.GetFullPath(path))!));
    }

    /// <summary>Reads the text of an analysis file, and checks its version and every key.</summary>
    public static AnalysisFile Parse(string text, string name, InputFiles files)
    {
        Setting settings = YamlSettings.Parse(text, name);
        if (settings.IsList || settings.Children.Count == 0)
        {
            throw new InputException($"{name} is not an analysis file: it must hold keys, such as "
                + "\"trial: {file: trial.csv}\". \"ripen new\" writes an example.");
        }
        Setting version = settings["version"];
        if (version.Exists && version.Number() is not (1 or NewestVersion))
        {
            throw version.Error("This release of Ripen reads versions 1 and 2. "
                + "Use a newer release, or correct the version.");
        }
        Keys.Check(settings);
        return new(settings, files);
    }

    public int Draws() => Settings["draws"].Or("10000").Integer(100, Limits.Draws);

    public int Seed() => Settings["seed"].Or("1").Integer(0);
}
