using Ripen.Inference;
using Ripen.Numerics;

namespace Ripen.Evidence;

/// <summary>Draws from a <see cref="CustomModel"/>'s posterior.</summary>
public sealed class CustomPosterior
{
    private readonly string[] names;
    private readonly Chains chains;

    internal CustomPosterior(string[] names, Chains chains, IReadOnlyList<Note> notes) => (this.names, this.chains, Notes) = (names, chains, notes);

    /// <summary>Reasons to doubt the opinions or the sampling.</summary>
    public IReadOnlyList<Note> Notes { get; }

    /// <summary>The posterior of a parameter.</summary>
    public PosteriorQuantity Of(string parameter) => Of(values => values[parameter]);

    /// <summary>The posterior of any function of the parameters.</summary>
    public PosteriorQuantity Of(Func<ParameterValues, double> quantity)
    {
        var values = new ParameterValues(names);
        var draws = new double[chains.Draws.Rows];
        for (int row = 0; row < draws.Length; row++)
        {
            chains.Draws.Row(row).CopyTo(values.Values);
            draws[row] = quantity(values);
            if (double.IsNaN(draws[row]))
                throw new InputException($"The quantity is undefined where {Words.List(names.Select(name => $"{name} is {Words.Number(values[name])}"))}.");
        }
        return new(draws, chains.Count);
    }
}

/// <summary>The posterior of one quantity, with the precision of its sampling.</summary>
public sealed class PosteriorQuantity
{
    private readonly double[] sorted;
    private readonly Convergence convergence;

    internal PosteriorQuantity(double[] draws, int chains)
    {
        (Draws, sorted, convergence) = (draws.AsReadOnly(), Sorting.Sorted(draws), Convergence.Of(draws, chains));
        (Mean, StandardDeviation, StandardError) = (Statistics.Mean(draws), Math.Sqrt(Statistics.Variance(draws)), Convergence.StandardError(draws, chains));
    }

    /// <summary>The draws, chain after chain, in the same order for every quantity.</summary>
    public IReadOnlyList<double> Draws { get; }

    /// <summary>The posterior mean.</summary>
    public double Mean { get; }

    /// <summary>The Monte Carlo error of <see cref="Mean"/>.</summary>
    public double StandardError { get; }

    /// <summary>The posterior standard deviation.</summary>
    public double StandardDeviation { get; }

    /// <summary>The posterior median.</summary>
    public double Median => Quantile(0.5);

    /// <summary>The 2.5% point.</summary>
    public double Lower => Quantile(0.025);

    /// <summary>The 97.5% point.</summary>
    public double Upper => Quantile(0.975);

    /// <summary>Rank-normalised split R-hat, which should be below 1.01.</summary>
    public double Rhat => convergence.Rhat;

    /// <summary>The effective number of draws for the centre of the distribution.</summary>
    public double BulkEss => convergence.BulkEss;

    /// <summary>The effective number of draws for its 5% and 95% points.</summary>
    public double TailEss => convergence.TailEss;

    /// <summary>The value with this share of the draws below it.</summary>
    public double Quantile(double probability) => Statistics.Quantile(sorted, Require.Between(probability, 0, 1, "The probability"));
}
