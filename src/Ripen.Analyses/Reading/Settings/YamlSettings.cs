using YamlDotNet.Core;
using YamlDotNet.Core.Tokens;
using KeyToken = YamlDotNet.Core.Tokens.Key;
using ValueToken = YamlDotNet.Core.Tokens.Value;

namespace Ripen.Analyses.Reading;

/// <summary>
/// Turns the text of an analysis file into settings. Aliases and merge keys are expanded, within the limits.
/// It reads YamlDotNet's tokens, because that library's parser compiles a regular expression whenever it starts.
/// </summary>
internal sealed class YamlSettings
{
    private const string Merge = "<<";
    private const string MoveTables = "Move long tables into files of their own.";

    private readonly Dictionary<string, Setting> anchors = [];
    private readonly Scanner scanner;
    private int values;

    private YamlSettings(string text) => scanner = new(new StringReader(text));

    public static Setting Parse(string text, string source)
    {
        Limits.Check(text.Length, Limits.AnalysisBytes, source, "characters", MoveTables);
        var root = new Setting(source);
        // Text pasted from a web page or a word processor is indented with no-break spaces.
        var reader = new YamlSettings(text.Replace('\u00A0', ' '));
        try
        {
            reader.ReadDocument(root);
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            throw reader.Explain(error, text, source);
        }
        return root;
    }

    private InputException Explain(Exception error, string text, string source)
    {
        InputException At(int line, string advice) =>
            new($"{source}, line {line}: this is not valid YAML. {advice}", error);
        string[] lines = text.ReplaceLineEndings("\n").Split('\n');
        Mark stopped = (error as YamlException)?.End ?? scanner.CurrentPosition;
        int line = (int)Math.Clamp(Math.Max(stopped.Line, scanner.Current?.End.Line ?? 1), 1, lines.Length);

        // The scanner blames a tab on the line before it.
        int tabbed = Array.FindIndex(lines, line - 1, wrong => wrong.TrimStart(' ').StartsWith('\t'));
        if (tabbed >= 0 && error.Message.Contains("tab"))
            return At(tabbed + 1, "Indent with spaces, not tabs.");

        string problem = error is YamlException ? error.Message : "A bracket may not be closed.";
        if (lines[line - 1].Contains('\\'))
            return At(line, $"{problem} Write a path with forward slashes, or without double quotes.");
        return At(line, $"{problem} Check the indentation, brackets and quotes on this line and those before it.");
    }

    private T? Take<T>() where T : Token
    {
        if (scanner.Current is Error error)
            throw new YamlException(error.Start, error.End, error.Value);
        if (scanner.Current is not T token)
            return null;
        scanner.MoveNext();
        return token;
    }

    private T Expect<T>(string what) where T : Token => Take<T>() ?? throw new YamlException($"{what} was expected.");

    private void ReadDocument(Setting root)
    {
        scanner.MoveNext();
        Take<StreamStart>();
        SkipMarkers();
        Read(root, 0);
        long line = scanner.Current?.Start.Line ?? 0;
        if (SkipMarkers() && scanner.Current is not StreamEnd)
        {
            const string Remedy = "Remove the \"---\", or keep one analysis a file.";
            throw new InputException($"{root.Source}, line {line}: a second document starts here. {Remedy}");
        }
        Expect<StreamEnd>("The end of the file");
    }

    private bool SkipMarkers()
    {
        bool skipped = false;
        while (scanner.Current is VersionDirective or DocumentStart or DocumentEnd && scanner.MoveNext())
            skipped = true;
        return skipped;
    }

    private void Read(Setting into, int depth)
    {
        Count(into, depth);
        if (Take<AnchorAlias>() is { } alias)
        {
            string name = alias.Value.Value;
            if (!anchors.TryGetValue(name, out Setting? original))
                throw into.Error($"No anchor &{name} is complete before this alias. Define it, or quote the text.");
            Copy(original, into, depth);
            return;
        }
        Take<Tag>();
        Anchor? anchor = Take<Anchor>();
        Take<Tag>();
        if (Take<Scalar>() is { } scalar)
            into.Value = IsNothing(scalar) ? null : scalar.Value;
        else if (Take<FlowSequenceStart>() is not null)
            ReadBracketedList(into, depth);
        // A key's dashes need no indentation, and then no token opens or closes their list.
        else if (scanner.Current is BlockSequenceStart || (scanner.Current is BlockEntry && into.Key.Length > 0))
            ReadDashedList(into, depth);
        else if (scanner.Current is BlockMappingStart or FlowMappingStart)
            ReadMap(into, depth);
        if (anchor is not null)
            anchors[anchor.Value.Value] = into;
    }

    private static bool IsNothing(Scalar scalar) =>
        scalar.Value.Length == 0 || (scalar.Style == ScalarStyle.Plain && scalar.Value is "~" or "null");

    private void ReadDashedList(Setting list, int depth)
    {
        list.IsList = true;
        bool indented = Take<BlockSequenceStart>() is not null;
        while (Take<BlockEntry>() is { } dash)
            ReadItem(list, dash, depth, paired: false);
        if (indented)
            Expect<BlockEnd>("A dash");
    }

    private void ReadBracketedList(Setting list, int depth)
    {
        list.IsList = true;
        Token? comma = null;
        while (scanner.Current is { } start and not FlowSequenceEnd)
        {
            Setting item = ReadItem(list, start, depth, paired: start is KeyToken);
            if (start.Start.Index == comma?.Start.Index + 1)
                RefuseSplitNumber(list, item);
            comma = Take<FlowEntry>();
            if (comma is null)
                break;
        }
        Expect<FlowSequenceEnd>("A comma or \"]\"");
    }

    // [20,000] is two items to YAML.
    private static void RefuseSplitNumber(Setting list, Setting item)
    {
        const string Advice = "Write numbers with a point for decimals and no thousands marks.";
        if (item.Value is ['0', >= '0' and <= '9', ..])
            throw item.Error($"A comma separates the items of a list. {Advice}");
        string before = list.Children[^2].Value ?? "";
        if (ThousandsMarks.Remedy(before, item.Value ?? "", isMoney: list.Key == "wtp") is { } remedy)
            throw item.Error(remedy);
    }

    private Setting ReadItem(Setting list, Token start, int depth, bool paired)
    {
        Setting item = list.Add();
        item.Line = (int)start.Start.Line;
        if (paired)
            ReadEntry(item, [], depth + 1);
        else
            Read(item, depth + 1);
        return item.Exists ? item : throw item.Error("Fill in this item of the list, or remove it.");
    }

    private void ReadMap(Setting map, int depth)
    {
        Dictionary<string, Setting> entries = [];
        if (Take<BlockMappingStart>() is not null)
        {
            while (scanner.Current is KeyToken)
                ReadEntry(map, entries, depth);
            Expect<BlockEnd>("A key and a colon");
        }
        else
        {
            Take<FlowMappingStart>();
            while (scanner.Current is not FlowMappingEnd)
            {
                ReadEntry(map, entries, depth);
                if (Take<FlowEntry>() is null)
                    break;
            }
            Expect<FlowMappingEnd>("A comma or \"}\"");
        }
        foreach (Setting shared in entries.GetValueOrDefault(Merge)?.Items.SelectMany(item => item.Entries) ?? [])
        {
            if (entries.TryAdd(shared.Key, shared))
                CopyChild(shared, map, depth);
        }
    }

    private void ReadEntry(Setting map, Dictionary<string, Setting> entries, int depth)
    {
        Take<KeyToken>();
        Scalar key = Expect<Scalar>("A key");
        Setting entry = key.Value == Merge ? new Setting(map.Source).Add(Merge) : map.Add(key.Value);
        entry.Line = (int)key.Start.Line;
        if (!entries.TryAdd(key.Value, entry))
        {
            string problem = $"the key \"{key.Value}\" is repeated; it is also on line {entries[key.Value].Line}";
            throw new InputException($"{map.Source}, line {entry.Line}: {problem}. Keep one of them.");
        }
        if (Take<ValueToken>() is not null)
            Read(entry, depth + 1);
    }

    private void Copy(Setting from, Setting into, int depth)
    {
        into.Value = from.Value;
        into.IsList = from.IsList;
        foreach (Setting child in from.Children)
            CopyChild(child, into, depth);
    }

    private void CopyChild(Setting child, Setting into, int depth)
    {
        Setting copy = into.Add(child.Key);
        copy.Line = child.Line;
        Count(copy, depth + 1);
        Copy(child, copy, depth + 1);
    }

    private void Count(Setting setting, int depth)
    {
        string remedy = $"Check the brackets near line {setting.Line}.";
        Limits.Check(depth, Limits.AnalysisDepth, setting.Source, "levels of nesting", remedy);
        values++;
        Limits.Check(values, Limits.AnalysisValues, setting.Source, "values, with its aliases expanded", MoveTables);
    }
}
