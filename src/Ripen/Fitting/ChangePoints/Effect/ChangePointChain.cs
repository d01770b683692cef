using Ripen.Inference;
using Ripen.Numerics;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// Samples a model with one change-point by Metropolis-Hastings. Most proposals are independent draws from a <see cref="Patchwork"/>, so the
/// chain passes between modes in one step; random walks free it from any place that the patchwork underrates.
/// </summary>
internal sealed class ChangePointChain
{
    private const int ChainCount = ChangePointSample.ChainCount;
    private const int WarmUp = 300;

    private readonly ChangePointDensity density;
    private readonly Patchwork proposal;
    private readonly RandomSource random;
    private readonly double[] point;
    private readonly double[] candidate;
    private readonly double[] parameters;
    private readonly double[] z;
    private double logTarget = double.NegativeInfinity;
    private double logProposal;

    private ChangePointChain(ChangePointDensity density, Patchwork proposal, RandomSource random)
    {
        (this.density, this.proposal, this.random) = (density, proposal, random);
        int size = density.Layout.Dimension;
        (point, candidate, parameters, z) = (new double[size], new double[size], new double[size], new double[size]);
    }

    /// <summary>Draws of the parameters, with the usual number of steps between them times the effort.</summary>
    public static Chains Sample(ChangePointDensity density, int draws, int effort, RandomSource random, Execution execution)
    {
        var proposal = new Patchwork(density, execution);
        var chains = new ChangePointChain[ChainCount];
        var accepted = new double[ChainCount];
        execution.For(null, ChainCount, i => accepted[i] = (chains[i] = new(density.Copy(), proposal, random.Fork(i))).Settle());
        int jumps = effort * Math.Clamp(ChangePointSample.Thinning(Statistics.Mean(accepted)), 2, 24);
        var result = new Matrix(draws, density.Layout.Dimension);
        execution.For("Sampling the change-point", ChainCount, i =>
        {
            for (int row = Chains.Start(i, ChainCount, draws); row < Chains.Start(i + 1, ChainCount, draws); row++)
            {
                execution.Cancellation.ThrowIfCancellationRequested();
                chains[i].Advance(jumps);
                chains[i].parameters.CopyTo(result.Row(row));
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

    private int Advance(int jumps)
    {
        int accepted = 0;
        for (int i = 0; i < jumps; i++)
        {
            accepted += Jump() ? 1 : 0;
            if (i % 2 == 1 || i > 4)
                Walk();
        }
        return accepted;
    }

    private bool Jump()
    {
        double logDensity = proposal.Draw(random, z, candidate), value = density.At(candidate);
        if (!(value - logDensity - (logTarget - logProposal) > -random.Exponential()))
            return false;
        Accept(value, logDensity);
        return true;
    }

    // Steps of many sizes, in the change-point or along one axis of its patch, which that step leaves unchanged.
    private void Walk()
    {
        Array.Copy(point, candidate, point.Length);
        int axis = random.Index(point.Length);
        if (axis == point.Length - 1)
            candidate[axis] += (density.Prior.Latest - density.Prior.Earliest) * Math.Exp(-1 - 6 * random.Uniform()) * random.Normal();
        else
            proposal.Holding(point[^1]).Shift(candidate, axis, Math.Exp(3 * random.Uniform() - 1) * random.Normal(), alone: random.Index(2) == 0);
        double value = density.At(candidate);
        if (value - logTarget > -random.Exponential())
            Accept(value, proposal.LogDensity(candidate, z));
    }

    private void Accept(double value, double logDensity)
    {
        (logTarget, logProposal) = (value, logDensity);
        Array.Copy(candidate, point, point.Length);
        Array.Copy(density.Parameters, parameters, point.Length);
    }
}
