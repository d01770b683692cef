using System.Runtime.Intrinsics;
using CsCheck;
using Ripen.Numerics;

namespace Ripen.Tests.Numerics;

// Reference values come from mpmath at 120 digits.
public class SpecialTests
{
    [Fact]
    public void Vector_exp_and_log_agree_with_the_framework() => Gen.Double[-700, 700].Sample(x =>
    {
        Close.Relative(Math.Exp(x), Simd.Exp(Simd.All(x)).ToScalar(), 1e-15);
        Close.Relative(Math.Log(Math.Exp(x)), Simd.Log(Simd.All(Math.Exp(x))).ToScalar(), 1e-15);
    }, seed: "0000000000001", iter: 5000, threads: 1);

    [Fact]
    public void Vector_exp_and_log_keep_their_limits()
    {
        Vector256<double> exp = Simd.Exp(Vector256.Create(double.NegativeInfinity, 1e5, double.NaN, 709.5));
        Assert.Equal([0, double.PositiveInfinity, double.NaN], [exp[0], exp[1], exp[2]]);
        Close.Relative(Math.Exp(709.5), exp[3], 1e-15);
        Vector256<double> log = Simd.Log(Vector256.Create(0, double.PositiveInfinity, double.NaN, -1));
        Assert.Equal([double.NegativeInfinity, double.PositiveInfinity, double.NaN, double.NaN], [log[0], log[1], log[2], log[3]]);
    }

    [Fact]
    public void Single_precision_log_is_good_to_its_last_digits() => Gen.Single[1e-7f, 1].Sample(
        x => Close.Relative(Math.Log(x), Singles.Log(Vector256.Create(x)).ToScalar(), 4e-7), seed: "0000000000001", iter: 5000, threads: 1);

    [Fact]
    public void Small_arguments_are_not_lost()
    {
        Assert.Equal(1e-17, Special.Log1P(1e-17));
        Assert.Equal(1e-17, Special.ExpM1(1e-17));
    }

    [Theory]
    [InlineData(-8, -6.2209605742717858e-16)]
    [InlineData(-1, -0.17275377902344988)]
    [InlineData(0, -0.69314718055994529)]
    [InlineData(0.5, -1.1759117615936185)]
    [InlineData(3, -6.6077262215103492)]
    [InlineData(40, -804.6084420137538)]
    [InlineData(1000, -500007.82669481216)]
    public void Normal_tail_is_accurate_far_out(double z, double expected) => Close.Relative(expected, Special.LogNormalTail(z), 3e-14);

    [Theory]
    [InlineData(3, -9, -0.04205875909486404, -0.0454671806922)]
    [InlineData(3, -0.3, -1.367232712050221, -0.288854086467)]
    [InlineData(3, 1.2, -7.625761521412238, -3.38382067754)]
    [InlineData(3, 8, -2943235813.727807, -21583729151.7)]
    [InlineData(1, -9, -0.0001234098040866796, -0.000968371222768)]
    [InlineData(1, -0.3, -0.7408182206817179, -0.302905351293)]
    [InlineData(1, 1.2, -3.320116922736548, -1.38063144231)]
    [InlineData(1, 8, -2980.957987041728, -17902.9030243)]
    [InlineData(0.4, -9, -1.19139294664235e-08, -3.52553413972e-07)]
    [InlineData(0.4, -0.3, -0.5741576903328619, -0.249896364936)]
    [InlineData(0.4, 1.2, -2.5766031444942, -1.10932068165)]
    [InlineData(0.4, 8, -132.0922609734384, -547.115878731)]
    [InlineData(0.121, -9, -1.712343620347471e-14, -1.30645119619e-12)]
    [InlineData(0.121, -0.3, -0.5080106031754822, -0.224796311589)]
    [InlineData(0.121, 1.2, -2.281675565783043, -1.00737195637)]
    [InlineData(0.121, 8, -48.934547187527, -146.367209179)]
    [InlineData(0.119, -9, -1.469134091130094e-14, -1.12968608641e-12)]
    [InlineData(0.119, -0.3, -0.5075611782947624, -0.224628601262)]
    [InlineData(0.119, 1.2, -2.279661500028947, -1.006693913)]
    [InlineData(0.119, 8, -48.64306168057653, -145.120396801)]
    [InlineData(0.02, -9, -1.260526329506783e-18, -1.45589450449e-16)]
    [InlineData(0.02, -0.3, -0.4857258078483574, -0.216569222126)]
    [InlineData(0.02, 1.2, -2.181632286499367, -0.973957957489)]
    [InlineData(0.02, 8, -36.87171510328656, -96.6079838077)]
    [InlineData(-0.05, -9, -9.707982096564919e-23, -1.5315952878e-20)]
    [InlineData(-0.05, -0.3, -0.4707568114784283, -0.211154981581)]
    [InlineData(-0.05, 1.2, -2.114238050527835, -0.9517049804)]
    [InlineData(-0.05, 8, -30.94802721533006, -73.8805880659)]
    [InlineData(-0.7, -0.3, -0.3478670012521433, -0.168519769256)]
    [InlineData(-0.7, 1.2, -1.558917708820303, -0.756331408832)]
    [InlineData(-0.7, 8, -10.70895773685788, -11.869789884)]
    [InlineData(-4, -0.3, -0.07698044232451674, -0.0294085197729)]
    [InlineData(-4, 1.2, -0.4403599477188929, -0.115494886658)]
    [InlineData(-4, 8, -2.140329694846408, -0.540429226006)]
    public void Log_gamma_tail_and_its_shape_derivative_are_accurate(double q, double w, double expected, double byQ)
    {
        var law = new LogGammaLaw(q);
        Vector256<double> logTail = law.LogTail(Simd.All(w));
        Close.Relative(expected, logTail.ToScalar(), 1e-11);
        Close.Relative(byQ, law.LogTailByQ(Simd.All(w), logTail).ToScalar(), 1e-7);
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(-0.11)]
    [InlineData(0.8)]
    [InlineData(-2)]
    public void Log_gamma_tails_taken_together_are_those_taken_alone(double q)
    {
        var law = new LogGammaLaw(q);
        double[] w = [.. Enumerable.Range(0, 156).Select(i => 25 * Math.Sin(i) * Math.Sin(i / 7.0))];
        var tails = new double[w.Length];
        law.LogTails(Simd.ReadLanes(w), Simd.AsLanes(tails));
        for (int i = 0; i < w.Length; i++)
            Close.Relative(law.LogTail(Simd.All(w[i])).ToScalar(), tails[i], 1e-12);
    }

    [Fact]
    public void Log_gamma_law_is_normal_at_zero() =>
        Close.Relative(Special.LogNormalTail(1.7), new LogGammaLaw(0).LogTail(Simd.All(1.7)).ToScalar(), 1e-14);

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.999)]
    public void Beta_with_one_unit_shape_is_a_power(double x)
    {
        Vector256<double> log = new IncompleteBeta(2.5, 1).LogCdf(Simd.All(Special.Logit(x)), withSlopes: true, out Vector256<double> byA, out _);
        Close.Relative(2.5 * Math.Log(x), log[0], 1e-12);
        Close.Relative(Math.Log(x), byA[0], 1e-10);
    }

    [Fact]
    public void Sorting_agrees_with_the_framework() => Gen.Double[-1e6, 1e6].Array[0, 3000].Sample(
        values => Assert.Equal(values.Order(), Sorting.Sorted(values)), seed: "0000000000001", iter: 20, threads: 1);
}
