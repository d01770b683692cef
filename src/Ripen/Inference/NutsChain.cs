using Ripen.Numerics;

namespace Ripen.Inference;

/// <summary>
/// One chain of the multinomial No-U-Turn sampler (Hoffman and Gelman 2014; Betancourt 2017). Momenta and forces are
/// whitened by a Cholesky factor. A point is packed as its position, its force and its log density, so that one copy
/// moves it.
/// </summary>
internal sealed class NutsChain
{
    private const int MostDoublings = 8;
    private const double DivergentError = 1000;

    private readonly ILogDensity density;
    private readonly RandomSource random;
    private readonly int size;
    private readonly double[] gradient;
    private readonly Stretch whole;
    private readonly Stretch[] spare = new Stretch[MostDoublings + 1];
    private double[] front;
    private double[] back;
    private double[] frontMomentum;
    private double[] backMomentum;
    private Matrix spread;
    private double startEnergy;
    private double lastError;
    private double acceptance;
    private int steps;
    private long countedSteps;
    private long countedDraws;
    private long jumpsTried;
    private long jumpsTaken;
    private bool forceIsStale;

    public NutsChain(ILogDensity density, Mode start, RandomSource random)
    {
        this.density = density;
        this.random = random;
        size = density.Dimension;
        spread = start.Spread();
        gradient = new double[size];
        frontMomentum = new double[size];
        backMomentum = new double[size];
        front = new double[2 * size + 1];
        back = new double[2 * size + 1];
        whole = new(size);
        for (int depth = 0; depth < spare.Length; depth++)
            spare[depth] = new(size);
        StartNear(start.Point);
    }

    public ReadOnlySpan<double> Position => whole.Pick.AsSpan(0, size);

    public ReadOnlySpan<double> Force => whole.Pick.AsSpan(size, size);

    public int Divergences { get; private set; }

    public int Saturated { get; private set; }

    public long Gradients { get; private set; }

    public double StepsADraw => (double)countedSteps / countedDraws;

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
        Evaluate(whole.Pick);
    }

    /// <summary>One Metropolis step with an independent proposal, if there is one.</summary>
    public void Jump()
    {
        if (Jumps is null)
            return;
        Span<double> target = front.AsSpan(0, size);
        Jumps.Draw(random, target, gradient);
        front[^1] = density.Evaluate(target, []);
        Gradients = Gradients + 1;
        jumpsTried = jumpsTried + 1;
        if (-random.Exponential() < front[^1] - whole.Pick[^1] + Jumps.LogDensity(Position, gradient) - Jumps.LogDensity(target, gradient))
        {
            front.AsSpan().CopyTo(whole.Pick);
            jumpsTaken = jumpsTaken + 1;
            forceIsStale = true;
        }
    }

    /// <summary>Follows one trajectory, and returns the mean acceptance probability along it.</summary>
    public double Advance(double step)
    {
        if (forceIsStale)
            Evaluate(whole.Pick);
        forceIsStale = false;
        for (int i = 0; i < size; i++)
            frontMomentum[i] = backMomentum[i] = random.Normal();
        whole.Become(whole.Pick, frontMomentum, 1);
        whole.Pick.AsSpan().CopyTo(front);
        whole.Pick.AsSpan().CopyTo(back);
        startEnergy = Energy();
        lastError = 0;
        acceptance = 0;
        steps = 0;

        Stretch added = spare[MostDoublings];
        int depth = 0;
        for (; depth < MostDoublings; depth++)
        {
            if (random.Uniform() < 0.5)
            {
                (front, back, frontMomentum, backMomentum, step) = (back, front, backMomentum, frontMomentum, -step);
                whole.Reverse();
            }
            // Favouring the new half over the old moves the draw further, and leaves the density unchanged.
            if (!Grow(added, depth, step) || !whole.Join(added, random.Uniform() * whole.Weight < added.Weight))
                break;
        }
        Saturated += depth == MostDoublings ? 1 : 0;
        countedSteps = countedSteps + steps;
        countedDraws = countedDraws + 1;
        return acceptance / steps;
    }

    // Chains start apart, as R-hat needs, but not where the normal approximation has left the density behind.
    private void StartNear(double[] mode)
    {
        double peak = density.Evaluate(mode, []);
        Span<double> position = whole.Pick.AsSpan(0, size);
        for (double reach = 1.5; reach > 1e-6; reach *= 0.7)
        {
            for (int i = 0; i < size; i++)
                gradient[i] = reach * random.Normal();
            spread.Times(gradient, position);
            Simd.AddScaled(position, 1, mode);
            if (density.Evaluate(position, []) > peak - 2 * size - 4)
                return;
        }
        mode.CopyTo(position);
    }

    // Extends the front by 2^depth steps; false if they diverge, meet a wall or turn back on themselves.
    private bool Grow(Stretch stretch, int depth, double step)
    {
        if (depth == 0)
            return Leap(stretch, step);
        Stretch second = spare[depth];
        return Grow(stretch, depth - 1, step) && Grow(second, depth - 1, step)
            && stretch.Join(second, random.Uniform() * (stretch.Weight + second.Weight) < second.Weight);
    }

    private bool Leap(Stretch stretch, double step)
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
            // An accurate trajectory that steps to where the density is zero has met a wall, which is an ordinary
            // rejection.
            bool wall = double.IsNegativeInfinity(point[^1]) && lastError < 10;
            Divergences += wall ? 0 : 1;
            return false;
        }
        double weight = Math.Exp(error > -600 ? -error : 600);
        lastError = error;
        acceptance = acceptance + (weight < 1 ? weight : 1);
        stretch.Become(point, momentum, weight);
        return true;
    }

    private void Evaluate(double[] point)
    {
        Gradients++;
        point[^1] = density.Evaluate(point.AsSpan(0, size), gradient);
        double[] factor = spread.Values;
        for (int column = 0; column < size; column++)
        {
            double force = 0;
            for (int row = column; row < size; row++)
                force += factor[row * size + column] * gradient[row];
            point[size + column] = force;
        }
    }

    private double Energy() => 0.5 * Simd.Dot(frontMomentum, frontMomentum) - front[^1];

    /// <summary>
    /// A run of consecutive steps: the momenta at its ends, their sum throughout, and one point picked by weight.
    /// </summary>
    private sealed class Stretch(int size)
    {
        private readonly double[] sum = new double[size];
        private double[] first = new double[size];
        private double[] last = new double[size];

        public double[] Pick { get; private set; } = new double[2 * size + 1];

        public double Weight { get; private set; }

        public void Become(double[] point, double[] momentum, double weight)
        {
            point.AsSpan().CopyTo(Pick);
            for (int i = 0; i < momentum.Length; i++)
                first[i] = last[i] = sum[i] = momentum[i];
            Weight = weight;
        }

        public void Reverse() => (first, last) = (last, first);

        /// <summary>
        /// Appends the next stretch, which is spoilt. False on a U-turn, over the whole or over either part and its
        /// neighbouring step.
        /// </summary>
        public bool Join(Stretch next, bool takeItsPick)
        {
            double wholeStart = 0;
            double wholeEnd = 0;
            double earlyStart = 0;
            double earlyEnd = 0;
            double lateStart = 0;
            double lateEnd = 0;
            for (int i = 0; i < sum.Length; i++)
            {
                double early = sum[i] + next.first[i];
                double late = last[i] + next.sum[i];
                double all = sum[i] += next.sum[i];
                wholeStart = wholeStart + all * first[i];
                wholeEnd = wholeEnd + all * next.last[i];
                earlyStart = earlyStart + early * first[i];
                earlyEnd = earlyEnd + early * next.first[i];
                lateStart = lateStart + late * last[i];
                lateEnd = lateEnd + late * next.last[i];
            }
            (last, next.last, Weight) = (next.last, last, Weight + next.Weight);
            if (takeItsPick)
                (Pick, next.Pick) = (next.Pick, Pick);
            return wholeStart > 0 && wholeEnd > 0 && earlyStart > 0 && earlyEnd > 0 && lateStart > 0 && lateEnd > 0;
        }
    }
}
