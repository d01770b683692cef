using System.Text.Json;
using Ripen.Analyses.Reports;
using Ripen.Analyses.Running;

namespace Ripen.Analyses.Tests.Compatibility;

/// <summary>
/// Analysis files of a released format must go on opening whole. Each lists, in comments, the tables and columns that it gave; a later release
/// may add to those, and may correct a number, but may take nothing away. Add files here, and never edit them.
/// </summary>
public class CompatibilityTests
{
    private const string Promise = "# gives ";

    public static TheoryData<string> Commands => [.. Command.All.Select(command => command.Name)];

    [Theory]
    [MemberData(nameof(Commands))]
    public void Version_1_file_still_gives_its_tables_and_columns(string command) => Check(1, command);

    [Theory]
    [InlineData("evsi")]
    [InlineData("fit")]
    public void Version_2_file_still_gives_its_tables_and_columns(string command) => Check(2, command);

    private static void Check(int version, string command)
    {
        string yaml = File.ReadAllText(Repository.PathOf("tests", "Ripen.Analyses.Tests", "Compatibility", $"version-{version}-{command}.yaml"));
        Report report = Examples.Run(command, yaml);
        using var json = JsonDocument.Parse(Analyses.Writing.JsonFormat.Write(report));
        string[][] promised = [.. yaml.Split('\n').Where(line => line.StartsWith(Promise, StringComparison.Ordinal)).Select(line => line[Promise.Length..].Split([':', ' '], StringSplitOptions.RemoveEmptyEntries))];
        Assert.NotEmpty(promised);
        Assert.All(promised, table => Assert.Empty(table[1..].Except(json.RootElement.GetProperty("tables").GetProperty(table[0])[0].EnumerateObject().Select(column => column.Name))));
    }
}
