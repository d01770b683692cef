using Ripen.Curves;
using Ripen.Curves.Families;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;

namespace Ripen.Tests.Curves;

/// <summary>What every curve must do. A family in <see cref="Family.All"/> is held to it, alone and inside each wrapper, with no line here.</summary>
public class CurveContractTests
{
    private static readonly double[] Times = [0.03, 0.4, 1.3, 2.9, 4.6, 11.1, 27.7];

    private static readonly Family[] Families =
        [.. Family.All, .. Enum.GetValues<SplineScale>().Select(scale => new Spline(scale, [-2, 0, 0.7, 2]))];

    private static readonly Dictionary<string, Func<Family, Expr[], Curve>> Wrappers = new()
    {
        ["plain"] = (family, x) => family.Curve(x[..^1]),
        ["mixture cure"] = (family, x) => new Cured(family, Cure.Mixture).Curve(x),
        ["non-mixture cure"] = (family, x) => new Cured(family, Cure.NonMixture).Curve(x),
        ["average"] = (family, x) => new Mixture([family.Curve(x[..^1]), Treated(family, x)], [Math.Log(0.3), Math.Log(0.7)]),
        ["waning"] = (family, x) => new Waning(1, 5).Apply(Treated(family, x), family.Curve(x[..^1])),
        ["after-trial"] = (family, x) => Population(BackgroundMix.Static, BackgroundUse.AfterTrial).Join(family.Curve(x[..^1])),
        ["always"] = (family, x) => Population(BackgroundMix.Individual, BackgroundUse.Always).Join(family.Curve(x[..^1])),
        ["floor"] = (family, x) => Population(BackgroundMix.Dynamic, BackgroundUse.Floor).Join(new Cured(family, Cure.Mixture).Curve(x)),
    };

    public static MatrixTheoryData<int, string> Each => new(Enumerable.Range(0, Families.Length), Wrappers.Keys);

    public static TheoryData<int> EachFamily => [.. Enumerable.Range(0, Families.Length)];

    [Theory]
    [MemberData(nameof(Each))]
    public void Cumulative_hazard_starts_at_zero_and_never_falls_or_breaks(int family, string wrapper)
    {
        double[] times = [0, .. Enumerable.Range(-30, 85).Select(power => Math.Exp(power))];
        double[] cumulative = CurveOf(family, wrapper, Expr.Constants(Point(family))).CumulativeAt(times).Values!;
        Assert.Equal(0, cumulative[0]);
        Assert.InRange(cumulative[1], 0, 1e-4);
        Assert.All(cumulative.Skip(1).Zip(cumulative), pair => Assert.True(pair.First >= pair.Second * (1 - 1e-12) - 1e-15 && double.IsFinite(pair.First)));
    }

    [Theory]
    [MemberData(nameof(Each))]
    public void Hazard_is_the_slope_of_the_cumulative_hazard(int family, string wrapper)
    {
        Curve curve = CurveOf(family, wrapper, Expr.Constants(Point(family)));
        double[] ahead = curve.At([.. Times.Select(time => time * (1 + 1e-5))]).Cumulative.Values!, behind = curve.At([.. Times.Select(time => time * (1 - 1e-5))]).Cumulative.Values!;
        double[] logHazard = curve.At(Times).Log.Values!;
        for (int i = 0; i < Times.Length; i++)
            Assert.Equal(Math.Exp(logHazard[i]), (ahead[i] - behind[i]) / (2e-5 * Times[i]), 1e-9 + (wrapper == "waning" ? 1e-3 : 1e-6) * Math.Exp(logHazard[i]));
    }

    [Theory]
    [MemberData(nameof(Each))]
    public void Gradient_agrees_with_differences(int family, string wrapper) => Gradients.MatchDifferences(
        x => (CurveOf(family, wrapper, x).At(Times).Log - 0.3 * CurveOf(family, wrapper, x).At(Times).Cumulative).Sum(), Point(family), 1e-5);

    [Theory]
    [MemberData(nameof(EachFamily))]
    public void Stretching_time_gives_the_same_curve(int family)
    {
        Expr[] working = Expr.Constants(Point(family).AsSpan()[..^1]);
        Family stretched = Families[family] is Spline spline ? new Spline(spline.Scale, [.. spline.LogKnots.Select(knot => knot + Math.Log(365))]) : Families[family];
        AssertSame(Families[family].Curve(working), stretched.Curve(stretched.Stretched(working, Math.Log(365))), 365, 1e-10);
    }

    [Theory]
    [MemberData(nameof(EachFamily))]
    public void Nested_families_are_special_cases_and_so_are_their_effects(int family)
    {
        foreach (Nesting nesting in Families[family].Nested.Where(nesting => nesting.Embed([0, 0, 0])[^1] != -1))
        {
            double[] inner = [.. nesting.Family.Start(-1).Select((value, i) => value + 0.2 - 0.3 * i)];
            AssertSame(
                nesting.Family.Curve(nesting.Family.Shifted(Expr.Constants(inner), 0.4)),
                Families[family].Curve(Families[family].Shifted(Expr.Constants(nesting.Embed(inner)), 0.4 * (nesting.EffectFactor?.Invoke(inner) ?? 1))),
                1,
                1e-4);
        }
        // An effect is the ratio that it is named as.
        Expr[] working = Expr.Constants(Point(family).AsSpan()[..^1]);
        Curve control = Families[family].Curve(working), treated = Families[family].Curve(Families[family].Shifted(working, Math.Log(2)));
        (double before, double after) = (Survival(control, 3), Survival(treated, 3));
        Assert.Equal(2, Families[family].Effect.Name switch
        {
            "hazardRatio" => Math.Log(after) / Math.Log(before),
            "oddsRatio" => (1 / after - 1) / (1 / before - 1),
            "probitShift" => Math.Exp(Special.NormalQuantile(before) - Special.NormalQuantile(after)),
            _ => Roots.OfRising(time => before - Survival(treated, time), 6) / 3,
        }, 1e-8);
    }

    // Closed forms, and mpmath for the log-normal.
    [Theory]
    [InlineData("exponential", new[] { 0.2 }, 7, -1.4)]
    [InlineData("weibull", new[] { 2.0, 5 }, 500, -10_000)]
    [InlineData("gompertz", new[] { -0.1, 0.05 }, 1e9, -0.5)]
    [InlineData("gamma", new[] { 2.0, 1 }, 2000, -1992.3985976654162)]
    [InlineData("gamma", new[] { 2.0, 1 }, 1e-6, -4.999996666669167e-13)]
    [InlineData("lognormal", new[] { 0.0, 0.1 }, 54.598150033144236, -804.6084420137538)]
    [InlineData("loglogistic", new[] { 3.0, 2 }, 4, -2.1972245773362196)]
    [InlineData("gengamma", new[] { 0.0, 0.5, -1 }, 10, -4.610166019324897)]
    public void Log_survival_is_accurate_far_into_the_tails(string name, double[] natural, double time, double expected)
    {
        Family family = Family.All.Single(each => each.Name == name);
        Close.Relative(-expected, family.Curve(Expr.Constants([.. natural.Select((value, i) => family.Parameters[i].Working(value))])).At([time]).Cumulative.Values![0], 1e-11);
    }

    [Fact]
    public void Waning_a_constant_hazard_ratio_has_a_closed_form()
    {
        // Rates 0.1 and 0.2: between 2 and 6 the hazard rises geometrically, and adds 4·(0.2 − 0.1)/log 2.
        Curve waned = new Waning(2, 6).Apply(new Exponential().Curve([Math.Log(0.1)]), new Exponential().Curve([Math.Log(0.2)]));
        Close.Relative(0.2 + 0.4 / Math.Log(2) + 0.8, waned.At([10]).Cumulative.Values![0], 1e-5);
    }

    [Theory]
    [InlineData(BackgroundMix.Static, BackgroundUse.Always, 0.15 + 0.02 * 0.5 + 0.04 + 0.08 * 1.5)]
    [InlineData(BackgroundMix.Static, BackgroundUse.AfterTrial, 0.15 + 0.04 * 0.5 + 0.08 * 1.5)]
    [InlineData(BackgroundMix.Static, BackgroundUse.Floor, 0.05 * 1.5 + 0.08 * 1.5)]
    [InlineData(BackgroundMix.Static, BackgroundUse.None, 0.15)]
    public void Background_follows_attained_age_and_keeps_the_last_rate(BackgroundMix mix, BackgroundUse use, double expected)
    {
        var background = new Background(LifeTable.FromRates(60, [0.03, 0.06, 0.12], [0.01, 0.02, 0.04])) { Age = 60.5, Male = 0.5, Mix = mix, Apply = use };
        Curve joined = new MatchedPopulation(background, Simulated.Trial(20, 1, 1, Simulated.Weibull(1, 9))).Join(new Exponential().Curve([Math.Log(0.05)]));
        Close.Relative(expected, joined.At([3]).Cumulative.Values![0], 1e-12);
    }

    [Fact]
    public void Dynamic_mix_averages_the_sexes_survival()
    {
        var background = new Background(LifeTable.FromRates(60, [0.3], [0.1])) { Age = 60, Male = 0.25, Mix = BackgroundMix.Dynamic };
        Close.Relative(0.25 * Math.Exp(-3) + 0.75 * Math.Exp(-1), Survival(new MatchedPopulation(background, Simulated.Trial(20, 1, 1, Simulated.Weibull(1, 9))), 10), 1e-12);
    }

    private static double Survival(Curve curve, double time) => curve.At([time]).Survival.Values![0];

    private static void AssertSame(Curve expected, Curve actual, double factor, double tolerance) => Assert.All(
        expected.At(Times).Cumulative.Values!.Zip(actual.At([.. Times.Select(time => time * factor)]).Cumulative.Values!), pair => Close.Relative(pair.First, pair.Second, tolerance));

    private static Curve CurveOf(int family, string wrapper, Expr[] point) => Wrappers[wrapper](Families[family], point);

    private static Curve Treated(Family family, Expr[] x) => family.Curve(family.Shifted(x[..^1], x[^1]));

    // The family's parameters, a little away from its start, and then one more for a cure fraction or an effect.
    private static double[] Point(int family) => [.. Families[family].Start(-1.5).Select((value, i) => value + (i < 2 || Families[family] is not Spline ? 0.07 * (i + 1) : 0.01)), -0.6];

    private static MatchedPopulation Population(BackgroundMix mix, BackgroundUse use) =>
        new(new(Simulated.LifeTable()) { Age = 60, Male = 0.4, Mix = mix, Apply = use }, Simulated.Trial(12, 2, 1, Simulated.Weibull(1, 9)));
}
