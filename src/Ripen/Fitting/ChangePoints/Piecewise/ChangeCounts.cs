using Ripen.Inference;
using Ripen.Numerics;

namespace Ripen.Fitting.ChangePoints;

/// <summary>The evidence for each number of changes in one arm of a piecewise-exponential model.</summary>
internal static class ChangeCounts
{
    // Half a unit of log₁₀: Jeffreys's threshold of substantial evidence.
    private const double LogSubstantial = 1.151292546497023;

    // A count whose probability has a larger relative error has odds too rough to report or to select by.
    private const double RoughestShare = 0.2;

    /// <summary>
    /// The fewest changes whose log marginal likelihood is within substantial evidence of the greatest.
    /// </summary>
    public static int Select(double[] logMarginals, int fewest)
    {
        double best = double.NegativeInfinity;
        for (int k = fewest; k < logMarginals.Length; k++)
            best = Math.Max(best, logMarginals[k]);
        int selected = fewest;
        while (logMarginals[selected] < best - LogSubstantial)
            selected++;
        return selected;
    }

    /// <summary>From exact marginal likelihoods. The draws hold the arm's changes from the column given.</summary>
    public static ChangePointSummary Exact(PiecewiseArm arm, double[] logMarginals, Matrix draws, int firstChange)
    {
        double[] probabilities = arm.Probabilities(logMarginals);
        List<ChangeCount> counts = [];
        for (int k = arm.Fewest; k <= arm.Most; k++)
            counts.Add(CountOf(k, probabilities[k], standardError: 0, logMarginals, logFactor: 0));
        return new(arm.Name, counts, Select(logMarginals, arm.Fewest), draws, firstChange, arm.Most);
    }

    /// <summary>
    /// From chains that took in the rest of the density. They give each count's odds, and the exact draws, reweighted,
    /// give the total that those share: p(all | k) = p(k | all)/p(k) × p(trial) × the rest's mean given the trial.
    /// </summary>
    public static ChangePointSummary Sampled(
        PiecewiseArm arm, double[] trialLogMarginals, double logMeanOfRest, Matrix draws, int firstChange)
    {
        var probabilities = new double[arm.Most + 1];
        var errors = new double[arm.Most + 1];
        var logMarginals = new double[arm.Most + 1];
        double logTrial = arm.Weigh(trialLogMarginals, probabilities);
        for (int k = 0; k <= arm.Most; k++)
        {
            double[] hasCount = HasCount(draws, firstChange, arm.Most, k);
            probabilities[k] = Statistics.Mean(hasCount);
            if (probabilities[k] is > 0 and < 1)
                errors[k] = Convergence.StandardError(hasCount, ChangePointSample.ChainCount);
            bool isKnown = errors[k] < RoughestShare * probabilities[k];
            logMarginals[k] = isKnown
                ? Math.Log(probabilities[k]) + logTrial - PiecewiseArm.LogPrior(k)
                : double.NegativeInfinity;
        }

        List<ChangeCount> counts = [];
        for (int k = arm.Fewest; k <= arm.Most; k++)
            counts.Add(CountOf(k, probabilities[k], errors[k], logMarginals, logMeanOfRest));
        return new(arm.Name, counts, Select(logMarginals, arm.Fewest), draws, firstChange, arm.Most);
    }

    // The factor is common to every count's marginal likelihood, and so leaves Bayes factors alone.
    private static ChangeCount CountOf(
        int count, double probability, double standardError, double[] logMarginals, double logFactor)
    {
        double Known(int k) => double.IsFinite(logMarginals[k]) ? logMarginals[k] : double.NaN;
        return new(count, probability, standardError, Known(count) + logFactor, Math.Exp(Known(count) - Known(0)));
    }

    // 1 for each draw that has this many changes. Unused changes come first, at time 0.
    private static double[] HasCount(Matrix draws, int firstChange, int most, int count)
    {
        var has = new double[draws.Rows];
        for (int draw = 0; draw < has.Length; draw++)
        {
            int unused = Sorting.CountBelow(draws.Row(draw).Slice(firstChange, most), double.Epsilon);
            has[draw] = most - unused == count ? 1 : 0;
        }
        return has;
    }
}
