using Ripen.Analyses.Reports;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>A published curve, and the row of its file that each point came from.</summary>
internal sealed record DigitisedArm(PublishedCurve Curve, int[] Rows);

/// <summary>Reads the <c>reconstruct</c> key: the curves, each with its name and counts.</summary>
internal static class PublishedCurvesReader
{
    /// <summary>Sets the report's unit where the analysis or a header gives one.</summary>
    public static List<DigitisedArm> Read(AnalysisFile analysis, Report report)
    {
        List<DigitisedArm> arms = ReadAll(analysis, report);
        long patients = arms.Sum(arm => (long)(arm.Curve.Patients ?? (arm.Curve.AtRisk is [var first, ..] ? first : 0)));
        Limits.Check(patients, Limits.Patients, analysis.Settings.Source, "patients", "Check the counts.");
        return arms;
    }

    private static List<DigitisedArm> ReadAll(AnalysisFile analysis, Report report)
    {
        Setting keys = analysis.Settings["reconstruct"], trial = analysis.Settings["trial"], arms = keys["arms"];
        // A file given in place of an analysis is the curve.
        if (trial["file"].Value == analysis.Settings.Source)
        {
            keys["curve"].Set(trial["file"].Text());
            trial["file"].Value = null;
        }
        if (trial["unit"].Exists)
            report.Unit = trial["unit"].Unit();
        if (!arms.Items.Any(arm => arm.IsMap))
            return Read(keys, arms, analysis, report);
        if (keys.Entries.FirstOrDefault(key => key != arms) is { } stray)
            throw stray.Error($"Where {arms.Path} lists sets of keys, give this within each of them.");
        Limits.Check(arms.Items.Count, Limits.Arms, arms.Source, "arms", "Rebuild them in several runs.");
        return [.. arms.Items.SelectMany(arm => Read(arm, arm["name"].Or(Path.GetFileNameWithoutExtension(arm["curve"].Text())), analysis, report))];
    }

    private static List<DigitisedArm> Read(Setting keys, Setting names, AnalysisFile analysis, Report report)
    {
        Setting unit = analysis.Settings["trial"]["unit"], table = keys["at-risk"];
        List<TimeSeries> curves = DigitisedFiles.Curves(keys["curve"], unit, analysis, report);
        List<TimeSeries>? risks = table.Exists ? DigitisedFiles.RiskTables(table, unit, analysis, report) : null;
        string holds = $"{keys["curve"].Text()} holds {Words.Count(curves.Count, "curve")}";
        if (risks is null && !keys["patients"].Exists)
            throw table.Error($"Name the file of numbers at risk (--at-risk), or give the number of patients in {keys["patients"].Path} (--patients).");
        if (Array.Find([names, keys["events"], keys["patients"]], key => key.Exists && key.Items.Count != curves.Count) is { } uneven)
            throw uneven.Error($"{holds}; give one value for each, in the file's order.");
        List<DigitisedArm> arms = [];
        for (int i = 0; i < curves.Count; i++)
        {
            string? given = names.Exists ? names.Items[i].Text() : null;
            // By name where every curve can be, since the two files need not share an order.
            TimeSeries? risk = Named(risks, given) ?? (curves.TrueForAll(curve => Named(risks, curve.Arm) is not null) ? Named(risks, curves[i].Arm) : null)
                ?? (risks is null || risks.Count == curves.Count ? risks?[i] : throw table.Error($"It holds numbers for {Words.Count(risks.Count, "arm")}, "
                    + $"but {holds}. Give a column for each, or use the same names."));
            string name = given ?? curves[i].Arm ?? risk?.Arm ?? (curves.Count == 1 ? "all" : $"curve {i + 1}");
            int[] order = risk is null ? [] : Numerics.Sorting.Order(risk.Times);
            arms.Add(new(new(name, curves[i].Times, curves[i].Values)
            {
                RiskTimes = [.. order.Select(row => risk!.Times[row])],
                AtRisk = [.. order.Select(row => (int)risk!.Values[row])],
                Events = keys["events"].Exists ? keys["events"].Items[i].Integer(0) : null,
                Patients = keys["patients"].Exists ? keys["patients"].Items[i].Integer(1, Limits.Patients) : null,
            }, curves[i].Rows));
            string headed = risk?.Arm is null ? "" : $", headed \"{risk.Arm}\",";
            string counts = order.Length == 0 ? "" : $"; its {order.Length} numbers at risk{headed} start at {Words.Number(risk!.Values[order[0]])}";
            report.Add(Note.Assumption($"\"{name}\" is {(curves.Count == 1 ? "the curve" : $"curve {i + 1}")} in {keys["curve"].Text()}, "
                + $"with {Words.Count(curves[i].Times.Length, "point")}{counts}."));
        }
        return arms;
    }

    private static TimeSeries? Named(List<TimeSeries>? series, string? name) =>
        name is null ? null : series?.Find(one => one.Arm == name) ?? series?.Find(one => one.Arm is not null && Spelling.Bare(one.Arm) == Spelling.Bare(name));
}
