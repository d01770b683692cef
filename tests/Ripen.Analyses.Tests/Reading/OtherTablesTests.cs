using Ripen.Analyses.Reading;
using Ripen.Curves;
using Ripen.Trials;

namespace Ripen.Analyses.Tests.Reading;

public class OtherTablesTests
{
    private const string DeathRates = """
        Utopia, Death rates (period 1x1), 	Last modified: 15 Mar 2023;  Methods Protocol: v6 (2017)

          Year          Age             Female            Male           Total
          1999         108             0.500000        0.600000        0.550000
          1999         109             0.700000               .        0.700000
          1999         110+            0.000000               .               .
          2000         108             0.400000        0.450000        0.420000
          2000         109             0.410000        0.460000        0.430000
          2000         110+            0.420000        0.470000        0.440000
        """;

    private static LifeTable Life(Given given) => LifeTableReader.Read(given["background"], given.Analysis, given.Report);

    private static NumericTable Psa(string file, string more = "")
    {
        var given = new Given("psa: {costs: data.csv, effects: more.csv}", file, more);
        return PsaReader.Read(given["psa"]["costs"], given.Analysis, given.Report, more == "" ? null : PsaReader.Read(given["psa"]["effects"], given.Analysis, given.Report));
    }

    private static T Read<T>(string file, Func<Setting, AnalysisFile, Reports.Report, T> reader)
    {
        var given = new Given("trial: {file: data.csv}", file);
        given.Report.Unit = TimeUnit.Months;
        return reader(given["trial"]["file"], given.Analysis, given.Report);
    }

    private static IReadOnlyList<CountRow> Counts(string file)
    {
        var given = new Given("evidence: {counts: data.csv}", file);
        given.Report.Unit = TimeUnit.Months;
        return CountsReader.Read(given["evidence"], given.Analysis, given.Report);
    }

    private static CurveMatrix Curves(string file) => Read(file, (key, analysis, report) => PsaReader.ReadCurves(key, analysis, report));

    [Theory]
    [InlineData("age,male,female\n60,0.2,0.1\n61,0.4,0.3\n")]
    [InlineData("X,Age,qx_female,qx_male\n1,61,0.3,0.4\n2,60,0.1,0.2\n")]
    [InlineData("sex;age;qx\nF;60;0,1\nF;61;0,3\nM;60;0,2\nM;61;0,4\n")]
    [InlineData("Males,,,,Females\nage,mx,qx,,age,mx,qx\n60,0.9,0.2,,60,0.9,0.1\n61,0.9,0.4,,61,0.9,0.3\n")]
    public void A_probability_of_death_becomes_a_rate(string file)
    {
        LifeTable table = Life(new("background: {table: data.csv}", file));
        Assert.Equal((-Math.Log(0.8), -Math.Log(0.7)), (table.Rate(Sex.Male, 60.5), table.Rate(Sex.Female, 99)));
    }

    [Fact]
    public void The_mortality_databases_rates_are_rates_by_year_and_hold_past_the_last_survivor()
    {
        LifeTable early = Life(new("background: {table: data.csv, period: 1999}", DeathRates)), latest = Life(new("background: {table: data.csv}", DeathRates));
        Assert.Equal((0.6, 0.7, 0.47), (early.Rate(Sex.Male, 110), early.Rate(Sex.Female, 110), latest.Rate(Sex.Male, 110)));
        Given.Refused(() => Life(new("background: {table: data.csv, period: 2001}", DeathRates)), "\"1999\" and \"2000\"");
    }

    [Theory]
    [InlineData("alpha,beta", true)]
    [InlineData("nb2,nb1", true)]
    [InlineData("nb1,nb2", false)]
    [InlineData("New,Old", false)]
    public void Outcomes_that_match_the_arms_by_position_only_are_a_warning_unless_they_are_numbered(string header, bool warned)
    {
        var given = new Given("psa: {net-benefit: data.csv}", header + string.Concat(Enumerable.Range(1, 200).Select(i => $"\n{i * 7 % 31},{i * 5 % 37}")));
        OutcomesReader.Read(given.Analysis, given.Report, arms: ["Old", "New"]);
        Assert.Equal(warned, given.Report.Texts(NoteLevel.Warning).Exists(text => text.Contains("by position only")));
    }

    [Fact]
    public void The_mortality_databases_life_tables_come_as_a_file_a_sex()
    {
        static string File(string qx) => $"Utopia, Life tables (period 1x1)\n\n Year Age mx qx ax lx dx Lx Tx ex\n 2000 0 0.9 {qx} 0.1 100000 1 2 3 4\n 2000 1+ 0.9 1.00000 0.5 9 9 2 3 4\n";
        LifeTable table = Life(new("background: {table: {male: data.csv, female: more.csv}}", File("0.5"), File("0.25")));
        Assert.Equal((-Math.Log(0.5), -Math.Log(0.75)), (table.Rate(Sex.Male, 0), table.Rate(Sex.Female, 0)));
    }

    [Fact]
    public void An_ONS_workbook_gives_its_latest_period_unless_another_is_named()
    {
        static object?[][] Sheet(double qx) =>
            [["National Life Tables"], [], ["Age", "Males", null, null, null, "Females"], ["x", "mx", "qx", "lx", null, "mx", "qx", "lx"], [0, 0.9, qx, 1e5, null, 0.9, qx / 2, 1e5]];
        Dictionary<string, byte[]> files = new() { ["ons.xlsx"] = Given.Workbook(("Notes", [["qx is a probability"]]), ("2016-2018", Sheet(0.2)), ("2017-2019", Sheet(0.5))) };
        Assert.Equal(-Math.Log(0.75), Life(new("background: {table: ons.xlsx}", files)).Rate(Sex.Female, 0));
        Assert.Equal(-Math.Log(0.8), Life(new("background: {table: ons.xlsx, period: 2016-2018}", files)).Rate(Sex.Male, 0));
    }

    [Theory]
    [InlineData("age,male,female\n60,0.1,0.1\n62,0.1,0.1\n", "follows age 60")]
    [InlineData("age,male,female\n60,8.1,5.2\n", "between 0 and 1")]
    [InlineData("age,male,female\n60,0.1,0.1\n61,,0.1\n", "row 3")]
    public void A_life_table_with_a_gap_or_the_wrong_scale_is_refused(string file, string words) => Given.Refused(() => Life(new("background: {table: data.csv}", file)), words);

    [Theory]
    [InlineData("start,stop,at_risk,survived\n60,72,358,325\n")]
    [InlineData("\"\",\"start\",\"stop\",\"r\",\"n\",\"treat\"\n\"1\",60,72,325,358,\"Control\"\n")]
    [InlineData("From (years),To (years),At risk,Deaths\n5,6,358,33\n")]
    public void Counts_are_of_survivors(string file) => Assert.Equal([new(60, 72, 358, 325)], Counts(file));

    [Fact]
    public void More_survivors_than_were_at_risk_are_refused() => Given.Refused(() => Counts("start,stop,n,r\n0,1,5,6\n"), "row 2", "6 survived of 5");

    [Theory]
    [InlineData("\"\",\"a\",\"b\"\n\"1\",1.5,4\n\"2\",2,4\n", "a b")]
    [InlineData("Run 7 of the model\n\nIteration;a;a;Remark\n1;1,5;4;fine\n2;2;4;\n\nMean;1,75;4;\n", "a a_3")]
    [InlineData("a b\n1 1.5 4\n2 2 4\n", "a b")]
    public void A_PSA_loses_its_row_names_and_totals_but_keeps_constant_and_repeated_columns(string file, string names)
    {
        NumericTable table = Psa(file);
        Assert.Equal(names.Split(' '), table.Names);
        Assert.Equal([[1.5, 2], [4, 4]], table.Columns);
    }

    [Theory]
    [InlineData("incremental cost\n12.5\n-3\n7.25\n")]
    [InlineData("incremental cost\n12,5\n-3\n7,25\n")]
    public void A_single_incremental_column_is_one_column(string file) => Assert.Equal([[12.5, -3, 7.25]], Psa(file).Columns);

    [Fact]
    public void PSA_files_of_unequal_length_are_refused_with_both_counts() =>
        Given.Refused(() => Psa("a,b\n5,2\n3,4\n", "a,b\n1.5,2\n"), "data.csv has 2 draws", "more.csv has 1");

    [Theory]
    [InlineData("0,12,24\n1,0.9,0.5\n1,0.8,0.7\n1,0.95,0.6\n")]
    [InlineData("draw,t0,t12,t24\n1,1,0.9,0.5\n2,1,0.8,0.7\n3,1,0.95,0.6\n")]
    [InlineData(",0 years,1 year,2 years\na,100,90,50\nb,100,80,70\nc,100,95,60\n")]
    [InlineData("time,1,2,3\n0,1,1,1\n12,0.9,0.8,0.95\n24,0.5,0.7,0.6\n")]
    [InlineData("0,1,1,1\n12,0.9,0.8,0.95\n24,0.5,0.7,0.6\n")]
    [InlineData("\"\",\"years\",\"V1\",\"V2\",\"V3\"\n\"1\",0,1,1,1\n\"2\",1,0.9,0.8,0.95\n\"3\",2,0.5,0.7,0.6\n")]
    public void Curves_are_read_either_way_round(string file)
    {
        CurveMatrix curves = Curves(file);
        Assert.Equal([0, 12, 24], curves.Times);
        Assert.Equal([1, 0.9, 0.5, 1, 0.8, 0.7, 1, 0.95, 0.6], curves.Survival.Values);
    }

    [Theory]
    [InlineData("V1,V2,V3\n1,0.9,0.5\n1,0.8,0.7\n", "each column's time")]
    [InlineData("1,0.9,0.6\n1,0.9,0.5\n1,0.8,0.7\n", "must hold the times")]
    [InlineData("0,6,12,24\n1,0.9,0.5,0.4\n1,0.95,0.96,0.7\n1,0.9,0.5,0.4\n", "draw 2")]
    public void Curves_without_times_or_that_rise_are_refused(string file, string words) => Given.Refused(() => Curves(file), words);

    [Theory]
    [InlineData("\"\",\"A\",\"B\"\n\"L\",0,0.1\n\"0.25\",0.2,0.3\n\"0.5\",0.3,0.4\n\"0.75\",0.5,0.6\n\"U\",1,0.9\n", "B")]
    [InlineData(";1;2\nL;0;0,1\nQ1;0,2;0,3\nM;0,3;0,4\nQ3;0,5;0,6\nU;1;0,9\n", "2")]
    [InlineData(",A,B,Remarks\nL,0,0.1,\n0.25,0.2,0.3,checked\n0.5,0.3,0.4,\n0.75,0.5,0.6,\nU,1,0.9,\n", "B")]
    public void SHELFs_layout_has_a_column_an_expert(string file, string name)
    {
        JudgementRow expert = Read(file, (key, analysis, report) => JudgementsReader.Read(key, analysis.Settings["evidence"], analysis, report))[1];
        Assert.Equal((name, 0.1, 0.9), (expert.Expert, expert.Lower, expert.Upper));
        Assert.Equal([[0.25, 0.5, 0.75], [0.3, 0.4, 0.6]], [expert.Probabilities, expert.Values]);
    }
}
