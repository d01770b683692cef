using MathNet.Numerics;

namespace Ripen.Numerics;

/// <summary>Scalar special functions that stay accurate in the tails.</summary>
internal static class Special
{
    public const double Ln2 = 0.6931471805599453;
    public const double LogSqrt2Pi = 0.9189385332046728;

    /// <summary>The golden ratio less 1. The fractional parts of its multiples spread evenly between 0 and 1.</summary>
    public const double GoldenStep = 0.6180339887498949;

    /// <summary>The normal quantile that bounds a central 95% interval.</summary>
    public const double Z95 = 1.959963984540054;

    // The framework's own LogP1 and ExpM1 return 0 for 1e-17.
    public static double Log1P(double x) => Simd.Log1P(Simd.All(x)).ToScalar();

    public static double ExpM1(double x) => Simd.ExpM1(Simd.All(x)).ToScalar();

    public static double LogSumExp(double a, double b) =>
        a == b ? a + Ln2 : Math.Max(a, b) + Log1P(Math.Exp(-Math.Abs(a - b)));

    public static double LogSumExp(ReadOnlySpan<double> values)
    {
        double largest = double.NegativeInfinity;
        double sum = 0;
        foreach (double value in values)
            largest = Math.Max(largest, value);
        if (double.IsInfinity(largest))
            return largest;
        foreach (double value in values)
            sum += Math.Exp(value - largest);
        return largest + Math.Log(sum);
    }

    /// <summary>Turns log weights into shares that add up to 1, and returns the log of their total.</summary>
    public static double Normalise(Span<double> logWeights)
    {
        double logTotal = LogSumExp(logWeights);
        foreach (ref double weight in logWeights)
            weight = Math.Exp(weight - logTotal);
        return logTotal;
    }

    public static double Logistic(double x) => 1 / (1 + Math.Exp(-x));

    public static double Logit(double p) => Math.Log(p / (1 - p));

    public static double LogGamma(double x) => SpecialFunctions.GammaLn(x);

    public static double Digamma(double x) => SpecialFunctions.DiGamma(x);

    public static double LogBeta(double a, double b) => LogGamma(a) + LogGamma(b) - LogGamma(a + b);

    public static double LogChoose(double n, double k) => LogGamma(n + 1) - LogGamma(k + 1) - LogGamma(n - k + 1);

    public static double NormalCdf(double z) => Math.Exp(LogNormalTail(-z));

    /// <summary>log Pr[Z > z].</summary>
    public static double LogNormalTail(double z) => Simd.LogNormalTail(Simd.All(z)).ToScalar();

    public static double NormalQuantile(double p) => -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * p);

    /// <summary>Pr[Gamma(shape, 1) ≤ x].</summary>
    public static double GammaCdf(double shape, double x) => -ExpM1(LogGammaTail(shape, x));

    /// <summary>log Pr[Gamma(shape, 1) > x].</summary>
    public static double LogGammaTail(double shape, double x)
    {
        if (x <= 0)
            return 0;
        double root = Math.Sqrt(shape);
        return new LogGammaLaw(1 / root).LogTail(Simd.All(Math.Log(x / shape) * root)).ToScalar();
    }

    /// <summary>Pr[Beta(a, b) ≤ x].</summary>
    public static double BetaCdf(double a, double b, double x) => x switch
    {
        <= 0 => 0,
        >= 1 => 1,
        _ => Math.Exp(new IncompleteBeta(a, b).LogCdf(Logit(x))),
    };
}
