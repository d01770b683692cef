using System.Globalization;

namespace Ripen.Numerics;

/// <summary>
/// An uncertain quantity, or a fixed one: a number converts to the distribution that always takes that value.
/// </summary>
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

    internal bool IsSameAs(Distribution other) => Name == other.Name && Parameters.SequenceEqual(other.Parameters);

    /// <summary>The distribution that always takes this value.</summary>
    public static implicit operator Distribution(double value) => Fixed(value);

    /// <summary>The distribution that always takes this value.</summary>
    public static Distribution Fixed(double value) => new FixedValue(Require.Finite(value, "The value"));

    /// <summary>The normal distribution.</summary>
    public static Distribution Normal(double mean, double sd)
    {
        Require.Finite(mean, "The normal's mean");
        Require.Positive(sd, "The normal's sd");
        return new NormalDistribution(mean, sd);
    }

    /// <summary>The normal distribution with these 95% limits.</summary>
    public static Distribution NormalWithLimits(double lower, double upper)
    {
        RequireOrder(lower, upper);
        return Normal((lower + upper) / 2, (upper - lower) / (2 * Special.Z95));
    }

    /// <summary>The distribution whose logarithm is normal.</summary>
    public static Distribution LogNormal(double meanLog, double sdLog)
    {
        Require.Finite(meanLog, "The lognormal's meanlog");
        Require.Positive(sdLog, "The lognormal's sdlog");
        return new LogNormalDistribution(meanLog, sdLog);
    }

    /// <summary>The log-normal distribution with this mean and standard deviation, on the natural scale.</summary>
    public static Distribution LogNormalWithMean(double mean, double sd)
    {
        Require.Positive(mean, "The lognormal's mean");
        Require.Positive(sd, "The lognormal's standard error");

        // mean = exp(μ + σ²/2) and (sd/mean)² = exp(σ²) − 1.
        double variation = sd / mean;
        double varianceOfLog = Special.Log1P(variation * variation);
        return LogNormal(Math.Log(mean) - varianceOfLog / 2, Math.Sqrt(varianceOfLog));
    }

    /// <summary>The log-normal distribution with these 95% limits, as a paper gives those of a hazard ratio.</summary>
    public static Distribution LogNormalWithLimits(double lower, double upper)
    {
        RequireOrder(Require.Positive(lower, "The lognormal's lower limit"), upper);
        Distribution log = NormalWithLimits(Math.Log(lower), Math.Log(upper));
        return LogNormal(log.Mean, log.StandardDeviation);
    }

    /// <summary>The beta distribution, with mean a/(a + b).</summary>
    public static Distribution Beta(double a, double b) =>
        new BetaDistribution(Require.Positive(a, "The beta's a"), Require.Positive(b, "The beta's b"));

    /// <summary>The beta distribution with this mean and standard deviation.</summary>
    public static Distribution BetaWithMean(double mean, double sd)
    {
        if (!(mean > 0 && mean < 1))
            throw new InputException($"The beta's mean is {Words.Exact(mean)}, but it must be above 0 and below 1.");
        Require.Positive(sd, "The beta's standard error");

        // sd² = mean·(1 − mean)/(a + b + 1).
        double greatestVariance = mean * (1 - mean);
        double size = greatestVariance / (sd * sd) - 1;
        if (size > 0)
            return Beta(mean * size, (1 - mean) * size);
        string greatest = Words.Number(Math.Sqrt(greatestVariance));
        string limit = $"with a mean of {Words.Exact(mean)} it must be below {greatest}";
        throw new InputException($"The beta's standard error is {Words.Exact(sd)}, but {limit}.");
    }

    /// <summary>The gamma distribution, with mean shape/rate.</summary>
    public static Distribution Gamma(double shape, double rate)
    {
        Require.Positive(shape, "The gamma's shape");
        Require.Positive(rate, "The gamma's rate");
        return new GammaDistribution(shape, rate);
    }

    /// <summary>The gamma distribution with this mean and standard deviation.</summary>
    public static Distribution GammaWithMean(double mean, double sd)
    {
        Require.Positive(mean, "The gamma's mean");
        Require.Positive(sd, "The gamma's standard error");

        // mean = shape/rate and sd² = shape/rate².
        double rate = mean / (sd * sd);
        return Gamma(mean * rate, rate);
    }

    /// <summary>The distribution of scale/G, where G is gamma with this shape and rate 1.</summary>
    public static Distribution InverseGamma(double shape, double scale)
    {
        Require.Positive(shape, "The inverse gamma's shape");
        Require.Positive(scale, "The inverse gamma's scale");
        return new InverseGammaDistribution(shape, scale);
    }

    /// <summary>The uniform distribution.</summary>
    public static Distribution Uniform(double low, double high)
    {
        Require.Finite(high, "The uniform's high");
        Require.Finite(low, "The uniform's low");
        Require.Positive(high - low, "The uniform's high minus its low");
        return new UniformDistribution(low, high);
    }

    /// <summary>Student's t distribution, shifted and scaled.</summary>
    public static Distribution StudentT(double location, double scale, double degreesOfFreedom)
    {
        Require.Finite(location, "The t's location");
        Require.Positive(scale, "The t's scale");
        Require.Positive(degreesOfFreedom, "The t's df");
        return new StudentTDistribution(location, scale, degreesOfFreedom);
    }

    /// <summary>The distribution of this quantity times a positive factor, as when its unit changes.</summary>
    public Distribution Times(double factor) => Require.Positive(factor, "The factor") == 1 ? this : Scaled(factor);

    /// <summary>The log of the density, constants included; −∞ outside the support.</summary>
    public double LogDensity(double x)
    {
        bool outside = x < Support.Low || x > Support.High || double.IsInfinity(x);
        return outside ? double.NegativeInfinity : LogDensityInside(x);
    }

    /// <summary>The probability of a value at or below x.</summary>
    public double Cdf(double x)
    {
        if (x >= Support.High)
            return 1;
        return x <= Support.Low ? 0 : CdfInside(x);
    }

    /// <summary>The value with this probability at or below it.</summary>
    public double Quantile(double probability) => Require.Between(probability, 0, 1, "The probability") switch
    {
        0 => Support.Low,
        1 => Support.High,
        _ => QuantileInside(probability),
    };

    /// <summary>One random value.</summary>
    public abstract double Sample(RandomSource random);

    /// <summary>The name and parameters, as in <c>beta(40, 60)</c>.</summary>
    public override string ToString()
    {
        if (IsFixed)
            return Words.Exact(Mean);
        IEnumerable<string> values = Parameters.Select(value => value.ToString("G5", CultureInfo.InvariantCulture));
        return $"{Name}({string.Join(", ", values)})";
    }

    /// <summary>The derivative of the log density inside the support.</summary>
    internal abstract double LogDensitySlope(double x);

    /// <summary>power·log x, with 0·log 0 = 0.</summary>
    private protected static double LogPower(double x, double power) => power == 0 ? 0 : power * Math.Log(x);

    private protected abstract double LogDensityInside(double x);

    private protected abstract double CdfInside(double x);

    private protected abstract double QuantileInside(double probability);

    private protected virtual Distribution Scaled(double factor) => new ScaledDistribution(this, factor);

    private static void RequireOrder(double lower, double upper)
    {
        Require.Finite(lower, "The lower limit");
        Require.Finite(upper, "The upper limit");
        if (upper <= lower)
            throw new InputException($"The upper limit, {Words.Exact(upper)}, must be above the lower, {Words.Exact(lower)}.");
    }
}
