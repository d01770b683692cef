using Ripen.Numerics;

namespace Ripen.Inference;

/// <summary>
/// One chain of the multinomial No-U-Turn sampler (Hoffman and Gelman 2014; Betancourt 2017). Momenta and gradients are
/// whitened by a Cholesky factor L of the posterior's covariance. A point is packed as its position, its whitened
/// gradient and its log density, so that one copy moves it.
/// </summary>
internal sealed class NutsChain
{
    private const int MostDoublings = 8;

    // Errors in energy: that of a divergence, the most in an accurate trajectory, and the least that exp can take.
    private const double DivergentError = 1000;
    private const double AccurateError = 10;
    private const double LeastError = -600;

    private readonly ILogDensity density;
    private readonly RandomSource random;
    private readonly int size;
    private readonly double[] scratch;

    // Its proposal is the chain's present point.
    private readonly Subtree trajectory;
    private readonly Subtree[] spare = new Subtree[MostDoublings + 1];

    // The trajectory always grows at its front, and is turned round to grow the other way.
    private double[] front;
    private double[] back;
    private double[] frontMomentum;
    private double[] backMomentum;
    private Matrix spread;
    private bool gradientIsStale;

    // Of the present trajectory.
    private double startEnergy;
    private double lastError;
    private double sumOfAcceptances;
    private int steps;

    // Since the counts were reset.
    private long countedSteps;
    private long countedDraws;
    private long jumpsTried;
    private long jumpsTaken;

    public NutsChain(ILogDensity density, Mode start, RandomSource random)
    {
        this.density = density;
        this.random = random;
        size = density.Dimension;
        spread = start.Spread();
        scratch = new double[size];
        frontMomentum = new double[size];
        backMomentum = new double[size];
        front = new double[2 * size + 1];
        back = new double[2 * size + 1];
        trajectory = new(size);
        for (int depth = 0; depth < spare.Length; depth++)
            spare[depth] = new(size);
        StartNear(start.Point);
    }

    public ReadOnlySpan<double> Position => trajectory.Proposal.AsSpan(0, size);

    public ReadOnlySpan<double> WhitenedGradient => trajectory.Proposal.AsSpan(size, size);

    public int Divergences { get; private set; }

    public int Saturated { get; private set; }

    public long Gradients { get; private set; }

    public double StepsPerDraw => (double)countedSteps / countedDraws;

    public double ShareOfJumpsTaken => (double)jumpsTaken / jumpsTried;

    public Jumps? Jumps { get; set; }

    public void ResetCounts()
    {
        Divergences = 0;
        Saturated = 0;
        countedSteps = 0;
        countedDraws = 0;
        jumpsTried = 0;
        jumpsTaken = 0;
    }

    public void Rescale(Matrix factor)
    {
        spread = factor;
        Evaluate(trajectory.Proposal);
    }

    /// <summary>One Metropolis step with an independent proposal q, if there is one.</summary>
    public void Jump()
    {
        if (Jumps is null)
            return;
        Span<double> target = front.AsSpan(0, size);
        Jumps.Draw(random, target, scratch);
        front[^1] = density.Evaluate(target, []);
        Gradients++;
        jumpsTried++;

        // Accepted with probability p(target)·q(here) / (p(here)·q(target)).
        double logRise = front[^1] - trajectory.Proposal[^1];
        double logRatio = logRise + Jumps.LogDensity(Position, scratch) - Jumps.LogDensity(target, scratch);
        if (-random.Exponential() < logRatio)
        {
            front.AsSpan().CopyTo(trajectory.Proposal);
            jumpsTaken++;
            gradientIsStale = true;
        }
    }

    /// <summary>Follows one trajectory, and returns the mean acceptance probability along it.</summary>
    public double Advance(double step)
    {
        StartTrajectory();
        Subtree added = spare[MostDoublings];
        int depth = 0;
        for (; depth < MostDoublings; depth++)
        {
            if (random.Uniform() < 0.5)
            {
                (front, back) = (back, front);
                (frontMomentum, backMomentum) = (backMomentum, frontMomentum);
                step = -step;
                trajectory.Reverse();
            }
            if (!BuildTree(added, depth, step))
                break;

            // Favouring the new half over the old moves the draw further, and leaves the density unchanged.
            bool takeNew = random.Uniform() * trajectory.Weight < added.Weight;
            if (!trajectory.Join(added, takeNew))
                break;
        }
        if (depth == MostDoublings)
            Saturated++;
        countedSteps += steps;
        countedDraws++;
        return sumOfAcceptances / steps;
    }

    private void StartTrajectory()
    {
        if (gradientIsStale)
            Evaluate(trajectory.Proposal);
        gradientIsStale = false;
        for (int i = 0; i < size; i++)
        {
            frontMomentum[i] = random.Normal();
            backMomentum[i] = frontMomentum[i];
        }
        trajectory.Become(trajectory.Proposal, frontMomentum, 1);
        trajectory.Proposal.AsSpan().CopyTo(front);
        trajectory.Proposal.AsSpan().CopyTo(back);
        startEnergy = Energy();
        lastError = 0;
        sumOfAcceptances = 0;
        steps = 0;
    }

    // Chains start apart, as R-hat needs, but not where the normal approximation has left the density behind.
    private void StartNear(double[] mode)
    {
        const double FirstReach = 1.5;
        const double LeastReach = 1e-6;
        const double Shrinkage = 0.7;

        // A normal's log density is typically size/2 below its peak.
        double lowestStart = density.Evaluate(mode, []) - 2 * size - 4;
        Span<double> position = trajectory.Proposal.AsSpan(0, size);
        for (double reach = FirstReach; reach > LeastReach; reach *= Shrinkage)
        {
            for (int i = 0; i < size; i++)
                scratch[i] = reach * random.Normal();
            spread.Times(scratch, position);
            Simd.AddScaled(position, 1, mode);
            if (density.Evaluate(position, []) > lowestStart)
                return;
        }
        mode.CopyTo(position);
    }

    // Extends the front by 2^depth steps; false if they diverge, meet a wall or turn back on themselves.
    private bool BuildTree(Subtree tree, int depth, double step)
    {
        if (depth == 0)
            return Leapfrog(tree, step);
        Subtree second = spare[depth];
        if (!BuildTree(tree, depth - 1, step) || !BuildTree(second, depth - 1, step))
            return false;
        bool takeSecond = random.Uniform() * (tree.Weight + second.Weight) < second.Weight;
        return tree.Join(second, takeSecond);
    }

    // momentum += ½·step·L′∇log p;  position += step·L·momentum;  momentum += ½·step·L′∇log p.
    private bool Leapfrog(Subtree leaf, double step)
    {
        double[] point = front;
        double[] momentum = frontMomentum;
        double[] factor = spread.Values;
        for (int row = 0; row < size; row++)
        {
            momentum[row] += 0.5 * step * point[size + row];
            double velocity = 0;
            for (int column = 0; column <= row; column++)
                velocity += factor[row * size + column] * momentum[column];
            point[row] += step * velocity;
        }
        Evaluate(point);
        for (int i = 0; i < size; i++)
            momentum[i] += 0.5 * step * point[size + i];
        steps++;

        double error = Energy() - startEnergy;
        if (!(error < DivergentError))
        {
            // An accurate trajectory that steps to where the density is zero has met a wall: an ordinary rejection.
            bool metWall = double.IsNegativeInfinity(point[^1]) && lastError < AccurateError;
            if (!metWall)
                Divergences++;
            return false;
        }
        double weight = Math.Exp(error > LeastError ? -error : -LeastError);
        lastError = error;
        sumOfAcceptances += weight < 1 ? weight : 1;
        leaf.Become(point, momentum, weight);
        return true;
    }

    // Fills in the log density at the point's position, and the whitened gradient L′∇log p.
    private void Evaluate(double[] point)
    {
        Gradients++;
        double[] gradient = scratch;
        point[^1] = density.Evaluate(point.AsSpan(0, size), gradient);
        double[] factor = spread.Values;
        for (int column = 0; column < size; column++)
        {
            double whitened = 0;
            for (int row = column; row < size; row++)
                whitened += factor[row * size + column] * gradient[row];
            point[size + column] = whitened;
        }
    }

    // The Hamiltonian at the front: ½·|momentum|² − log p.
    private double Energy() => 0.5 * Simd.Dot(frontMomentum, frontMomentum) - front[^1];
}
