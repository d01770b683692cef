using Ripen.Numerics;
using Ripen.Smoothing;

namespace Ripen.Tests.Smoothing;

public class SmootherTests
{
    private readonly RandomSource random = new(7);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(9)]
    public void A_plane_without_noise_is_recovered(int count)
    {
        double[][] x = Normals(count, 3001);
        double[] y = Column(3001, i => 5 + x.Select((column, j) => (j + 1) * column[i]).Sum());
        Assert.InRange(Distance(y, Fit(x, y).Fitted[0]), 0, 1e-4);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(30)]
    public void Curves_and_interactions_are_found_among_idle_inputs(int count)
    {
        double[][] x = Normals(count, 10_000);
        double[] truth = Column(10_000, i => x[0][i] * x[^1][i] + Math.Tanh(x[0][i]) + 0.3 * x[1][i] * x[1][i]);
        Assert.InRange(Distance(truth, Fit(x, Noisy(truth)).Fitted[0]), 0, 0.1);
    }

    [Theory]
    [InlineData(1, 5)]
    [InlineData(2, 8)]
    [InlineData(4, 25)]
    [InlineData(100, 12)]
    public void Pure_noise_is_hardly_fitted(int count, double most)
    {
        Smooth smooth = Fit(Normals(count, 2000), Noisy(new double[2000]));
        Assert.InRange(Statistics.Variance(smooth.Fitted[0]), 0, most / 2000);
    }

    [Fact]
    public void An_input_with_three_values_gives_the_three_group_means()
    {
        double[] x = Column(9000, i => i % 3), y = Noisy(Column(9000, i => i % 3 == 1 ? 10 : 0));
        double[] fitted = Fit([x], y).Fitted[0];
        for (int group = 0; group < 3; group++)
            Assert.Equal(y.Where((_, i) => i % 3 == group).Average(), fitted[group], 0.001);
    }

    [Fact]
    public void A_value_that_occurs_once_is_not_missed()
    {
        double[] x = Column(50_000, i => i == 31_337 ? 1 : 0);
        Assert.Equal(1, Fit([x], x).Fitted[0][31_337], 1e-6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(6)]
    public void Heavy_tails_spoil_neither_a_line_nor_a_curve_that_levels_off(int count)
    {
        double[][] x = [.. Enumerable.Range(0, count).Select(_ => Column(20_000, _ => Math.Sinh(2 * random.Normal())))];
        double[] line = Column(20_000, i => x[0][i] - 2 * x[^1][i]), level = Column(20_000, i => Math.Atan(x[0][i]));
        Assert.InRange(Distance(line, Fit(x, Noisy(line)).Fitted[0]), 0, 0.06);
        Assert.InRange(Distance(level, Fit(x, Noisy(level)).Fitted[0]), 0, 0.12);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.001)]
    public void The_small_gap_between_nearly_collinear_inputs_is_used(double gap)
    {
        double[][] z = Normals(2, 10_000);
        double[] truth = Column(10_000, i => z[1][i] + Math.Tanh(z[0][i]));
        Smooth smooth = Fit([z[0], Column(10_000, i => z[0][i] + gap * z[1][i])], Noisy(truth));
        Assert.Empty(smooth.Dropped);
        Assert.InRange(Distance(truth, smooth.Fitted[0]), 0, 0.06);
    }

    [Fact]
    public void Constant_and_collinear_inputs_are_left_out()
    {
        double[][] z = Normals(2, 500);
        double[] constant = Column(500, _ => 0.1), y = Noisy(z[0]);
        Smooth smooth = Fit([constant, z[0], z[1], Column(500, i => 3 + z[0][i] - 2 * z[1][i])], y);
        Assert.Equal([0, 3], smooth.Dropped);
        Assert.Equal(Fit(z, y).Fitted[0], smooth.Fitted[0]);
        Assert.All(Fit([constant], y).Fitted[0], value => Assert.Equal(y.Average(), value, 1e-12));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    public void Units_and_threads_change_nothing(int count)
    {
        double[][] x = Normals(count, 3000);
        double[] y = Noisy(Column(3000, i => Math.Sin(x[0][i]) * x[1][i])), fitted = Fit(x, y).Fitted[0];
        Assert.Equal(fitted, Smoother.FitClosely(x, [y], new() { Threads = 1 }).Fitted[0]);
        double[] rescaled = Fit([.. x.Select(column => Column(3000, i => 1e9 + 1e7 * column[i]))], Column(3000, i => 1e-6 * y[i])).Fitted[0];
        Assert.InRange(Distance(fitted, Column(3000, i => 1e6 * rescaled[i])), 0, 1e-5);
    }

    [Fact]
    public void Any_small_awkward_sample_gives_finite_values_that_keep_the_mean()
    {
        for (int trial = 0; trial < 1000; trial++)
        {
            int rows = 2 + random.Index(150);
            double[] Awkward() => random.Index(5) switch
            {
                0 => Column(rows, _ => random.Binomial(3, 0.1)),
                1 => Column(rows, _ => Math.Exp(6 * random.Normal())),
                2 => Column(rows, _ => Math.Max(0, random.Normal())),
                3 => Column(rows, _ => 4),
                _ => Column(rows, _ => random.Normal()),
            };
            double[] y = Awkward(), fitted = Fit([.. Enumerable.Range(0, 1 + random.Index(7)).Select(_ => Awkward())], y).Fitted[0];
            Assert.Equal(y.Average(), fitted.Average(), 1e-5 * (1 + y.Max(Math.Abs)));
            Assert.InRange(Distance(y, fitted), 0, 1.001 * Math.Sqrt(Statistics.Variance(y)) + 1e-9);
        }
    }

    private static Smooth Fit(double[][] x, double[] y) => Smoother.FitClosely(x, [y], Execution.Default);

    private static double[] Column(int rows, Func<int, double> value) => [.. Enumerable.Range(0, rows).Select(value)];

    private static double Distance(double[] a, double[] b) => Math.Sqrt(a.Zip(b, (x, y) => (x - y) * (x - y)).Average());

    private double[][] Normals(int count, int rows) => [.. Enumerable.Range(0, count).Select(_ => Column(rows, _ => random.Normal()))];

    private double[] Noisy(double[] truth) => Column(truth.Length, i => truth[i] + random.Normal());
}
