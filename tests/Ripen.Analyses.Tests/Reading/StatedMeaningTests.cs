using Ripen.Analyses.Reading;
using Ripen.Trials;

namespace Ripen.Analyses.Tests.Reading;

/// <summary>What a trial, registry, judgement or curve file says of itself is obeyed, and its structure is not data.</summary>
public class StatedMeaningTests
{
    private const string Chemo = "0,1\n1,0.8\n2,0.6\n3,0.5\n4,0.3\n";
    private const string Drug = "0,1\n1,0.9\n2,0.85\n3,0.8\n4,0.7\n";

    [Theory]
    [InlineData("time,status\n(months),\"(0=dead, 1=alive)\"\n5,0\n9,1\n")]
    [InlineData("# status 0 is dead and 1 is alive\ntime,status\n5,0\n9,1\n")]
    [InlineData("# 1 = censored\ntime,status\n5,0\n9,1\n")]
    [InlineData("# event: 0 = event, 1 = no event\ntime,event\n5,0\n9,1\n")]
    [InlineData("time,status\n5,1\n9,2\n\nNote: status 1 = died; 2 = still alive\n")]
    [InlineData("Status: D = dead; A = alive\n\ntime,status\n5,D\n9,A\n")]
    [InlineData("Months of follow-up,Dead = 0; alive = 1\nAVAL,status\n5,0\n9,1\n")]
    [InlineData("# sex: 0 = female, 1 = male; treated: 0 = yes\ntime,status,sex,treated\n5,1,0,0\n9,0,1,1\n")]
    [InlineData("time,status\nd,\n152.1875,1\n273.9375,0\n")]
    [InlineData("# All times are in days\nfutime,status\n152.1875,1\n273.9375,0\n")]
    [InlineData("time,status\n152.1875,1\n273.9375,0\nTime (days) is from randomisation\n")]
    [InlineData("Survival at 5 years; age in years\n\ntime,status\n5,1\n9,0\n")]
    [InlineData("AVAL,AVALU,CNSR\n152.1875,d,0\n273.9375,d,1\n")]
    [InlineData("months_to_death,months_to_last_followup\n5,2\nNA,9\n")]
    [InlineData("id,time,status\n1,5,1\n2,9,0\nMean,7,0.5\nSD,2.8,0.7\n")]
    [InlineData("time,status,,Key\n5,0,,0 = dead\n9,1,,1 = alive\n")]
    [InlineData("# A status of 1 means that the patient was alive\ntime,status\n5,0\n9,1\n")]
    public void A_legend_or_unit_is_obeyed_wherever_it_stands(string file) =>
        Assert.Equal("5, 9+", Given.TrialFile(file).Patients());

    [Theory]
    [InlineData("time,time2,event")]
    [InlineData("enter,exit,event")]
    [InlineData("start_time,end_time,status")]
    public void Two_times_are_entry_and_exit(string header) => Assert.Equal(
        [new(5, true) { Entry = 4 }, new Patient(9, false) { Entry = 1 }],
        Given.TrialFile($"{header}\n4,5,1\n1,9,0\n").Trial().Patients);

    [Theory]
    [InlineData("SD")]
    [InlineData("Total")]
    [InlineData("Max")]
    [InlineData("Upper limit")]
    [InlineData("Source")]
    public void An_arm_named_like_a_summary_keeps_its_patients(string arm)
    {
        string file = $"arm,time,event\nA,1,1\nA,2,0\nA,3,1\n{arm},4,1\n{arm},5,0\n";
        Assert.Equal($"1 A, 2+ A, 3 A, 4 {arm}, 5+ {arm}", Given.TrialFile(file).Patients());
    }

    [Theory]
    [InlineData("pfs_months,died\n5,1\n9,0\n", "different endpoints")]
    [InlineData("USUBJID,AVAL,CNSR,EVAL,ADY\n1,5,0,BICR,5\n1,6,0,INV,6\n2,7,0,BICR,7\n", "where: {EVAL: INV}")]
    [InlineData("time,event\n5,1\n,0\n", "trial.columns.last-contact")]
    [InlineData("time,died\n5,Y\n9,\n", "fill such cells with 0")]
    [InlineData("Randomised,Last seen,Date of death\n2020-01-01,2020-03-01,#VALUE!\n", "row 2: Date of death is #VALUE!")]
    [InlineData("time,event,arm\n5,1,A\n9,0,#REF!\n", "#REF!")]
    [InlineData("AVAL,AVALU,CNSR\n5,HOURS,0\n", "days, weeks")]
    [InlineData("<html><table><tr><td>5</td></tr></table></html>", "web page")]
    [InlineData("[{\"time\": 5}]", "JSON")]
    [InlineData("time,status,vital\n1,0,Dead\n2,0,Dead\n3,1,Alive\n4,0,Dead\n5,1,Alive\n", "says the opposite")]
    [InlineData("time,at_risk,events\n1,40,1\n2,39,0\n", "ripen reconstruct")]
    [InlineData("time,event\n1,1\n\nArm B\ntime,event\n2,0\n", "looks like a heading")]
    public void A_refusal_names_the_true_cause(string file, string words) => Given.Refused(Given.TrialFile(file).Trial, words);

    [Fact]
    public void A_subgroup_is_coded_as_the_whole_file_is() =>
        Assert.Equal("5+", Given.TrialFile("time,status,site\n5,1,a\n9,2,b\n", "where: {site: a}").Patients());

    [Fact]
    public void Dates_prove_the_unit_of_a_time()
    {
        string rows = string.Concat(Enumerable.Range(1, 6).Select(weeks =>
            $"2020-01-01,{new DateOnly(2020, 1, 1).AddDays(70 * weeks):yyyy-MM-dd},{10 * weeks},0\n"));
        Assert.Equal(TimeUnit.Weeks, new Given("trial: {file: data.csv}", "STARTDT,ADT,AVAL,CNSR\n" + rows).Trial().Unit);
    }

    [Theory]
    [InlineData("End of interval (years),At risk,Survived\n1,100,70\n2,60,50\n")]
    [InlineData("start,n,deaths\n0,100,30\n12,60,10\n")]
    [InlineData("Interval (years),At risk,Deaths,Deaths (%)\n0-1,100,30,30\n1-2,60,10,17\n")]
    [InlineData("Year,At risk,Died,Withdrawn\n1,110,30,20\n2,60,10,0\n")]
    [InlineData("start,stop,at_risk,deaths,survived\n0,12,110,30,60\n12,24,60,10,50\n")]
    [InlineData("start,stop,at_risk,survived,lost\n0,12,110,60,20\n12,24,60,50,0\n")]
    [InlineData("start,stop,at_risk,survived,lost\n0,12,110,80,20\n12,24,60,50,0\n")]
    public void Registries_give_the_same_counts_with_the_lost_at_risk_for_half_an_interval(string file)
    {
        var given = new Given("evidence: {counts: data.csv}", file);
        given.Report.Unit = TimeUnit.Months;
        Assert.Equal([new(0, 12, 100, 70), new(12, 24, 60, 50)], CountsReader.Read(given["evidence"], given.Analysis, given.Report));
    }

    [Theory]
    [InlineData("median", "Years,A,Mean\nlower,0,0\n0.25,1,1\nmedian,2,2\nupper,9,9\n", 24)]
    [InlineData("survival", "Survival (%),A\n0.25,20\n0.5,30\n", 0.3)]
    public void Judgements_are_in_the_unit_that_their_file_states(string quantity, string file, double median)
    {
        var given = new Given($"evidence: {{opinion: {quantity}, experts: data.csv}}", file);
        given.Report.Unit = TimeUnit.Months;
        IReadOnlyList<JudgementRow> experts =
            JudgementsReader.Read(given["evidence"]["experts"], given["evidence"], given.Analysis, given.Report);
        Assert.Equal(median, Assert.Single(experts).Values[1], 1e-12);
    }

    [Theory]
    [InlineData($"x,Chemo\n{Chemo}x,Drug\n{Drug}", "t,Drug (n=200),Chemotherapy arm\n0,200,100\n2,170,60\n")]
    [InlineData($"Chemo\ntime,survival\n{Chemo}\nDrug\ntime,survival\n{Drug}", "Months,0,2,4\nDrug,200 (0),170 (1),9 (9)\nChemo,100 (0),60 (0),5 (9)\n")]
    [InlineData($"{Chemo}{Drug}", "time,Chemo,Drug,Total\n0,100[0],200[0],300\n2,60[0],170[0],230\n")]
    [InlineData("time,Chemo,Chemo lower,Drug\n0,1,1,1\n1,0.8,0.7,0.9\n2,0.6,0.5,0.85\n3,0.5,0.4,0.8\n4,0.3,0.2,0.7\n", "time,Chemo,Drug\n0,100,200\n2,60,170\n")]
    [InlineData("Chemo,Drug,time\n1,1,0\n0.3,0.7,4\n", "Drug,Chemo,Remark,time\n200,100,seen,0\n170,60,,2\n")]
    public void Curves_and_numbers_at_risk_go_together_by_name(string points, string risks)
    {
        var given = new Given("reconstruct: {curve: data.csv, at-risk: more.csv}", points, risks);
        IEnumerable<PublishedCurve> curves = PublishedCurvesReader.Read(given.Analysis, given.Report).Select(arm => arm.Curve);
        Assert.Equal(["Chemo 100 0.3", "Drug 200 0.7"], curves.Select(Describe));

        static string Describe(PublishedCurve curve) => $"{curve.Arm} {curve.AtRisk[0]} {Words.Exact(curve.Survival[^1])}";
    }

    [Theory]
    [InlineData($"time,survival\n{Chemo}0.5,0.9\n1.5,0.7\n2.5,0.55\n3.5,0.4\n")]
    [InlineData($"time,survival\n{Chemo}time,survival\n5,0.2\n6,0.1\n")]
    [InlineData("4,0.3\n1,0.8\n3,0.5\n0,1\n6,0.1\n2,0.6\n5,0.2\n")]
    public void A_second_pass_or_a_shuffle_is_still_one_curve(string points)
    {
        var given = new Given("reconstruct: {curve: data.csv, patients: 100}", points);
        Assert.Single(PublishedCurvesReader.Read(given.Analysis, given.Report));
    }

    [Theory]
    [InlineData("wtp: [17,500]", true)]
    [InlineData("wtp: [100, 500]", false)]
    [InlineData("studies: [{n: [20,100,500]}]", false)]
    public void A_thousands_mark_in_a_list_is_refused(string keys, bool refused) =>
        Assert.Equal(refused, Record.Exception(() => new Given($"psa: {{{keys}}}")) is InputException);
}
