using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using static Ripen.Numerics.Formulas.Expr;

namespace Ripen.Tests.Numerics;

public class FormulaTests
{
    private static readonly double[] Data = [-2.1, -0.4, 0, 0.3, 0.9, 1.5, 4];

    private static readonly Dictionary<string, Func<Expr, Expr[], Expr>> Operations = new()
    {
        ["arithmetic"] = (v, x) => (v - x[2]) * v / (3 + Exp(v)),
        ["exponentials"] = (v, x) => Log(2 + ExpM1(v)) + ExpM1OverX(v) + LogAddExp(v, x[2]),
        ["branches"] = (v, x) => Min(v, x[2]) + Max(v, x[2]) * WherePositive(v, Log(v), x[2]),
        ["normal"] = (v, x) => LogNormalTail(v),
        ["gamma"] = (v, x) => Laws.LogGammaTail(v, x[2]) + Laws.LogGammaDensity(v, -x[2]),
        ["beta"] = (v, x) => Laws.LogBetaCdf(v, x[2], 5 * x[1]) + Laws.LogBetaDensity(v, x[2], x[1]),
        ["map"] = (v, x) => Distribution.StudentT(0, 1, 3).LogDensity(v),
        ["rearranging"] = (v, x) => Exp(v.RunningSum().Take(7, 2, 2)) * v.AtCrossing(v).Sum() * v.Take(1),
        ["combining"] = (v, x) => Exp(Linear.Combine([x[2], x[0]], [Data, v])),
    };

    public static TheoryData<string> Names => [.. Operations.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Gradients_agree_with_differences(string name) =>
        Gradients.MatchDifferences(x => Operations[name](x[0] + x[1] * Data, x).Sum(), [0.2, 0.7, 0.6]);

    [Fact]
    public void Formula_of_constants_is_its_value() => Assert.Equal([1, 3, 7], (2 * (Expr)new double[] { 0, 1, 3 } + 1).Values!);

    [Fact]
    public void Rows_that_are_quadratics_differ_from_the_first_in_three_directions()
    {
        var random = new RandomSource(1);
        Matrix rows = Matrix.Of(50, 3, (_, _) => random.Normal()).Times(Matrix.Of(3, 12, (power, column) => Math.Pow(column, power)));
        double[] scales = [.. Enumerable.Range(1, 12).Select(column => 1.0 / column)];
        LowRank found = LowRank.Of(rows, scales, 1e-9, 6)!;
        Assert.Equal(3, found.Basis.Rows);
        Assert.Equal(rows[37, 11] - rows[0, 11], found.Coordinates.Times(found.Basis)[37, 11], 1e-8);
        Assert.Null(LowRank.Of(rows, scales, 1e-9, 2));
    }

    [Fact]
    public void Gauss_panels_integrate_degree_fifteen_exactly()
    {
        (double[] nodes, double[] weights) = GaussRule.OnPanels([0, 0.5, 2]);
        Close.Relative(Math.Pow(2, 16) / 16, nodes.Zip(weights, (x, w) => w * Math.Pow(x, 15)).Sum(), 1e-13);
    }

    [Theory]
    [InlineData(0.8)]
    [InlineData(0)]
    public void Condensed_values_keep_the_average_of_a_smooth_function_and_its_gradient(double spread)
    {
        var random = new RandomSource(1);
        double[] values = [.. Enumerable.Range(0, 300).Select(_ => random.Normal() + 1)];
        Expr Average(Expr[] x)
        {
            Expr rule = Condensation.Of(x[0] + x[1] * values, Linear.Filled(300, 1.0 / 300));
            return (Exp(-Exp(rule.Slice(0, Condensation.Nodes))) * rule.Slice(Condensation.Nodes, Condensation.Nodes)).Sum();
        }
        Close.Relative(values.Average(value => Math.Exp(-Math.Exp(spread * value - 1))), Average(Constants([-1, spread])).Values![0], 1e-6);
        Gradients.MatchDifferences(Average, [-1, spread]);
    }
}
