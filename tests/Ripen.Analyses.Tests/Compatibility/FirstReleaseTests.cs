using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Analyses.Running;

namespace Ripen.Analyses.Tests.Compatibility;

/// <summary>
/// What users have from the first release: its examples, the analysis files that it saved from them, and its manual's programs.
/// Beside each example, a text file has the command, the columns that the release gave, and figures that no later one may move.
/// </summary>
public class FirstReleaseTests
{
    private static readonly string Folder = Repository.PathOf("tests", "Ripen.Analyses.Tests", "Compatibility", "release-1");

    public static TheoryData<string> Analyses => [.. Directory.GetFiles(Folder, "*.yaml").Select(path => Path.GetFileName(path)).Order()];

    [Theory]
    [MemberData(nameof(Analyses))]
    public void An_analysis_keeps_its_tables_and_its_meaning(string file)
    {
        string[][] promises = [.. File.ReadLines(Path.Combine(Folder, file.Split('.')[0] + ".txt"))
            .Select(line => line.Split([':', ' '], StringSplitOptions.RemoveEmptyEntries))];
        Report report = Run(promises[0][1], file);
        foreach (string[] promise in promises[1..])
        {
            Dictionary<string, object?> first = report.Rows(promise[1])[0];
            if (promise[0] == "gives")
            {
                Assert.Empty(promise[2..].Except(first.Keys));
                continue;
            }
            double released = double.Parse(promise[3], CultureInfo.InvariantCulture);
            Assert.Equal(released, Table.Number(first[promise[2]]), 1e-5 * Math.Abs(released));
        }
    }

    [Fact]
    public void The_manuals_programs_still_compile()
    {
        const string Implicit = "global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq;";
        string[] programs = [.. File.ReadAllText(Path.Combine(Folder, "programs.md")).Split("```csharp").Skip(1).Select(part => part.Split("```")[0])];
        string assemblies = (string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!;
        MetadataReference[] references = [.. assemblies.Split(Path.PathSeparator).Select(path => MetadataReference.CreateFromFile(path))];
        Assert.Equal(11, programs.Length);
        Assert.All(programs, program =>
        {
            CancellationToken stop = TestContext.Current.CancellationToken;
            SyntaxTree Parsed(string code) => CSharpSyntaxTree.ParseText(code, cancellationToken: stop);
            var compilation = CSharpCompilation.Create("Program", [Parsed(Implicit), Parsed(program)], references);
            Assert.Empty(compilation.GetDiagnostics(stop).Where(each => each.Severity == DiagnosticSeverity.Error).Select(each => $"{each}"));
        });
    }

    // A saved file lay in a folder of results, beside which were the data. Few draws keep the test quick.
    private static Report Run(string command, string file)
    {
        string beside = file.EndsWith(".saved.yaml", StringComparison.Ordinal) ? Path.Combine("examples", "results") : "examples";
        var analysis = AnalysisFile.Parse(File.ReadAllText(Path.Combine(Folder, file)), file, InputFiles.In(Repository.PathOf(beside)));
        analysis.Settings["draws"].Set("200");
        if (command == "design")
            analysis.Settings["design"]["trials"].Set("100");
        return Command.All.Single(each => each.Name == command).Run(analysis, new());
    }
}
