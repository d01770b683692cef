using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Studies;

/// <summary>One endpoint of a real trial, as it stood early and as it turned out.</summary>
/// <param name="Name">The trial's name, with any endpoint after its last hyphen.</param>
/// <param name="Endpoint">Overall survival, or progression.</param>
/// <param name="Early">The patients at the early cut.</param>
/// <param name="Later">The same patients, later.</param>
/// <param name="Until">The time up to which the later data are good enough to judge by.</param>
internal sealed record PastTrial(string Name, Endpoint Endpoint, Trial Early, Trial Later, double Until)
{
    /// <summary>The same for all endpoints of one trial, so that cross-validation keeps them together.</summary>
    public string Study => Name.Split('-') is [.. var stem, var last] && last.EndsWith('s') && stem.Length > 0
        ? string.Join('-', stem)
        : Name;

    /// <summary>
    /// Whether two arms' early rates differ by two standard errors, as those of an appraised drug do.
    /// </summary>
    public bool HasClearEffect
    {
        get
        {
            if (Early.Arms is not [Arm first, Arm second])
                return false;
            double logRatio = Math.Log(Rate(second) / Rate(first));
            return Math.Abs(logRatio) > 2 * Math.Sqrt(1.0 / first.Events + 1.0 / second.Events);

            static double Rate(Arm arm) => arm.Events / arm.Patients.Sum(patient => patient.Time);
        }
    }

    /// <summary>
    /// The trial with each patient's follow-up spread evenly from half of the cut to one and a half times it.
    /// </summary>
    public PastTrial Staggered()
    {
        if (Early.Uncut is null)
            return this;
        RandomSource random = new RandomSource(1).Fork(Name);
        double cut = Early.LastTime;
        IEnumerable<Patient> patients = Later.Patients
            .Select(patient => Trial.Censor(patient, cut * (0.5 + random.Uniform())));
        return this with { Early = Trial.Of(patients, Later.Unit, Later.Control.Name).WithStage(Later.Stage) };
    }

    /// <summary>
    /// The trial cut at a multiple of its usual cut, and judged up to three times that if its data allow.
    /// </summary>
    public PastTrial Recut(double factor)
    {
        double cut = factor * Early.LastTime;
        return cut < Until ? this with { Early = Later.CutAt(cut), Until = Math.Min(Until, 3 * cut) } : this;
    }

    /// <summary>
    /// Reads a folder's cases.csv, with the columns study, file, later, cut, tau, control, stage and kind first. Each
    /// file has the columns time (in months), event and arm. A case gives either a cut or a later file.
    /// </summary>
    public static PastTrial[] ReadAll(string folder) =>
        [.. Rows(Path.Combine(folder, "cases.csv")).Select(row => Read(folder, row))];

    private static PastTrial Read(string folder, Dictionary<string, string> row)
    {
        DiseaseStage stage = row["stage"] == "" ? DiseaseStage.Unknown : Enum.Parse<DiseaseStage>(row["stage"], true);
        Trial first = ReadTrial(row["file"]);
        bool isRealCut = row["cut"] == "";
        Trial early = isRealCut ? first : first.CutAt(double.Parse(row["cut"]));
        Trial later = isRealCut ? ReadTrial(row["later"]) : first;
        Endpoint endpoint = row["kind"] == "death" ? Endpoint.Overall : Endpoint.Progression;
        return new(row["study"], endpoint, early, later, double.Parse(row["tau"]));

        Trial ReadTrial(string file)
        {
            IEnumerable<Patient> patients = Rows(Path.Combine(folder, file))
                .Select(each => new Patient(double.Parse(each["time"]), each["event"] == "1", each["arm"]))
                .OrderBy(patient => patient.Arm, StringComparer.Ordinal);
            return Trial.Of(patients, TimeUnit.Months, row["control"]).WithStage(stage);
        }
    }

    private static IEnumerable<Dictionary<string, string>> Rows(string path)
    {
        string[][] lines = [.. File.ReadLines(path).Select(line => line.Replace("\"", "").Split(','))];
        return lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary());
    }
}
