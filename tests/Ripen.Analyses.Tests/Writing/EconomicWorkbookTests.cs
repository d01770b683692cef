using System.Text;
using Ripen.Analyses.Reports;

namespace Ripen.Analyses.Tests.Writing;

public sealed class EconomicWorkbookTests
{
    private const int IcerColumn = 7;

    private const string UtilitiesByAge = "age,male,female\n18,0.9,0.85\n65,0.8,0.7\n75,0.6,0.65";

    private const string KaplanMeier = "models: [{family: weibull, kaplan-meier-until: 12}]\n";

    private const string Common = """
        trial:
          file: colon-appraisal.csv
          unit: months
          control: Obs
          cut: 36
          progression: {time: pfs_time, event: pfs_event}
          treatment: {time: ttd, event: ttd_event}
        horizon: 25 years
        cycle: 1 year
        draws: 200
        discount: {costs: 0.06, effects: 0.015}
        economics:
          wtp: 25000
          severity: 1.2
          utility: {progression-free: 0.8, progressed: {beta: [6, 4]}, by-age: ara-brazier}
          costs: {all: {progressed: 300, death: 4000}}
          items:
            - {name: drug, arms: [Lev+5FU], cost: 2600, every: 3 weeks, while: on-treatment, until: 24, rebate: 0.3}
            - {name: harm, arms: [Lev+5FU], cost: 900, qalys: -0.05, at: start, share: 0.4}
            - {name: booster, arms: [Lev+5FU], cost: 900, at: start, from: 7.3}
            - {name: later, cost: 8000, at: progression, from: 2, until: 60}
            - {name: last, utility: -0.2, cost: 500, while: {last: 3 months}}

        """;

    private const string Average = Common + """
        models: [weibull, lognormal]
        weights: equal
        waning: {from: {gamma: {mean: 40, se: 9}}, over: 30}
        background: {table: us-life-table-1990.csv, ratio: 1.4}
        comparators: [{name: "Rival's", versus: Lev+5FU, hazard-ratio: 1.1}]
        """;

    [Theory]
    [InlineData(Average)]
    [InlineData(Common + "models: [drift]\nwaning: {from: 30, to: 30}")]
    [InlineData(Common + "models: [weibull, {family: piecewise, endpoints: [treatment]}]\nweights: equal")]
    [InlineData(Common + KaplanMeier + "waning: {from: 20, to: 50}")]
    [InlineData(Common + KaplanMeier + "waning: {from: 5, to: 120, scale: hazard}")]
    [InlineData(Common + KaplanMeier + "background: {table: us-life-table-1990.csv, apply: floor}")]
    [InlineData(Common + """
        models: [gompertz]
        waning: {from: 30, to: 60, scale: hazard}
        background: {table: us-life-table-1990.csv, apply: floor}
        """)]
    public void The_traces_come_to_the_deterministic_icer(string analysis)
    {
        string byTable = analysis.Replace("ara-brazier", "ages.csv", StringComparison.Ordinal);
        Report report = Examples.Run("fit", byTable, ("ages.csv", UtilitiesByAge));
        object?[] row = Sheets(report)[0].Rows.First(cells => cells is ["Lev+5FU", ..]);
        Assert.Equal(1, ((FormulaCell)row[IcerColumn]!).Value / Icer(report), 5e-4);
    }

    [Fact]
    public void LibreOffice_gives_the_icer_of_the_analysis_with_the_same_changes()
    {
        OutsideTool.Find("soffice");
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        List<Sheet> sheets = Sheets(Examples.Run("fit", Average));
        object?[] Row(string label) => sheets[0].Rows.First(cells => cells.Length > 0 && Equals(cells[0], label));
        Row("drug")[5] = new InputCell(12);
        Row("drug")[6] = new InputCell(0.5);
        Row("last")[7] = new InputCell(2);
        Row("Discount rate for costs")[1] = new InputCell(0.02);
        Row("Start of waning")[1] = new InputCell(20);
        Row("Horizon")[1] = new InputCell(200);
        string changed = Average;
        string[] before = ["until: 24", "3 weeks", "last: 3 months", "costs: 0.06", "mean: 40", "25 years"];
        foreach ((string old, string text) in before.Zip(["until: 12", "0.5", "last: 2", "costs: 0.02", "mean: 20", "200"]))
            changed = changed.Replace(old, text, StringComparison.Ordinal);

        List<List<object?[]>> found = LiveWorkbookTests.Recalculated(sheets);
        double icer = (double)found[0].First(cells => cells[0] is "Lev+5FU")[IcerColumn]!;
        Assert.Equal(1, icer / Icer(Examples.Run("fit", changed)), 5e-4);
        Assert.Contains(sheets, sheet => sheet.Name == "live treatment weibull");
    }

    // Each change reaches the ICER through background mortality, utilities and the severity weight.
    [Theory]
    [InlineData("models: [weibull]", "mix: static, apply: after-trial", "ara-brazier")]
    [InlineData("models: [weibull]", "mix: individual, apply: always", "ara-brazier")]
    [InlineData(KaplanMeier, "mix: dynamic, apply: floor", "ages.csv")]
    public void LibreOffice_follows_changes_to_the_life_table_and_the_patients(string models, string how, string byAge)
    {
        OutsideTool.Find("soffice");
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        static double Chance(int age, double factor) => Math.Min(0.9, factor * 2e-5 * Math.Exp(0.095 * age));
        Report Run(double age, double male, double ratio, double ofMales)
        {
            string Line(int year) => FormattableString.Invariant($"{year},{Chance(year, ofMales):F12},{Chance(year, 1):F12}");
            string table = string.Join('\n', Enumerable.Range(10, 91).Select(Line).Prepend("age,male,female"));
            string background = FormattableString.Invariant($"age: {age}, male: {male}, ratio: {ratio}, {how}");
            string analysis = $"{Common}{models}\nbackground: {{table: life.csv, {background}}}";
            analysis = analysis.Replace("severity: 1.2", "severity: nice", StringComparison.Ordinal);
            analysis = analysis.Replace("ara-brazier", byAge, StringComparison.Ordinal);
            return Examples.Run("fit", analysis, ("life.csv", table), ("ages.csv", UtilitiesByAge));
        }

        Report first = Run(age: 70, male: 0.5, ratio: 1.4, ofMales: 1.5);
        List<Sheet> sheets = Sheets(first);
        object?[] Row(string label) => sheets[0].Rows.First(cells => cells.Length > 0 && Equals(cells[0], label));
        Row("Age at the start")[1] = new InputCell(41.5);
        Row("Share who are male")[1] = new InputCell(0.8);
        Row("Mortality ratio")[1] = new InputCell(3);
        int lifeTable = sheets.FindIndex(sheet => sheet.Name == "Life table");
        foreach (object?[] row in sheets[lifeTable].Rows.Where(row => row is [int, double, InputCell, ..]).Take(91))
            row[2] = new InputCell(Chance((int)(double)row[1]!, 2.5));

        Report changed = Run(age: 41.5, male: 0.8, ratio: 3, ofMales: 2.5);
        List<List<object?[]>> found = LiveWorkbookTests.Recalculated(sheets);
        double Found(int sheet, string label, int column) => (double)found[sheet].First(row => Equals(row[0], label))[column]!;
        Dictionary<string, object?> severity = changed.Rows("severity")[0];
        double expected = Found(lifeTable + 1, "QALYs that the general population expects", 1);
        Assert.Equal(1, expected / (double)severity["expected"]!, 2e-4);
        Assert.Equal(severity["weight"], Found(0, "Severity weight", 1));
        Assert.Equal(1, Found(0, "Lev+5FU", IcerColumn) / Icer(changed), 1e-3);
        if (!how.Contains("individual", StringComparison.Ordinal))
            Assert.NotEqual(first.Rows("severity")[0]["weight"], severity["weight"]);
    }

    [Fact]
    public void The_Kaplan_Meier_part_is_looked_up_in_its_table()
    {
        OutsideTool.Find("soffice");
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        List<Sheet> sheets = Sheets(Examples.Run("fit", Common + KaplanMeier));
        double before = ((FormulaCell)sheets[0].Rows.First(cells => cells is ["Obs", ..])[1]!).Value;

        // A tenth of the control now die at once.
        IEnumerable<object?[]> rows = sheets.Single(sheet => sheet.Name == "live weibull").Rows;
        foreach (object?[] row in rows.SkipWhile(row => row is not [0, 0.0, int, InputCell, ..]).TakeWhile(row => row.Length > 0))
            row[3] = new InputCell(0.9 * ((InputCell)row[3]!).Value);
        double after = (double)LiveWorkbookTests.Recalculated(sheets)[0].First(cells => cells[0] is "Obs")[1]!;
        Assert.Equal(0.9, after / before, 1e-4);
    }

    private static List<Sheet> Sheets(Report report) => [.. report.Sheets.SelectMany(make => make())];

    private static double Icer(Report report) => (double)report.Rows("results")[1]["deterministicIcer"]!;
}
