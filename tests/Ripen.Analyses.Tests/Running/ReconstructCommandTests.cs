using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Analyses.Running;
using Ripen.Analyses.Tests.Reading;

namespace Ripen.Analyses.Tests.Running;

public class ReconstructCommandTests
{
    // A: 2 of 10 die at 1, 2 leave, and 3 of the 6 left die at 5. B: 5 of 20 die at 2, and 3 of the 15 left at 5.
    private const string Curves = "A,,B,\nX,Y,X,Y\n1,0.8,2,0.75\n5,0.4,5,0.6\n6,0.4,6,0.6\n", Risks = "time,A,B\n0,10,20\n4,6,15\n6,3,12\n";

    private static Report Run(string keys, string curves, string risks) => ReconstructCommand.Run(new Given($"reconstruct: {{curve: data.csv, {keys}}}", curves, risks).Analysis);

    private static string Arms(Report report) => string.Join("; ", report.Tables.Single(table => table.Name == "arms").Rows.Select(row => $"{row[0]} {row[2]}/{row[1]}"));

    [Theory]
    [InlineData(Curves, Risks)]
    [InlineData(Curves, "time,B,A\n0,20,10\n4,15,6\n6,12,3\n")]
    [InlineData(Curves, "Months,0,4,6\nB,20,15,12\nA,10,6,3\n")]
    [InlineData(Curves, "arm,time,n.risk\nA,0,10\nA,4,6\nA,6,3\nB,0,20\nB,4,15\nB,6,12\n")]
    [InlineData("A,,B,,\nX,Y,X,Y,Remark\n1,0.8,2,0.75,checked\n5,0.4,5,0.6,\n6,0.4,6,0.6,\n", Risks)]
    [InlineData("1;80;2;75\n5;40;5;60\n6;40;6;60\n", Risks)]
    [InlineData("time,A,B\n1,0.8,1\n2,0.8,0.75\n5,0.4,0.6\n6,0.4,0.6\n", Risks)]
    [InlineData("arm,time,survival\nA,6,0.4\nA,1,0.8\nA,5,0.4\nB,2,0.75\nB,5,0.6\nB,6,0.6\n", Risks)]
    public void Every_layout_of_several_arms_gives_the_same_patients(string curves, string risks) => Assert.Equal("A 5/10; B 8/20", Arms(Run("at-risk: more.csv", curves, risks)));

    [Theory]
    [InlineData("1, 0.8\n5, 0.4\n6, 0.4\n", "time,at_risk\n0,10\n4,6\n6,3\n")]
    [InlineData("1 0,8\n5 0,4\n6 0,4\n", "0,4,6\n10,6,3\n")]
    [InlineData("ID\ttime\tsurvival\n1\t1\t0.8\n2\t5\t0.4\n3\t6\t0.4\n", "Interval Time Lower Upper nrisk\n1 0 1 1 10\n2 4 2 2 6\n3 6 3 3 3\n")]
    [InlineData("1,1,0.8\n2,5,0.4\n3,6,0.4\n", "1,0,1,1,10\n2,4,2,2,6\n3,6,3,3,3\n")]
    [InlineData("X,time,surv\n1,1,0.8\n2,5,0.4\n3,6,0.4\n", "X,time,nrisk\n1,0,10\n2,4,6\n3,6,3\n")]
    public void Every_layout_of_one_arm_gives_the_same_patients(string curve, string risks) => Assert.Equal("all 5/10", Arms(Run("at-risk: more.csv", curve, risks)));

    [Fact]
    public void Counts_that_do_not_match_the_curves_are_refused()
    {
        Given.Refused(() => Run("events: 5, patients: [10, 20]", Curves, ""), "reconstruct.events", "2 curves");
        Given.Refused(() => Run("at-risk: more.csv", Curves, "time,at_risk\n0,10\n"), "1 arm", "2 curves");
        Given.Refused(() => Run("", Curves, ""), "--at-risk", "--patients");
    }

    [Fact]
    public void A_repair_is_listed_by_its_row_in_the_file()
    {
        Table repairs = Run("patients: 10", "time,survival\n0.5,1.02\n5,0.4\n", "").Tables.Single(table => table.Name == "repairs");
        Assert.Equal(["all", 2, "above 1 lowered to 1", 0.5, 1.02, 0.5, 1.0], Assert.Single(repairs.Rows));
    }

    [Fact]
    public void The_example_gives_a_trial_file_with_the_colon_trials_hazard_ratio()
    {
        Report report = ReconstructCommand.Run(AnalysisFile.Open(Repository.PathOf("examples", "colon-digitised.yaml")));
        Table patients = report.Exports[0]().Single();
        string file = string.Join('\n', patients.Rows.Select(row => FormattableString.Invariant($"{row[0]},{row[1]},{row[2]}")).Prepend(string.Join(',', patients.Columns)));
        Trials.Trial trial = new Given("trial: {file: data.csv}", file).Trial();
        Assert.Equal(Trials.TimeUnit.Months, trial.Unit);
        Assert.Equal([(315, 168), (304, 123)], trial.Arms.Select(arm => (arm.Patients.Count, arm.Events)));
        // R's coxph gives 0.6888 on the real patients.
        Assert.Equal(0.6888, Trials.ArmContrast.Of(trial.Arms[1], trial.Control).HazardRatio, 0.005);
    }
}
