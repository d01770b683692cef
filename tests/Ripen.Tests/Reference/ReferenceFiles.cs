using System.Globalization;
using Ripen.Curves;
using Ripen.Trials;

namespace Ripen.Tests.Reference;

/// <summary>The plain comma-separated files of the checkout in which the tests were built.</summary>
internal static class ReferenceFiles
{
    public static List<Dictionary<string, string>> Rows(string path)
    {
        string folder = AppContext.BaseDirectory;
        while (!File.Exists(Path.Combine(folder, "Ripen.slnx")))
            folder = Path.GetDirectoryName(folder) ?? throw new DirectoryNotFoundException("These tests need the checkout.");
        string[] lines = File.ReadAllLines(Path.Combine(folder, path));
        string[] headers = lines[0].Split(',');
        return [.. lines.Skip(1).Select(line => headers.Zip(line.Split(',')).ToDictionary())];
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);

    public static Trial Trial(string path, TimeUnit unit) => Ripen.Trials.Trial.Of(Rows(path).Select(PatientOf), unit);

    public static LifeTable UnitedStates1990()
    {
        List<Dictionary<string, string>> rows = Rows("examples/us-life-table-1990.csv");
        return LifeTable.FromProbabilities(0, rows.Select(row => row.Number("male")), rows.Select(row => row.Number("female")));
    }

    private static Patient PatientOf(Dictionary<string, string> row)
    {
        var patient = new Patient(row.Number("time"), row["event"] == "1", row.GetValueOrDefault("arm", "all"))
        {
            Entry = row.ContainsKey("entry") ? row.Number("entry") : 0,
        };
        if (!row.ContainsKey("age"))
            return patient;
        return patient with { Age = row.Number("age"), Sex = row["sex"] == "M" ? Sex.Male : Sex.Female };
    }
}
