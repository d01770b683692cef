using Ripen.Analyses.Reading;
using Ripen.Curves;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Analyses.Tests.Reading;

/// <summary>However a life table is laid out, it gives the same mortality, or a refusal that names the key.</summary>
public class LifeTableDisguiseTests
{
    private const int FirstAge = 40;
    private const int EndAge = 100;

    private static readonly Sex[] Sexes = [Sex.Male, Sex.Female];

    // A figure from the cumulative hazard over its band, the band's years, and the cumulative hazard before it.
    private static readonly Kind[] Kinds =
    [
        new(["qx", "nqx", "q(x)", "Probability of dying between ages"], (hazard, _, _) => 1 - Math.Exp(-hazard)),
        new(["mx", "nMx", "m(x)", "Death rate"], (hazard, years, _) => hazard / years),
        new(["Death rate per 1000", "mx (per 1 000)"], (hazard, years, _) => 1000 * hazard / years),
        new(["qx (%)"], (hazard, _, _) => 100 * (1 - Math.Exp(-hazard))),
        new(["Monthly probability"], (hazard, years, _) => 1 - Math.Exp(-hazard / years / 12)),
        new(["Quarterly probability", "3-month risk"], (hazard, years, _) => 1 - Math.Exp(-hazard / years / 4)),
        new(["Annual probability"], (hazard, years, _) => 1 - Math.Exp(-hazard / years)),
        new(["px"], (hazard, _, _) => Math.Exp(-hazard)),
        new(["lx", "Survivors"], (_, _, before) => 1e5 * Math.Exp(-before)),
    ];

    [Fact]
    public void A_disguised_table_gives_the_same_mortality()
    {
        for (int seed = 0; seed < 400; seed++)
        {
            var random = new RandomSource(seed);
            T Pick<T>(params T[] choices) => choices[(int)(random.Uniform() * choices.Length)];
            double level = 0.7 + random.Uniform();
            Kind kind = Pick(Kinds);
            int years = Pick(1, 5);
            string label = Pick(kind.Labels);
            string ageForm = years == 1 ? Pick("{0}", "{0}–{2}") : Pick("{0}", "{0}-{1}", "{0} to {1} years", "AGE{0}-{1}");
            string Age(int age) => string.Format(null, ageForm, age, age + years - 1, age + years);
            string Figure(Sex sex, int age) => Words.Exact(
                kind.Of(Hazard(level, sex, age, years), years, Hazard(level, sex, FirstAge, age - FirstAge)));

            string file = LaidOut(Pick(0, 1, 2, 3, 4), Pick("Age", "Age group", "Exact age"), label, years, Age, Figure);
            var given = new Given("background: {table: data.csv}", file);
            Exception? error = Record.Exception(() => Check(given, level));
            Assert.True(error is null, $"Seed {seed}: {error?.Message}\n{file[..300]}");
        }
    }

    [Theory]
    [InlineData("week", 52.17857142857143)]
    [InlineData("month", 12)]
    [InlineData("day", 365.25)]
    public void Figures_for_a_short_period_are_refused_until_it_is_given(string per, double perYear)
    {
        string file = Plain(1, (sex, age) => 1 - Math.Exp(-Hazard(1, sex, age, 1) / perYear));
        Given.Refused(() => Read(new("background: {table: data.csv}", file)), "not plausible", per, "background.per");
        Check(new($"background: {{table: data.csv, per: {per}}}", file), level: 1);
    }

    [Fact]
    public void Unlabelled_bands_are_read_rightly_or_refused_at_any_level_of_mortality()
    {
        int refused = 0;
        foreach (double level in (double[])[0.75, 0.9, 1, 1.3, 1.6, 2, 2.4])
        {
            foreach (int covered in (int[])[1, 5])
            {
                string file = Plain(5, (sex, age) => 1 - Math.Exp(-Hazard(level, sex, age, 5) * covered / 5));
                if (Record.Exception(() => Check(new("background: {table: data.csv}", file), level)) is not { } error)
                    continue;
                Assert.Contains("background.per", Assert.IsType<InputException>(error).Message);
                Check(new($"background: {{table: data.csv, per: {(covered == 1 ? "year" : "band")}}}", file), level);
                refused++;
            }
        }
        Assert.InRange(refused, 0, 3);
    }

    [Fact]
    public void An_open_last_band_does_not_kill_everyone_at_once()
    {
        const string File = "age,qx_male,qx_female\n70-74,0.13,0.09\n75-79,0.2,0.14\n80-84,0.32,0.24\n85+,1,1\n";
        LifeTable table = Read(new("background: {table: data.csv}", File));
        Assert.Equal(-Math.Log(0.68) / 5 * Math.Exp(0.1 * (90 - 82)), table.Rate(Sex.Male, 90), 1e-12);
    }

    [Fact]
    public void Keys_overrule_every_guess()
    {
        const string File = "land,s,alter,wert\nA,1,60,9\nA,2,60,5\nB,1,60,20\nB,2,60,10\n";
        const string Keys = "table: data.csv, figures: rate, scale: 1000, male-code: 1, columns: {age: alter, sex: s, value: wert}";
        Given.Refused(() => Read(new($"background: {{{Keys}}}", File)), "background.where: {land: A}");
        LifeTable table = Read(new($"background: {{{Keys}, where: {{land: B}}}}", File));
        Assert.Equal((0.02, 0.01), (table.Rate(Sex.Male, 60), table.Rate(Sex.Female, 60)));
    }

    [Fact]
    public void Sexes_the_wrong_way_round_are_pointed_out()
    {
        var given = new Given("background: {table: data.csv}", Plain(1, (sex, age) => Hazard(1, Sexes[1 - Array.IndexOf(Sexes, sex)], age, 1)));
        Read(given);
        Assert.Contains("swapped", given.Notes);
    }

    [Theory]
    [InlineData(BackgroundUse.AfterTrial, 12, false)]
    [InlineData(BackgroundUse.AfterTrial, 10, true)]
    [InlineData(BackgroundUse.Always, 19, true)]
    [InlineData(BackgroundUse.Always, 21, false)]
    public void Fewer_deaths_than_the_table_expects_are_a_warning(BackgroundUse use, int deaths, bool warned)
    {
        // 100 patients for 24 months at 0.1 a year: 20 deaths are expected, and two standard errors are 8.9.
        Trial trial = Trial.Of(Enumerable.Range(0, 100).Select(i => new Patient(24, i < deaths)), TimeUnit.Months);
        var background = new Background(LifeTable.FromRates(90, [0.1], [0.1])) { Age = 90, Male = 1, Apply = use };
        IEnumerable<string> notes = new MatchedPopulation(background, trial).Notes.Select(note => note.Text);
        Assert.Equal(warned, notes.Any(text => text.Contains("than the life table alone expects (20)")));
        Exception? error = Record.Exception(() => new MatchedPopulation(background with { Apply = BackgroundUse.Likelihood }, trial));
        Assert.Equal(deaths < 20, error is InputException);
    }

    private static LifeTable Read(Given given) => LifeTableReader.Read(given["background"], given.Analysis, given.Report);

    private static void Check(Given given, double level)
    {
        LifeTable table = Read(given);
        foreach (Sex sex in Sexes)
            Assert.Equal(Hazard(level, sex, 60, 30), table.Cumulative(sex, 60, 30), 1e-6);
        Assert.DoesNotContain(given.Report.Notes, note => note.Level == NoteLevel.Warning);
    }

    // The integral of a Gompertz hazard, lower for females.
    private static double Hazard(double level, Sex sex, double age, double years) =>
        level * (sex == Sex.Male ? 0.022 : 0.016) * Math.Exp(0.095 * (age - 70)) * (Math.Exp(0.095 * years) - 1) / 0.095;

    private static IEnumerable<int> Ages(int years) => Enumerable.Range(0, (EndAge - FirstAge) / years).Select(i => FirstAge + years * i);

    private static string Plain(int years, Func<Sex, int, double> figure)
    {
        string Row(int age) => $"{age}-{age + years - 1},{Words.Exact(figure(Sex.Male, age))},{Words.Exact(figure(Sex.Female, age))}";
        return string.Join('\n', ["age,male,female", .. Ages(years).Select(Row)]);
    }

    private static string LaidOut(int layout, string ages, string label, int years, Func<int, string> age, Func<Sex, int, string> figure)
    {
        string Rows(Func<int, string> row) => string.Concat(Ages(years).Select(x => "\n" + row(x)));
        string Paired(int x) => $"{age(x)},{figure(Sex.Male, x)},9,{figure(Sex.Female, x)},9";
        return layout switch
        {
            0 => $"{ages},{label} female,{label} male" + Rows(x => $"{age(x)},{figure(Sex.Female, x)},{figure(Sex.Male, x)}"),
            1 => $"National life tables\n\n{ages},Male,,Female,\n,{label},ex,{label},ex" + Rows(Paired),
            2 => $",Males,,Females,\n{ages},{label},ex,{label},ex" + Rows(Paired) + "\n\nSource: the statistical office",
            3 => $"Sex,Year,{ages},{label},ex" + Rows(x => $"Total,2020,{age(x)},0.5,9\nM,2019,{age(x)},0.5,9\n"
                + $"F,2020,{age(x)},{figure(Sex.Female, x)},9\nM,2020,{age(x)},{figure(Sex.Male, x)},9"),
            _ => $"Indicator,{ages},Both sexes,Male,Female" + Rows(x => $"ex - expectation of life,{age(x)},9,9,9")
                + Rows(x => $"{label},{age(x)},0.5,{figure(Sex.Male, x)},{figure(Sex.Female, x)}"),
        };
    }

    private sealed record Kind(string[] Labels, Func<double, int, double, double> Of);
}
