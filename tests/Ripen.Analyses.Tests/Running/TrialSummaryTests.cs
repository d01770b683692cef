namespace Ripen.Analyses.Tests.Running;

public class TrialSummaryTests
{
    [Fact]
    public void A_misspelt_arm_is_pointed_out() => Assert.Contains(
        Examples.Run("fit", "trial: {file: typo.csv, unit: months}\nmodels: [exponential]\ndraws: 100",
            ("typo.csv", File.ReadAllText(Repository.PathOf("examples", "colon.csv")) + "12,1,Obs.,12,1,60,F\n")).Notes,
        note => note.Level == NoteLevel.Warning && note.Text.Contains("\"Obs.\" has only 1 patient", StringComparison.Ordinal));
}
