using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Ripen.Analyses.Reading;

/// <summary>Turns the text of an analysis file into settings.</summary>
internal static class YamlSettings
{
    public static Setting Parse(string text, string source)
    {
        var root = new Setting(source);
        var parser = new Parser(new StringReader(text));
        try
        {
            parser.Consume<StreamStart>();
            if (parser.TryConsume<DocumentStart>(out _))
                Read(parser, root);
        }
        catch (YamlException error)
        {
            throw new InputException($"{source}, line {error.Start.Line}: this is not valid YAML. {error.Message}", error);
        }
        return root;
    }

    private static void Read(Parser parser, Setting into)
    {
        if (parser.TryConsume<SequenceStart>(out _))
        {
            into.IsList = true;
            while (!parser.TryConsume<SequenceEnd>(out _))
                ReadChild(parser, into.Add(), parser.Current!);
        }
        else if (parser.TryConsume<MappingStart>(out _))
        {
            while (!parser.TryConsume<MappingEnd>(out _))
            {
                Scalar key = parser.Consume<Scalar>();
                ReadChild(parser, into.Add(key.Value), key);
            }
        }
        else
        {
            into.Value = parser.Consume<Scalar>().Value;
        }
    }

    private static void ReadChild(Parser parser, Setting child, ParsingEvent start)
    {
        child.Line = (int)start.Start.Line;
        Read(parser, child);
    }
}
