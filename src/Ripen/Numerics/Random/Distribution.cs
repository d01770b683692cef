namespace Ripen.Numerics;

/// <summary>An uncertain quantity, or a fixed one: a number converts to the distribution that always takes that value.</summary>
public abstract class Distribution
{
    private protected Distribution(string name) => Name = name;

    /// <summary>The name that analysis files use, such as <c>normal</c>, or <c>fixed</c>.</summary>
    public string Name { get; }

    /// <summary>The parameters, in the order of the method that made it.</summary>
    public abstract IReadOnlyList<double> Parameters { get; }

    /// <summary>The mean; infinite or NaN where there is none.</summary>
    public abstract double Mean { get; }

    /// <summary>The standard deviation; infinite where there is none.</summary>
    public abstract double StandardDeviation { get; }

    /// <summary>The mode, or the nearer end of the support where the density has no peak inside it.</summary>
    internal abstract double Mode { get; }

    /// <summary>The ends of the support.</summary>
    internal abstract (double Low, double High) Support { get; }

    internal bool IsFixed => Support.Low == Support.High;

    /// <summary>The distribution that always takes this value.</summary>
    public static implicit operator Distribution(double value) => Fixed(value);

    /// <summary>The distribution that always takes this value.</summary>
    public static Distribution Fixed(double value) => new FixedValue(Require.Finite(value, "The value"));

    /// <summary>The normal distribution.</summary>
    public static Distribution Normal(double mean, double sd) =>
        new NormalDistribution(Require.Finite(mean, "The normal's mean"), Require.Positive(sd, "The normal's sd"));

    /// <summary>The distribution whose logarithm is normal.</summary>
    public static Distribution LogNormal(double meanLog, double sdLog) =>
        new LogNormalDistribution(Require.Finite(meanLog, "The lognormal's meanlog"), Require.Positive(sdLog, "The lognormal's sdlog"));

    /// <summary>The beta distribution, with mean a/(a + b).</summary>
    public static Distribution Beta(double a, double b) =>
        new BetaDistribution(Require.Positive(a, "The beta's a"), Require.Positive(b, "The beta's b"));

    /// <summary>The gamma distribution, with mean shape/rate.</summary>
    public static Distribution Gamma(double shape, double rate) =>
        new GammaDistribution(Require.Positive(shape, "The gamma's shape"), Require.Positive(rate, "The gamma's rate"));

    /// <summary>The distribution of scale/G, where G is gamma with this shape and rate 1.</summary>
    public static Distribution InverseGamma(double shape, double scale) =>
        new InverseGammaDistribution(Require.Positive(shape, "The inverse gamma's shape"), Require.Positive(scale, "The inverse gamma's scale"));

    /// <summary>The uniform distribution.</summary>
    public static Distribution Uniform(double low, double high)
    {
        Require.Positive(Require.Finite(high, "The uniform's high") - Require.Finite(low, "The uniform's low"), "The uniform's high minus its low");
        return new UniformDistribution(low, high);
    }

    /// <summary>Student's t distribution, shifted and scaled.</summary>
    public static Distribution StudentT(double location, double scale, double degreesOfFreedom) => new StudentTDistribution(
        Require.Finite(location, "The t's location"), Require.Positive(scale, "The t's scale"), Require.Positive(degreesOfFreedom, "The t's df"));

    /// <summary>The log of the density, constants included; −∞ outside the support.</summary>
    public double LogDensity(double x) => x < Support.Low || x > Support.High || double.IsInfinity(x) ? double.NegativeInfinity : LogDensityInside(x);

    /// <summary>The probability of a value at or below x.</summary>
    public double Cdf(double x) => x >= Support.High ? 1 : x <= Support.Low ? 0 : CdfInside(x);

    /// <summary>The value with this probability at or below it.</summary>
    public double Quantile(double probability) =>
        Require.Between(probability, 0, 1, "The probability") == 0 ? Support.Low : probability == 1 ? Support.High : QuantileInside(probability);

    /// <summary>One random value.</summary>
    public abstract double Sample(RandomSource random);

    /// <summary>The name and parameters, as in <c>beta(40, 60)</c>.</summary>
    public override string ToString() => IsFixed
        ? Words.Exact(Mean)
        : $"{Name}({string.Join(", ", Parameters.Select(value => value.ToString("G5", System.Globalization.CultureInfo.InvariantCulture)))})";

    /// <summary>The derivative of the log density inside the support.</summary>
    internal abstract double LogDensitySlope(double x);

    /// <summary>power·log x, with 0·log 0 = 0.</summary>
    private protected static double LogPower(double x, double power) => power == 0 ? 0 : power * Math.Log(x);

    private protected abstract double LogDensityInside(double x);

    private protected abstract double CdfInside(double x);

    private protected abstract double QuantileInside(double probability);
}
