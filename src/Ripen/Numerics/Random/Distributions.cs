namespace Ripen.Numerics;

internal sealed class FixedValue(double value) : Distribution("fixed")
{
    public override IReadOnlyList<double> Parameters => [value];
    public override double Mean => value;
    public override double StandardDeviation => 0;
    internal override double Mode => Mean;
    internal override (double Low, double High) Support => (Mean, Mean);
    public override double Sample(RandomSource random) => Mean;
    private protected override Distribution Scaled(double factor) => Fixed(value * factor);
    internal override double LogDensitySlope(double x) => 0;
    private protected override double LogDensityInside(double x) => double.PositiveInfinity;
    private protected override double CdfInside(double x) => 1;
    private protected override double QuantileInside(double probability) => Mean;
}

internal sealed class NormalDistribution(double mean, double sd) : Distribution("normal")
{
    private readonly double logConstant = -Math.Log(sd) - Special.LogSqrt2Pi;

    public override IReadOnlyList<double> Parameters => [mean, sd];
    public override double Mean => mean;
    public override double StandardDeviation => sd;
    internal override double Mode => mean;
    internal override (double Low, double High) Support => (double.NegativeInfinity, double.PositiveInfinity);
    public override double Sample(RandomSource random) => mean + sd * random.Normal();
    private protected override Distribution Scaled(double factor) => Normal(mean * factor, sd * factor);
    internal override double LogDensitySlope(double x) => (mean - x) / (sd * sd);
    private protected override double LogDensityInside(double x) =>
        logConstant - 0.5 * (x - mean) * (x - mean) / (sd * sd);
    private protected override double CdfInside(double x) => Special.NormalCdf((x - mean) / sd);
    private protected override double QuantileInside(double probability) =>
        mean + sd * Special.NormalQuantile(probability);
}

internal sealed class LogNormalDistribution(double meanLog, double sdLog) : Distribution("lognormal")
{
    private readonly NormalDistribution log = new(meanLog, sdLog);

    public override IReadOnlyList<double> Parameters => [meanLog, sdLog];
    public override double Mean => Math.Exp(meanLog + sdLog * sdLog / 2);
    public override double StandardDeviation => Mean * Math.Sqrt(Special.ExpM1(sdLog * sdLog));
    internal override double Mode => Math.Exp(meanLog - sdLog * sdLog);
    internal override (double Low, double High) Support => (0, double.PositiveInfinity);
    public override double Sample(RandomSource random) => Math.Exp(log.Sample(random));
    private protected override Distribution Scaled(double factor) => LogNormal(meanLog + Math.Log(factor), sdLog);
    internal override double LogDensitySlope(double x) => (log.LogDensitySlope(Math.Log(x)) - 1) / x;
    private protected override double LogDensityInside(double x) =>
        x == 0 ? double.NegativeInfinity : log.LogDensity(Math.Log(x)) - Math.Log(x);
    private protected override double CdfInside(double x) => log.Cdf(Math.Log(x));
    private protected override double QuantileInside(double probability) => Math.Exp(log.Quantile(probability));
}

internal sealed class BetaDistribution(double a, double b) : Distribution("beta")
{
    private readonly double logBeta = Special.LogBeta(a, b);

    public override IReadOnlyList<double> Parameters => [a, b];
    public override double Mean => a / (a + b);
    public override double StandardDeviation => Math.Sqrt(a * b / (a + b + 1)) / (a + b);
    internal override double Mode => a > 1 && b > 1 ? (a - 1) / (a + b - 2) : (1 + Math.Sign(a - b)) / 2.0;
    internal override (double Low, double High) Support => (0, 1);
    public override double Sample(RandomSource random) => random.Beta(a, b);
    internal override double LogDensitySlope(double x) => (a - 1) / x - (b - 1) / (1 - x);
    private protected override double LogDensityInside(double x) =>
        LogPower(x, a - 1) + LogPower(1 - x, b - 1) - logBeta;
    private protected override double CdfInside(double x) => Special.BetaCdf(a, b, x);

    private protected override double QuantileInside(double probability)
    {
        double Excess(double logit) => new IncompleteBeta(a, b).LogCdf(logit) - Math.Log(probability);
        return Special.Logistic(Roots.OfRising(Excess, Math.Log(a / b)));
    }
}

internal sealed class GammaDistribution(double shape, double rate) : Distribution("gamma")
{
    private readonly double logConstant = shape * Math.Log(rate) - Special.LogGamma(shape);

    public override IReadOnlyList<double> Parameters => [shape, rate];
    public override double Mean => shape / rate;
    public override double StandardDeviation => Math.Sqrt(shape) / rate;
    internal override double Mode => Math.Max(0, shape - 1) / rate;
    internal override (double Low, double High) Support => (0, double.PositiveInfinity);
    public override double Sample(RandomSource random) => random.Gamma(shape) / rate;
    private protected override Distribution Scaled(double factor) => Gamma(shape, rate / factor);
    internal override double LogDensitySlope(double x) => (shape - 1) / x - rate;
    private protected override double LogDensityInside(double x) => logConstant + LogPower(x, shape - 1) - rate * x;
    private protected override double CdfInside(double x) => Special.GammaCdf(shape, rate * x);

    private protected override double QuantileInside(double probability)
    {
        double Excess(double log) => Special.Log1P(-probability) - Special.LogGammaTail(shape, Math.Exp(log));
        return Math.Exp(Roots.OfRising(Excess, Math.Log(shape))) / rate;
    }
}

internal sealed class InverseGammaDistribution(double shape, double scale) : Distribution("inverse-gamma")
{
    private readonly GammaDistribution inverse = new(shape, scale);

    public override IReadOnlyList<double> Parameters => [shape, scale];
    public override double Mean => shape > 1 ? scale / (shape - 1) : double.PositiveInfinity;
    public override double StandardDeviation => shape > 2 ? Mean / Math.Sqrt(shape - 2) : double.PositiveInfinity;
    internal override double Mode => scale / (shape + 1);
    internal override (double Low, double High) Support => (0, double.PositiveInfinity);
    public override double Sample(RandomSource random) => 1 / inverse.Sample(random);
    private protected override Distribution Scaled(double factor) => InverseGamma(shape, scale * factor);
    internal override double LogDensitySlope(double x) => (scale / x - shape - 1) / x;
    private protected override double LogDensityInside(double x) =>
        x == 0 ? double.NegativeInfinity : inverse.LogDensity(1 / x) - 2 * Math.Log(x);
    private protected override double CdfInside(double x) => Math.Exp(Special.LogGammaTail(shape, scale / x));
    private protected override double QuantileInside(double probability) => 1 / inverse.Quantile(1 - probability);
}

internal sealed class UniformDistribution(double low, double high) : Distribution("uniform")
{
    public override IReadOnlyList<double> Parameters => [low, high];
    public override double Mean => (low + high) / 2;
    public override double StandardDeviation => (high - low) / Math.Sqrt(12);
    internal override double Mode => Mean;
    internal override (double Low, double High) Support => (low, high);
    public override double Sample(RandomSource random) => QuantileInside(random.Uniform());
    private protected override Distribution Scaled(double factor) => Uniform(low * factor, high * factor);
    internal override double LogDensitySlope(double x) => 0;
    private protected override double LogDensityInside(double x) => -Math.Log(high - low);
    private protected override double CdfInside(double x) => (x - low) / (high - low);
    private protected override double QuantileInside(double probability) => low + probability * (high - low);
}

internal sealed class StudentTDistribution(double location, double scale, double df) : Distribution("t")
{
    private readonly double logConstant = -Special.LogBeta(df / 2, 0.5) - Math.Log(scale * Math.Sqrt(df));

    public override IReadOnlyList<double> Parameters => [location, scale, df];
    public override double Mean => df > 1 ? location : double.NaN;
    public override double StandardDeviation => df > 2 ? scale * Math.Sqrt(df / (df - 2)) : double.PositiveInfinity;
    internal override double Mode => location;
    internal override (double Low, double High) Support => (double.NegativeInfinity, double.PositiveInfinity);
    public override double Sample(RandomSource random) =>
        location + scale * random.Normal() / Math.Sqrt(2 * random.Gamma(df / 2) / df);
    private protected override Distribution Scaled(double factor) => StudentT(location * factor, scale * factor, df);
    internal override double LogDensitySlope(double x) =>
        (df + 1) * (location - x) / (df * scale * scale * (1 + Spread(x)));
    private protected override double LogDensityInside(double x) =>
        logConstant - (df + 1) / 2 * Special.Log1P(Spread(x));

    private protected override double CdfInside(double x)
    {
        if (x == location)
            return 0.5;
        double beyond = 0.5 * Math.Exp(new IncompleteBeta(df / 2, 0.5).LogCdf(-Math.Log(Spread(x))));
        return x < location ? beyond : 1 - beyond;
    }

    private protected override double QuantileInside(double probability) =>
        Roots.OfRising(x => Cdf(x) - probability, location, scale);

    private double Spread(double x) => (x - location) * (x - location) / (df * scale * scale);
}

/// <summary>
/// A multiple of a quantity whose own family has no scale. Its parameters are that quantity's, then the factor.
/// </summary>
internal sealed class ScaledDistribution(Distribution plain, double factor) : Distribution($"scaled-{plain.Name}")
{
    public override IReadOnlyList<double> Parameters => [.. plain.Parameters, factor];
    public override double Mean => factor * plain.Mean;
    public override double StandardDeviation => factor * plain.StandardDeviation;
    internal override double Mode => factor * plain.Mode;
    internal override (double Low, double High) Support => (factor * plain.Support.Low, factor * plain.Support.High);
    public override double Sample(RandomSource random) => factor * plain.Sample(random);
    public override string ToString() => $"{Words.Number(factor, 5)} × {plain}";
    private protected override Distribution Scaled(double more) => plain.Times(factor * more);
    internal override double LogDensitySlope(double x) => plain.LogDensitySlope(x / factor) / factor;
    private protected override double LogDensityInside(double x) => plain.LogDensity(x / factor) - Math.Log(factor);
    private protected override double CdfInside(double x) => plain.Cdf(x / factor);
    private protected override double QuantileInside(double probability) => factor * plain.Quantile(probability);
}
