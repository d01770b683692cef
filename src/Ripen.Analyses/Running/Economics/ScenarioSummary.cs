using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Economics;
using Ripen.Trials;

namespace Ripen.Analyses.Running;

/// <summary>What further follow-up is worth in one scenario, at its first threshold.</summary>
/// <param name="Evpi">The expected value of perfect information, per patient.</param>
/// <param name="Policy">The best policy's key: adopt, reject, awr or oir.</param>
/// <param name="FollowUp">Its length, in the scenario's unit; 0 to decide now.</param>
/// <param name="Enbs">What it gains over deciding now.</param>
internal sealed record ScenarioValue(double Evpi, string Policy, double FollowUp, double Enbs);

/// <summary>The <c>scenarios</c> table, with its chart and a sentence of the answer.</summary>
internal static class ScenarioSummary
{
    /// <summary>Runs the scenarios, if there are any, and reports them.</summary>
    /// <param name="scenarios">As <see cref="ScenarioReader"/> gives them.</param>
    /// <param name="baseCase">The appraisal of the analysis itself.</param>
    /// <param name="report">What is added to.</param>
    /// <param name="baseValue">Under <c>evsi</c>, the value of follow-up in the analysis itself.</param>
    /// <param name="valueOf">Under <c>evsi</c>, finds that for a scenario.</param>
    public static void Add(
        List<Scenario> scenarios,
        Appraisal baseCase,
        Report report,
        ScenarioValue? baseValue = null,
        Func<ScenarioRun, Appraisal, ScenarioValue>? valueOf = null)
    {
        if (scenarios.Count == 0)
            return;

        var rows = new Row[scenarios.Count];
        var notes = new IReadOnlyList<Note>[scenarios.Count];
        rows[0] = RowOf(scenarios[0].Name, baseCase, baseValue, report);
        ScenarioRuns.ForEach(scenarios, baseCase, report.Command, (run, appraisal) =>
        {
            if (appraisal.Results is null != baseCase.Results is null)
                throw new InputException("Either every scenario has `economics` or none has, so that their units "
                    + "agree.");
            int place = scenarios.IndexOf(run.Scenario);
            rows[place] = RowOf(run.Scenario.Name, appraisal, valueOf?.Invoke(run, appraisal), report);
            notes[place] = run.Scratch.Notes;
        });
        ScenarioReader.KeepOwnDefaults(scenarios);
        report.Tables.Add(TableOf(rows, report));
        report.Charts.Add(() => [ChartOf(rows, report)]);
        report.Answer.Add(Sentence(rows, report.Show));
        int changed = rows.Count(row => row.Best != rows[0].Best || row.Value?.Policy != rows[0].Value?.Policy);
        if (changed > 0)
            report.Basis.Add($"The verdict changes in {changed} of {Words.Count(rows.Length - 1, "scenario")}.");
        report.Methods.Add("Each scenario is the whole analysis with the stated changes, run from the same seed.");
        report.Add(NewNotes(scenarios, notes, report));
    }

    private static Row RowOf(string name, Appraisal appraisal, ScenarioValue? value, Report report)
    {
        // A scenario may bring a trial in another unit of time.
        double toBaseUnit = appraisal.Survival.Trial.Unit.Convert(1, report.Unit!.Value);
        double scale = appraisal.Results is null ? toBaseUnit : 1;
        if (value is not null)
            value = new(scale * value.Evpi, value.Policy, toBaseUnit * value.FollowUp, scale * value.Enbs);

        Outcomes outcomes = appraisal.Outcomes;
        Decision decision = outcomes.Decide(appraisal.Thresholds[0]);
        double[] gains = [.. decision.NetBenefit.Select(benefit => scale * (benefit - decision.NetBenefit[0]))];
        return new(name, outcomes.AtMeans(), decision, gains, value);
    }

    private static Table TableOf(Row[] rows, Report report)
    {
        string[] columns =
        [
            "scenario", "option", "incrementalCost", "incrementalQalys", "icer", "dominance", "netBenefit",
            "probabilityBest", "evpi", "policy", "followUp", "enbs",
        ];
        const string Remark = "Each option is set against its scenario's control.";
        var table = new Table("scenarios", "Scenarios", columns)
        {
            Remark = Remark,
            Unshown = rows.SelectMany(row => row.Means.Options.Skip(1)).Distinct().Count() == 1 ? ["option"] : [],
        };
        table.Describe("incrementalCost", "Extra cost", Measure.Money).Describe("incrementalQalys", "QALYs gained");
        table.Describe("netBenefit", "Incremental net benefit", report.Benefit);
        foreach (Row row in rows)
        {
            Outcomes means = row.Means;
            Increment? control = means.Increments.ElementAtOrDefault(0);
            for (int option = 1; option < means.Options.Count; option++)
            {
                Increment? own = means.Increments.ElementAtOrDefault(option);
                table.AddRow(
                    row.Name, means.Options[option], own?.Cost - control?.Cost, own?.Effect - control?.Effect,
                    means.IcerOverFirst(option), ResultsSummary.WhyNoIcer(means, option),
                    row.Gains[option], row.Decision.ProbabilityBest[option],
                    row.Value?.Evpi, row.Value?.Policy, row.Value?.FollowUp, row.Value?.Enbs);
            }
        }
        return table;
    }

    private static Chart ChartOf(Row[] rows, Report report)
    {
        double[] places = [.. rows.Select((_, place) => (double)place)];
        double GainOf(Row row, string option)
        {
            int place = row.Means.Options.ToList().IndexOf(option);
            return place > 0 ? row.Gains[place] : double.NaN;
        }

        Series Bars(string option) =>
            new(report.Show.Name(option), SeriesKind.Bars, places, Array.ConvertAll(rows, row => GainOf(row, option)));

        Series[] series = [.. rows.SelectMany(row => row.Means.Options.Skip(1)).Distinct().Select(Bars)];
        return new("scenarios", "Net benefit in each scenario", "Incremental net benefit per patient", "", series)
        {
            Caption = "Above zero, the option is better than the control.",
            Categories = ["Base case", .. rows.Skip(1).Select(row => Words.Capitalised(row.Name))],
            XMeasure = report.Benefit,
            Markers = [new(null, X: 0)],
        };
    }

    private static string Sentence(Row[] rows, Display show)
    {
        string[] overturned = [.. rows.Where(row => row.Best != rows[0].Best).Select(row => $"\"{row.Name}\"")];
        string best = show.Name(rows[0].Best);
        string count = $"{overturned.Length} of {Words.Count(rows.Length - 1, "scenario")}";
        string today = overturned.Length == 0
            ? $"On today's evidence, {best} is the best option in every scenario."
            : $"{best} is no longer the best option in {count}: {Words.List(overturned)}.";

        string Where(string[] names) =>
            names.Length > 1 && names.SequenceEqual(overturned) ? "In each of those" : $"Under {Words.List(names)}";

        // The best option today may stand while the verdict on research changes.
        IEnumerable<string> changes = rows
            .Where(row => row.Value?.Policy != rows[0].Value?.Policy)
            .GroupBy(row => PolicyNames.TitleOf(row.Value!.Policy).ToLowerInvariant(), row => $"\"{row.Name}\"")
            .Select(names => $" {Where([.. names])}, the best policy is \"{names.Key}\".");
        return today + string.Concat(changes);
    }

    // Warnings and repairs that the analysis itself does not have, each once with the scenarios that have it.
    private static List<Note> NewNotes(List<Scenario> scenarios, IReadOnlyList<Note>[] notes, Report report)
    {
        IEnumerable<IGrouping<Note, string>> byNote =
            from place in Enumerable.Range(1, scenarios.Count - 1)
            from note in notes[place]
            where note.Level != NoteLevel.Assumption && !report.Notes.Contains(note)
            group $"\"{scenarios[place].Name}\"" by note;
        static string Where(IEnumerable<string> names) => $"scenario{(names.Count() > 1 ? "s" : "")} "
            + $"{Words.List(names)}";
        return [.. byNote.Select(names => Placed(names.Key, Where(names)))];

        static Note Placed(Note note, string where) =>
            note.After($"In the {where}: ") with { Scope = NoteScope.Scenario };
    }

    private sealed record Row(string Name, Outcomes Means, Decision Decision, double[] Gains, ScenarioValue? Value)
    {
        public string Best => Means.Options[Decision.Best];
    }
}
