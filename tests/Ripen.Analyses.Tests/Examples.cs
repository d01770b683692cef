using System.Text;
using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Analyses.Running;

namespace Ripen.Analyses.Tests;

/// <summary>Runs analyses over the examples' data, and reads their tables.</summary>
internal static class Examples
{
    private static readonly Dictionary<string, byte[]> Files = Directory.GetFiles(Repository.PathOf("examples")).ToDictionary(path => Path.GetFileName(path), File.ReadAllBytes);

    public static Report Run(string command, string yaml, params (string Name, string Text)[] more)
    {
        Dictionary<string, byte[]> files = new(Files);
        foreach ((string name, string text) in more)
            files[name] = Encoding.UTF8.GetBytes(text);
        return Command.All.Single(each => each.Name == command).Run(AnalysisFile.Parse(yaml, "analysis.yaml", InputFiles.Of(files)), new());
    }

    public static List<Dictionary<string, object?>> Rows(this Report report, string table) => [.. report.Tables.Where(each => each.Name == table)
        .SelectMany(each => each.Rows.Select(row => each.Columns.Zip(row).ToDictionary(cell => cell.First, cell => cell.Second)))];

    /// <summary>The values and standard errors of one measure, in the table's order.</summary>
    public static (double Value, double Error)[] Values(this Report report, string measure) =>
        [.. report.Rows("value").Where(row => (string?)row["measure"] == measure).Select(row => ((double)row["value"]!, (double)row["se"]!))];

    /// <summary>The texts of one level's notes, as programs read them, without the defaults.</summary>
    public static List<string> Texts(this Report report, NoteLevel level) => report.NotesAt(level).ConvertAll(note => note.Text);
}
