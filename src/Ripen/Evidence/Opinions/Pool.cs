using Ripen.Numerics;

namespace Ripen.Evidence;

/// <summary>Experts' distributions, each truncated to the quantity's range, as one normalised density. Any thread may use it.</summary>
internal sealed class Pool
{
    private readonly Distribution[] components;
    private readonly double[] weights, masses, logShares;
    private readonly double logNormaliser;
    private PoolIntegral? integral;
    private IReadOnlyList<Note>? notes;

    private Pool(IReadOnlyList<Expert> experts, Distribution[] components, Pooling pooling, double low, double high)
    {
        (Experts, this.components, Pooling, Low, High) = (experts, components, pooling, low, high);
        (weights, masses, logShares) = (new double[experts.Count], new double[experts.Count], new double[experts.Count]);
        double total = 0;
        foreach (Expert expert in experts)
            total += expert.Weight;
        for (int j = 0; j < weights.Length; j++)
        {
            (weights[j], masses[j]) = (experts[j].Weight / total, components[j].Cdf(high) - components[j].Cdf(low));
            logShares[j] = Math.Log(weights[j] / masses[j]);
            if (!(masses[j] > 0.05))
                throw new InputException($"{NameOf(j)}'s distribution, {components[j]}, lies almost wholly outside the possible values. {RangeAdvice(low, high)}");
        }
        if (IsMixture)
            return;
        logNormaliser = new PoolIntegral(this).LogTotal;
        if (!double.IsFinite(logNormaliser))
            throw new InputException("No value is allowed by every expert, so they have no logarithmic pool. Use the linear pool.");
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

    public double Mean => IsWhole ? components[0].Mean : HasMoment(component => component.Mean) ? Integral.Mean : double.IsFinite(Low) ? High : double.NaN;

    public double StandardDeviation =>
        IsWhole ? components[0].StandardDeviation : HasMoment(component => component.StandardDeviation) ? Integral.StandardDeviation : double.PositiveInfinity;

    /// <summary>Experts in conflict, stated limits given up, and much probability cut off. The caller says which opinion they concern.</summary>
    public IReadOnlyList<Note> Notes => notes ??= PoolNotes.Of(this);

    private bool IsWhole => masses is [1];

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
        double log = !(x >= Low && x <= High) ? double.NegativeInfinity : IsMixture ? LogSum(x, ref slope) : LogProduct(x, ref slope);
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
        double least = double.PositiveInfinity, most = double.NegativeInfinity;
        for (int j = 0; j < components.Length; j++)
        {
            double own = Math.Clamp(components[j].Quantile(Math.Min(1, components[j].Cdf(Low) + probability * masses[j])), Low, High);
            (least, most) = (Math.Min(least, own), Math.Max(most, own));
        }
        return least == most || Cdf(least) >= probability ? least : Cdf(most) <= probability ? most : Roots.Between(x => Cdf(x) - probability, least, most);
    }

    private static string NameOf(IReadOnlyList<Expert> experts, int expert) => experts[expert].Name ?? $"Expert {expert + 1}";

    private static string RangeAdvice(double low, double high) => (low, high) switch
    {
        (0, 1) => "The quantity lies between 0 and 1: write 40% as 0.4.",
        (_, double.PositiveInfinity) => $"The quantity cannot be below {Words.Number(low)}.",
        _ => $"The quantity lies between {Words.Number(low)} and {Words.Number(high)}: check the unit.",
    };

    private static Distribution Fit(Expert expert, string name, double low, double high)
    {
        foreach (double value in (ReadOnlySpan<double>)[expert.Values[0], expert.Values[^1], expert.Mode ?? expert.Values[0]])
        {
            if (value < low || value > high)
                throw new InputException($"{name} gives {Words.Exact(value)}, which is impossible. {RangeAdvice(low, high)}");
        }
        var fit = new QuantileFit(expert.Probabilities, expert.Values, expert.Mode);
        if (!fit.Allows(expert.Fit))
        {
            throw new InputException($"{name}'s quantiles run from {Words.Exact(expert.Values[0])} to {Words.Exact(expert.Values[^1])}, but those of a "
                + $"{Words.Key(expert.Fit)} distribution are above 0{(expert.Fit == ExpertFit.Beta ? " and below 1" : "")}. Choose another fit, such as best.");
        }
        return expert.Fit == ExpertFit.Best ? fit.Best(low, high) : fit.Of(expert.Fit);
    }

    // One heavy tail is enough to spoil a sum's moment; a product's needs all of them heavy.
    private bool HasMoment(Func<Distribution, double> moment) => (double.IsFinite(Low) && double.IsFinite(High))
        || (IsMixture ? Array.TrueForAll(components, each => double.IsFinite(moment(each))) : Array.Exists(components, each => double.IsFinite(moment(each))));

    private double LogSum(double x, ref double slope)
    {
        double largest = double.NegativeInfinity, sum = 0;
        for (int j = 0; j < components.Length; j++)
        {
            double log = logShares[j] + components[j].LogDensity(x);
            if (double.IsNegativeInfinity(log))
                continue;
            double own = components[j].LogDensitySlope(x), ratio = sum == 0 ? 0 : Math.Exp(-Math.Abs(log - largest));
            (sum, slope, largest) = log > largest ? (sum * ratio + 1, slope * ratio + own, log) : (sum + ratio, slope + ratio * own, largest);
        }
        slope /= sum;
        return sum == 1 ? largest : largest + Math.Log(sum);
    }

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
