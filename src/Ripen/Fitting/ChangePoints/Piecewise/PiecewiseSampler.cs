using Ripen.Inference;
using Ripen.Numerics;

namespace Ripen.Fitting.ChangePoints;

/// <summary>Draws from the piecewise-exponential models of one arm, or of several that evidence ties together.</summary>
internal sealed class PiecewiseSampler(string model, PiecewiseStructure[] arms, ILogDensity? rest, Execution execution)
{
    private const int ChainCount = ChangePointSample.ChainCount;

    // Half a unit of log₁₀: Jeffreys's threshold of substantial evidence.
    private const double LogSubstantial = 1.151292546497023;

    private readonly PiecewisePosterior[] posteriors = Array.ConvertAll(arms, arm => PiecewisePosterior.Of(arm.Steps, arm.Most, execution));

    /// <summary>The fewest changes whose log marginal likelihood is within substantial evidence of the greatest.</summary>
    public static int Select(double[] logMarginals, int fewest)
    {
        double best = double.NegativeInfinity;
        for (int k = fewest; k < logMarginals.Length; k++)
            best = Math.Max(best, logMarginals[k]);
        while (logMarginals[fewest] < best - LogSubstantial)
            fewest++;
        return fewest;
    }

    /// <summary>Draws; where chains are needed, with the usual number of steps between draws times the effort.</summary>
    public ChangePointSample Sample(int count, int effort, RandomSource random)
    {
        var draws = new Matrix(count, Offset(arms.Length));
        if (rest is null)
            DrawExactly(draws, random);
        else
            RunChains(draws, effort, random);
        List<Note> notes = [];
        ChangePointSummary[] summaries = [.. arms.Select((_, i) => Summarise(i, draws, random.Fork("evidence"), notes))];
        return new(new(draws, ChainCount, 0, 0, 0), summaries, notes);
    }

    private int Offset(int arm) => arms.Take(arm).Sum(each => each.Dimension);

    private void DrawExactly(Matrix draws, RandomSource random) => execution.For(null, Replicates.Count, replicate =>
    {
        RandomSource own = random.Fork(replicate);
        for (int i = 0; i < arms.Length; i++)
        {
            double[] probabilities = posteriors[i].Probabilities(arms[i].Fewest), scratch = posteriors[i].NewScratch();
            (var draw, int offset) = (new Segmentation(arms[i].Most), Offset(i));
            for (int row = Replicates.Start(replicate, draws.Rows); row < Replicates.Start(replicate + 1, draws.Rows); row++)
            {
                posteriors[i].Draw(own.Choose(probabilities), draw, own, scratch);
                draw.Write(arms[i].Steps, draws.Row(row)[offset..]);
            }
        }
    });

    private void RunChains(Matrix draws, int effort, RandomSource random) => execution.For("Sampling the change-points", ChainCount, index =>
    {
        var shared = new SharedPoint(rest!.Copy());
        RandomSource own = random.Fork(index);
        PiecewiseChain[] chains = [.. arms.Select((arm, i) => new PiecewiseChain(posteriors[i], arm.Fewest, shared, Offset(i), own))];
        for (int tries = 0; double.IsInfinity(shared.LogRest); tries++)
        {
            if (tries == ChangePointSample.MostStarts)
                throw new FitException(FitException.NoStart);

            // The evidence may rule out everything that the trial suggests, so the search for a start widens.
            Array.ForEach(chains, chain => chain.Restart(scatter: Math.Min(3, tries / 100.0)));
        }
        const int WarmUp = 500;
        Advance(chains, WarmUp, sweeps: WarmUp);
        double acceptance = Advance(chains, WarmUp, sweeps: WarmUp) / ((double)WarmUp * chains.Length);
        int rounds = Math.Min(12, ChangePointSample.Thinning(acceptance));
        for (int row = Chains.Start(index, ChainCount, draws.Rows); row < Chains.Start(index + 1, ChainCount, draws.Rows); row++)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            Advance(chains, effort * rounds, sweeps: effort * Math.Max(1, rounds - 3));
            shared.Values.CopyTo(draws.Row(row));
        }
    });

    // Returns the number of exact proposals accepted.
    private static int Advance(PiecewiseChain[] chains, int rounds, int sweeps)
    {
        int accepted = 0;
        for (int round = 0; round < rounds; round++)
        {
            foreach (PiecewiseChain chain in chains)
            {
                accepted += chain.Jump() ? 1 : 0;
                if (round < sweeps)
                    chain.Sweep();
            }
        }
        return accepted;
    }

    private ChangePointSummary Summarise(int index, Matrix draws, RandomSource random, List<Note> notes)
    {
        (PiecewiseStructure arm, PiecewisePosterior posterior) = (arms[index], posteriors[index]);
        int firstChange = Offset(index) + arm.Most + 1;
        double[] probabilities = posterior.Probabilities(arm.Fewest), errors = new double[arm.Most + 1], logMarginals = [.. posterior.LogMarginals];
        double logEvidence = 0;
        if (rest is not null)
        {
            // The chains give each count's odds; the exact draws, reweighted, give the total that those share.
            logEvidence = arms.Length == 1 ? LogMeanOfRest(random) : double.NaN;
            double[] shares = [.. logMarginals.Select((log, k) => k < arm.Fewest ? double.NegativeInfinity : log + PiecewisePosterior.LogPrior(k))];
            double logTotal = Special.LogSumExp(shares);
            for (int k = 0; k <= arm.Most; k++)
            {
                double[] has = HasCount(draws, firstChange, arm.Most, k);
                probabilities[k] = Statistics.Mean(has);
                errors[k] = probabilities[k] is 0 or 1 ? 0 : Convergence.StandardError(has, ChainCount);

                // A count that the chains seldom visit has odds too rough to report or to select by.
                logMarginals[k] = errors[k] < 0.2 * probabilities[k] ? Math.Log(probabilities[k]) + logTotal - PiecewisePosterior.LogPrior(k) : double.NegativeInfinity;
            }
        }
        List<ChangeCount> counts = [];
        for (int k = arm.Fewest; k <= arm.Most; k++)
        {
            double Known(int count) => double.IsFinite(logMarginals[count]) ? logMarginals[count] : double.NaN;
            counts.Add(new(k, probabilities[k], errors[k], Known(k) + logEvidence, Math.Exp(Known(k) - Known(0))));
        }
        notes.AddRange(NotesOn(arm, posterior));
        return new(arm.Arm.Name, counts, Select(logMarginals, arm.Fewest), draws, firstChange, arm.Most);
    }

    // Unused changes come first, at time 0.
    private static double[] HasCount(Matrix draws, int firstChange, int most, int count)
    {
        var has = new double[draws.Rows];
        for (int row = 0; row < has.Length; row++)
            has[row] = most - Sorting.CountBelow(draws.Row(row).Slice(firstChange, most), double.Epsilon) == count ? 1 : 0;
        return has;
    }

    // The log of the rest's mean over exact draws, or NaN if too few of them stay effective.
    private double LogMeanOfRest(RandomSource random)
    {
        var draws = new Matrix(5000, arms[0].Dimension);
        DrawExactly(draws, random);
        var weights = new double[draws.Rows];
        for (int row = 0; row < draws.Rows; row++)
            weights[row] = rest!.Evaluate(draws.Row(row), []);
        double logTotal = Special.Normalise(weights);
        return 1 / Simd.Dot(weights, weights) >= 400 ? logTotal - Math.Log(draws.Rows) : double.NaN;
    }

    private IEnumerable<Note> NotesOn(PiecewiseStructure arm, PiecewisePosterior posterior)
    {
        string label = $"{model} in {arm.Arm.Name}";
        if (!posterior.Stops.AreComplete)
        {
            yield return Note.Assumption($"{label}: of {Words.Number(arm.Steps.Count)} times of death, changes were tried at {Words.Number(posterior.Stops.Count - 2)}, "
                + "closest together where a change is likely. Log marginal likelihoods are then good to a few hundredths.");
        }
        if (rest is null && arm.Fewest > 0 && Select(posterior.LogMarginals, 0) is var supported && supported < arm.Fewest)
        {
            yield return Note.Warning($"{label}: the data give substantial evidence for {Words.Count(supported, "change")}, not {arm.Fewest}, so they hardly inform "
                + "where the others fall. Leave out `changes` to average over the number.");
        }
    }
}
