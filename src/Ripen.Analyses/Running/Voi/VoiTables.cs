using Ripen.Analyses.Reports;
using Ripen.Value;

namespace Ripen.Analyses.Running;

/// <summary>The tables of <c>ripen voi</c>: values per patient and for the population, and how well they fit.</summary>
internal sealed class VoiTables
{
    private const int MostInTerminal = 15;

    private readonly Population? population;
    private readonly Table perPatient;
    private readonly Table wholePopulation;
    private readonly Table diagnostics;
    private readonly List<Note> notes = [];

    public VoiTables(
        PsaSample sample, double[] thresholds, VoiResult[] partial, List<VoiResult> sampled, Population? population)
    {
        this.population = population;
        HashSet<string?> minor = [.. VoiResult.Ranked(partial).Skip(MostInTerminal).Select(result => result.Group)];
        Table shared = ValueTables.Value();
        perPatient = new(shared.Name, shared.Title, [.. shared.Columns])
        {
            InTerminal = row => IsFirst(row[shared.IndexOf("wtp")]) && IsChief(row),
            Unshown = ["method"],
        };

        // Both of the other tables start with the same three columns.
        const int Wtp = 1;
        const int Group = 2;
        string[] subject = ["measure", "wtp", "parameters"];
        const string WholeTitle = "Value of information, whole population";
        wholePopulation = new("populationValue", WholeTitle, [.. subject, "patients", "value", "se"])
        {
            InTerminal = row => IsFirst(row[Wtp]) && !minor.Contains(row[Group] as string),
        };
        string[] quality = ["study", "n", "edf", "rSquared", "residualSd", "misfit", "chance"];
        diagnostics = new("diagnostics", "How well each regression fits", [.. subject, .. quality])
        {
            InTerminal = row => IsFirst(row[Wtp]) && row[Group] is string group && !minor.Contains(group),
            ForReaders = all => [all.With(all.Rows.Where(row => IsFirst(row[Wtp])), unshown: ["chance"])],
        };

        for (int k = 0; k < thresholds.Length; k++)
        {
            double? wtp = sample.Increments.HasCosts ? thresholds[k] : null;
            AddValue(wtp, null, sample.Evpi(thresholds[k]));
            foreach (VoiResult result in partial.Concat(sampled))
            {
                AddValue(wtp, result, result.Values[k]);
                AddDiagnostics(wtp, result, result.Values[k]);
            }
        }

        // The studies have a chart, and a table of their own.
        bool IsChief(object?[] row) =>
            row[shared.IndexOf("study")] is null && !minor.Contains(row[shared.IndexOf("parameters")] as string);

        bool IsFirst(object? wtp) => wtp is null || (double)wtp == thresholds[0];
    }

    public void AddTo(Report report)
    {
        report.Add(notes);
        report.Tables.Add(perPatient);
        report.Tables.AddRange(Array.FindAll([wholePopulation, diagnostics], table => table.Rows.Count > 0));
    }

    // With no result, the estimate is the EVPI.
    private void AddValue(double? wtp, VoiResult? result, InformationValue estimate)
    {
        string measure = result?.Measure ?? "evpi";
        perPatient.Add(
            ("measure", measure),
            ("wtp", wtp),
            ("parameters", result?.Group),
            ("study", result?.Study?.Name),
            ("n", result?.Patients),
            ("method", result is null ? "simulation" : "regression"),
            ("value", estimate.Value),
            ("se", estimate.StandardError));
        if (result?.Study is not null || population is null)
            return;
        double patients = population.Arriving();
        wholePopulation.AddRow(
            measure, wtp, result?.Group, patients, patients * estimate.Value, patients * estimate.StandardError);
    }

    private void AddDiagnostics(double? wtp, VoiResult result, RegressionValue fit)
    {
        diagnostics.AddRow(
            result.Measure, wtp, result.Group, result.Study?.Name, result.Patients,
            fit.DegreesOfFreedom, fit.Explained, fit.ResidualSd, fit.Misfit, fit.Chance);
        notes.AddRange(fit.Notes);
    }
}
