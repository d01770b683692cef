using Ripen.Numerics;

namespace Ripen.Evidence;

/// <summary>
/// Experts' densities fⱼ, each truncated to the quantity's range, as one normalised density (Cooney 2024, section
/// 7.2.2): Σ wⱼ·fⱼ(x) for a linear pool, or ∏ fⱼ(x)^wⱼ over its integral for a logarithmic one. Any thread may use it.
/// </summary>
internal sealed class Pool
{
    // A distribution with less than this inside the range is taken for a mistake.
    private const double LeastMassInside = 0.05;

    private readonly Distribution[] components;
    private readonly double[] weights;
    private readonly double[] masses;

    // The log of each weight over its mass inside the range.
    private readonly double[] logShares;
    private readonly double logNormaliser;
    private PoolIntegral? integral;
    private IReadOnlyList<Note>? notes;

    private Pool(IReadOnlyList<Expert> experts, Distribution[] components, Pooling pooling, double low, double high)
    {
        Experts = experts;
        this.components = components;
        Pooling = pooling;
        Low = low;
        High = high;
        weights = new double[experts.Count];
        masses = new double[experts.Count];
        logShares = new double[experts.Count];
        double total = 0;
        foreach (Expert expert in experts)
            total += expert.Weight;
        for (int j = 0; j < weights.Length; j++)
        {
            weights[j] = experts[j].Weight / total;
            masses[j] = components[j].Cdf(high) - components[j].Cdf(low);
            logShares[j] = Math.Log(weights[j] / masses[j]);
            if (!(masses[j] > LeastMassInside))
            {
                throw new InputException($"{NameOf(j)}'s distribution, {components[j]}, lies almost wholly outside the "
                    + $"possible values. {RangeAdvice(low, high)}");
            }
        }
        if (IsMixture)
            return;

        logNormaliser = new PoolIntegral(this).LogTotal;
        if (!double.IsFinite(logNormaliser))
        {
            throw new InputException(
                "No value is allowed by every expert, so they have no logarithmic pool. Use the linear pool.");
        }
    }

    public IReadOnlyList<Expert> Experts { get; }

    /// <summary>Each expert's stated or fitted distribution, before truncation.</summary>
    public IReadOnlyList<Distribution> Components => components;

    /// <summary>Each expert's weight; they add up to 1.</summary>
    public IReadOnlyList<double> Weights => weights;

    public Pooling Pooling { get; }

    public double Low { get; }

    public double High { get; }

    /// <summary>Whether the density is a weighted sum of the experts', and so may peak near each of them.</summary>
    public bool IsMixture => Pooling == Pooling.Linear || components.Length == 1;

    /// <summary>Where there is none, +∞ if only the upper tail is open, and otherwise NaN.</summary>
    public double Mean
    {
        get
        {
            if (IsOneWholeDistribution)
                return components[0].Mean;
            if (HasMoment(static component => component.Mean))
                return Integral.Mean;
            return double.IsFinite(Low) ? High : double.NaN;
        }
    }

    public double StandardDeviation
    {
        get
        {
            if (IsOneWholeDistribution)
                return components[0].StandardDeviation;
            bool exists = HasMoment(static component => component.StandardDeviation);
            return exists ? Integral.StandardDeviation : double.PositiveInfinity;
        }
    }

    /// <summary>
    /// Experts in conflict, stated limits given up, and much probability cut off. The caller says which opinion they
    /// concern.
    /// </summary>
    public IReadOnlyList<Note> Notes => notes ??= PoolNotes.Of(this);

    private bool IsOneWholeDistribution => masses is [1];

    private PoolIntegral Integral => integral ??= new(this);

    /// <summary>The pool of experts on a quantity that lies between two ends, which may be infinite.</summary>
    public static Pool Of(IReadOnlyList<Expert> experts, Pooling pooling, double low, double high)
    {
        if (experts.Count == 0)
            throw new InputException("The opinion has no experts. Give at least one.");
        var components = new Distribution[experts.Count];
        for (int j = 0; j < components.Length; j++)
            components[j] = experts[j].Stated ?? Fit(experts[j], NameOf(experts, j), low, high);
        return new([.. experts], components, pooling, low, high);
    }

    public string NameOf(int expert) => NameOf(Experts, expert);

    /// <summary>One expert's truncated distribution.</summary>
    public Pool Alone(int expert) => new([Experts[expert]], [components[expert]], Pooling.Linear, Low, High);

    /// <summary>The share of an expert's distribution that lies within the range.</summary>
    public double MassInside(int expert) => masses[expert];

    /// <summary>The log density and its derivative; −∞ and 0 where the density is zero.</summary>
    public double LogDensity(double x, out double slope)
    {
        slope = 0;
        if (!(x >= Low && x <= High))
            return double.NegativeInfinity;
        double log = IsMixture ? LogSum(x, ref slope) : LogProduct(x, ref slope);
        if (double.IsFinite(log) && double.IsFinite(slope))
            return log;

        // A density that is infinite at an end of its range is reached only by rounding, and must not draw a fit there.
        slope = 0;
        return double.IsFinite(log) ? log : double.NegativeInfinity;
    }

    public double Cdf(double x)
    {
        if (x <= Low || x >= High)
            return x <= Low ? 0 : 1;
        if (!IsMixture)
            return Integral.Cdf(x);
        double sum = 0;
        for (int j = 0; j < components.Length; j++)
            sum += weights[j] * (components[j].Cdf(x) - components[j].Cdf(Low)) / masses[j];
        return sum;
    }

    public double Quantile(double probability)
    {
        if (!IsMixture)
            return Integral.Quantile(probability);

        // A mixture's quantile lies between the least and the greatest of the experts' own.
        double least = double.PositiveInfinity;
        double most = double.NegativeInfinity;
        for (int j = 0; j < components.Length; j++)
        {
            double beforeTruncation = Math.Min(1, components[j].Cdf(Low) + probability * masses[j]);
            double own = Math.Clamp(components[j].Quantile(beforeTruncation), Low, High);
            least = Math.Min(least, own);
            most = Math.Max(most, own);
        }
        if (least == most || Cdf(least) >= probability)
            return least;
        return Cdf(most) <= probability ? most : Roots.Between(x => Cdf(x) - probability, least, most);
    }

    private static string NameOf(IReadOnlyList<Expert> experts, int expert) =>
        experts[expert].Name ?? $"Expert {expert + 1}";

    private static string RangeAdvice(double low, double high) => (low, high) switch
    {
        (0, 1) => "The quantity lies between 0 and 1: write 40% as 0.4.",
        (_, double.PositiveInfinity) => $"The quantity cannot be below {Words.Number(low)}.",
        _ => $"The quantity lies between {Words.Number(low)} and {Words.Number(high)}: check the unit.",
    };

    private static Distribution Fit(Expert expert, string name, double low, double high)
    {
        string advice = RangeAdvice(low, high);
        double least = expert.Values[0];
        double most = expert.Values[^1];
        foreach (double value in (ReadOnlySpan<double>)[least, most, expert.Mode ?? least])
        {
            if (value < low || value > high)
                throw new InputException($"{name} gives {Words.Exact(value)}, which is impossible. {advice}");
        }

        var fit = new QuantileFit(expert.Probabilities, expert.Values, expert.Mode, low, high);
        if (!fit.Allows(expert.Fit))
        {
            string range = expert.Fit == ExpertFit.Beta ? "above 0 and below 1" : "above 0";
            throw new InputException($"{name}'s quantiles run from {Words.Exact(least)} to {Words.Exact(most)}, "
                + $"but those of a {Words.Key(expert.Fit)} distribution are {range}. "
                + "Choose another fit, such as best.");
        }
        return expert.Fit == ExpertFit.Best ? fit.Best() : fit.Of(expert.Fit);
    }

    // One heavy tail is enough to spoil a sum's moment; a product's needs all of them heavy.
    private bool HasMoment(Func<Distribution, double> moment)
    {
        if (double.IsFinite(Low) && double.IsFinite(High))
            return true;
        bool Has(Distribution component) => double.IsFinite(moment(component));
        return IsMixture ? Array.TrueForAll(components, Has) : Array.Exists(components, Has);
    }

    // log Σ wⱼ·fⱼ, whose slope is the experts' slopes averaged by wⱼ·fⱼ. Terms are held as shares of the largest so
    // far.
    private double LogSum(double x, ref double slope)
    {
        double largest = double.NegativeInfinity;
        double sum = 0;
        for (int j = 0; j < components.Length; j++)
        {
            double log = logShares[j] + components[j].LogDensity(x);
            if (double.IsNegativeInfinity(log))
                continue;
            double ownSlope = components[j].LogDensitySlope(x);
            double smallerOverLarger = sum == 0 ? 0 : Math.Exp(-Math.Abs(log - largest));
            if (log > largest)
            {
                sum = sum * smallerOverLarger + 1;
                slope = slope * smallerOverLarger + ownSlope;
                largest = log;
            }
            else
            {
                sum += smallerOverLarger;
                slope += smallerOverLarger * ownSlope;
            }
        }
        slope /= sum;
        return sum == 1 ? largest : largest + Math.Log(sum);
    }

    // Σ wⱼ·log fⱼ − the log of the integral.
    private double LogProduct(double x, ref double slope)
    {
        double log = -logNormaliser;
        for (int j = 0; j < components.Length; j++)
        {
            log += weights[j] * components[j].LogDensity(x);
            slope += weights[j] * components[j].LogDensitySlope(x);
        }
        return log;
    }
}
