using Ripen.Numerics;

namespace Ripen.Fitting.ChangePoints;

/// <summary>The evidence for one number of changes.</summary>
public sealed class ChangeCount
{
    internal ChangeCount(
        int count, double probability, double standardError, double logMarginalLikelihood, double bayesFactor)
    {
        Count = count;
        Probability = probability;
        StandardError = standardError;
        LogMarginalLikelihood = logMarginalLikelihood;
        BayesFactor = bayesFactor;
    }

    /// <summary>The number of changes.</summary>
    public int Count { get; }

    /// <summary>Its posterior probability.</summary>
    public double Probability { get; }

    /// <summary>The Monte Carlo error of <see cref="Probability"/>; 0 where that is exact.</summary>
    public double StandardError { get; }

    /// <summary>The log marginal likelihood; NaN where it is not known.</summary>
    public double LogMarginalLikelihood { get; }

    /// <summary>The Bayes factor against no change; NaN where it is not known.</summary>
    public double BayesFactor { get; }
}

/// <summary>How many times a hazard changes, and when.</summary>
public sealed class ChangePointSummary
{
    private readonly double[] changes;
    private readonly int draws;

    /// <summary>Summarises the draws' columns of change-points, in which 0 stands for none.</summary>
    internal ChangePointSummary(
        string? arm, IReadOnlyList<ChangeCount> counts, int selectedCount, Matrix draws, int firstColumn, int columns)
    {
        Arm = arm;
        Counts = counts;
        SelectedCount = selectedCount;
        this.draws = draws.Rows;
        Matrix times = Matrix.Of(draws.Rows, columns, (draw, column) => draws[draw, firstColumn + column]);
        changes = Sorting.Sorted(times.Values);
    }

    /// <summary>The arm; null where the arms share the change-points.</summary>
    public string? Arm { get; }

    /// <summary>Each number of changes that the model allows, fewest first.</summary>
    public IReadOnlyList<ChangeCount> Counts { get; }

    /// <summary>
    /// The fewest changes whose marginal likelihood is within a factor of √10 of the greatest: more are chosen only on
    /// substantial evidence. The model's draws still average over all of <see cref="Counts"/>.
    /// </summary>
    public int SelectedCount { get; }

    /// <summary>The range and density of a single change-point's prior, where it has one over time.</summary>
    internal ChangePointPrior? Prior { get; init; }

    /// <summary>
    /// The expected number of changes after one time, up to and including another. With one change, that is its
    /// probability.
    /// </summary>
    public double ExpectedBetween(double from, double to)
    {
        Require.NotNegative(to - Require.NotNegative(from, "The earlier time"), "The later time minus the earlier");
        int ChangesBy(double time) => Sorting.CountBelow(changes, Math.BitIncrement(time));
        return (double)(ChangesBy(to) - ChangesBy(from)) / draws;
    }
}
