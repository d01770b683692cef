using Ripen.Analyses.Reading;
using Ripen.Numerics;

namespace Ripen.Analyses.Tests.Reading;

/// <summary>However a PSA sample is laid out, each draw keeps its parameters and increments, or is refused.</summary>
public class PsaDisguiseTests
{
    private const string TwoFiles = "costs: data.csv, effects: more.csv, wtp: 20000";

    private static readonly string[][] Spellings =
    [
        ["Usual care", "Drug", "Surgery"],
        ["UC", "Drug arm", "Surg"],
        ["usual_care", "DRUG", "surgery"],
    ];

    [Fact]
    public void A_disguised_sample_gives_the_same_draws()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new RandomSource(seed);
            var sample = new Sample(random);
            Dictionary<string, string> files = sample.Disguised(out string keys);
            var given = new Given($"psa: {{{keys}, wtp: 20000}}", files.ToDictionary(file => file.Key, file => Bytes(file.Value)));
            Exception? error = Record.Exception(() => sample.Check(given));
            Assert.True(error is null, $"Seed {seed}: {error?.Message}\n{string.Join("\n\n", files.Values.Select(Top))}");
        }

        static byte[] Bytes(string text) => System.Text.Encoding.UTF8.GetBytes(text);
        static string Top(string text) => string.Join('\n', text.Split('\n').Take(6));
    }

    [Theory]
    [InlineData("Iteration,A,B", "A,B", "", "out of order")]
    [InlineData("A,B,Incremental", "A,B,Incremental", "", "psa.columns.costs")]
    [InlineData("QALYs A,QALYs B", "Cost A,Cost B", "", "swapped")]
    [InlineData("B vs A,C vs B", "B vs A,C vs B", "", "different options")]
    [InlineData("A,B", "Deaths A,Deaths B", "", "psa.better")]
    [InlineData("A,B", "A,B", ", effect-unit: DALY", "psa.better")]
    [InlineData("Inc cost", "Inc DALYs", "", "psa.better")]
    [InlineData("Inc cost", "A,B", "", "same form")]
    [InlineData("A,B,C", "B,D,E", "", "neither by name nor by place")]
    public void What_is_in_doubt_is_refused_with_its_remedy(string costs, string effects, string keys, string words) =>
        Given.Refused(() => Read(Noise(costs), Noise(effects), keys), words);

    [Theory]
    [InlineData("Usual,Low cost", "Usual,Low cost", 2)]
    [InlineData("Cost none,Cost Bed net", "QALY none,QALY Bed net", 2)]
    [InlineData("Usual,SD,Incremental dose", "Usual,SD,Incremental dose", 3)]
    [InlineData("Intervention,Comparator", "Intervention,Comparator", 2)]
    [InlineData("Best supportive care,Max", "Best supportive care,Max", 2)]
    [InlineData("Trial drug,Sample sparing", "Trial drug,Sample sparing", 2)]
    public void An_option_with_a_suspicious_name_stays_an_option(string costs, string effects, int options)
    {
        var given = new Given($"psa: {{{TwoFiles}}}", Noise(costs), Noise(effects));
        Assert.Equal(options, OutcomesReader.Read(given.Analysis, given.Report).Outcomes.Options.Count);
        Assert.DoesNotContain(given.Report.Notes, note => note.Level != NoteLevel.Assumption);
    }

    [Theory]
    [InlineData("Usual,New,New - Usual", "{1},{2},{3}", "")]
    [InlineData("Usual,New,Lauf", "{1},{2},{0}", "")]
    [InlineData("Model run,Usual,New", "{0}0,{1},{2}", "")]
    [InlineData("Sim,Usual,New", "{0},{1},{2}", "\n\nRésumé\nMoyenne,1,2")]
    [InlineData("Usual,New", "{1},{2}", "\n0,0\n0,0\n0,0")]
    [InlineData(".strategy_names,.index,value", "Usual,{0},{1}\nNew,{0},{2}", "")]
    [InlineData("iter,group,value", "{0},1,{1}\n{0},2,{2}", "")]
    public void Structure_is_neither_an_option_nor_a_draw(string header, string row, string ending)
    {
        static int Usual(int draw) => 100 + draw * 7 % 23;
        static int New(int draw) => 300 + draw * 11 % 29;
        int[] draws = [.. Enumerable.Range(1, 20)];
        string Row(int draw) => string.Format(null, row, draw, Usual(draw), New(draw), New(draw) - Usual(draw));
        var given = new Given("psa: {net-benefit: data.csv}", string.Join('\n', [header, .. draws.Select(Row)]) + ending);
        IReadOnlyList<Economics.ArmOutcomes> read = OutcomesReader.Read(given.Analysis, given.Report).Outcomes.Arms;
        Assert.Equal([draws.Select(Usual), draws.Select(New)], read.Select(arm => arm.Effects.Select(value => (int)value)));
    }

    [Fact]
    public void Keys_overrule_every_guess()
    {
        const string Sheet = "Iteration,p,q,r,s\n2,10,30,5,4\n1,11,32,6,3\n";
        var given = new Given("psa: {costs: data.csv, effects: data.csv, wtp: 1, better: fewer, incremental: true, "
            + "columns: {costs: [p, q], effects: [s, r]}}", Sheet);
        Economics.Outcomes outcomes = OutcomesReader.Read(given.Analysis, given.Report).Outcomes;
        Assert.Equal([[0, 0], [10, 11], [30, 32]], outcomes.Arms.Select(arm => arm.Costs!));
        Assert.Equal([[0, 0], [-4, -3], [-5, -6]], outcomes.Arms.Select(arm => arm.Effects));
    }

    [Fact]
    public void Repeated_rows_of_a_long_table_name_the_column_that_tells_them_apart()
    {
        const string Long = "sample,strategy_id,dr,costs,qalys\n1,1,0,9,3\n1,1,0.03,8,2\n1,2,0,19,5\n1,2,0.03,18,4\n"
            + "2,1,0,7,3\n2,1,0.03,6,2\n2,2,0,17,7\n2,2,0.03,16,6\n";
        Given.Refused(() => Read(Long, Long, ""), "psa.where: {dr: 0.03}");
        Assert.Equal([[8, 6], [18, 16]], Read(Long, Long, ", where: {dr: 0.03}").Outcomes.Arms.Select(arm => arm.Costs!));
    }

    [Fact]
    public void Curves_follow_the_numbers_of_their_draws()
    {
        const string Curves = "draw,0,6,12\n2,1,0.8,0.7\n1,1,0.9,0.5\n3,1,0.7,0.6\n";
        var given = new Given("psa: {parameters: data.csv, curves: {a: more.csv}}", "sim,p\n1,0.5\n2,0.6\n3,0.8\n", Curves);
        NumericTable parameters = PsaReader.Read(given["psa"]["parameters"], given.Analysis, given.Report);
        CurveMatrix read = PsaReader.ReadCurves(given["psa"]["curves"]["a"], given.Analysis, given.Report, parameters);
        Assert.Equal([0.5, 0.7, 0.6], read.Survival.Column(2));
    }

    private static PsaOutcomes Read(string costs, string effects, string keys)
    {
        var given = new Given($"psa: {{{TwoFiles}{keys}}}", costs, effects);
        return OutcomesReader.Read(given.Analysis, given.Report);
    }

    private static string Noise(string header)
    {
        var random = new RandomSource(header.Length);
        string Cell(string name, int row) => name == "Iteration" ? $"{30 - row}" : Words.Exact(5 + random.Uniform());
        string Row(int row) => string.Join(',', header.Split(',').Select(name => Cell(name, row)));
        return string.Join('\n', [header, .. Enumerable.Range(0, 30).Select(Row)]);
    }

    /// <summary>A named column of draws.</summary>
    private sealed record Series(string Header, double[] Values);

    private sealed class Sample
    {
        private const int Draws = 40;

        private readonly RandomSource random;
        private readonly int options;
        private readonly double[] parameter;
        private readonly double[][] costs;
        private readonly double[][] effects;

        public Sample(RandomSource random)
        {
            this.random = random;
            options = 2 + Below(2);
            parameter = Normals(0, 1, 8);
            costs = [.. Enumerable.Range(1, options).Select(option => Normals(10_000 * option, 500, 2))];
            effects = [.. Enumerable.Range(1, options).Select(option => Normals(5 + 0.3 * option, 0.3, 5))];
        }

        public Dictionary<string, string> Disguised(out string keys)
        {
            bool isLong = Chance(0.25);
            bool oneSheet = Chance(0.25);
            bool increments = !isLong && options > 2 && Chance(0.3);
            bool burden = !increments && Chance(0.25);
            string? counter = Chance(0.7) ? Pick("Iteration", "sim_id", "PSA run", "Draw no.", "sample") : null;
            double[][] shown = burden ? [.. effects.Select(column => column.Select(value => 20 - value).ToArray())] : effects;
            List<Series> Columns(double[][] values, string measure, string[] names, bool shuffle)
            {
                if (isLong)
                    return [.. names.Take(options).Select((name, d) => new Series(name, values[d]))];
                List<Series> all = [];
                for (int d = increments ? 1 : 0; d < options; d++)
                {
                    string header = increments ? $"Inc {measure} {names[d]} vs {names[0]}" : $"{measure} ({names[d]})";
                    all.Add(new(header, increments ? Minus(values[d], values[0]) : values[d]));
                }
                if (shuffle)
                    all.Reverse();
                if (!increments && Chance(0.4))
                    all.Insert(shuffle ? 0 : all.Count, new($"{Pick("Incremental", "Δ", "Diff")} {measure}", Minus(values[1], values[0])));
                return all;
            }

            string effect = burden ? "DALYs" : Pick("QALYs", "Effect");
            List<Series> money = Columns(costs, "Cost", Spellings[0], shuffle: false);
            List<Series> health = Columns(shown, effect, Spellings[oneSheet ? 0 : Below(3)], shuffle: Chance(0.5));
            Series input = new("gain", parameter);
            if (oneSheet && !isLong)
            {
                keys = "parameters: all.csv, costs: all.csv, effects: all.csv";
                return new() { ["all.csv"] = Wide([input, .. money, .. health, new("ICER", Normals(2e4, 1e3, 0))], counter) };
            }
            keys = "parameters: p.csv, costs: c.csv, effects: e.csv";
            return new()
            {
                ["p.csv"] = Wide([input], counter),
                ["c.csv"] = isLong ? Long(money, "cost", counter) : Wide(money, counter),
                ["e.csv"] = isLong ? Long(health, effect, counter) : Wide(health, counter),
            };
        }

        public void Check(Given given)
        {
            NumericTable parameters = PsaReader.Read(given["psa"]["parameters"], given.Analysis, given.Report);
            Economics.Outcomes read = OutcomesReader.Read(given.Analysis, given.Report, parameters).Outcomes;
            Assert.Equal(["gain"], parameters.Names);
            Assert.Equal((Draws, options), (parameters.Rows, read.Options.Count));
            int[] places = [.. Spellings[0].Take(options).Select(name => read.Options.ToList().IndexOf(name))];
            for (int row = 0; row < Draws; row++)
            {
                int draw = Array.IndexOf(parameter, parameters.Columns[0][row]);
                for (int d = 1; d < options; d++)
                {
                    Economics.ArmOutcomes gain = read.Arms[places[d]].Minus(read.Arms[places[0]]);
                    Assert.Equal(costs[d][draw] - costs[0][draw], gain.Costs![row], 1e-6);
                    Assert.Equal(effects[d][draw] - effects[0][draw], gain.Effects[row], 1e-6);
                }
            }
        }

        private string Wide(List<Series> columns, string? counter)
        {
            string Line(string label, IEnumerable<string> cells) => string.Join(',', counter is null ? cells : [label, .. cells]);
            string Row(string label, Func<double[], double> cell) => Line(label, columns.Select(one => Show(cell(one.Values))));
            List<string> lines = [.. Order(counter).Select(draw => Row($"{draw + 1}", values => values[draw]))];
            if (Chance(0.5))
            {
                bool labelled = counter is not null && Chance(0.6);
                List<string> summaries = [Row(labelled ? "Mean" : "", values => values.Average())];
                summaries.Add(Row(labelled ? Pick("Upper 95% CI", "97.5%", "Max") : "", values => values.Max()));
                if (labelled && Chance(0.3))
                    lines.InsertRange(0, summaries);
                else
                    lines.AddRange(Chance(0.5) || columns.Count == 1 ? ["", .. summaries] : summaries);
            }
            string title = Chance(0.3) ? "Results of the model\n\n" : "";
            return title + string.Join('\n', [Line(counter ?? "", columns.Select(one => one.Header)), .. lines]);
        }

        private string Long(List<Series> columns, string measure, string? counter)
        {
            string Row(int draw, Series one) => $"{(counter is null ? "" : $"{draw + 1},")}{one.Header},{Show(one.Values[draw])}";
            int[] order = Order(counter);
            IEnumerable<string> rows = Chance(0.5)
                ? order.SelectMany(draw => columns.Select(one => Row(draw, one)))
                : columns.SelectMany(one => order.Select(draw => Row(draw, one)));
            return string.Join('\n', [$"{(counter is null ? "" : counter + ",")}{Pick("strategy", "Arm")},{measure}", .. rows]);
        }

        private int[] Order(string? counter) =>
            counter is not null && Chance(0.5) ? Sorting.Order(Normals(0, 1, 9)) : [.. Enumerable.Range(0, Draws)];

        private static string Show(double value) => Words.Exact(Math.Round(value, 8));

        private static double[] Minus(double[] one, double[] other) => [.. one.Zip(other, (a, b) => a - b)];

        private double[] Normals(double mean, double sd, int decimals) =>
            [.. Enumerable.Range(0, Draws).Select(_ => Math.Round(mean + sd * random.Normal(), decimals))];

        private bool Chance(double probability) => random.Uniform() < probability;

        private int Below(int limit) => (int)(random.Uniform() * limit);

        private string Pick(params string[] choices) => choices[Below(choices.Length)];
    }
}
