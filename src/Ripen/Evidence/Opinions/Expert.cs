using Ripen.Numerics;

namespace Ripen.Evidence;

/// <summary>The kind of distribution that is fitted to an expert's quantiles.</summary>
public enum ExpertFit
{
    /// <summary>Whichever of the others suits the quantity's range and fits most closely.</summary>
    Best,

    /// <summary>The normal distribution.</summary>
    Normal,

    /// <summary>Student's t with 3 degrees of freedom.</summary>
    T,

    /// <summary>The log-normal distribution.</summary>
    Lognormal,

    /// <summary>The gamma distribution.</summary>
    Gamma,

    /// <summary>The beta distribution.</summary>
    Beta,
}

/// <summary>How several experts' distributions become one. The weights are scaled to add up to 1.</summary>
public enum Pooling
{
    /// <summary>The weighted mean of the densities, which allows whatever any expert allows.</summary>
    Linear,

    /// <summary>The weighted geometric mean of the densities, which favours what all the experts allow.</summary>
    Log,
}

/// <summary>One expert's judgement of one quantity: a distribution, or quantiles to which one is fitted.</summary>
public sealed class Expert
{
    // A quantile this far out is a limit of what the expert thinks plausible.
    private const double LimitTail = 0.01;

    private Expert(string? name, double weight)
    {
        Name = name;
        Weight = Require.Positive(weight, "The expert's weight");
    }

    /// <summary>The name shown in results; without one, an expert is numbered.</summary>
    public string? Name { get; }

    /// <summary>The weight in a pool, relative to the other experts'.</summary>
    public double Weight { get; }

    /// <summary>The distribution, if one was stated.</summary>
    internal Distribution? Stated { get; private init; }

    /// <summary>The probabilities of the stated quantiles, in rising order.</summary>
    internal double[] Probabilities { get; private init; } = [];

    internal double[] Values { get; private init; } = [];

    internal double? Mode { get; private init; }

    internal ExpertFit Fit { get; private init; }

    /// <summary>An expert who states a distribution.</summary>
    public static Expert Of(Distribution distribution, string? name = null, double weight = 1)
    {
        if (distribution.IsFixed)
        {
            throw new InputException($"The expert's opinion is the single number {distribution}. "
                + "Give a distribution or quantiles, to say how sure the expert is.");
        }
        return new(name, weight) { Stated = distribution };
    }

    /// <summary>
    /// An expert who states quantiles. A distribution is fitted by least squares on the probabilities, plus the squared
    /// error of the mode.
    /// </summary>
    /// <param name="quantiles">Two or more values, each with the probability that the quantity is below it.</param>
    /// <param name="mode">The most likely value, if the expert gave one.</param>
    /// <param name="fit">The kind of distribution.</param>
    /// <param name="name">The name shown in results.</param>
    /// <param name="weight">The weight in a pool.</param>
    public static Expert FromQuantiles(
        ReadOnlySpan<(double Probability, double Value)> quantiles,
        double? mode = null,
        ExpertFit fit = ExpertFit.Best,
        string? name = null,
        double weight = 1)
    {
        if (quantiles.Length < 2)
        {
            throw new InputException($"The expert gives {Words.Count(quantiles.Length, "quantile")}. "
                + "Give two or more, such as the 5% and 95% points.");
        }

        var given = new double[quantiles.Length];
        for (int i = 0; i < given.Length; i++)
            given[i] = quantiles[i].Probability;
        int[] order = Sorting.Order(given);
        var probabilities = new double[given.Length];
        var values = new double[given.Length];
        for (int i = 0; i < given.Length; i++)
        {
            probabilities[i] = given[order[i]];
            values[i] = Require.Finite(quantiles[order[i]].Value, "A quantile");
            CheckQuantile(probabilities, values, i);
        }
        if (mode is { } peak)
            CheckMode(peak, probabilities, values);
        return new(name, weight) { Probabilities = probabilities, Values = values, Mode = mode, Fit = fit };
    }

    private static void CheckQuantile(double[] probabilities, double[] values, int i)
    {
        if (!(probabilities[i] > 0 && probabilities[i] < 1))
        {
            string given = Words.Exact(probabilities[i]);
            throw new InputException($"A quantile's probability is {given}, but it must be above 0 "
                + "and below 1. Write 5% as 0.05, and plausible limits as 0.005 and 0.995.");
        }
        if (i > 0 && !(probabilities[i] > probabilities[i - 1] && values[i] > values[i - 1]))
        {
            throw new InputException($"The {Stated(i)} and the {Stated(i - 1)}. "
                + "Each must be above the one before: its probability is the chance of a lower value.");
        }

        string Stated(int j) => $"{Words.Exact(probabilities[j])} quantile is {Words.Exact(values[j])}";
    }

    private static void CheckMode(double mode, double[] probabilities, double[] values)
    {
        bool belowLimit = mode < values[0] && probabilities[0] <= LimitTail;
        bool aboveLimit = mode > values[^1] && probabilities[^1] >= 1 - LimitTail;
        if (!double.IsFinite(mode) || belowLimit || aboveLimit)
        {
            throw new InputException($"The mode is {Words.Exact(mode)}, but it must lie between the expert's limits, "
                + $"{Words.Exact(values[0])} and {Words.Exact(values[^1])}.");
        }
    }
}
