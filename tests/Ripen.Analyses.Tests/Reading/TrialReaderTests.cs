using Ripen.Analyses.Reading;
using Ripen.Trials;

namespace Ripen.Analyses.Tests.Reading;

public class TrialReaderTests
{
    private const string Adam = """
        USUBJID,TRTP,PARAMCD,PARAM,STARTDT,ADT,AVAL,CNSR,AGE,SEX
        1,Drug,OS,Overall survival (days),01JAN2020,10JAN2020,10,0,61,M
        2,Placebo,OS,Overall survival (days),05JAN2020,03FEB2020,30,2,70,F
        2,Placebo,PFS,Progression-free survival (weeks),05JAN2020,18JAN2020,2,0,70,F
        1,Drug,PFS,Progression-free survival (weeks),01JAN2020,07JAN2020,1,0,61,M
        """;

    [Theory]
    [InlineData("time,status", "2", "1")]
    [InlineData("futime,fustat", "1", "0")]
    [InlineData("OS_MONTHS,OS_STATUS", "1:DECEASED", "0:LIVING")]
    [InlineData("OS.time,OS", "1", "0")]
    [InlineData("OS (months),OS", "1", "0")]
    [InlineData("Survival.time..months.,Vital.status", "Dead", "Alive")]
    [InlineData("_t,_d", "1", "0")]
    [InlineData("AVAL,CNSR", "0", "3")]
    [InlineData("time,alive", "no", "yes")]
    [InlineData("time,censored", "event", "censored")]
    [InlineData("time,Status (0 = dead; 1 = alive)", "0", "1")]
    [InlineData("time,Status (dead=1; alive=2)", "1", "2")]
    [InlineData("time,Died (1=yes 2=no)", "1", "2")]
    [InlineData("time,Censor (1=censored)", "0", "1")]
    public void Usual_headers_and_codes_tell_events_from_censoring(string header, string died, string censored) =>
        Assert.Equal("5, 9+", Given.TrialFile($"{header}\n5,{died}\n9,{censored}\n").Patients());

    [Fact]
    public void A_column_named_censored_is_ambiguous_until_a_key_says_what_it_marks()
    {
        const string File = "time,censored\n5,1\n9,0\n";
        Given.Refused(Given.TrialFile(File).Trial, "censored: censored", "event: censored");
        Assert.Equal("5+, 9", Given.TrialFile(File, "columns: {censored: censored}").Patients());
        Assert.Equal("5, 9+", Given.TrialFile(File, "columns: {event: censored}").Patients());
    }

    [Theory]
    [InlineData("Old", "", "New", true)]
    [InlineData("Old", "control: New", "New", false)]
    [InlineData("Placebo", "", "Placebo", false)]
    public void A_control_guessed_from_the_order_of_rows_is_a_warning_and_any_control_is_filled_in(string second, string keys, string control, bool warned)
    {
        var given = Given.TrialFile($"time,event,arm\n1,1,New\n2,1,{second}\n3,0,New\n", keys);
        given.Trial();
        Assert.Equal(warned, given.Report.Texts(NoteLevel.Warning).Exists(text => text.Contains("trial.control")));
        Assert.Contains($"control: {control}", Analyses.Reading.FilledInAnalysis.Write(given.Analysis, null));
    }

    [Fact]
    public void Three_status_codes_need_the_events_listed()
    {
        const string File = "time,status\n5,2\n7,1\n9,0\n";
        Given.Refused(Given.TrialFile(File).Trial, "trial.event-codes");
        Assert.Equal("5, 7+, 9+", Given.TrialFile(File, "event-codes: 2").Patients());
        Given.Refused(Given.TrialFile(File, "event-codes: [3]").Trial, "holds only");
    }

    [Theory]
    [InlineData("time,os_time,event\n1,2,1\n", "", "trial.columns.time")]
    [InlineData("time,event\n1,1\n,0\n", "", "row 3: time is empty")]
    [InlineData("time,event\n1,1\n2,NA\n", "", "row 3: event is \"NA\"")]
    [InlineData("time,event,arm\n1,1,A\n2,0,\n", "", "row 3: arm is empty")]
    [InlineData("1,1\n2,0\n", "", "no header row")]
    [InlineData("time,event\n1,1\n", "columns: {time: tmie}", "Did you mean \"time\"")]
    [InlineData("time,event,arm\n1,1,A\n", "control: B", "trial.control")]
    [InlineData("entry,time,event\n3,2,1\n", "", "row 2: entry is 3")]
    [InlineData("AVAL,CNSR\n1,0\n", "columns: {event: CNSR}", "CNSR is 0 for an event")]
    [InlineData("USUBJID,AVAL,CNSR\n1,5,0\n1,6,0\n", "", "row 3")]
    [InlineData("AVAL,AVALU,CNSR\n5,DAYS,0\n6,WEEKS,0\n", "", "one unit")]
    [InlineData("time,event\n1,1\n", "cut: 2020-01-01", "date of randomisation")]
    public void A_refusal_names_the_place_or_the_key(string file, string keys, string words) => Given.Refused(Given.TrialFile(file, keys).Trial, words);

    [Fact]
    public void The_unit_is_never_guessed() => Given.Refused(new Given("trial: {file: data.csv}", "time,event\n1,1\n").Trial, "--unit");

    [Fact]
    public void Times_are_converted_from_the_unit_that_their_header_names()
    {
        Given given = Given.TrialFile("Survival time (days),event\n730.5,1\n");
        Assert.Equal("24", given.Patients());
        Assert.Contains("converted to months", given.Notes);
    }

    [Fact]
    public void What_was_understood_is_echoed()
    {
        Given given = Given.TrialFile("time,died,rx,site\n5,yes,Drug,1\n9,no,Placebo,1\n4,yes,Other,2\n", "only: [Drug, Placebo]");
        given.Trial();
        Assert.Equal("""
            data.csv: time is "time", in months; in "died", "yes" is an event and "no" is censoring; the arm is "rx". Not used: "site".
            data.csv: "Placebo" (the control) has 0 events in 1 patient; "Drug" has 1 event in 1 patient.
            Default used: trial.control is Placebo.
            """, given.Notes);
    }

    [Fact]
    public void ADaM_endpoints_are_matched_by_patient_each_in_its_own_unit()
    {
        Trial trial = new Given("trial: {file: data.csv, progression: {endpoint: PFS}}", Adam).Trial();
        Assert.Equal((TimeUnit.Days, "Placebo"), (trial.Unit, trial.Control.Name));
        Assert.Equal(new Patient(10, true, "Drug") { Age = 61, Sex = Sex.Male }, trial.Patients[0] with { Progression = null });
        Assert.Equal([7, 14], trial.Patients.Select(patient => Math.Round(patient.Progression!.Time, 9)));
        Assert.False(trial.Patients[1].Event);
    }

    [Theory]
    [InlineData("2020-01-10", "10 Drug, 6+ Placebo")]
    [InlineData("2020-01-09", "9+ Drug, 5+ Placebo")]
    [InlineData("2020-01-04", "4+ Drug")]
    public void A_cut_by_date_censors_each_patient_at_their_own_time_and_loses_nobody(string date, string expected)
    {
        var given = new Given($"trial: {{file: data.csv, cut: {date}}}", Adam);
        Assert.Equal(expected, given.Patients());
        Assert.DoesNotContain(given.Trial().Patients, patient => patient.Lost);
    }

    [Theory]
    [InlineData("2020-02-01", "2020-03-13")]
    [InlineData("01/02/2020", "13/03/2020")]
    [InlineData("2/1/20", "3/13/20")]
    [InlineData("01.02.2020", "13.03.2020")]
    [InlineData("01feb2020", "13-Mar-20")]
    [InlineData("\"February 1, 2020\"", "13th March 2020")]
    [InlineData("2020-02-01T09:30:00Z", "2020-03-13 00:00:00")]
    [InlineData("20200201", "20200313")]
    [InlineData("43862", "43903")]
    public void Dates_in_any_form_give_the_days_between_them(string start, string end) =>
        Assert.Equal("41", new Given("trial: {file: data.csv, unit: days}", $"Date of randomisation,Last seen,Died\n{start},{end},1\n").Patients());

    [Fact]
    public void Day_or_month_first_is_settled_by_a_key()
    {
        const string File = "Randomised,Date of death,Last contact\n01/02/2021,01/03/2021,\n01/02/2021,,01/04/2021\n", Trial = "trial: {file: data.csv, unit: days}\n";
        Given.Refused(new Given(Trial, File).Trial, "row 2", "day-first");
        Assert.Equal("28, 59+", new Given(Trial + "files: {dates: day-first}", File).Patients());
        Assert.Equal("1, 2+", new Given(Trial + "files: {dates: month-first}", File).Patients());
    }

    [Fact]
    public void Covariates_are_numbers_or_categories_and_a_slip_in_a_number_is_refused()
    {
        const string Models = "models: [{family: weibull, covariates: [nodes, stage]}]";
        string file = "time,event,Nodes,stage\n" + string.Concat(Enumerable.Range(1, 30).Select(i => $"{i},1,{i},{(i % 2 == 0 ? "2" : "3a")}\n"));
        Patient patient = Given.TrialFile(file, rest: Models).Trial().Patients[2];
        Assert.Equal((3, "3a"), (patient.Covariates!["nodes"], patient.Categories!["stage"]));
        Given.Refused(Given.TrialFile(file + "4,0,1O,2\n", rest: Models).Trial, "row 32", "1O");
    }

    [Fact]
    public void Sex_as_a_number_is_not_guessed()
    {
        const string File = "time,event,sex\n1,1,1\n2,0,2\n";
        Assert.Null(Given.TrialFile(File).Trial().Patients[0].Sex);
        Assert.Equal([Sex.Female, Sex.Male], Given.TrialFile(File, "male-code: 2").Trial().Patients.Select(patient => patient.Sex));
    }

    [Fact]
    public void Loss_cost_and_progression_are_read()
    {
        Given given = Given.TrialFile("time,event,lost,cost,pfs,pfs_status\n5,0,yes,\"£1,200.50\",2,1\n9,0,no,,9,0\n", rest: "economics: {utility: {progressed: 0.5}}");
        Assert.Equal([new(5, false) { Lost = true, Cost = 1200.5, Progression = new(2, true) }, new Patient(9, false) { Progression = new(9, false) }], given.Trial().Patients);
    }

    [Fact]
    public void The_later_cut_is_another_file_or_the_same_one_uncut()
    {
        Given same = Given.TrialFile("time,event\n9,1\n", "cut: 4"), other = new("trial: {file: data.csv, later: more.csv, unit: days}", "", "time,event\n20,1\n");
        Assert.Equal("4+", same.Patients());
        Assert.Equal(new(9, true), TrialReader.ReadLater(same.Analysis, same.Report).Patients[0]);
        Assert.Equal(new(20, true), TrialReader.ReadLater(other.Analysis, other.Report).Patients[0]);
    }
}
