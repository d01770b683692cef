using Ripen.Numerics;

namespace Ripen.Inference;

/// <summary>
/// Samples a density by the No-U-Turn sampler, started and scaled from its modes. The chains share what they learn in a short warm-up,
/// which lengthens itself while the scale is still changing.
/// </summary>
internal static class Nuts
{
    private const int MostWindows = 5;
    private const int MostRetries = 3;
    private const int DrawsBetweenChecks = 64;

    // Beyond this many steps a draw, halving the step would cost minutes, so divergences are reported instead.
    private const int MostStepsToRetry = 40;

    /// <summary>Draws from the density, given its modes with the best first.</summary>
    public static Chains Sample(ILogDensity density, IReadOnlyList<Mode> modes, int draws, RandomSource random, Execution execution, int chains = 4, int warmUp = 150)
    {
        // In one dimension trajectories turn too soon to mix well, and a jump is nearly always accepted.
        ModeJumps? jumps = modes.Count > 1 || density.Dimension == 1 ? new(density, modes) : null;
        var walkers = new NutsChain[chains];
        for (int chain = 0; chain < chains; chain++)
            walkers[chain] = new(chains == 1 ? density : density.Copy(), modes[chain % modes.Count], jumps, new((long)random.Bits()));
        double step = WarmUp(walkers, modes[0].Spread(), warmUp, execution);

        var kept = new Matrix(draws, density.Dimension);
        execution.For(chains > 1 ? "Sampling" : null, chains, chain =>
            Keep(walkers[chain], step, kept, Chains.Start(chain, chains, draws), Chains.Start(chain + 1, chains, draws), execution.Cancellation));
        int divergences = 0, saturated = 0;
        long gradients = 0;
        foreach (NutsChain walker in walkers)
            (divergences, saturated, gradients) = (divergences + walker.Divergences, saturated + walker.Saturated, gradients + walker.Gradients);
        return new(kept, chains, divergences, saturated, gradients);
    }

    private static double WarmUp(NutsChain[] walkers, Matrix spread, int length, Execution execution)
    {
        // About the step at which a standard normal's trajectories are accepted four times in five.
        double step = 1.4 / Math.Pow(spread.Rows + 1, 0.25);
        int window = Math.Max(8, 2 * length / 3);
        for (int round = 1; ; round++, window += window / 2)
        {
            var scatter = new Scatter(spread, walkers.Length, window);
            step = Tune(walkers, spread, step, window, scatter, execution);
            (spread, double change) = scatter.Rescaled();
            if (change < 2 || round == MostWindows)
                return Tune(walkers, spread, step, window / 2, null, execution);
        }
    }

    // Robbins-Monro on the log step, averaged over the chains and the later part of the window.
    private static double Tune(NutsChain[] walkers, Matrix spread, double step, int window, Scatter? scatter, Execution execution)
    {
        const double TargetAcceptance = 0.8;
        var logSteps = new double[walkers.Length];
        execution.For(null, walkers.Length, chain =>
        {
            NutsChain walker = walkers[chain];
            walker.Rescale(spread);
            double logStep = Math.Log(step), sum = 0;
            for (int i = 0; i < window; i++)
            {
                execution.Cancellation.ThrowIfCancellationRequested();
                logStep += (walker.Advance(Math.Exp(logStep)) - TargetAcceptance) * 2 / Math.Pow(i + 2, 0.65);
                sum += i >= window / 3 ? logStep : 0;
                scatter?.Record(chain, i, walker.Position, walker.Force);
            }
            logSteps[chain] = sum / (window - window / 3);
        });
        return Math.Exp(Statistics.Mean(logSteps));
    }

    // A divergence starts the chain's draws afresh with half the step.
    private static void Keep(NutsChain walker, double step, Matrix kept, int start, int end, CancellationToken cancellation)
    {
        walker.ResetCounts();
        for (int row = start, retries = 0; row < end; row++)
        {
            if (row % DrawsBetweenChecks == 0)
                cancellation.ThrowIfCancellationRequested();
            int divergences = walker.Divergences;
            walker.Advance(step);
            walker.Position.CopyTo(kept.Row(row));
            if (divergences == 0 && walker.Divergences > 0 && retries < MostRetries && walker.StepsADraw <= MostStepsToRetry)
            {
                (row, retries, step) = (start - 1, retries + 1, step / 2);
                walker.ResetCounts();
            }
        }
    }
}
