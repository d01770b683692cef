using Ripen.Analyses.Reading.Tables;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Which column of a trial file holds what: by the analysis's keys, or else by the headers in common use.</summary>
internal sealed class TrialColumns
{
    public const string Arms = "arm trt treatment treat rx treatmentarm treatmentgroup trtarm trtgrp trialarm studyarm armname randomisedarm randomizedarm "
        + "allocation therapy regimen";
    public const string Ids = "usubjid subjid id patient patientid patid subject subjectid ptid pid participant participantid";
    public const string Censoring = "censored censor cens censoring censure oscensor oscensored oscens iscensored censorflag censoringstatus censorstatus "
        + "censoringindicator";

    private const string Times = "time aval futime ostime timeos survtime survivaltime overallsurvivaltime stime tte timetoevent timetodeath eventtime "
        + "followuptime timedeath";
    private const string VagueTimes = "os overallsurvival survival surv t followup fu duration lenfol todeath stop tstop exit";
    private const string Units = "days weeks months years day week month";
    private const string Events = "event status died dead death deceased osevent eventos osstatus statusos osdeath fustat fstat vitalstatus survivalstatus "
        + "overallsurvivalstatus eventstatus deathstatus deathevent eventindicator eventflag eventobserved dthfl evnt";
    private const string VagueEvents = "outcome delta d e fail failure failed observed events evt os alive";
    private const string ProgressionTimes = "pfstime timepfs timetoprogression progressionfreesurvivaltime", VagueProgressionTimes = "pfs progressionfreesurvival";
    private const string ProgressionEvents = "pfsevent eventpfs pfsstatus statuspfs pfscnsr pfscensor pfscensored pfscens progressionfreesurvivalstatus";
    private const string TreatmentTimes = "ttdtime timettd tottime timeontreatment timetodiscontinuation "
        + "timetotreatmentdiscontinuation treatmentduration";
    private const string VagueTreatmentTimes = "ttd tot";
    private const string TreatmentEvents = "ttdevent eventttd ttdstatus statusttd ttdcnsr ttdcensor ttdcensored ttdcens "
        + "totevent totstatus totcnsr";
    private const string StartDates = "startdt randdt randomised randomized randomisation randomization rand randomdate";
    private const string VagueStartDates = "start entry enrolled enrolment enrollment recruited registration baseline index trtsdt diagnosis diagnosed dx";
    private const string EndDates = "adt end exit stop lastseen lastcontact lastfollowup lastfu lastvisit lastknownalive lastalive lstalvdt followup fu last "
        + "event censor censoring";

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
        EndpointHeaders own = HeadersOf(keys.Endpoint);
        string[] timeStems = keys.Endpoint == Endpoint.Overall ? [Times, VagueTimes] : [own.Times, own.VagueTimes, Times, VagueTimes];
        bool dated = !keys["time"].Exists && (keys["end"].Exists || keys["death"].Exists);
        Start = Date("date of randomisation", keys["start"], StartDates) ?? Take("date of randomisation", keys["start"], HoldsDates, Dated(VagueStartDates));
        Time = dated ? null : Take("time", keys["time"], HoldsTimes, timeStems);
        // Dates are looked for only where they are used, so that a tie among them cannot stop a file that has times.
        if (Start is not null && (Time is null || TrialTimes.CutDate(keys.Cut) is not null))
            (Death, End) = (Time is null ? Date("date of death", keys["death"], "death died dthdt dod") : null, Date("date of last contact", keys["end"], EndDates));
        if (Time is null && (Start is null || (End ?? Death) is null))
        {
            Time = Take("time", keys["time"], column => !HoldsDates(column), Units, ProgressionTimes, VagueProgressionTimes) ?? throw table.Lacks("time",
                $"Name it in {keys["time"].Path}, or name columns of dates in {keys["start"].Path} and {keys["end"].Path}.");
        }
        string ownEvents = Time is not null && IsTimeOf(keys.Endpoint, Time) ? own.Events : "";
        Status = Coding(keys.Outcome, keys.EventCodes, ownEvents, "cnsr oscnsr", Events, VagueEvents, Censoring);
        if (Status is null && (Death is null || Time is not null))
            throw table.Lacks("event indicator", $"Name it in {keys["event"].Path}, or in {keys["censored"].Path} if 1 marks censoring.");
        Arm = Take("arm", keys["arm"], "trtp", "trt01p", "arm", Arms, "group grp armcd trta trt01a actarm drug intervention strategy");
        Entry = Take("time of entry", keys["entry"], column => !HoldsDates(column), "entry entrytime timeentry tstart t0", Time?.Stem == "stop" ? "start" : "");
        Lost = Take("mark of loss to follow-up", keys["lost"], "lost ltfu losttofollowup");
        Weight = Take("case weight", keys["weight"]);
        Id = keys["id"].Exists ? table.Named(keys["id"]) : table.TryNamed("usubjid") ?? table.Columns.FirstOrDefault(column => Spelling.IsAmong(column.Stem, Ids));
    }

    /// <summary>The stems that mark a header row as a trial's.</summary>
    public static string Known => $"{Times} {VagueTimes} {Units} {Events} {VagueEvents} {Censoring} {Arms} {Ids} {StartDates} {EndDates} cnsr paramcd age sex";

    public ColumnKeys Keys { get; }

    /// <summary>Null where times come from dates.</summary>
    public Column? Time { get; }

    /// <summary>Null where a date of death marks the event.</summary>
    public EventCoding? Status { get; }

    public Column? Start { get; }

    public Column? End { get; }

    public Column? Death { get; }

    public Column? Arm { get; }

    public Column? Entry { get; }

    public Column? Lost { get; }

    /// <summary>Never guessed, as a column named "weight" is more often the patient's own.</summary>
    public Column? Weight { get; }

    public Column? Id { get; }

    /// <summary>The columns that no role has claimed.</summary>
    public IEnumerable<Column> Unused => table.Columns.Where(column => !taken.Contains(column) && column != Id && column.Header.Length > 0
        && column.Stem is not ("paramcd" or "param" or "avalu"));

    /// <summary>Whether a header plainly names the time to progression, or on treatment.</summary>
    public static bool IsTimeOf(Endpoint endpoint, Column column)
    {
        EndpointHeaders headers = HeadersOf(endpoint);
        return Spelling.IsAmong(column.Stem, $"{headers.Times} {headers.VagueTimes}");
    }

    /// <summary>Claims the two columns of another endpoint of the same patients.</summary>
    public (Column Time, EventCoding Status) Other(Endpoint endpoint, Setting keys)
    {
        EndpointHeaders headers = HeadersOf(endpoint);
        string name = endpoint.Key();
        Column time = Take($"{name} time", keys["time"], headers.Times, headers.VagueTimes)
            ?? throw table.Lacks($"{name} time", $"Name it in {keys["time"].Path}.");
        EventCoding status = Coding(keys, keys["event-codes"], headers.Events, headers.VagueEvents)
            ?? throw table.Lacks($"{name} indicator", $"Name it in {keys["event"].Path}.");
        return (time, status);
    }

    /// <summary>Claims the column that a key names, or else a free one with one of these stems, the surest first.</summary>
    public Column? Take(string role, Setting key, params string[] stems) => Take(role, key, _ => true, stems);

    private Column? Take(string role, Setting key, Func<Column, bool> fits, params string[] stems)
    {
        Column? found = table.Find(role, key, column => !taken.Contains(column) && fits(column), stems);
        if (found is not null)
            taken.Add(found);
        return found;
    }

    private EventCoding? Coding(Setting keys, Setting codes, params string[] stems)
    {
        if (keys["censored"].Exists && keys["event"].Exists)
            throw keys["censored"].Error($"Give either this or {keys["event"].Path}, not both.");
        Setting key = keys[keys["censored"].Exists ? "censored" : "event"];
        return Take("event indicator", key, column => !HoldsDates(column), stems) is { } status ? new(table, status, keys, codes) : null;
    }

    // A date that has lost its format is a count of days from 1900, or for SAS and Stata from 1960.
    private Column? Date(string role, Setting key, string stems) => Take(role, key,
        column => HoldsDates(column) || (column.FirstFilled() is >= 0 and int row && column.IsNumber(row) && column.Number(row) > 3000), Dated(stems));

    private static string Dated(string stems) => string.Join(' ', stems.Split(' ').Select(stem => $"{stem} {stem}date date{stem} {stem}dt"));

    // "OS" and "survival" head times in some files and events in others.
    private static bool HoldsTimes(Column column) => !HoldsDates(column)
        && (!Spelling.IsAmong(column.Stem, $"{VagueTimes} {VagueProgressionTimes} {VagueTreatmentTimes}") || column.First(row => column.IsNumber(row) && column.Text(row) is not ("0" or "1")) >= 0);

    private static bool HoldsDates(Column column) => column.FirstFilled() is var row
        && (row < 0 ? column.Stem.Contains("date") : Dates.LooksLikeOne(column.Cell(row)) || (column.Stem.Contains("date") && column.IsNumber(row)));

    // A trial file with no overall survival may hold progression-free survival in its place.
    private static EndpointHeaders HeadersOf(Endpoint endpoint) => endpoint == Endpoint.Treatment
        ? new(TreatmentTimes, VagueTreatmentTimes, TreatmentEvents, "discontinued discontinuation")
        : new(ProgressionTimes, VagueProgressionTimes, ProgressionEvents, "pfs progressed progression");

    private sealed record EndpointHeaders(string Times, string VagueTimes, string Events, string VagueEvents);
}
