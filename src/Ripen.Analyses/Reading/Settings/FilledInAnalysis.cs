using Ripen.Analyses.Reports;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Ripen.Analyses.Reading;

/// <summary>Settings as the text of an analysis file, with whatever flags and defaults have been filled in.</summary>
internal static class FilledInAnalysis
{
    /// <summary>
    /// Writes the analysis. Given a folder, it names its files by their paths from there, so that it runs where it is
    /// saved.
    /// </summary>
    public static string Write(AnalysisFile analysis, string? folder)
    {
        string Rename(string value) => folder is null ? value : FromFolder(value, folder, analysis.Files);
        using var text = new StringWriter();
        var emitter = new Emitter(text, new EmitterSettings().WithNewLine("\n").WithIndentedSequences());
        emitter.Emit(new StreamStart());
        emitter.Emit(new DocumentStart());
        Emit(emitter, analysis.Settings, 0, Rename);
        emitter.Emit(new DocumentEnd(isImplicit: true));
        emitter.Emit(new StreamEnd());
        return text.ToString();
    }

    // A value that names an opened file, perhaps with a sheet after "#", becomes that file's path from the folder.
    private static string FromFolder(string value, string folder, InputFiles files)
    {
        bool IsNamed(InputFile file) =>
            file.Name == value || value.StartsWith(file.Name + "#", StringComparison.Ordinal);
        if (files.Opened.FirstOrDefault(IsNamed) is not { Path: { } path } input)
            return value;
        string place = Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/');
        string sheet = value[input.Name.Length..];
        return input.Entry is null ? place + sheet : $"{place}/{input.Entry}{sheet}";
    }

    private static void Emit(Emitter emitter, Setting setting, int depth, Func<string, string> rename)
    {
        // In a scenario, a key with no value removes that key, so it must be kept.
        bool inScenario = setting.Path.StartsWith("scenarios", StringComparison.Ordinal);
        if (setting.Value is { } value)
        {
            emitter.Emit(Scalar(rename(value)));
        }
        else if (setting.IsList)
        {
            SequenceStyle style = setting.Items.Any(item => item.IsMap) ? SequenceStyle.Block : SequenceStyle.Flow;
            emitter.Emit(new SequenceStart(default, default, true, style));
            foreach (Setting item in setting.Items)
                Emit(emitter, item, depth + 1, rename);
            emitter.Emit(new SequenceEnd());
        }
        else if (inScenario && ScenarioReader.Written(setting).Count == 0)
        {
            emitter.Emit(new Scalar(default, default, "null", ScalarStyle.Plain, true, true));
        }
        else
        {
            bool isShort = depth > 1 && setting.Entries.All(entry => !entry.Items.Any(item => item.IsMap));
            emitter.Emit(new MappingStart(default, default, true, isShort ? MappingStyle.Flow : MappingStyle.Block));
            foreach (Setting entry in inScenario ? ScenarioReader.Written(setting) : setting.Entries)
            {
                emitter.Emit(Scalar(entry.Key));
                Emit(emitter, entry, depth + 1, rename);
            }
            emitter.Emit(new MappingEnd());
        }
    }

    // Unquoted, these would read back as no value at all.
    private static Scalar Scalar(string text)
    {
        bool needsQuotes = text is "" or "~" or "null" or "Null" or "NULL" or "<<";
        return new(default, default, text, needsQuotes ? ScalarStyle.DoubleQuoted : ScalarStyle.Any, true, true);
    }
}
