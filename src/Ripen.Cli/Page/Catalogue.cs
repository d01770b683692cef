using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Analyses.Running;
using Ripen.Analyses.Writing;
using Ripen.Fitting;

namespace Ripen.Cli.Page;

/// <summary>What this release offers: its commands, examples and keys.</summary>
internal static class Catalogue
{
    public static object Of(PageLimits limits) => new
    {
        Product.Version,
        limits.FileBytes,
        Commands = Command.All.Select(command => new { command.Name, command.Question }),
        Examples = Example.All.Select(example => new
        {
            example.Name,
            example.Title,
            example.Command,
            Analysis = example.Text,
            Files = example.Files().Keys.Where(name => Path.GetExtension(name) is not (".yaml" or ".md")).ToDictionary(name => name, Uploads.ExampleId),
        }),
        StandardModels = Model.Standard.Select(model => model.Family),
        Keys = Keys.Root.Children,
    };
}
