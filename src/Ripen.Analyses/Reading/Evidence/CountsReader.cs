using Ripen.Analyses.Reading.Tables;
using Ripen.Analyses.Reports;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Of those alive at the start of an interval, how many were alive at its end.</summary>
internal sealed record CountRow(double Start, double Stop, int AtRisk, int Survived);

/// <summary>
/// Reads registry counts: for each interval, those at risk and those who survived, died or were lost.
/// </summary>
internal sealed class CountsReader
{
    private const string AtRisk = "atrisk n nrisk natrisk numberatrisk noatrisk entering numberentering aliveatstart "
        + "atriskatstart patientsatrisk begtotal";
    private const string Survivors = "survived r survivors surviving nsurvived numbersurviving aliveatend";
    private const string Deaths = "died deaths dead events nevent d ndeaths numberdeaths numberdying";
    private const string Losses = "lost ltfu losttofollowup lostfollowup censored ncensor ncensored withdrawn "
        + "withdrawals withdrawnalive numberlost numbercensored numberwithdrawn losses w";

    private readonly InputTable table;
    private readonly Setting keys;
    private readonly Column atRisk;
    private readonly Column? survived;
    private readonly Column? deaths;
    private readonly Column? lost;

    private CountsReader(InputTable table, Setting keys)
    {
        this.table = table;
        this.keys = keys;
        atRisk = Find("at-risk", "number at risk", AtRisk)
            ?? throw table.Lacks("number at risk", $"Name it in {keys["at-risk"].Path}.");
        // A column that is named outright is not checked against one that is only guessed.
        bool named = keys["survived"].Exists || keys["deaths"].Exists;
        survived = Find("survived", "number who survived", named ? "" : Survivors);
        deaths = Find("deaths", "number who died", named ? "" : Deaths);
        lost = Find("lost", "number lost", Losses);
        if (survived is null && deaths is null)
        {
            throw table.Lacks("number who survived or died",
                $"Name it in {keys["survived"].Path} or {keys["deaths"].Path}.");
        }
    }

    /// <summary>
    /// Reads the file that an item of evidence names, or the rows that it lists, in the report's unit.
    /// </summary>
    public static IReadOnlyList<CountRow> Read(Setting item, AnalysisFile analysis, Report report)
    {
        Setting counts = item["counts"];
        if (counts.Value is null)
            return [.. counts.Items.Select(row => Listed(row, report.Unit ?? TimeUnit.Years))];
        Setting keys = item["columns"];
        string stems = $"{CountIntervals.Stems} {AtRisk} {Survivors} {Deaths} {Losses}{TableKeys.Stems(keys)}";
        List<Setting> conditions = [.. item["where"].Entries];
        InputTable table = RowFilter.Apply(TableReader.Read(counts, analysis, report, stems), conditions);
        CheckOneArm(table, item["where"]);
        return new CountsReader(table, keys).Rows([.. conditions.Select(condition => table.TryNamed(condition.Key))]);
    }

    private static CountRow Listed(Setting item, TimeUnit unit)
    {
        double start = item["start"].Time(unit);
        double stop = item["stop"].Time(unit);
        var row = new CountRow(start, stop, item["at-risk"].Integer(1), item["survived"].Integer(0));
        return Fault(row) is { } fault ? throw new InputException($"{item.Place}, {item.Path}: {fault}") : row;
    }

    private static void CheckOneArm(InputTable table, Setting where)
    {
        if (table.Find("arm", TrialHeaders.Arms) is not { } arm || where[arm.Name].Exists)
            return;
        int other = arm.First(row => arm.Text(row) != arm.Text(0));
        if (other > 0)
        {
            throw arm.Error(other, $"Row {table.RowNumber(0)} is about {Spelling.Quote(arm.Text(0))}. Give each arm an "
                + $"item of evidence of its own, with its rows chosen as in \"where: {{{arm.Name}: {arm.Text(0)}}}\".");
        }
    }

    private static string? Fault(CountRow row)
    {
        if (!(row.Start >= 0 && row.Stop > row.Start))
        {
            return $"the interval runs from {Words.Exact(row.Start)} to {Words.Exact(row.Stop)}. "
                + "It must start at 0 or later, and stop after it starts.";
        }
        if (row.Survived < 0 || row.Survived > row.AtRisk)
            return $"{row.Survived} survived of {row.AtRisk} at risk. "
                + "Survivors must number between 0 and those at risk.";
        return null;
    }

    // "Deaths (%)" and "Deaths (cumulative)" have the right stem and the wrong figures.
    private Column? Find(string key, string role, string stems) => table.Find(role, keys[key],
        column => !column.Label.Contains('%') && !Spelling.Mentions(column.Label, "percent cumulative cum"), stems);

    private List<CountRow> Rows(Column?[] choosers)
    {
        var intervals = new CountIntervals(table, keys);
        List<CountRow> rows = [];
        int allLost = 0;
        for (int row = 0; row < table.Rows; row++)
        {
            // The actuarial method (Cutler and Ederer 1958): those who are lost were at risk for half the interval.
            //   effective number at risk = at risk − lost / 2
            (int died, int left) = DiedAndLost(row);
            int effective = atRisk.Count(row) - left / 2;
            allLost += left;
            rows.Add(new(intervals.Starts[row], intervals.Stops[row], effective, effective - died));
            if (Fault(rows[^1]) is { } fault)
                throw new InputException($"{table.Place(row)}: {fault}");
        }
        if (allLost > 0)
        {
            table.Report.Add(Note.Repair($"{table.Name}: the {Words.Count(allLost, "patient")} lost to follow-up count "
                + "as at risk for half of their interval, as in an actuarial life table."));
        }

        string span = $"from {Words.Number(intervals.Starts.Min())} to "
            + $"{Spelling.Time(intervals.Stops.Max(), table.Report.Unit)}";
        string outcome = $"\"{(deaths ?? survived)!.Name}\" those who {(deaths is null ? "survived" : "died")}";
        string unused = table.NotUsed([atRisk, survived, deaths, lost, .. intervals.Columns, .. choosers]);
        table.Report.Add(Note.Assumption($"{table.Name}: {Words.Count(rows.Count, "interval")} {span}; "
            + $"\"{atRisk.Name}\" counts those at risk and {outcome}.{unused}"));
        return rows;
    }

    private (int Died, int Lost) DiedAndLost(int row)
    {
        int alive = atRisk.Count(row);
        int left = lost is null || lost.IsMissing(row) ? 0 : lost.Count(row);
        if (deaths is null)
        {
            int gone = alive - survived!.Count(row);
            if (left == 0)
                return (gone, 0);
            return Checked(row, SurvivorsIncludeLost(row) ? gone : gone - left, left);
        }

        int died = deaths.Count(row);
        if (survived is null)
            return left == 0 ? (died, 0) : Checked(row, died, left);
        int unexplained = alive - died - survived.Count(row);
        if (unexplained < 0 || (lost is not null && unexplained != 0 && unexplained != left))
            throw survived.Error(row, $"With {died} deaths, the row does not add up to the {alive} at risk. "
                + "Correct it.");
        return Checked(row, died, lost is null ? unexplained : left);
    }

    private (int Died, int Lost) Checked(int row, int died, int left)
    {
        if (died < 0 || (long)died + left > atRisk.Count(row))
            throw atRisk.Error(row, "That is fewer than those who survived, died and were lost. Correct the row.");
        return (died, left);
    }

    // Only the next interval's number at risk can show it.
    private bool SurvivorsIncludeLost(int row)
    {
        for (int other = 0; other + 1 < table.Rows; other++)
        {
            int left = lost!.IsMissing(other) ? 0 : lost.Count(other);
            int dropped = survived!.Count(other) - atRisk.Count(other + 1);
            if (left > 0 && (dropped == 0 || dropped == left))
                return dropped == left;
        }
        throw lost!.Error(row, $"It is not plain whether \"{survived!.Name}\" includes those who were lost. "
            + "Add a column of deaths.");
    }
}
