using Ripen.Analyses.Reading.Tables;
using Ripen.Trials;
using static Ripen.Analyses.Reading.TrialHeaders;

namespace Ripen.Analyses.Reading;

/// <summary>
/// Which column of a trial file holds what: by the analysis's keys, or else by the headers in common use.
/// </summary>
internal sealed class TrialColumns
{
    /// <summary>A date that has lost its format is a count of days from 1900 or 1960, and so above this.</summary>
    public const int LeastDayCount = 3000;

    private readonly InputTable table;
    private readonly List<Column> taken = [];

    public TrialColumns(InputTable table, Setting trial)
        : this(table, ColumnKeys.Of(trial))
    {
    }

    public TrialColumns(InputTable table, ColumnKeys keys)
    {
        this.table = table;
        Keys = keys;
        taken.AddRange(keys.Given.Select(table.Named));
        Start = Date("date of randomisation", keys["start"], StartDates)
            ?? Take("date of randomisation", keys["start"], HoldsDates, Dated(VagueStartDates));
        FindTimes();

        string ownEvents = Time is not null && IsTimeOf(keys.Endpoint, Time) ? Of(keys.Endpoint).Events : "";
        Status = Coding(keys.Outcome, keys.EventCodes, ownEvents, "cnsr oscnsr", Events, VagueEvents, Censoring);
        if (Status is null && LastContact is null && (Death is null || Time is not null))
        {
            throw table.Lacks("event indicator",
                $"Name it in {keys["event"].Path}, or in {keys["censored"].Path} if 1 marks censoring.");
        }
        Arm = Take("arm", keys["arm"], "trtp", "trt01p", "arm", Arms)
            ?? PlannedOrActualArm()
            ?? Take("arm", keys["arm"], VagueArms);
        FindEntry();
        Lost = Take("mark of loss to follow-up", keys["lost"], "lost ltfu losttofollowup");
        Weight = Take("case weight", keys["weight"]);
        Id = keys["id"].Exists
            ? table.Named(keys["id"])
            : table.TryNamed("usubjid") ?? table.Columns.FirstOrDefault(column => Spelling.IsAmong(column.Stem, Ids));
    }

    public ColumnKeys Keys { get; }

    /// <summary>Null where times come from dates.</summary>
    public Column? Time { get; private set; }

    /// <summary>The time of the living, in a file where only the dead have a <see cref="Time"/>.</summary>
    public Column? LastContact { get; private set; }

    /// <summary>Null where a date or time of death marks the event.</summary>
    public EventCoding? Status { get; }

    public Column? Start { get; }

    public Column? End { get; private set; }

    public Column? Death { get; private set; }

    public Column? Arm { get; }

    public Column? Entry { get; private set; }

    public Column? Lost { get; }

    /// <summary>Never guessed, as a column named "weight" is more often the patient's own.</summary>
    public Column? Weight { get; }

    public Column? Id { get; }

    /// <summary>The columns that no role has claimed.</summary>
    public IEnumerable<Column> Unused => table.Columns.Where(column => !taken.Contains(column) && column != Id
        && column.Stem is not ("paramcd" or "param" or "avalu") && (column.Header.Length > 0 || column.Index > 0));

    /// <summary>Whether a header plainly names the time to progression, or on treatment.</summary>
    public static bool IsTimeOf(Endpoint endpoint, Column column) =>
        Spelling.IsAmong(column.Stem, $"{Of(endpoint).Times} {Of(endpoint).VagueTimes}");

    public static bool HoldsDates(Column column)
    {
        int row = column.FirstFilled();
        bool saysDate = column.Stem.Contains("date", StringComparison.Ordinal);
        return row < 0 ? saysDate : Dates.LooksLikeOne(column.Cell(row)) || (saysDate && column.IsNumber(row));
    }

    /// <summary>Claims the two columns of another endpoint of the same patients.</summary>
    public (Column Time, EventCoding Status) Other(Endpoint endpoint, Setting keys)
    {
        EndpointHeaders headers = Of(endpoint);
        string name = endpoint.Key();
        Column time = Take($"{name} time", keys["time"], headers.Times, headers.VagueTimes)
            ?? throw table.Lacks($"{name} time", $"Name it in {keys["time"].Path}.");
        EventCoding status = Coding(keys, keys["event-codes"], headers.Events, headers.VagueEvents)
            ?? throw table.Lacks($"{name} indicator", $"Name it in {keys["event"].Path}.");
        return (time, status);
    }

    /// <summary>
    /// Claims the column that a key names, or else a free one with one of these stems, the surest first.
    /// </summary>
    public Column? Take(string role, Setting key, params string[] stems) => Take(role, key, _ => true, stems);

    private Column? Take(string role, Setting key, Func<Column, bool> fits, params string[] stems)
    {
        Column? found = table.Find(role, key, column => !taken.Contains(column) && fits(column), stems);
        if (found is not null)
            taken.Add(found);
        return found;
    }

    private void FindTimes()
    {
        Setting key = Keys["time"];
        bool dated = !key.Exists && (Keys["end"].Exists || Keys["death"].Exists);
        if (!dated && !FindTwoTimes())
        {
            EndpointHeaders own = Of(Keys.Endpoint);
            string[] first = Keys.Endpoint == Endpoint.Overall ? [] : [own.Times, own.VagueTimes];
            Time = Take("time", key, HoldsTimes, [.. first, Times, VagueTimes]);
        }
        // Dates are looked for only where they are used, so that a tie among them cannot stop a file that has times.
        if (Start is not null && (Time is null || TrialTimes.CutDate(Keys.Cut) is not null))
        {
            Death = Time is null ? Date("date of death", Keys["death"], DeathDates) : null;
            End = Date("date of last contact", Keys["end"], EndDates);
        }
        if (Time is not null || (Start is not null && (End ?? Death) is not null))
            return;
        Time = Take("time", key, column => !HoldsDates(column), Units, Exits, Progression.Times, Progression.VagueTimes)
            ?? throw table.Lacks("time",
                $"Name it in {key.Path}, or name columns of dates in {Keys["start"].Path} and {Keys["end"].Path}.");
    }

    // Registries such as TCGA give the dead a time to death, and the living a time to last contact.
    private bool FindTwoTimes()
    {
        static bool HasGaps(Column column) => !HoldsDates(column) && column.First(column.IsMissing) >= 0;
        Setting key = Keys["last-contact"];
        if (Keys.Endpoint != Endpoint.Overall)
            return false;
        Column? death = table.Find("time of death", Keys["time"], HasGaps, TimesOfDeath);
        if (death is null && key.Exists)
            throw Keys["time"].Error($"Name the column of times to death here, to go with {key.Path}.");
        if (death is null || !(key.Exists || HasGaps(death)))
            return false;
        const string FullTimes = "time aval futime ostime survtime";
        bool hasFullTime = table.Columns.Any(column => Spelling.IsAmong(column.Stem, FullTimes));
        if (hasFullTime && !Keys["time"].Exists)
            return false;
        LastContact = Take("time of last contact", key, column => !HoldsDates(column), TimesOfLastContact);
        if (LastContact is null)
            return false;
        Time = death;
        taken.Add(death);
        return true;
    }

    private void FindEntry()
    {
        bool hasExit = Time is not null && Spelling.IsAmong(Time.Stem, Exits);
        string[] stems = hasExit ? [Entries, VagueEntries] : [Entries];
        Entry = Take("time of entry", Keys["entry"], column => !HoldsDates(column), stems);
        bool isGuessed = Entry is null && !Keys["time"].Exists;
        if (!isGuessed || Time?.Stem != "time" || table.TryNamed("time2") is not { } second)
            return;

        // R's Surv(time, time2, event). A second endpoint would have its own event, and another unit a fixed ratio.
        Column first = Time;
        bool follows = second.First(row => !second.IsNumber(row) || second.Number(row) <= first.Number(row)) < 0;
        bool isOwnEndpoint = table.Columns.Any(column => column.Stem is "event2" or "status2");
        if (!follows || isOwnEndpoint || taken.Contains(second) || AreProportional(first, second))
            return;
        Entry = first;
        Time = second;
        taken.Add(second);
        table.Report.Add(Note.Warning($"{table.Name}: \"{first.Name}\" is read as the time of late entry and "
            + $"\"{second.Name}\" as the time of exit, as in R's Surv.")
            .Advising($"If not, name the time in {Keys["time"].Path}."));
    }

    private bool AreProportional(Column one, Column other)
    {
        const double Rounding = 0.05;
        double ratio = table.AllRows.Sum(one.Number) / table.AllRows.Sum(other.Number);
        double Miss(int row) => Math.Abs(one.Number(row) - ratio * other.Number(row));
        return table.AllRows.Sum(Miss) < Rounding * table.AllRows.Sum(one.Number);
    }

    // A trial is analysed as randomised. The actual arm serves where it only gives names to the planned arm's codes.
    private Column? PlannedOrActualArm()
    {
        Column? planned = table.Find("arm", Keys["arm"], _ => true, "trtpn", "trt01pn", "armcd", "armn");
        Column? actual = table.Find("arm", Keys["arm"], _ => true, "trta", "trt01a", "actarm", "trtan", "trt01an");
        Column? chosen = planned ?? actual;
        if (planned is not null && actual is not null)
        {
            int pairs = table.AllRows.Select(row => $"{planned.Text(row)}\n{actual.Text(row)}").Distinct().Count();
            if (pairs == planned.Distinct().Count && pairs == actual.Distinct().Count)
                chosen = actual;
            else
                Warn($"the planned arm, \"{planned.Name}\", is used, "
                    + $"and some patients' \"{actual.Name}\" differs from it.");
        }
        else if (actual is not null)
        {
            Warn($"\"{actual.Name}\" is the treatment that was taken, and no column gives the planned arm, so the "
                + "comparison may not be as randomised.");
        }
        if (chosen is not null)
            taken.Add(chosen);
        return chosen;

        void Warn(string text) =>
            table.Report.Add(Note.Warning($"{table.Name}: {text}")
                .Advising($"The arm can be named in {Keys["arm"].Path}."));
    }

    private EventCoding? Coding(Setting keys, Setting codes, params string[] stems)
    {
        if (keys["censored"].Exists && keys["event"].Exists)
            throw keys["censored"].Error($"Give either this or {keys["event"].Path}, not both.");
        Setting key = keys[keys["censored"].Exists ? "censored" : "event"];
        Column? status = Take("event indicator", key, column => !HoldsDates(column), stems);
        return status is null ? null : new(table, status, keys, codes);
    }

    private Column? Date(string role, Setting key, string stems)
    {
        static bool Fits(Column column) => HoldsDates(column) || HoldsDayCounts(column) || HoldsErrors(column);
        return Take(role, key, Fits, Dated(stems));

        static bool HoldsDayCounts(Column column)
        {
            int row = column.FirstFilled();
            return row >= 0 && column.IsNumber(row) && column.Number(row) > LeastDayCount;
        }

        // A column of dates that opens with a faulty cell must be refused, not passed over.
        static bool HoldsErrors(Column column) => column.FirstFilled() >= 0 && !column.IsNumber(column.FirstFilled())
            && column.First(row => Cells.IsError(column.Cell(row)) || Dates.LooksLikeOne(column.Cell(row))) >= 0;
    }

    // "OS" and "survival" head times in some files and events in others.
    private static bool HoldsTimes(Column column)
    {
        bool isVague = Spelling.IsAmong(column.Stem, $"{VagueTimes} {Progression.VagueTimes} {Treatment.VagueTimes}");
        bool IsNoFlag(int row) => column.IsNumber(row) && column.Text(row) is not ("0" or "1");
        return !HoldsDates(column) && (!isVague || column.First(IsNoFlag) >= 0);
    }
}
