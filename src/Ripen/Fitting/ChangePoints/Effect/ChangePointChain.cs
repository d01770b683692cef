using Ripen.Inference;
using Ripen.Numerics;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// Samples a Weibull or exponential model with change-points by Metropolis-Hastings. Most proposals are jumps:
/// independent draws from a <see cref="MixtureProposal"/>, so that the chain passes between modes in one step.
/// Random walks free it from any place that the mixture underrates.
/// </summary>
internal sealed class ChangePointChain
{
    private const int ChainCount = ChangePointSample.ChainCount;
    private const int WarmUp = 300;
    private const int FewestJumps = 2;
    private const int MostJumps = 24;

    private readonly ChangePointDensity density;
    private readonly MixtureProposal proposal;
    private readonly RandomSource random;
    private readonly double[] point;
    private readonly double[] candidate;
    private readonly double[] parameters;
    private readonly double[] z;
    private double logTarget = double.NegativeInfinity;
    private double logProposal;

    private ChangePointChain(ChangePointDensity density, MixtureProposal proposal, RandomSource random)
    {
        this.density = density;
        this.proposal = proposal;
        this.random = random;
        int size = density.Layout.Dimension;
        point = new double[size];
        candidate = new double[size];
        parameters = new double[size];
        z = new double[size];
    }

    /// <summary>Draws of the parameters, with the usual number of steps between them times the effort.</summary>
    public static Chains Sample(
        ChangePointDensity density, int draws, int effort, RandomSource random, Execution execution)
    {
        var proposal = new MixtureProposal(density, execution);
        var chains = new ChangePointChain[ChainCount];
        var acceptance = new double[ChainCount];
        execution.For(null, ChainCount, i =>
        {
            chains[i] = new(density.Copy(), proposal, random.Fork(i));
            acceptance[i] = chains[i].Settle();
        });

        int thinning = ChangePointSample.Thinning(Statistics.Mean(acceptance));
        int jumps = effort * Math.Clamp(thinning, FewestJumps, MostJumps);
        var result = new Matrix(draws, density.Layout.Dimension);
        execution.For("Sampling the change-point", ChainCount, i =>
        {
            for (int draw = Chains.Start(i, ChainCount, draws); draw < Chains.Start(i + 1, ChainCount, draws); draw++)
            {
                execution.Cancellation.ThrowIfCancellationRequested();
                chains[i].Advance(jumps);
                chains[i].parameters.CopyTo(result.Row(draw));
            }
        });
        return new(result, ChainCount, 0, 0, 0);
    }

    // Returns the share of jumps accepted.
    private double Settle()
    {
        for (int tries = 0; !Jump(); tries++)
        {
            if (tries == ChangePointSample.MostStarts)
                throw new FitException(FitException.NoStart);
        }
        Advance(WarmUp);
        return (double)Advance(WarmUp) / WarmUp;
    }

    // Every other jump is followed by a walk; where many jumps are needed, as few succeed, each of the later ones is.
    private int Advance(int jumps)
    {
        const int JumpsWithFewerWalks = 5;
        int accepted = 0;
        for (int i = 0; i < jumps; i++)
        {
            accepted += Jump() ? 1 : 0;
            if (i % 2 == 1 || i >= JumpsWithFewerWalks)
                Walk();
        }
        return accepted;
    }

    // An independence proposal q is accepted with probability min(1, [p(new)/q(new)] / [p(old)/q(old)]).
    private bool Jump()
    {
        double newLogProposal = proposal.Draw(random, z, candidate);
        double newLogTarget = density.At(candidate);
        if (!Accepts(newLogTarget - newLogProposal - (logTarget - logProposal)))
            return false;
        MoveToCandidate(newLogTarget, newLogProposal);
        return true;
    }

    // A symmetric step of a random size: in one change-point, or along one axis of the tile, which stays the same.
    private void Walk()
    {
        Array.Copy(point, candidate, point.Length);
        int axis = random.Index(point.Length);
        if (axis >= density.Layout.FirstChange)
        {
            // From e⁻⁷ to e⁻¹ of the whole range.
            ChangePointRegion region = density.Prior.Region;
            double sd = (region.Highs[^1] - region.Lows[0]) * Math.Exp(-1 - 6 * random.Uniform());
            candidate[axis] += sd * random.Normal();
        }
        else
        {
            // From e⁻¹ to e² of the axis's sd.
            double sd = Math.Exp(3 * random.Uniform() - 1);
            double distance = sd * random.Normal();
            proposal.Holding(point).Shift(candidate, axis, distance, alone: random.Index(2) == 0);
        }
        double newLogTarget = density.At(candidate);
        if (Accepts(newLogTarget - logTarget))
            MoveToCandidate(newLogTarget, proposal.LogDensity(candidate, z));
    }

    private bool Accepts(double logRatio) => logRatio > -random.Exponential();

    private void MoveToCandidate(double newLogTarget, double newLogProposal)
    {
        logTarget = newLogTarget;
        logProposal = newLogProposal;
        Array.Copy(candidate, point, point.Length);
        Array.Copy(density.Parameters, parameters, point.Length);
    }
}
