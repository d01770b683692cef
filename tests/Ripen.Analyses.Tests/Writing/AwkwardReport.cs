using Ripen.Analyses.Reports;
using Ripen.Trials;

namespace Ripen.Analyses.Tests.Writing;

/// <summary>A report with everything that troubles a format: names that look like code, missing and infinite values, and wide and long tables.</summary>
internal static class AwkwardReport
{
    public const string Sum = "=1+1";
    public const string Tag = "<b>";
    public const string Foreign = "Décès \"µg\", Ж & co";

    public static Report Make()
    {
        var report = new Report("fit", $"Survival on {Tag}") { Unit = TimeUnit.Months, Seed = 7, Analysis = _ => $"trial:\n  control: {Tag}\n" };
        report.Inputs = [new("trial.csv", null, "abc"u8.ToArray())];
        report.Answer.Add($"Patients live longer on {Sum} than on {Tag}.");
        report.Methods.Add("Curves were fitted by maximum likelihood.");
        report.Add(Note.Warning($"{Tag} has few events.\u001b[2J"), Note.Repair("An event at time 0 was moved."), Note.Assumption("Times are in months."));

        var arms = new Table("arms", "Arms", "arm", "patients", "median", "unused");
        arms.AddRow(Sum, 1200, 0.1 + 0.2, null);
        arms.AddRow(Tag, 80, double.PositiveInfinity, double.NaN);
        arms.AddRow(Foreign, 5, double.NaN, null);
        var wide = new Table("wide", "A wide and long table", ["model", "reason", .. Enumerable.Range(1, 20).Select(i => $"figure{i}")]);
        for (int row = 0; row < 60; row++)
            wide.AddRow([$"model {row}", row == 2 ? "The likelihood has no finite maximum." : null, .. Enumerable.Range(1, 20).Select(i => (object)(1000 * Math.Sin(row + i)))]);
        report.Tables.AddRange([arms, wide]);
        report.Exports.Add(() => [new Table($"../draws-{Tag}", "Draws", Sum, "-1")]);
        report.Charts.Add(Charts);
        return report;
    }

    private static IEnumerable<Chart> Charts()
    {
        double[] times = [.. Enumerable.Range(0, 61).Select(time => (double)time)];
        double[] Survival(double rate) => [.. times.Select(time => Math.Exp(-rate * time))];
        yield return new($"../{Tag}", $"Survival on {Tag}", "Time (months)", "Survival",
        [
            new(Sum, SeriesKind.Step, times, Survival(0.03)) { Lower = Survival(0.04), Upper = Survival(0.02) },
            new(Tag, SeriesKind.Line, times, Survival(0.06)) { Dashed = true },
        ])
        {
            Caption = Foreign,
            YRange = (0, 1),
            Markers = [new("End of the trial", X: 24), new("Median", Y: 0.5), new("Best", 12, Math.Exp(-0.36))],
            AtRisk = [new(Sum, [0, 12, 24, 36, 48, 60], [1200, 837, 584, 407, 284, 198]), new(Tag, [0, 12, 24, 36, 48, 60], [80, 39, 19, 9, 4, 2])],
        };
        yield return new("bars", "Bars", "Value", "", [new(null, SeriesKind.Bars, [0, 1, 2], [6300, 2100, -40]) { Lower = [6000, 1900, -90], Upper = [6600, 2300, 10] }])
        {
            Categories = [Sum, Tag, Foreign],
            Markers = [new("Ceiling", X: 10_000)],
        };
        yield return new("gaps", "Gaps", "Time", "Hazard", [new(Foreign, SeriesKind.Line, [0, 1, 2, 3, 4, 5], [1, 0, double.NaN, 0.01, 3, double.PositiveInfinity])]) { LogX = true, LogY = true };
        yield return new("empty", "Nothing to draw", "Time", "Hazard", [new("None", SeriesKind.Points, [], [])]);
    }
}
