using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Ripen.Analyses.Reading;

/// <summary>Turns the text of an analysis file into settings. Aliases and merge keys are expanded, within the limits.</summary>
internal sealed class YamlSettings
{
    private readonly Dictionary<string, Setting> anchors = [];
    private readonly Parser parser;
    private int values;

    private YamlSettings(string text) => parser = new(new StringReader(text));

    public static Setting Parse(string text, string source)
    {
        Limits.Check(text.Length, Limits.AnalysisBytes, source, "characters", "Move long tables into files of their own.");
        var root = new Setting(source);
        // Text pasted from a web page or a word processor is indented with no-break spaces.
        var reader = new YamlSettings(text.Replace('\u00A0', ' '));
        try
        {
            reader.ReadDocument(root);
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            string[] lines = text.ReplaceLineEndings("\n").Split('\n');
            int line = (int)Math.Clamp(Math.Max((error as YamlException)?.End.Line ?? 1, reader.parser.Current?.End.Line ?? 1), 1, lines.Length);
            // The parser blames a tab on the line before it.
            if (Array.FindIndex(lines, line - 1, wrong => wrong.TrimStart(' ').StartsWith('\t')) is >= 0 and int tabbed && error.Message.Contains("tab"))
                throw new InputException($"{source}, line {tabbed + 1}: this is not valid YAML. Indent with spaces, not tabs.", error);
            throw new InputException($"{source}, line {line}: this is not valid YAML. {error.Message} " + (lines[line - 1].Contains('\\')
                ? "Write a path with forward slashes, or without double quotes."
                : "Check the indentation, brackets and quotes on this line and those beside it."), error);
        }
        return root;
    }

    private void ReadDocument(Setting root)
    {
        parser.Consume<StreamStart>();
        while (parser.TryConsume<DocumentStart>(out DocumentStart? start))
        {
            if (parser.Current is Scalar { Value: "" })
                parser.MoveNext();
            else if (!root.Exists)
                Read(root, 0);
            else
                throw new InputException($"{root.Source}, line {start.Start.Line}: a second document starts here. Remove the \"---\", or keep one analysis a file.");
            parser.Consume<DocumentEnd>();
        }
    }

    private void Read(Setting into, int depth)
    {
        Count(into, depth);
        if (parser.TryConsume<AnchorAlias>(out AnchorAlias? alias))
        {
            Copy(anchors.GetValueOrDefault(alias.Value.Value) ?? throw into.Error($"No anchor &{alias.Value} is complete before this alias. Define it first, or quote the text."), into, depth);
            return;
        }
        NodeEvent node = parser.Consume<NodeEvent>();
        if (node is SequenceStart)
            ReadList(into, depth);
        else if (node is MappingStart)
            ReadMap(into, depth);
        else if (node is Scalar scalar && !IsEmpty(scalar))
            into.Value = scalar.Value;
        if (!node.Anchor.IsEmpty)
            anchors[node.Anchor.Value] = into;
    }

    private static bool IsEmpty(Scalar scalar) => scalar.Value.Length == 0 || (scalar.Style == ScalarStyle.Plain && scalar.Value is "~" or "null");

    private void ReadList(Setting list, int depth)
    {
        list.IsList = true;
        long lastEnd = -2;
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            ParsingEvent start = parser.Current!;
            Setting item = list.Add();
            item.Line = (int)start.Start.Line;
            Read(item, depth + 1);
            if (!item.Exists)
                throw item.Error("Fill in this item of the list, or remove it.");
            // [20,000] is two items to YAML.
            if (start.Start.Index == lastEnd + 1 && item.Value is ['0', >= '0' and <= '9', ..])
                throw item.Error("A comma separates the items of a list. Write numbers with a point for decimals and no thousands marks.");
            lastEnd = start.End.Index;
        }
    }

    private void ReadMap(Setting map, int depth)
    {
        Dictionary<string, Setting> seen = [];
        Setting? merged = null;
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            Scalar key = parser.Consume<Scalar>();
            Setting entry = key.Value == "<<" ? merged = new(map.Source) : map.Add(key.Value);
            entry.Line = (int)key.Start.Line;
            if (!seen.TryAdd(key.Value, entry))
                throw new InputException($"{map.Source}, line {entry.Line}: the key \"{key.Value}\" is repeated; it is also on line {seen[key.Value].Line}. Keep one of them.");
            Read(entry, depth + 1);
        }
        foreach (Setting shared in merged?.Items.SelectMany(item => item.Entries) ?? [])
        {
            if (seen.TryAdd(shared.Key, shared))
                CopyChild(shared, map, depth);
        }
    }

    private void Copy(Setting from, Setting into, int depth)
    {
        (into.Value, into.IsList) = (from.Value, from.IsList);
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
        Limits.Check(depth, Limits.AnalysisDepth, setting.Source, "levels of nesting", $"Check the brackets near line {setting.Line}.");
        Limits.Check(++values, Limits.AnalysisValues, setting.Source, "values, with its aliases expanded", "Move long tables into files of their own.");
    }
}
