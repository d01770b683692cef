using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Ripen.Cli;

namespace Ripen.Analyses.Tests.Manual;

/// <summary>These tests change the current folder, so they run alone.</summary>
[CollectionDefinition(DisableParallelization = true)]
public class InCurrentFolder;

/// <summary>Runs every command and C# snippet of the manual, page by page, in a folder that holds the examples.</summary>
[Collection(typeof(InCurrentFolder))]
public sealed partial class ManualTests : IDisposable
{
    private static readonly string Root = Repository.PathOf();

    private readonly ScratchFolder folder = new();
    private readonly string before = Environment.CurrentDirectory;

    public ManualTests()
    {
        foreach (string file in Directory.GetFiles(Repository.PathOf("examples")))
            File.Copy(file, folder[Path.GetFileName(file)]);
        Environment.CurrentDirectory = folder.Path;
    }

    public static TheoryData<string> Pages =>
        ["README.md", .. Directory.GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories).Select(page => Path.GetRelativePath(Root, page)).Order()];

    public void Dispose()
    {
        Environment.CurrentDirectory = before;
        folder.Dispose();
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Commands_and_snippets_run_and_links_lead_somewhere(string page)
    {
        string text = File.ReadAllText(Path.Combine(Root, page));
        foreach (Match block in Block().Matches(text))
        {
            string code = block.Groups["code"].Value;
            if (block.Groups["language"].Value == "csharp")
                RunSnippet(code);
            else
                Assert.All(code.Split('\n').Select(line => OwnCommand().Match(line)).Where(match => match.Success), match => RunCommand(match.Groups["arguments"].Value));
        }
        Assert.All(Link().Matches(text), link => FollowLink(Path.Combine(Root, page), link));
    }

    [Fact]
    public void Readme_quotes_the_verdict_that_its_first_command_gives()
    {
        string quoted = File.ReadAllText(Path.Combine(Root, "README.md")).Split("```text")[1].Split("```")[0];
        Assert.Contains(Bare(quoted), Bare(RunCommand("evsi colon.yaml")), StringComparison.Ordinal);
    }

    private static void FollowLink(string page, Match link)
    {
        string file = link.Groups["file"].Value;
        string target = file == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, file);
        Assert.True(Path.Exists(target), link.Value);
        if (!link.Groups["anchor"].Success)
            return;
        IEnumerable<string> headings = File.ReadLines(target).Where(line => line.StartsWith('#'));
        Assert.Contains(link.Groups["anchor"].Value, headings.Select(AnchorOf));
    }

    // As GitHub makes it: lower case, with no punctuation, and hyphens for spaces.
    private static string AnchorOf(string heading)
    {
        string kept = string.Concat(heading.Where(letter => char.IsLetterOrDigit(letter) || letter is ' ' or '-'));
        return kept.Trim().Replace(' ', '-').ToLowerInvariant();
    }

    private static string Bare(string text) => string.Concat(text.Where(letter => !char.IsWhiteSpace(letter)));

    private static string RunCommand(string line)
    {
        string[] arguments = [.. Word().Matches(line).Select(word => word.Value.Trim('"').Replace("examples/", "", StringComparison.Ordinal))];
        // The page runs until it is stopped, and has its own tests.
        if (arguments[0] == "serve")
            arguments = [.. arguments, "--help"];
        using StringWriter output = new(), error = new();
        using var terminal = new Terminal(output, error);
        Assert.True(CommandLine.Run(arguments, terminal) == 0, $"ripen {line}: {error}");
        return output.ToString();
    }

    // A snippet is a whole program that can see only the public API.
    private static void RunSnippet(string code)
    {
        const string Implicit = "global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq;";
        var compilation = CSharpCompilation.Create(
            "Snippet",
            [CSharpSyntaxTree.ParseText(Implicit), CSharpSyntaxTree.ParseText(code)],
            ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator).Select(path => MetadataReference.CreateFromFile(path)));
        using var image = new MemoryStream();
        Assert.Empty(compilation.Emit(image).Diagnostics.Where(each => each.Severity == DiagnosticSeverity.Error).Select(each => $"{each}"));
        TextWriter console = Console.Out;
        Console.SetOut(TextWriter.Null);
        try
        {
            Assembly.Load(image.ToArray()).EntryPoint!.Invoke(null, [Array.Empty<string>()]);
        }
        finally
        {
            Console.SetOut(console);
        }
    }

    [GeneratedRegex(@"^```(?<language>sh|csharp)\n(?<code>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"^(ripen|dotnet run --project src/Ripen.Cli .*?--) (?<arguments>[^#>|]+)")]
    private static partial Regex OwnCommand();

    [GeneratedRegex("\"[^\"]*\"|\\S+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#]*)(#(?<anchor>[^)]+))?\)")]
    private static partial Regex Link();
}
