using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Ripen.Analyses.Reading;

namespace Ripen.Analyses.Tests.Reading;

/// <summary>Holds the JSON Schema and the key reference to <see cref="Keys"/>. With RIPEN_UPDATE_DOCS=1 these tests rewrite them.</summary>
public class KeyReferenceTests
{
    private const string Introduction = """
        # Keys of an analysis file

        An analysis file is YAML. Paths are relative to it. An unknown or repeated key is an error, and a key with no value counts as absent.
        Times, rates and running costs are in the trial's unit, unless they name their own.

        | A key that takes a… | Is written |
        |---|---|
        | number | `0.035`, with a point and no thousands marks |
        | time | `24`, or with its own unit, `2 years` |
        | quantity | a number, or `{normal: [mean, sd]}`, `{lognormal: [meanlog, sdlog]}`, `{beta: [a, b]}`, `{gamma: [shape, rate]}`, `{inverse-gamma: [shape, scale]}`, `{uniform: [low, high]}` or `{t: [location, scale, df]}`. A beta, gamma, log-normal or normal may be given as `{beta: {mean: 0.7, se: 0.05}}`, and a log-normal or normal by its 95% limits, `{lognormal: {lower: 0.6, upper: 0.9}}` |
        | rate | a quantity per unit of the trial's time, or with its own unit: `1200/year`, `{gamma: {mean: 500, se: 100}, per: month}` |
        | file | `trial.csv`, or `book.xlsx#Sheet`; see [Input files](files.md) |
        | list | `[12, 24]`; a lone value counts as a list of one |

        For completion in an editor, copy [analysis.schema.json](analysis.schema.json) beside the analysis and make this its first line:

        ```yaml
        # yaml-language-server: $schema=analysis.schema.json
        ```

        This page and the schema are generated from the lists of keys in `src/Ripen.Analyses/Reading`. After changing those, run the tests with `RIPEN_UPDATE_DOCS=1`.

        """;

    private static readonly JsonSerializerOptions Layout = new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    [Fact]
    public void The_schema_has_every_key()
    {
        JsonObject schema = Map(Keys.Root);
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "Ripen analysis file");
        schema["definitions"] = JsonNode.Parse($$"""
            {
              "time": {"anyOf": [{"type": "number"}, {"type": "string", "pattern": "^[0-9.]"}]},
              "quantity": {"anyOf": [{"type": "number"}, {"type": "object", "minProperties": 1, "maxProperties": 1, "additionalProperties": false, "properties": { {{Distributions()}} } }]},
              "rate": {"anyOf": [{"$ref": "#/definitions/time"}, {"type": "object", "minProperties": 1, "maxProperties": 2, "additionalProperties": false, "properties": { "per": {"type": "string"}, {{Distributions()}} } }]}
            }
            """);
        Hold("analysis.schema.json", schema.ToJsonString(Layout) + "\n");
    }

    [Fact]
    public void The_reference_has_every_key()
    {
        static string Section(string title, IEnumerable<string> rows) => $"\n## {title}\n\n| Key | Takes | Meaning |\n|---|---|---|\n{string.Concat(rows)}";
        Hold("keys.md", Introduction + Section("Top level", Keys.Root.Children.Select(key => Row(key, "")))
            + string.Concat(Keys.Root.Children.Where(key => key.Children.Count > 0).Select(key => Section($"`{key.Name}`", Rows(key, "")))));
    }

    private static void Hold(string name, string expected)
    {
        string path = Repository.PathOf("docs", name);
        if (Environment.GetEnvironmentVariable("RIPEN_UPDATE_DOCS") == "1")
            File.WriteAllText(path, expected);
        Assert.True(File.ReadAllText(path) == expected, $"docs/{name} is out of step with Keys.cs. Run this test with RIPEN_UPDATE_DOCS=1.");
    }

    private static string Distributions() => string.Join(", ", "normal lognormal beta gamma inverse-gamma uniform t".Split(' ').Select(name =>
        $$"""
        "{{name}}": {"anyOf": [
          {"type": "array", "items": {"type": ["number", "string"]}, "minItems": {{(name == "t" ? 3 : 2)}}, "maxItems": {{(name == "t" ? 3 : 2)}} },
          {"type": "object", "propertyNames": {"enum": ["mean", "se", "sd", "lower", "upper"]} }]}
        """));

    private static JsonObject Map(Key key) => new()
    {
        ["type"] = "object",
        ["properties"] = new JsonObject(key.Children.Where(child => child.Name != "*").Select(child => KeyValuePair.Create(child.Name, (JsonNode?)Described(child)))),
        ["additionalProperties"] = key.Children.Find(child => child.Name == "*") is { } any ? Described(any) : false,
    };

    private static JsonObject Described(Key key)
    {
        JsonObject schema = AnyOf(Forms(key.Kind.Split(" or "), key));
        schema.Insert(0, "description", key.Description);
        return schema;
    }

    private static JsonObject AnyOf(IEnumerable<JsonObject> forms) => forms.ToArray() switch { [var only] => only, var all => new() { ["anyOf"] = new JsonArray(all) } };

    // Each kind alone, and one list in which all the kinds that allow it may mix.
    private static IEnumerable<JsonObject> Forms(string[] kinds, Key key)
    {
        IEnumerable<JsonObject> alone = kinds.Select(kind => Form(kind.TrimEnd('[', ']'), key));
        string[] items = [.. kinds.Where(kind => kind.EndsWith(']')).Select(kind => kind[..^2])];
        return items.Length == 0 ? alone : alone.Append(new() { ["type"] = "array", ["items"] = AnyOf(Forms(items, key)) });
    }

    private static JsonObject Form(string kind, Key key) => kind switch
    {
        "keys" => Map(key),
        "text" => new() { ["type"] = new JsonArray("string", "number") },
        "file" => new() { ["type"] = "string" },
        "number" or "integer" => new() { ["type"] = kind },
        "time" or "quantity" or "rate" => new() { ["allOf"] = new JsonArray(new JsonObject { ["$ref"] = $"#/definitions/{kind}" }) },
        _ => new() { ["enum"] = new JsonArray([.. kind.Split('/').Select(choice => (JsonNode)choice)]) },
    };

    private static IEnumerable<string> Rows(Key key, string path) => key.Children.SelectMany(child => Rows(child, $"{path}{Shown(child)}.").Prepend(Row(child, path)));

    private static string Shown(Key key) => key.Name == "*" ? "NAME" : key.Name;

    private static string Row(Key key, string path)
    {
        IEnumerable<string> kinds = key.Kind.Split(" or ").Select(kind => kind.TrimEnd('[', ']')).Select(kind =>
            kind is "text" or "file" or "number" or "integer" or "time" or "quantity" or "rate" or "keys" ? kind : string.Join(", ", kind.Split('/').Select(choice => $"`{choice}`")));
        return $"| `{path}{Shown(key)}` | {string.Join(" or ", kinds)}{(key.Kind.Contains('[') ? ", or a list" : "")} | {key.Description} |\n";
    }
}
