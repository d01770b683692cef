using Ripen.Analyses.Reading.Tables;
using Ripen.Analyses.Reports;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Of those alive at the start of an interval, how many were alive at its end.</summary>
internal sealed record CountRow(double Start, double Stop, int AtRisk, int Survived);

/// <summary>Reads registry counts: <c>start, stop, at_risk, survived</c>, or survextrap's <c>start, stop, n, r</c>, where r counts survivors.</summary>
internal static class CountsReader
{
    private const string Starts = "start from starttime timestart begin", Stops = "stop to end stoptime endtime timestop timeend",
        AtRisk = "atrisk n nrisk natrisk numberatrisk noatrisk", Survivors = "survived r survivors surviving nsurvived", Deaths = "died deaths dead events nevent";

    /// <summary>Reads the file that a key names, or the rows that it lists, in the report's unit.</summary>
    public static IReadOnlyList<CountRow> Read(Setting counts, AnalysisFile analysis, Report report) => counts.Value is null
        ? [.. counts.Items.Select(item => Listed(item, report.Unit ?? TimeUnit.Years))]
        : Rows(TableReader.Read(counts, analysis, report, $"{Starts} {Stops} {AtRisk} {Survivors} {Deaths}"), report);

    private static CountRow Listed(Setting item, TimeUnit unit)
    {
        var row = new CountRow(item["start"].Time(unit), item["stop"].Time(unit), item["at-risk"].Integer(1), item["survived"].Integer(0));
        return Fault(row) is { } fault ? throw new InputException($"{item.Place}, {item.Path}: {fault}") : row;
    }

    private static List<CountRow> Rows(InputTable table, Report report)
    {
        const string Remedy = "Head the columns start, stop, at_risk and survived.";
        Column start = table.Find("start", Starts) ?? throw table.Lacks("start of each interval", Remedy);
        Column stop = table.Find("stop", Stops) ?? throw table.Lacks("end of each interval", Remedy);
        Column atRisk = table.Find("number at risk", AtRisk) ?? throw table.Lacks("number at risk", Remedy);
        Column outcome = table.Find("number who survived", Survivors, Deaths) ?? throw table.Lacks("number who survived", Remedy);
        if (table.Find("arm", TrialColumns.Arms) is { } arm && arm.First(row => arm.Text(row) != arm.Text(0)) is > 0 and int other)
            throw arm.Error(other, $"Row {table.RowNumber(0)} is about {Spelling.Quote(arm.Text(0))}. "
                + "Give each arm's counts a file and an item of evidence of their own.");
        if (start.Unit != stop.Unit)
            throw new InputException($"{table.Name}: the headers \"{start.Name}\" and \"{stop.Name}\" must name the same unit, or none.");
        bool deaths = Spelling.IsAmong(outcome.Stem, Deaths);
        List<CountRow> rows = [];
        for (int row = 0; row < table.Rows; row++)
        {
            int alive = atRisk.Count(row);
            rows.Add(new(start.Time(row, report.Unit), stop.Time(row, report.Unit), alive, deaths ? alive - outcome.Count(row) : outcome.Count(row)));
            if (Fault(rows[^1]) is { } fault)
                throw new InputException($"{table.Place(row)}: {fault}");
        }
        string span = $"from {Words.Number(rows.Min(row => row.Start))} to {Spelling.Time(rows.Max(row => row.Stop), report.Unit)}";
        report.Add(Note.Assumption($"{table.Name}: {Words.Count(rows.Count, "interval")} {span}; "
            + $"\"{atRisk.Name}\" counts those at risk and \"{outcome.Name}\" those who {(deaths ? "died" : "survived")}."));
        return rows;
    }

    private static string? Fault(CountRow row) =>
        !(row.Start >= 0 && row.Stop > row.Start)
            ? $"the interval runs from {Words.Exact(row.Start)} to {Words.Exact(row.Stop)}. It must start at 0 or later, and stop after it starts."
        : row.Survived < 0 || row.Survived > row.AtRisk ? $"{row.Survived} survived of {row.AtRisk} at risk. Survivors must number between 0 and those at risk."
        : null;
}
