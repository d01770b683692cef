using Ripen.Economics;
using Ripen.Numerics;

namespace Ripen.Value.Futures;

/// <summary>Sets a method's EVSI beside a cheap second estimate, from the same futures.</summary>
/// <param name="groups">The groups of arms.</param>
/// <param name="learnt">What the method found for each.</param>
/// <param name="looks">The follow-ups to check, rising.</param>
/// <param name="execution">Threads and cancellation.</param>
internal sealed class SelfCheck(ArmGroup[] groups, Learnt[] learnt, int[] looks, Execution execution)
{
    // Estimates agree if they are within this share of each other, or this many standard errors.
    private const double Tolerance = 0.05;
    private const double StandardErrors = 3;

    // The first futures are weighed against the draws that follow them, which are so many times as many.
    private const int Futures = 640;
    private const int NodesPerFuture = 3;

    private readonly Expectations first = Expectations.Join(Array.ConvertAll(learnt, static group => group.Expected));
    private readonly double wtp = groups[0].Wtp;

    /// <summary>Checks an exact method against regression.</summary>
    public EvsiCheck[] ByRegression()
    {
        Expectations Regressed(ArmGroup group) => Learner.ByRegression(group, looks, execution).Expected;
        Expectations second = Expectations.Join(Array.ConvertAll(groups, Regressed));
        return Array.ConvertAll(looks, look =>
        {
            InformationValue estimate = first.Evsi(look, wtp);
            InformationValue other = second.Evsi(look, wtp);
            double error = double.Hypot(estimate.StandardError, other.StandardError);
            return new EvsiCheck(first.FollowUps[look], estimate, other, !Differ(estimate, other.Value, error));
        });
    }

    /// <summary>
    /// Checks regression against Bayes's rule. Reweighted draws see the whole of the data, but are noisy. So the
    /// regression's expectations m are moved towards the reweighted means g, to m + β(g − m), as far as the drawn
    /// outcomes bear out. If the regression has missed nothing, β is 0 however noisy g is.
    /// </summary>
    public EvsiCheck[] ByReweighting()
    {
        int futures = Math.Min(Futures, first.Count / 2 / StudyFuture.RunLength * StudyFuture.RunLength);
        Range nodes = futures..Math.Min(first.Count, (1 + NodesPerFuture) * futures);
        var reweighted = new Expectations[groups.Length][];
        execution.For(null, groups.Length, g => reweighted[g] = Reweighted(groups[g], futures, nodes));
        var checks = new EvsiCheck[looks.Length];
        execution.For(null, looks.Length, i => checks[i] = Check(looks[i], reweighted, futures));
        return checks;
    }

    private static bool Differ(InformationValue estimate, double other, double error)
    {
        double gap = Math.Abs(other - estimate.Value);
        return gap > Tolerance * Math.Max(other, estimate.Value) && gap > StandardErrors * error;
    }

    private Expectations[] Reweighted(ArmGroup group, int futures, Range draws)
    {
        if (!group.IsObserved)
            return [];
        var nodes = Nodes.Among(group, draws);
        CheckSample sample = group.Study.Observe(
            ..futures, looks, () => new CheckSample(group.Study, futures, nodes, looks, execution));
        return Array.ConvertAll(group.Plan.Endpoints, endpoint =>
        {
            var reweighting = new Reweighting(group, endpoint, looks, futures);
            reweighting.Weigh(sample, nodes, execution);
            return reweighting.Finish().Expected;
        });
    }

    private EvsiCheck Check(int look, Expectations[][] reweighted, int futures)
    {
        // One contrast for each option; in a group of several arms the first is 0.
        List<double[]> before = first.AreIndependent ? [] : [new double[futures]];
        List<double[]> after = [.. before];
        bool isBorneOut = false;
        for (int g = 0; g < groups.Length; g++)
        {
            double[][] fitted = groups[g].Contrasts(learnt[g].Expected.After(look, ..futures));
            double[][] drawn = groups[g].Contrasts(groups[g].DrawnAt(..futures));
            double[][][] byEndpoint = Array.ConvertAll(reweighted[g], means => groups[g].Contrasts(means.After(look)));
            for (int c = 0; c < fitted.Length; c++)
            {
                double[] corrected = [.. fitted[c]];
                foreach (double[][] means in byEndpoint)
                    isBorneOut |= MoveTowards(corrected, means[c], drawn[c]);
                before.Add(fitted[c]);
                after.Add(corrected);
            }
        }

        var gains = new double[futures];
        for (int i = 0; i < futures; i++)
            gains[i] = Best(after, i) - Best(before, i);
        InformationValue estimate = first.Evsi(look, wtp);
        double error = double.Hypot(estimate.StandardError, Statistics.StandardError(gains));
        var second = new InformationValue(Math.Max(0, estimate.Value + Statistics.Mean(gains)), error);

        // Once the move is borne out, the gap need only be more than the estimate's own error.
        bool differ = isBorneOut && Differ(estimate, second.Value, estimate.StandardError / StandardErrors);
        return new(first.FollowUps[look], estimate, second, !differ);
    }

    private static double Best(List<double[]> options, int future)
    {
        double most = double.NegativeInfinity;
        foreach (double[] option in options)
            most = Math.Max(most, option[future]);
        return most;
    }

    // β = Σ(g − m)(y − m)/Σ(g − m)², from 0 to 1. Says whether it is clearly above 0, by a robust score test.
    private static bool MoveTowards(double[] fitted, double[] reweighted, double[] drawn)
    {
        double[] gaps = Centred(ArmOutcomes.Difference(reweighted, fitted));
        double[] residuals = Centred(ArmOutcomes.Difference(drawn, fitted));
        double score = Simd.Dot(gaps, residuals);
        if (!(score > 0))
            return false;
        double variance = 0;
        for (int i = 0; i < gaps.Length; i++)
            variance += Math.Pow(gaps[i] * residuals[i], 2);
        Simd.AddScaled(fitted, Math.Min(1, score / Simd.Dot(gaps, gaps)), gaps);
        return score > StandardErrors * Math.Sqrt(variance);
    }

    private static double[] Centred(double[] values)
    {
        double mean = Statistics.Mean(values);
        foreach (ref double value in values.AsSpan())
            value -= mean;
        return values;
    }
}
