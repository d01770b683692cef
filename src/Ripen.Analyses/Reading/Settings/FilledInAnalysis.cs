using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Ripen.Analyses.Reading;

/// <summary>Settings as the text of an analysis file, with whatever flags and defaults have been filled in.</summary>
internal static class FilledInAnalysis
{
    /// <summary>Writes the analysis. Given a folder, it names its files by their paths from there, so that it runs where it is saved.</summary>
    public static string Write(AnalysisFile analysis, string? folder)
    {
        string Rename(string value) => folder is not null
            && analysis.Files.Opened.FirstOrDefault(file => file.Name == value || value.StartsWith(file.Name + "#", StringComparison.Ordinal)) is { Path: { } path } input
            ? Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/') + value[input.Name.Length..]
            : value;

        using var text = new StringWriter();
        var emitter = new Emitter(text, new EmitterSettings().WithNewLine("\n").WithIndentedSequences());
        emitter.Emit(new StreamStart());
        emitter.Emit(new DocumentStart());
        Emit(emitter, analysis.Settings, 0, Rename);
        emitter.Emit(new DocumentEnd(isImplicit: true));
        emitter.Emit(new StreamEnd());
        return text.ToString();
    }

    private static void Emit(Emitter emitter, Setting setting, int depth, Func<string, string> rename)
    {
        if (setting.Value is { } value)
        {
            emitter.Emit(Scalar(rename(value)));
        }
        else if (setting.IsList)
        {
            emitter.Emit(new SequenceStart(default, default, true, setting.Items.Any(item => item.IsMap) ? SequenceStyle.Block : SequenceStyle.Flow));
            foreach (Setting item in setting.Items)
                Emit(emitter, item, depth + 1, rename);
            emitter.Emit(new SequenceEnd());
        }
        else
        {
            bool isShort = depth > 1 && setting.Entries.All(entry => !entry.Items.Any(item => item.IsMap));
            emitter.Emit(new MappingStart(default, default, true, isShort ? MappingStyle.Flow : MappingStyle.Block));
            foreach (Setting entry in setting.Entries)
            {
                emitter.Emit(Scalar(entry.Key));
                Emit(emitter, entry, depth + 1, rename);
            }
            emitter.Emit(new MappingEnd());
        }
    }

    // Unquoted, these would read back as no value at all.
    private static Scalar Scalar(string text) =>
        new(default, default, text, text is "" or "~" or "null" or "Null" or "NULL" or "<<" ? ScalarStyle.DoubleQuoted : ScalarStyle.Any, true, true);
}
