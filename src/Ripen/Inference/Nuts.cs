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

    private readonly NutsChain[] walkers;
    private readonly Execution execution;
    private readonly double[] steps;
    private readonly int[] retries;
    private Matrix spread;

    // Where jumps are often accepted they do most of the mixing, and dear trajectories are made only now and then.
    private int drawsATrajectory = 1;

    private Nuts(ILogDensity density, IReadOnlyList<Mode> modes, RandomSource random, Execution execution, int chains)
    {
        this.execution = execution;
        spread = modes[0].Spread();
        walkers = new NutsChain[chains];
        steps = new double[chains];
        retries = new int[chains];
        // In one dimension trajectories turn too soon to mix well, and a jump is nearly always accepted.
        Jumps? jumps = modes.Count > 1 || density.Dimension == 1 ? Jumps.Between(modes, density) : null;
        for (int chain = 0; chain < chains; chain++)
            walkers[chain] = new(chains == 1 ? density : density.Copy(), modes[chain % modes.Count], new((long)random.Bits())) { Jumps = jumps };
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
        var sampler = new Nuts(density, modes, random, execution, chains);
        sampler.WarmUp(warmUp);
        var kept = new Matrix(draws, density.Dimension);
        if (chains > 1 && density.Dimension <= MostDimensionsToCover && draws >= chains * PilotDraws)
            sampler.FillWatching(kept);
        else
            sampler.Fill(kept, 0, draws);
        int divergences = 0;
        int saturated = 0;
        long gradients = 0;
        foreach (NutsChain walker in sampler.walkers)
        {
            divergences = divergences + walker.Divergences;
            saturated = saturated + walker.Saturated;
            gradients = gradients + walker.Gradients;
        }
        return new(kept, chains, divergences, saturated, gradients);
    }

    private void WarmUp(int length)
    {
        // About the step at which a standard normal's trajectories are accepted four times in five.
        steps.AsSpan().Fill(1.4 / Math.Pow(spread.Rows + 1, 0.25));
        int window = Math.Max(8, 2 * length / 3);
        for (int round = 1; ; round++, window += window / 2)
        {
            var scatter = new Scatter(spread, walkers.Length, window);
            Tune(window, scatter);
            (spread, double change) = scatter.Rescaled();
            if (change < 2 || round == MostWindows)
                break;
        }
        Tune(window / 2, null);
    }

    // Robbins-Monro on the log step, averaged over the chains and the later part of the window.
    private void Tune(int window, Scatter? scatter)
    {
        const double TargetAcceptance = 0.8;
        execution.For(null, walkers.Length, chain =>
        {
            NutsChain walker = walkers[chain];
            walker.Rescale(spread);
            double logStep = Math.Log(steps[chain]);
            double sum = 0;
            for (int i = 0; i < window; i++)
            {
                execution.Cancellation.ThrowIfCancellationRequested();
                walker.Jump();
                logStep += (walker.Advance(Math.Exp(logStep)) - TargetAcceptance) * 2 / Math.Pow(i + 2, 0.65);
                sum += i >= window / 3 ? logStep : 0;
                scatter?.Record(chain, i, walker.Position, walker.Force);
            }
            steps[chain] = sum / (window - window / 3);
        });
        steps.AsSpan().Fill(Math.Exp(Statistics.Mean(steps)));
    }

    // Draws that mix badly are not kept: they and a few more pilots map the density for the jumps, and the kept draws
    // start afresh.
    private void FillWatching(Matrix kept)
    {
        const double LeastEfficiency = 0.45;
        const double MostStepsADraw = 16;
        Fill(kept, 0, PilotDraws);
        Matrix seen = Matrix.Of(walkers.Length * PilotDraws, kept.Columns, (row, column) => kept[Chains.Start(row / PilotDraws, walkers.Length, kept.Rows) + row % PilotDraws, column]);
        if (Efficiency(seen) > 0.8 * LeastEfficiency && Array.TrueForAll(walkers, walker => walker.StepsADraw < MostStepsADraw))
        {
            Fill(kept, PilotDraws, kept.Rows);
            if (Efficiency(kept) > LeastEfficiency)
                return;
            seen = kept;
        }
        for (int attempt = 0; attempt < 2; attempt++, seen = kept)
        {
            Cover(seen);
            Fill(kept, 0, kept.Rows);
            if (Efficiency(kept) > LeastEfficiency / 3 || drawsATrajectory == 1)
                return;
        }
    }

    // A chain that jumps to where the mixture is thin stays there a while, so each pilot shows the next mixture what
    // the last one missed.
    private void Cover(Matrix seen)
    {
        const int Rounds = 3;
        var pilot = new Matrix(walkers.Length * PilotDraws, seen.Columns);
        for (int round = 0; round <= Rounds; round++)
        {
            Jumps jumps = MixtureFit.Of(seen, spread);
            foreach (NutsChain walker in walkers)
                walker.Jumps = jumps;
            if (round == Rounds)
                return;
            Fill(pilot, 0, PilotDraws);
            drawsATrajectory = walkers.Average(walker => walker.ShareOfJumpsTaken) > 0.15 ? 4 : 1;
            Matrix earlier = seen;
            int older = Math.Min(earlier.Rows, (round + 1) * pilot.Rows);
            seen = Matrix.Of(older + pilot.Rows, seen.Columns, (row, column) => row < older ? earlier[(int)((long)row * earlier.Rows / older), column] : pilot[row - older, column]);
        }
    }

    // The least share of effective draws of any coordinate.
    private double Efficiency(Matrix draws)
    {
        double least = double.PositiveInfinity;
        for (int column = 0; column < draws.Columns; column++)
            least = Math.Min(least, Convergence.EffectiveSize(draws.Column(column), walkers.Length) / draws.Rows);
        return least;
    }

    // Makes each chain's draws from one place in it up to another, or to its end. A divergence starts the chain afresh
    // with half the step.
    private void Fill(Matrix kept, int from, int to) => execution.For(walkers.Length > 1 && to > PilotDraws ? "Sampling" : null, walkers.Length, chain =>
    {
        NutsChain walker = walkers[chain];
        int start = Chains.Start(chain, walkers.Length, kept.Rows);
        int end = Math.Min(start + to, Chains.Start(chain + 1, walkers.Length, kept.Rows));
        if (from == 0)
            walker.ResetCounts();
        for (int row = start + from; row < end; row++)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            int divergences = walker.Divergences;
            for (int jump = 0; jump < (drawsATrajectory > 1 ? 3 : 1); jump++)
                walker.Jump();
            if (row % drawsATrajectory == 0)
                walker.Advance(steps[chain]);
            walker.Position.CopyTo(kept.Row(row));
            if (divergences == 0 && walker.Divergences > 0 && retries[chain] < MostRetries && walker.StepsADraw <= MostStepsToRetry)
            {
                row = start - 1;
                retries[chain] = retries[chain] + 1;
                steps[chain] = steps[chain] / 2;
                walker.ResetCounts();
            }
        }
    });
}
