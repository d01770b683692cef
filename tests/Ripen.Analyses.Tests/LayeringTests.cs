using System.Text.RegularExpressions;

namespace Ripen.Analyses.Tests;

public class LayeringTests
{
    [Theory]
    [InlineData("Ripen", "Numerics Inference Smoothing Trials Curves Evidence Fitting Economics Value Design")]
    [InlineData("Ripen.Analyses", "Reports Reading Running Writing")]
    public void Each_folder_uses_only_those_before_it(string project, string order)
    {
        string[] layers = order.Split(' ');
        string root = Repository.PathOf("src", project);
        Assert.Equal(layers.Order(), Directory.GetDirectories(root).Select(Path.GetFileName).Except(["bin", "obj"]).Order());
        for (int i = 0; i < layers.Length - 1; i++)
        {
            // A type of another folder needs a using directive, or its folder's name before it.
            string later = string.Join('|', layers[(i + 1)..]);
            string[] types = [.. layers[(i + 1)..].SelectMany(layer => Sources(root, layer)).Select(Path.GetFileNameWithoutExtension)!];
            var reference = new Regex($@"{Regex.Escape(project)}\.({later})\b|(?<![.\w])({later})\.({string.Join('|', types)})\b");
            Assert.All(Sources(root, layers[i]), file => Assert.DoesNotMatch(reference, File.ReadAllText(file)));
        }
    }

    [Fact]
    public void Library_has_no_files_and_no_console() => Assert.All(
        Sources(Repository.PathOf("src"), "Ripen").Where(file => !file.Contains($"{Path.DirectorySeparatorChar}obj{Path.DirectorySeparatorChar}", StringComparison.Ordinal)),
        file => Assert.DoesNotMatch(@"\b(File|Directory|Console)\.[A-Z]", File.ReadAllText(file)));

    private static string[] Sources(string root, string folder) => Directory.GetFiles(Path.Combine(root, folder), "*.cs", SearchOption.AllDirectories);
}
