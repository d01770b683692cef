using System.Diagnostics;

namespace Ripen.Analyses.Tests;

/// <summary>Programs that some tests need. Where one is missing its tests are skipped, unless RIPEN_REQUIRE_TOOLS is 1.</summary>
internal static class OutsideTool
{
    /// <summary>The program's full path.</summary>
    public static string Find(string name)
    {
        string? path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name)).FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null && Environment.GetEnvironmentVariable("RIPEN_REQUIRE_TOOLS") != "1", $"This test needs {name}, which is not on the PATH.");
        return path ?? throw new FileNotFoundException($"RIPEN_REQUIRE_TOOLS is 1, but {name} is not on the PATH.");
    }

    /// <summary>Runs the program to its end, and gives what it printed.</summary>
    public static string Run(string name, params string[] arguments)
    {
        using Process process = Process.Start(new ProcessStartInfo(Find(name), arguments) { RedirectStandardOutput = true, StandardOutputEncoding = System.Text.Encoding.UTF8 })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{name} ended with {process.ExitCode}: {output}");
        return output;
    }
}
