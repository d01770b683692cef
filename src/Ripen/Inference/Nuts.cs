using Ripen.Numerics;

namespace Ripen.Inference;

/// <summary>
/// Samples a density by the No-U-Turn sampler, started and scaled from its modes. The chains share what they learn in a
/// short warm-up, which lengthens itself while the scale is still changing. Where no one scale suits the whole density,
/// as on a curved ridge with a long tail, the chains also learn a mixture that covers it, and jump within that.
/// </summary>
internal sealed class Nuts
{
    private const int MostWindows = 5;
    private const int MostRetries = 3;

    // Beyond this many steps a draw, halving the step would cost minutes, so divergences are reported instead.
    private const int MostStepsToRetry = 40;

    // A mixture cannot cover many dimensions.
    private const int MostDimensionsToCover = 12;
    private const int PilotDraws = 250;

    // Where more than this share of jumps is taken, each draw makes several, and only some draws follow a trajectory.
    private const double UsefulJumpShare = 0.15;
    private const int MostJumpsPerDraw = 3;
    private const int SparseTrajectories = 4;
    private const int SparsestTrajectories = 32;

    private readonly NutsChain[] chains;
    private readonly Execution execution;
    private readonly double[] stepSizes;
    private readonly int[] retries;
    private Matrix spread;

    // Where jumps are often accepted they do most of the mixing, and dear trajectories are made only now and then.
    private int drawsPerTrajectory = 1;
    private int jumpsPerDraw = 1;

    private Nuts(ILogDensity density, IReadOnlyList<Mode> modes, RandomSource random, Execution execution, int count)
    {
        this.execution = execution;
        spread = modes[0].Spread();
        chains = new NutsChain[count];
        stepSizes = new double[count];
        retries = new int[count];

        // In one dimension trajectories turn too soon to mix well, and a jump is nearly always accepted.
        Jumps? jumps = modes.Count > 1 || density.Dimension == 1 ? Jumps.Between(modes, density) : null;
        for (int chain = 0; chain < count; chain++)
        {
            ILogDensity own = count == 1 ? density : density.Copy();
            var stream = new RandomSource((long)random.Bits());
            chains[chain] = new(own, modes[chain % modes.Count], stream) { Jumps = jumps };
        }
    }

    /// <summary>
    /// Draws from the density, given its modes with the best first. A single chain is the quick form, which learns no
    /// mixture.
    /// </summary>
    public static Chains Sample(
        ILogDensity density,
        IReadOnlyList<Mode> modes,
        int draws,
        RandomSource random,
        Execution execution,
        int chains = 4,
        int warmUp = 150)
    {
        var nuts = new Nuts(density, modes, random, execution, chains);
        nuts.WarmUp(warmUp);
        var kept = new Matrix(draws, density.Dimension);
        bool affordsPilot = chains > 1 && draws >= chains * PilotDraws;
        if (!affordsPilot || density.Dimension > MostDimensionsToCover)
            nuts.Fill(kept, 0, draws);
        else if (!nuts.FillByJumps(kept, modes, density))
            nuts.FillWatching(kept);

        int divergences = 0;
        int saturated = 0;
        long gradients = 0;
        foreach (NutsChain chain in nuts.chains)
        {
            divergences += chain.Divergences;
            saturated += chain.Saturated;
            gradients += chain.Gradients;
        }
        return new(kept, chains, divergences, saturated, gradients);
    }

    private void WarmUp(int length)
    {
        // About the step at which a standard normal's trajectories are accepted four times in five.
        stepSizes.AsSpan().Fill(1.4 / Math.Pow(spread.Rows + 1, 0.25));

        // Windows grow by half, until no variance changes by this factor in one of them.
        const double SettledChange = 2;
        int window = Math.Max(8, 2 * length / 3);
        for (int round = 1; ; round++)
        {
            var scatter = new Scatter(spread, chains.Length, window);
            Tune(window, scatter);
            (spread, double change) = scatter.Rescaled();
            if (change < SettledChange || round == MostWindows)
                break;
            window += window / 2;
        }
        Tune(window / 2, null);
    }

    // Robbins-Monro on the log step, averaged over the chains and the later part of the window.
    private void Tune(int window, Scatter? scatter)
    {
        const double TargetAcceptance = 0.8;
        const double GainDecay = 0.65;
        int skipped = window / 3;
        execution.For(null, chains.Length, chain =>
        {
            NutsChain sampler = chains[chain];
            sampler.Rescale(spread);
            double logStep = Math.Log(stepSizes[chain]);
            double sum = 0;
            for (int i = 0; i < window; i++)
            {
                execution.Cancellation.ThrowIfCancellationRequested();
                sampler.Jump();
                double acceptance = sampler.Advance(Math.Exp(logStep));
                logStep += (acceptance - TargetAcceptance) * 2 / Math.Pow(i + 2, GainDecay);
                if (i >= skipped)
                    sum += logStep;
                scatter?.Record(chain, i, sampler.Position, sampler.WhitenedGradient);
            }
            stepSizes[chain] = sum / (window - skipped);
        });
        stepSizes.AsSpan().Fill(Math.Exp(Statistics.Mean(stepSizes)));
    }

    // A nearly normal density of one or two parameters is sampled faster by jumps from a t distribution at its mode,
    // which need no gradient. False, with the sampler as it was, if the density is not of that kind.
    private bool FillByJumps(Matrix kept, IReadOnlyList<Mode> modes, ILogDensity density)
    {
        const int MostDimensions = 2;
        const double LeastJumpShare = 0.7;
        const double LeastEfficiency = 0.6;
        if (modes.Count > 1 || density.Dimension > MostDimensions)
            return false;

        Jumps? before = chains[0].Jumps;
        UseJumps(Jumps.Between(modes, density));
        drawsPerTrajectory = SparsestTrajectories / 2;
        jumpsPerDraw = 2;
        Fill(kept, 0, PilotDraws);
        if (chains.Average(chain => chain.ShareOfJumpsTaken) > LeastJumpShare)
        {
            Fill(kept, PilotDraws, kept.Rows);
            if (Efficiency(kept) > LeastEfficiency)
                return true;
        }

        UseJumps(before);
        drawsPerTrajectory = 1;
        jumpsPerDraw = 1;
        return false;
    }

    private void UseJumps(Jumps? jumps)
    {
        foreach (NutsChain sampler in chains)
            sampler.Jumps = jumps;
    }

    // Draws that mix badly are not kept: they and a few more pilots map the density for the jumps, and the kept draws
    // start afresh.
    private void FillWatching(Matrix kept)
    {
        const double LeastEfficiency = 0.45;
        const double MostStepsPerDraw = 16;
        const int MostCoverings = 2;
        Fill(kept, 0, PilotDraws);
        int RowOfPilot(int draw) => Chains.Start(draw / PilotDraws, chains.Length, kept.Rows) + draw % PilotDraws;
        Matrix seen = Matrix.Of(chains.Length * PilotDraws, kept.Columns, (draw, k) => kept[RowOfPilot(draw), k]);

        // A pilot is short, so its efficiency is given the benefit of the doubt.
        bool isCheap = Array.TrueForAll(chains, chain => chain.StepsPerDraw < MostStepsPerDraw);
        if (isCheap && Efficiency(seen) > 0.8 * LeastEfficiency)
        {
            Fill(kept, PilotDraws, kept.Rows);
            if (Efficiency(kept) > LeastEfficiency)
                return;
            seen = kept;
        }
        for (int attempt = 0; attempt < MostCoverings; attempt++)
        {
            Cover(seen);
            Fill(kept, 0, kept.Rows);
            if (Efficiency(kept) > LeastEfficiency / 3 || drawsPerTrajectory == 1)
                return;
            seen = kept;
        }
    }

    // A chain that jumps to where the mixture is thin stays there a while, so each pilot shows the next mixture what
    // the last one missed.
    private void Cover(Matrix seen)
    {
        const int Rounds = 3;
        var pilot = new Matrix(chains.Length * PilotDraws, seen.Columns);
        for (int round = 0; round <= Rounds; round++)
        {
            UseJumps(MixtureFit.Of(seen, spread));
            if (round == Rounds)
                return;
            Fill(pilot, 0, PilotDraws);
            double taken = chains.Average(chain => chain.ShareOfJumpsTaken);

            // However long the trajectories are, they then cost about one gradient a draw.
            int length = (int)chains.Average(chain => chain.StepsPerDraw);
            int spacing = Math.Clamp(length, SparseTrajectories, SparsestTrajectories);
            drawsPerTrajectory = taken > UsefulJumpShare ? spacing : 1;
            jumpsPerDraw = taken > UsefulJumpShare ? MostJumpsPerDraw : 1;
            seen = Pooled(seen, Math.Min(seen.Rows, (round + 1) * pilot.Rows), pilot);
        }
    }

    // So many evenly spaced rows of the earlier draws, and then all the later ones.
    private static Matrix Pooled(Matrix earlier, int count, Matrix later)
    {
        var pooled = new Matrix(count + later.Rows, later.Columns);
        for (int row = 0; row < count; row++)
            earlier.Row((int)((long)row * earlier.Rows / count)).CopyTo(pooled.Row(row));
        later.Values.CopyTo(pooled.Values, count * later.Columns);
        return pooled;
    }

    // The least share of effective draws of any coordinate.
    private double Efficiency(Matrix draws)
    {
        double least = double.PositiveInfinity;
        for (int column = 0; column < draws.Columns; column++)
            least = Math.Min(least, Convergence.EffectiveSize(draws.Column(column), chains.Length) / draws.Rows);
        return least;
    }

    // Makes each chain's draws from one place in it up to another, or to its end. A divergence starts the chain afresh
    // with half the step.
    private void Fill(Matrix kept, int from, int to)
    {
        string? task = chains.Length > 1 && to > PilotDraws ? "Sampling" : null;
        execution.For(task, chains.Length, chain => Fill(kept, from, to, chain));
    }

    private void Fill(Matrix kept, int from, int to, int chain)
    {
        NutsChain sampler = chains[chain];
        int start = Chains.Start(chain, chains.Length, kept.Rows);
        int end = Math.Min(start + to, Chains.Start(chain + 1, chains.Length, kept.Rows));
        if (from == 0)
            sampler.ResetCounts();
        int row = start + from;
        while (row < end)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            int divergencesBefore = sampler.Divergences;
            for (int jump = 0; jump < jumpsPerDraw; jump++)
                sampler.Jump();
            if (row % drawsPerTrajectory == 0)
                sampler.Advance(stepSizes[chain]);
            sampler.Position.CopyTo(kept.Row(row));
            row++;

            bool isFirstDivergence = divergencesBefore == 0 && sampler.Divergences > 0;
            if (isFirstDivergence && retries[chain] < MostRetries && sampler.StepsPerDraw <= MostStepsToRetry)
            {
                row = start;
                retries[chain]++;
                stepSizes[chain] /= 2;
                sampler.ResetCounts();
            }
        }
    }
}
