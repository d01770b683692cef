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
        long patients = arms.Sum(arm => (long)(arm.Curve.Patients ?? arm.Curve.AtRisk.ElementAtOrDefault(0)));
        Limits.Check(patients, Limits.Patients, analysis.Settings.Source, "patients", "Check the counts.");
        return arms;
    }

    private static List<DigitisedArm> ReadAll(AnalysisFile analysis, Report report)
    {
        Setting keys = analysis.Settings["reconstruct"];
        Setting trial = analysis.Settings["trial"];
        Setting arms = keys["arms"];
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
        return [.. arms.Items.SelectMany(arm => Read(arm, NameOf(arm), analysis, report))];

        static Setting NameOf(Setting arm) => arm["name"].Or(Path.GetFileNameWithoutExtension(arm["curve"].Text()));
    }

    private static List<DigitisedArm> Read(Setting keys, Setting names, AnalysisFile analysis, Report report)
    {
        Setting table = keys["at-risk"];
        List<TimeSeries> curves = DigitisedCurves.Read(keys, analysis, report);
        List<TimeSeries>? risks = table.Exists ? RiskTables.Read(keys, analysis, report) : null;
        string holds = $"{keys["curve"].Text()} holds {Words.Count(curves.Count, "curve")}";
        if (risks is null && !keys["patients"].Exists)
        {
            throw table.Error("Name the file of numbers at risk (--at-risk), or give the number of patients in "
                + $"{keys["patients"].Path} (--patients).");
        }
        Setting[] lists = [names, keys["events"], keys["patients"]];
        if (Array.Find(lists, key => key.Exists && key.Items.Count != curves.Count) is { } uneven)
            throw uneven.Error($"{holds}; give one value for each, in the file's order.");

        string[] own = [.. curves.Select(curve => curve.Arm ?? "")];
        string[] given = names.Exists ? [.. names.Items.Select(name => name.Text())] : own;
        if (new NamePairing(given, own) is { IsComplete: true, IsMoved: true })
            throw names.Error($"The file names its curves {Spelling.QuoteAll(own)}. Give the names in that order.");
        int[] places = risks is null ? [] : Pair(given, own, risks, keys, holds);

        List<DigitisedArm> arms = [];
        for (int i = 0; i < curves.Count; i++)
        {
            TimeSeries? risk = risks?[places[i]];
            string unnamed = curves.Count == 1 ? "all" : $"curve {i + 1}";
            string name = given[i].Length > 0 ? given[i] : risk?.Arm ?? unnamed;
            int[] order = risk is null ? [] : Numerics.Sorting.Order(risk.Times);
            var curve = new PublishedCurve(name, curves[i].Times, curves[i].Values)
            {
                RiskTimes = Array.ConvertAll(order, row => risk!.Times[row]),
                AtRisk = Array.ConvertAll(order, row => (int)risk!.Values[row]),
                Events = keys["events"].Exists ? keys["events"].Items[i].Integer(0) : null,
                Patients = keys["patients"].Exists ? keys["patients"].Items[i].Integer(1, Limits.Patients) : null,
            };
            arms.Add(new(curve, curves[i].Rows));

            string headed = risk?.Arm is null ? "" : $", headed \"{risk.Arm}\",";
            string counts = order.Length == 0
                ? ""
                : $"; its {order.Length} numbers at risk{headed} start at {Words.Number(risk!.Values[order[0]])}";
            string which = curves.Count == 1 ? "the curve" : unnamed;
            report.Add(Note.Assumption($"\"{Mention.Name(name)}\" is {which} in "
                + $"{keys["curve"].Text()}, with {Words.Count(curves[i].Times.Length, "point")}{counts}."));
        }
        return arms;
    }

    /// <summary>
    /// Each curve's place among the numbers at risk: by name, or by order where no name says otherwise.
    /// </summary>
    private static int[] Pair(string[] given, string[] own, List<TimeSeries> risks, Setting keys, string holds)
    {
        int[] inOrder = [.. Enumerable.Range(0, given.Length)];
        if (keys["columns"]["at-risk"].Items.Count == given.Length && risks.Count == given.Length)
            return inOrder;
        string[] headed = [.. risks.Select(risk => risk.Arm ?? "")];
        NamePairing[] pairings = [new(given, headed), new(own, headed)];
        if (Array.Find(pairings, pairing => pairing.IsComplete) is { } complete)
            return complete.Places;

        string remedy = $"Use the same names, or list each curve's column in {keys["columns"]["at-risk"].Path}.";
        if (risks.Count != given.Length)
            throw keys["at-risk"].Error($"It holds numbers for {Words.Count(risks.Count, "arm")}, but {holds}. "
                + $"{remedy}");
        if (Array.Exists(pairings, pairing => pairing.IsMoved))
        {
            throw keys["at-risk"].Error($"Its arms, {Spelling.QuoteAll(headed)}, match the curves "
                + $"{Spelling.QuoteAll(given)} neither by name nor by place. {remedy}");
        }
        return inOrder;
    }
}
