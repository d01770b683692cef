using Ripen.Curves;
using Ripen.Curves.Families;
using Ripen.Evidence;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Tests.Fitting;
using Ripen.Trials;

namespace Ripen.Tests.Evidence;

public class BiasTests
{
    private static readonly Trial OneArm = Simulated.Trial(150, 2, 1, Simulated.Weibull(1, 3));
    private static readonly SurvivorCount[] Rows = [new(2, 4, 300, 110), new(4, 5, 80, 50)];

    public static TheoryData<int, bool> Cases => new MatrixTheoryData<int, bool>([0, 1, 2, 3], [false, true]);

    private static Distribution[] Priors =>
        [Distribution.LogNormal(0.2, 0.3), Distribution.Gamma(3, 2), Distribution.Uniform(0.8, 1.25), Distribution.Normal(1.2, 0.1)];

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_bias_is_maximised_or_integrated_as_a_fine_grid_would(int prior, bool bound)
    {
        const int Cells = 1500;
        Distribution bias = Priors[prior];
        double from = Math.Log(bias.Quantile(1e-9));
        double width = (Math.Log(bias.Quantile(1 - 1e-9)) - from) / Cells;
        double Joint(double u) => At(Counts(Math.Exp(u), bound), false) + bias.LogDensity(Math.Exp(u)) + u;
        double[] grid = [.. Enumerable.Range(0, Cells).Select(i => Joint(from + (i + 0.5) * width))];

        Assert.Equal(Math.Log(grid.Sum(Math.Exp) * width), At(Counts(bias, bound), isBayesian: true), 1e-5);
        Assert.Equal(grid.Max(), At(Counts(bias, bound), isBayesian: false), 5e-3);
        foreach (bool isBayesian in (bool[])[false, true])
            Gradients.MatchDifferences(point => LogDensity(Counts(bias, bound), isBayesian, point), [0.1, 1], 1e-4);
    }

    // A registry whose hazard is doubled loses in an interval what the arm would lose in twice as long.
    [Fact]
    public void A_fixed_bias_multiplies_the_hazard()
    {
        var doubled = new SurvivorCounts(new SurvivorCount(5, 6, 100, 40)) { Bias = 2 };
        Close.Relative(Rate(new SurvivorCounts(new SurvivorCount(5, 7, 100, 40))), Rate(doubled), 1e-8);
    }

    [Fact]
    public void A_weight_scales_the_counts()
    {
        var halved = new SurvivorCounts(new SurvivorCount(5, 7, 200, 80)) { Weight = 0.5 };
        Close.Relative(Rate(new SurvivorCounts(new SurvivorCount(5, 7, 100, 40))), Rate(halved), 1e-8);
        Assert.Equal(Rate(), Rate(new SurvivorCounts(Rows) { Weight = 0 }));
    }

    [Fact]
    public void A_vague_bias_leaves_the_trial_alone_and_is_reported()
    {
        var counts = new SurvivorCounts(new SurvivorCount(5, 6, 1e5, 4e4)) { Bias = Distribution.LogNormal(0, 100) };
        ModelFit fit = Quick.Fit(OneArm, [Model.Exponential], new() { Draws = 2000 }, counts).Fits[0];
        Estimate rate = fit.Parameters[0].Estimate;
        Estimate bias = fit.Parameters.Single(each => each.Name == "bias(counts)").Estimate;
        double registryRate = -Math.Log(0.4);
        Close.Relative(Rate(), rate.Value, 1e-4);
        Close.Relative(registryRate / rate.Value, bias.Value, 1e-4);
        Close.Relative(registryRate / rate.Lower, bias.Upper, 0.02);
        Assert.Equal(2, fit.ParameterCount);
    }

    [Fact]
    public void A_narrow_bias_is_a_fixed_one_under_Bayes() =>
        Assert.Equal(At(Counts(1.3, false), true), At(Counts(Distribution.LogNormal(Math.Log(1.3), 1e-5), false), true), 1e-5);

    [Fact]
    public void A_negative_weight_or_bias_is_named()
    {
        var negative = new SurvivorCounts(Rows) { Name = "registry", Weight = -1 };
        Assert.Contains("weight of the evidence \"registry\"", Assert.Throws<InputException>(() => Rate(negative)).Message);
        Assert.Contains("hazard ratio", Assert.Throws<InputException>(() => Counts(Distribution.Normal(0, 1), false)).Message);
    }

    private static SurvivorCounts Counts(Distribution bias, bool bound) => new(Rows) { Bias = bias, UpperBound = bound, Weight = 0.5 };

    private static Expr LogDensity(SurvivorCounts counts, bool isBayesian, Expr[] point)
    {
        Curve[] curves = [new Weibull().Curve(point)];
        return EvidenceSource.Terms([counts], OneArm, null, isBayesian)[0].LogDensity(curves);
    }

    private static double At(SurvivorCounts counts, bool isBayesian) => LogDensity(counts, isBayesian, [0.1, 1]).Values![0];

    private static double Rate(params EvidenceSource[] evidence) => Quick.Fit(OneArm, [Model.Exponential], null, evidence).Fits[0].Value("rate");
}
