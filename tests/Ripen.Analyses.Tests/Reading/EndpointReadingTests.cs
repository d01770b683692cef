using Ripen.Trials;

namespace Ripen.Analyses.Tests.Reading;

public sealed class EndpointReadingTests
{
    private const string Patients = """
        time,event,arm,sex,grade,w,ttd,ttd_event
        10,1,New,F,1,2,4,1
        20,0,Old,M,2,1,20,0
        30,1,Old,F,2.0,0.5,8,1
        40,1,New,F,3,1,35,1
        """;

    private const string Adam = """
        USUBJID,TRTP,PARAMCD,PARQUAL,AVAL,CNSR
        1,A,OS,,10,0
        1,A,PFS,CENTRAL,5,0
        1,A,PFS,LOCAL,6,0
        1,A,TTD,,3,0
        2,A,OS,,20,1
        2,A,PFS,CENTRAL,15,0
        2,A,PFS,LOCAL,20,1
        2,A,TTD,,20,1
        """;

    [Theory]
    [InlineData("sex: female", "10 New, 30 Old, 40 New")]
    [InlineData("sex: f, grade: [2, 3]", "30 Old, 40 New")]
    [InlineData("grade: {at-least: 2, below: 3}", "20+ Old, 30 Old")]
    [InlineData("grade: {above: 1, at-most: 3}, ARM: new", "40 New")]
    public void WhereKeepsTheRowsThatMeetEveryCondition(string where, string kept) =>
        Assert.Equal(kept, Given.TrialFile(Patients, $"where: {{{where}}}").Patients());

    [Fact]
    public void WhereComesBeforeTheChoiceOfControl() =>
        Assert.Equal("Old", Given.TrialFile(Patients, "where: {grade: [2, 3]}").Trial().Control.Name);

    [Theory]
    [InlineData("grade: 7", "trial.where.grade", "keeps nobody")]
    [InlineData("sex: M, grade: 3", "trial.where.grade", "keeps nobody")]
    [InlineData("grde: 1", "trial.where.grde", "\"grade\"")]
    public void WhereThatKeepsNobodyIsNamed(string where, string key, string words) =>
        Given.Refused(Given.TrialFile(Patients, $"where: {{{where}}}").Trial, key, words);

    [Fact]
    public void AMisspeltValueAmongOthersIsPointedOut()
    {
        Given given = Given.TrialFile(Patients, "where: {arm: [New, Odl]}");
        given.Trial();
        Assert.Contains(given.Report.Notes, note => note.Level == NoteLevel.Warning && note.Text.Contains("Odl"));
    }

    [Theory]
    [InlineData("where: {PARQUAL: CENTRAL}, progression: {endpoint: PFS}", 5)]
    [InlineData("progression: {where: {PARQUAL: LOCAL}}", 6)]
    [InlineData("where: {PARAMCD: OS, PARQUAL: CENTRAL}, progression: {endpoint: PFS, where: {PARQUAL: LOCAL}}", 6)]
    public void AnEvaluatorIsChosenOnlyWhereThereIsOne(string keys, double first)
    {
        Trial trial = Given.TrialFile(Adam, $"{keys}, treatment: {{endpoint: TTD}}").Trial();
        Assert.Equal(new Patient(10, true, "A") { Progression = new(first, true), Treatment = new(3, true) }, trial.Patients[0]);
    }

    [Fact]
    public void TimeOnTreatmentIsCutWithSurvival()
    {
        Trial trial = Given.TrialFile(Patients, "cut: 25, treatment: {time: ttd, event: ttd_event}").Trial();
        Assert.True(trial.IsLinked(Endpoint.Treatment));
        Assert.Equal("4, 20+, 8, 25+", Times(trial.For(Endpoint.Treatment)));
    }

    [Fact]
    public void WeightsAreReadOnlyWhenNamed()
    {
        Assert.False(Given.TrialFile(Patients).Trial().IsWeighted);
        Assert.Equal(9.0 / 5, Given.TrialFile(Patients, "columns: {weight: w}").Trial().Arms[0].EffectiveSize, 12);
        Given negative = Given.TrialFile(Patients.Replace("0.5", "-0.5"), "columns: {weight: w}");
        Given.Refused(negative.Trial, "row 4", "w is \"-0.5\"", "negative");
    }

    [Theory]
    [InlineData("", "", "time,event,arm\n3,1,old\n50,1,NEW\n7,0,Old", "3, 50, 7+")]
    [InlineData("cut: 12,", "", "time,event,arm\n3,1,Old\n50,1,New", "3, 12+")]
    [InlineData("", "unit: years", "time,event,arm\n1,1,Old\n2,1,New", "12, 24")]
    [InlineData("only: New,", "", "time,event,arm\n3,1,Old\n5,1,New", "5")]
    [InlineData("where: {sex: F},", "", "time,event,arm,sex\n3,1,Old,F\n4,1,Old,M\n5,1,New,F", "3, 5")]
    [InlineData("where: {sex: F},", "where: all", "time,event,arm\n3,1,Old\n5,1,New", "3, 5")]
    [InlineData("columns: {time: time},", "", "time,event,arm,pfs_time,pfs_event\n9,0,Old,3,1\n9,0,New,5,1", "3, 5")]
    public void AnEndpointMayHaveItsOwnFile(string trialKeys, string ownKeys, string file, string times)
    {
        Trial trial = WithOwnFile(trialKeys, ownKeys, file).Trial();
        Trial progression = trial.For(Endpoint.Progression);
        Assert.False(trial.IsLinked(Endpoint.Progression));
        Assert.Equal(trial.Arms.Select(arm => arm.Name), progression.Arms.Select(arm => arm.Name));
        Assert.Equal(times, Times(progression));
    }

    [Theory]
    [InlineData("where: {sex: F},", "time,event,arm\n3,1,Old\n5,1,New", "where: all")]
    [InlineData("columns: {weight: w},", "time,event,arm\n3,1,Old\n5,1,New", "trial.progression.weight")]
    [InlineData("", "time,event,arm\n3,1,Old\n5,1,Other", "\"Other\"")]
    public void AnOwnFileOfOtherPatientsIsRefused(string trialKeys, string file, string words) =>
        Given.Refused(WithOwnFile(trialKeys, "", file).Trial, words);

    private static Given WithOwnFile(string trialKeys, string ownKeys, string file) =>
        new($"trial: {{file: data.csv, unit: months, {trialKeys} progression: {{file: more.csv, {ownKeys}}}}}", Patients, file);

    private static string Times(Trial trial) =>
        string.Join(", ", trial.Patients.Select(patient => $"{Words.Exact(patient.Time)}{(patient.Event ? "" : "+")}"));
}
