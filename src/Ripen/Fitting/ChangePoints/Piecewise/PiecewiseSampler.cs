using Ripen.Inference;
using Ripen.Numerics;

namespace Ripen.Fitting.ChangePoints;

/// <summary>Draws from one piecewise-exponential structure, or from several that evidence ties together.</summary>
/// <param name="model">The model's name.</param>
/// <param name="structures">The structures, whose points stand one after another.</param>
/// <param name="rest">
/// The part of the log density that their exact posteriors do not know; null if there is none.
/// </param>
/// <param name="execution">Threads, progress and cancellation.</param>
internal sealed class PiecewiseSampler(
    string model, PiecewiseStructure[] structures, ILogDensity? rest, Execution execution)
{
    private const int ChainCount = ChangePointSample.ChainCount;

    private readonly IExactPosterior[] posteriors =
        Array.ConvertAll(structures, each => each.ExactPosterior(execution));

    /// <summary>
    /// Draws; where chains are needed, with the usual number of steps between draws times the effort.
    /// </summary>
    public ChangePointSample Sample(int count, int effort, RandomSource random)
    {
        var draws = new Matrix(count, Offset(structures.Length));
        double logMeanOfRest = 0;
        if (rest is null)
        {
            DrawExactly(draws, random);
        }
        else
        {
            execution.For("Sampling the change-points", ChainCount, chain => RunChain(chain, draws, effort, random));
            logMeanOfRest = structures.Length == 1 ? LogMeanOfRest(rest, random.Fork("evidence")) : double.NaN;
        }

        List<ChangePointSummary> summaries = [];
        List<Note> notes = [];
        for (int i = 0; i < structures.Length; i++)
        {
            for (int part = 0; part < structures[i].Parts.Length; part++)
            {
                PiecewiseArm arm = structures[i].Parts[part];
                double[] logMarginals = posteriors[i].LogMarginalsOf(part);
                int firstChange = Offset(i) + structures[i].FirstChangeOf(part);
                summaries.Add(rest is null
                    ? ChangeCounts.Exact(arm, logMarginals, draws, firstChange)
                    : ChangeCounts.Sampled(arm, logMarginals, logMeanOfRest, draws, firstChange));
                notes.AddRange(NotesOn(arm, posteriors[i].CandidatesOf(part), logMarginals));
            }
        }
        return new(new(draws, ChainCount, 0, 0, 0), summaries, notes);
    }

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

    // The evidence may rule out everything that the trial suggests, so the search for a start widens.
    private static void Start(PiecewiseChain[] chains, SharedPoint point)
    {
        const double ScatterPerTry = 0.01;
        const double WidestScatter = 3;
        for (int tries = 0; double.IsInfinity(point.LogRest); tries++)
        {
            if (tries == ChangePointSample.MostStarts)
                throw new FitException(FitException.NoStart);
            foreach (PiecewiseChain chain in chains)
                chain.Restart(Math.Min(WidestScatter, tries * ScatterPerTry));
        }
    }

    private int Offset(int structure) => structures.Take(structure).Sum(each => each.Dimension);

    private void DrawExactly(Matrix draws, RandomSource random) => execution.For(null, Replicates.Count, replicate =>
    {
        RandomSource own = random.Fork(replicate);
        int end = Replicates.Start(replicate + 1, draws.Rows);
        for (int i = 0; i < structures.Length; i++)
        {
            Segmentation[] arms = structures[i].NewSegmentations();
            double[] scratch = posteriors[i].NewScratch();
            int offset = Offset(i);
            for (int draw = Replicates.Start(replicate, draws.Rows); draw < end; draw++)
            {
                posteriors[i].Draw(arms, own, scratch);
                structures[i].Write(arms, draws.Row(draw)[offset..]);
            }
        }
    });

    private void RunChain(int index, Matrix draws, int effort, RandomSource random)
    {
        const int WarmUp = 500;
        const int MostRounds = 12;

        // Where exact draws are often accepted they do the mixing, and most rounds need no local moves.
        const int RoundsWithoutSweeps = 3;
        var point = new SharedPoint(rest!.Copy());
        RandomSource own = random.Fork(index);
        var chains = new PiecewiseChain[structures.Length];
        for (int i = 0; i < chains.Length; i++)
            chains[i] = new(structures[i], posteriors[i], point, Offset(i), own);
        Start(chains, point);
        Advance(chains, WarmUp, sweeps: WarmUp);

        double acceptance = Advance(chains, WarmUp, sweeps: WarmUp) / ((double)WarmUp * chains.Length);
        int rounds = Math.Min(MostRounds, ChangePointSample.Thinning(acceptance));
        int sweeps = Math.Max(1, rounds - RoundsWithoutSweeps);
        int end = Chains.Start(index + 1, ChainCount, draws.Rows);
        for (int draw = Chains.Start(index, ChainCount, draws.Rows); draw < end; draw++)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            Advance(chains, effort * rounds, effort * sweeps);
            point.Values.CopyTo(draws.Row(draw));
        }
    }

    // The log of the rest's mean over exact draws, or NaN if too few of them stay effective.
    private double LogMeanOfRest(ILogDensity density, RandomSource random)
    {
        const int Draws = 5000;
        const int FewestEffective = 400;
        var draws = new Matrix(Draws, density.Dimension);
        DrawExactly(draws, random);
        var weights = new double[Draws];
        for (int draw = 0; draw < Draws; draw++)
            weights[draw] = density.Evaluate(draws.Row(draw), []);
        double logTotal = Special.Normalise(weights);
        double effective = 1 / Simd.Dot(weights, weights);
        return effective >= FewestEffective ? logTotal - Math.Log(Draws) : double.NaN;
    }

    private IEnumerable<Note> NotesOn(PiecewiseArm arm, CandidateChangePoints candidates, double[] logMarginals)
    {
        Phrase label = Mention.Fit(model, arm.Name);
        if (!candidates.AreComplete)
        {
            yield return Note.Assumption($"{label}: of {Words.Number(arm.Steps.Count)} times of death, changes were "
                + $"tried at {Words.Number(candidates.Count - 2)}, closest together where a change is likely. "
                + $"Log marginal likelihoods are then good to a few hundredths.");
        }
        int supported = ChangeCounts.Select(logMarginals, fewest: 0);
        if (rest is null && supported < arm.Fewest)
        {
            yield return Note.Warning($"{label}: the data give substantial evidence for "
                + $"{Words.Count(supported, "change")}, not {arm.Fewest}, so they hardly inform where the others fall.")
                .Advising("Leave out `changes` to average over the number.");
        }
    }
}
