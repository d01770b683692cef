using Ripen.Inference;
using Ripen.Numerics;

namespace Ripen.Evidence;

/// <summary>Draws from a <see cref="CustomModel"/>'s posterior.</summary>
public sealed class CustomPosterior
{
    private readonly string[] names;
    private readonly Chains chains;

    internal CustomPosterior(string[] names, Chains chains, IReadOnlyList<Note> notes)
    {
        this.names = names;
        this.chains = chains;
        Notes = notes;
    }

    /// <summary>Reasons to doubt the opinions or the sampling.</summary>
    public IReadOnlyList<Note> Notes { get; }

    /// <summary>The posterior of a parameter.</summary>
    public PosteriorQuantity Of(string parameter) => Of(values => values[parameter]);

    /// <summary>The posterior of any function of the parameters.</summary>
    public PosteriorQuantity Of(Func<ParameterValues, double> quantity)
    {
        var values = new ParameterValues(names);
        var draws = new double[chains.Draws.Rows];
        for (int draw = 0; draw < draws.Length; draw++)
        {
            chains.Draws.Row(draw).CopyTo(values.Values);
            draws[draw] = quantity(values);
            if (double.IsNaN(draws[draw]))
            {
                string where = Words.List(names.Select(name => $"{name} is {Words.Number(values[name])}"));
                throw new InputException($"The quantity is undefined where {where}.");
            }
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
        Draws = draws.AsReadOnly();
        sorted = Sorting.Sorted(draws);
        convergence = Convergence.Of(draws, chains);
        Mean = Statistics.Mean(draws);
        StandardDeviation = Math.Sqrt(Statistics.Variance(draws));
        StandardError = Convergence.StandardError(draws, chains);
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
    public double Quantile(double probability) =>
        Statistics.Quantile(sorted, Require.Between(probability, 0, 1, "The probability"));
}
