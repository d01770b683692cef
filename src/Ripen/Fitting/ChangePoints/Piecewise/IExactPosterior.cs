using Ripen.Numerics;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// The posterior of a piecewise-exponential model given the trial alone, for arms that have one final hazard and one β.
/// Arms are numbered by their order in the model. Any thread may draw from it.
/// </summary>
internal interface IExactPosterior
{
    /// <summary>The log marginal likelihood of each number of changes in an arm, from 0.</summary>
    double[] LogMarginalsOf(int arm);

    /// <summary>Where that arm's changes were tried.</summary>
    CandidateChangePoints CandidatesOf(int arm);

    /// <summary>Space for one thread's draws.</summary>
    double[] NewScratch();

    /// <summary>An independent draw for each arm.</summary>
    void Draw(Segmentation[] draws, RandomSource random, double[] scratch);
}
