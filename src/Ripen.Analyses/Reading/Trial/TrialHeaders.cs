using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>The headers of one endpoint's two columns. Vague ones count only where no sure one is found.</summary>
internal sealed record EndpointHeaders(string Times, string VagueTimes, string Events, string VagueEvents);

/// <summary>The stems of the headers in common use for each column of a trial, separated by spaces.</summary>
internal static class TrialHeaders
{
    public const string Arms = "arm trt treatment treat rx treatmentarm treatmentgroup trtarm trtgrp trialarm studyarm "
        + "armname randomisedarm randomizedarm allocation therapy regimen";
    public const string VagueArms = "group grp drug intervention strategy";
    public const string Ids = "usubjid subjid id patient patientid patid subject subjectid ptid pid participant "
        + "participantid";

    public const string Times = "time aval futime ostime timeos survtime survivaltime overallsurvivaltime stime tte "
        + "timetoevent timetodeath eventtime followuptime timedeath";
    public const string VagueTimes = "os overallsurvival survival surv t followup fu duration lenfol "
        + "todeath stop tstop exit";
    public const string Units = "days weeks months years day week month";
    public const string TimesOfDeath = "todeath timetodeath timedeath deathtime deathdaysto deathto";
    public const string TimesOfLastContact = "tolastfollowup tolastfu tolastcontact tolastknownalive lastcontactto "
        + "timetolastfollowup timetolastcontact lastfollowup lastcontact followup followuptime tofollowup "
        + "timetocensoring censortime censoringtime";

    public const string Entries = "entry entrytime timeentry tstart t0";
    public const string VagueEntries = "start starttime timestart enter begin time0";
    public const string Exits = "stop tstop exit stoptime timestop exittime timeexit endtime timeend";

    public const string Deaths = "died dead death deceased osevent eventos osstatus statusos osdeath vitalstatus "
        + "survivalstatus overallsurvivalstatus deathstatus deathevent dthfl";
    public const string Events = $"{Deaths} event status fustat fstat eventstatus eventindicator "
        + "eventflag eventobserved evnt";
    public const string VagueEvents = "outcome delta d e fail failure failed observed events evt os alive";
    public const string Censoring = "censored censor cens censoring censure oscensor oscensored oscens iscensored "
        + "censorflag censoringstatus censorstatus censoringindicator";

    public const string StartDates = "startdt randdt randomised randomized randomisation randomization rand randomdate";
    public const string VagueStartDates = "start entry enrolled enrolment enrollment recruited registration baseline "
        + "index trtsdt diagnosis diagnosed dx";
    public const string EndDates = "adt end exit stop lastseen lastcontact lastfollowup lastfu lastvisit "
        + "lastknownalive lastalive lstalvdt followup fu last event censor censoring";
    public const string DeathDates = "death died dthdt dod";

    /// <summary>The stems that mark a header row as a trial's.</summary>
    public const string Known = $"{Times} {VagueTimes} {Units} {Events} {VagueEvents} {Censoring} {Arms} {Ids} "
        + $"{StartDates} {EndDates} cnsr paramcd age sex";

    public static EndpointHeaders Progression { get; } = new(
        "pfstime timepfs timetoprogression progressionfreesurvivaltime",
        "pfs progressionfreesurvival",
        "pfsevent eventpfs pfsstatus statuspfs pfscnsr pfscensor pfscensored pfscens progressionfreesurvivalstatus",
        "pfs progressed progression");

    public static EndpointHeaders Treatment { get; } = new(
        "ttdtime timettd tottime timeontreatment timetodiscontinuation "
            + "timetotreatmentdiscontinuation treatmentduration",
        "ttd tot",
        "ttdevent eventttd ttdstatus statusttd ttdcnsr ttdcensor ttdcensored ttdcens totevent totstatus totcnsr",
        "discontinued discontinuation");

    /// <summary>A trial file with no overall survival may hold progression-free survival in its place.</summary>
    public static EndpointHeaders Of(Endpoint endpoint) => endpoint == Endpoint.Treatment ? Treatment : Progression;

    /// <summary>Each stem alone and with a word for a date: "death", "deathdate", "datedeath" and "deathdt".</summary>
    public static string Dated(string stems) =>
        string.Join(' ', stems.Split(' ').Select(stem => $"{stem} {stem}date date{stem} {stem}dt"));
}
