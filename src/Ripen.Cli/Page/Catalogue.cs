using System.Text.Json.Nodes;
using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Analyses.Running;
using Ripen.Analyses.Writing;
using Ripen.Fitting;

namespace Ripen.Cli.Page;

/// <summary>What this release offers: its commands, examples and keys.</summary>
internal static class Catalogue
{
    public static JsonObject Of(PageLimits limits) => Json.Object(
        ("version", Product.Version),
        ("fileBytes", limits.FileBytes),
        ("commands", Json.List(Command.All.Select(Describe))),
        ("examples", Json.List(Example.All.Select(Describe))),
        ("standardModels", Json.List(Model.Standard.Select(model => model.Family))),
        ("families", Families()),
        ("keys", Json.List(Keys.Root.Children.Select(Describe))));

    // Each family of curves in words, as the reports have it.
    private static JsonObject Families()
    {
        Key models = Keys.Root.Children.Single(key => key.Name == "models");
        string[] names = models.Children.Single(key => key.Name == "family").Kind.Split('/');
        var show = new Display(new(), trialUnit: null, spansYears: false);
        return Json.Object(names.Select(name => (name, (JsonNode?)show.Model(name))));
    }

    private static JsonObject Describe(Command command) =>
        Json.Object(("name", command.Name), ("question", command.Question));

    private static JsonObject Describe(Example example)
    {
        static bool IsData(string name) => Path.GetExtension(name) is not (".yaml" or ".md");
        IEnumerable<string> data = example.Files().Keys.Where(IsData);
        return Json.Object(
            ("name", example.Name),
            ("title", example.Title),
            ("command", example.Command),
            ("analysis", example.Text),
            ("files", Json.Object(data.Select(name => (name, (JsonNode?)Uploads.ExampleId(name))))));
    }

    private static JsonObject Describe(Key key) => Json.Object(
        ("name", key.Name),
        ("kind", key.Kind),
        ("meaning", key.Meaning),
        ("default", key.Default),
        ("description", key.Description),
        ("children", Json.List(key.Children.Select(Describe))));
}
