using System.Text;
using ExcelDataReader;
using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Analyses.Running;
using Ripen.Analyses.Writing.Office;
using Ripen.Curves;
using Ripen.Numerics;

namespace Ripen.Analyses.Tests.Writing;

public sealed class LiveWorkbookTests
{
    private const string Background = "background: {table: life.csv, age: 70, male: 0.4, ";
    private const string TwoModels = "models: [gompertz, {family: gengamma, effect: constant}]\n";

    private static readonly string[] Analyses =
    [
        $"models: [{string.Join(", ", Family.All.Select(family => $"{family.Name}, {{name: joint {family.Name}, family: {family.Name}, effect: constant, covariates: [age, sex]}}"))}]",
        """
        models:
          - {name: hazard, family: spline, knots: 2}
          - {name: odds, family: spline, knots: 1, scale: odds, effect: constant, covariates: [sex]}
          - {name: normal, family: spline, knots: 1, scale: normal, effect: constant, covariates: [age]}
          - {name: varying, family: spline, knots: 2, effect: varying}
          - {name: mixture, family: lognormal, cure: mixture, effect: constant}
          - {name: non-mixture, family: weibull, cure: non-mixture, covariates: [sex]}
        """,
        TwoModels + "waning: {from: 31, to: 70}\n" + Background + "mix: dynamic, apply: floor}",
        TwoModels + "waning: {from: 40, to: 40}\n" + Background + "apply: after-trial}",
        TwoModels + Background + "mix: individual, apply: likelihood}",
        "models: [{family: drift, covariates: [sex]}]",
        """
        models: [{name: tail, family: weibull, kaplan-meier-until: 15, covariates: [sex]}]
        waning: {from: {gamma: {mean: 30, se: 5}}, over: 40, scale: hazard}
        comparators: [{name: Rival, versus: Control, hazard-ratio: {lognormal: [-0.3, 0.2]}}]
        background: {table: life.csv, age: 70, male: 0.4, apply: floor, ratio: 1.5}
        """,
        "models: [gamma]\n" + Background + "ratio: {gamma: [8, 4]}}",
        """
        models:
          - gamma
          - piecewise
          - {name: two, family: piecewise, changes: 2}
          - {name: step, family: weibull, effect: step, covariates: [sex]}
          - {name: delay, family: exponential, effect: delay}
          - {name: loss, family: weibull, effect: loss, baseline: constant}
          - {name: converging, family: weibull, effect: converging, covariates: [age]}
          - {name: rejoin, family: exponential, effect: rejoin}
          - {name: own shape, family: weibull, effect: rejoin}
          - {name: shared, family: piecewise, effect: rejoin}
          - {name: diverging, family: weibull, effect: diverging, baseline: rate}
          - {name: twice, family: exponential, effect: converging, changes: 2, baseline: constant}
        """,
    ];

    [Fact]
    public void LibreOffice_rebuilds_every_kind_of_model_from_its_parameter_cells()
    {
        OutsideTool.Find("soffice");
        List<Sheet> sheets = [];
        foreach (string analysis in Analyses)
        {
            Report report = Fit(analysis);
            Assert.All(report.Tables.Single(table => table.Name == "models").Rows, row => Assert.True(row[2] is "ok", $"{row[0]}: {row[3]}"));
            sheets.AddRange(report.Sheets.SelectMany(make => make()));
        }
        Assert.Equal(2 * Family.All.Count + 6 + 3 * 2 + 3 + 12, sheets.Count);

        Sheet weibull = sheets.Single(sheet => sheet.Name == "live weibull");
        List<List<object?[]>> found = Recalculated([.. sheets, Edited(weibull, out double shape, out double scale)]);
        foreach ((Sheet sheet, List<object?[]> rows) in sheets.Zip(found))
        {
            var formulas = sheet.Rows.SelectMany((row, i) => row.Select((cell, j) => (Formula: cell as FormulaCell, Row: i, Column: j))).Where(cell => cell.Formula is not null).ToList();
            Assert.True(formulas.Count > 100, sheet.Name);
            foreach ((FormulaCell? formula, int row, int column) in formulas)
            {
                // Past a cumulative hazard of 20 a spreadsheet's distribution functions lose their digits, and nobody is left.
                object? value = rows[row][column];
                Assert.True(value is double number && (Math.Abs(number - formula!.Value) < 1e-6 * Math.Max(1, Math.Abs(number)) || Math.Min(number, formula.Value) > 20),
                    $"{sheet.Name}, {Sheet.Address(row, column)}: {formula!.Text} gives {value}, not {formula.Value}.");
            }
        }

        object?[] cycle = found[^1][found[^1].FindIndex(row => row[0] is "Cycle") + 3];
        Assert.Equal(Math.Exp(-Math.Pow(12 / scale, shape)), (double)cycle[3]!, 1e-12);
    }

    [Fact]
    public void An_exponential_has_one_transition_probability_and_the_variance_of_its_log_rate_is_one_over_the_events()
    {
        Report report = Fit("models: [exponential]");
        double events = Table.Number(report.Tables.Single(table => table.Name == "arms").Rows[0][2]);
        object?[] rate = report.Sheets[0]().Single().Rows.First(row => row is ["rate", ..]);
        Assert.Equal(1 / events, (double)rate[6]!, 1e-8);
        Assert.Equal(1 / Math.Sqrt(events), (double)rate[8]!, 1e-7);

        List<Table> exports = [.. report.Exports.SelectMany(make => make())];
        List<object?[]> cycles = [.. exports.Single(table => table.Name == "cycles").Rows.Where(row => row is ["exponential", "Control", > 0, ..])];
        Assert.Equal(40, cycles.Count);
        Assert.All(cycles, row => Assert.Equal(1 - Math.Exp(-6 * ((InputCell)rate[2]!).Value), (double)row[5]!, 1e-9));
        Assert.Equal(1 / events, Statistics.Variance([.. exports.Single(table => table.Name == "draws-exponential").Rows.Select(row => Math.Log((double)row[1]!))]), 0.15 / events);
    }

    [Fact]
    public void Transition_probabilities_stay_between_0_and_1_when_survival_reaches_0()
    {
        Table cycles = Fit("models: [weibull]\nbackground: {table: life.csv, apply: always}", horizon: 12_000).Exports.SelectMany(make => make()).First(table => table.Name == "cycles");
        Assert.Contains(cycles.Rows, row => row[4] is 0.0);
        Assert.All(cycles.Rows.Where(row => row[2] is > 0), row => Assert.InRange((double)row[5]!, 0, 1));
    }

    // Doubles the control's shape, and moves its scale by one deviate.
    private static Sheet Edited(Sheet weibull, out double shape, out double scale)
    {
        List<object?[]> rows = [.. weibull.Rows.Select(row => row.ToArray())];
        object?[] shapeRow = rows.First(row => row is ["shape", ..]), scaleRow = rows.First(row => row is ["scale", ..]);
        (shape, scale) = (2 * ((InputCell)shapeRow[2]!).Value, ((InputCell)scaleRow[2]!).Value * Math.Exp((double)scaleRow[^1]!));
        (shapeRow[2], scaleRow[3]) = (new InputCell(shape), new InputCell(1));
        return weibull with { Rows = rows };
    }

    // The formulas are saved without their values, so that whatever is read back was calculated by LibreOffice.
    internal static List<List<object?[]>> Recalculated(List<Sheet> sheets)
    {
        var report = new Report("fit", "Live sheets");
        report.Sheets.Add(() => sheets.Select(sheet => sheet with
        {
            Rows = [.. sheet.Rows.Select(row => row.Select(cell => cell is FormulaCell formula ? formula with { Value = double.NaN } : cell).ToArray())],
        }));
        using var folder = new ScratchFolder();
        using (FileStream file = File.Create(folder["live.xlsx"]))
            WorkbookFormat.Write(report, [], file);
        OutsideTool.Run("soffice", "--headless", $"-env:UserInstallation={new Uri(folder["profile"]).AbsoluteUri}", "--convert-to", "xlsx", "--outdir", folder["done"], folder["live.xlsx"]);

        using IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(File.OpenRead(folder["done/live.xlsx"]));
        List<List<object?[]>> found = [];
        do
        {
            if (found.Count == 0 && reader.Name != sheets[0].Name)
                continue;
            found.Add([]);
            while (reader.Read())
                found[^1].Add([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)]);
        }
        while (reader.NextResult());
        return found[..sheets.Count];
    }

    // Heavy-tailed times with a cured fraction, on which every family has a regular maximum.
    private static Report Fit(string keys, double horizon = 240)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var random = new RandomSource(3);
        IEnumerable<string> patients = Enumerable.Range(0, 300).Select(i =>
        {
            double time = random.Uniform() < 0.1 ? 1e3 : Math.Exp(2.2 + 0.5 * (i % 2) - 0.02 * (i % 23) + 0.6 * Special.Logit(random.Uniform()));
            return $"{Words.Exact(Math.Min(time, 100))},{(time < 100 ? 1 : 0)},{(i % 2 == 0 ? "Control" : AwkwardReport.Sum)},{50 + i % 23},{(i % 3 == 0 ? "male" : "female")}";
        });
        IEnumerable<string> ages = Enumerable.Range(40, 74).Select(age => $"{age},{Words.Exact(0.0001 * Math.Exp(0.08 * age))},{Words.Exact(0.00007 * Math.Exp(0.08 * age))}");
        var files = new Dictionary<string, byte[]>
        {
            ["trial.csv"] = Encoding.UTF8.GetBytes(string.Join('\n', ["time,event,arm,age,sex", .. patients])),
            ["life.csv"] = Encoding.UTF8.GetBytes(string.Join('\n', ["age,male,female", .. ages])),
        };
        string text = $"trial: {{file: trial.csv, unit: months}}\nhorizon: {Words.Exact(horizon)}\ncycle: 6\ndraws: 300\n{keys}";
        return Command.All.Single(command => command.Name == "fit").Run(AnalysisFile.Parse(text, "live.yaml", InputFiles.Of(files)), new());
    }
}
