using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Tests.Reading;

/// <summary>What drift takes from the trial's file and from a life table when the analysis does not say.</summary>
public sealed class DriftDefaultTests
{
    private const string Drift = "version: 2\nmodels: [drift]\ndraws: 200\n";

    [Fact]
    public void A_header_that_names_progression_chooses_its_prior_whether_it_is_found_or_given()
    {
        string patients = File.ReadAllText(Repository.PathOf("examples", "pbc.csv")).Split('\n', 2)[1];
        object? Ratio(string header, string keys) => Examples
            .Run("fit", $"{Drift}trial: {{file: t.csv, unit: days, stage: early{keys}}}", ("t.csv", $"{header}\n{patients}"))
            .Rows("driftPrior")[0]["hazardRatio"];

        object? found = Ratio("pfs_time,pfs_event,arm", "");
        Assert.Equal(Ratio("pfs_time,pfs_event,arm", ", columns: {time: pfs_time}"), found);
        Assert.NotEqual(Ratio("time,event,arm", ""), found);
    }

    [Theory]
    [InlineData("drift", "floor")]
    [InlineData("weibull", "after-trial")]
    public void A_life_table_counts_no_death_twice(string model, string use)
    {
        Report report = Examples.Run("fit", $$"""
            version: 2
            models: [{{model}}]
            draws: 200
            trial: {file: colon.csv, unit: months, control: Obs}
            background: {table: us-life-table-1990.csv}
            """);
        Assert.Contains($"background.apply is {use}", report.DefaultsTaken, StringComparison.Ordinal);
    }
}
