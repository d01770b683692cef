using Ripen.Inference;
using Ripen.Numerics;

namespace Ripen.Fitting;

/// <summary>
/// Turns draws from a normal approximation q into draws from the density p that it approximates, by sequential Monte
/// Carlo (Del Moral, Doucet and Jasra 2006). Particles pass through the densities q·(p/q)^β as β rises from 0 to 1.
/// At each rise they are weighted, resampled, and parted again by Metropolis moves. It needs no gradient.
/// </summary>
/// <param name="approximation">The normal distribution, or the mixture of them.</param>
/// <param name="newDensity">Makes the density for one thread.</param>
internal sealed class Tempering(NormalMixturePosterior approximation, Func<Tempering.Density> newDensity)
{
    // Islands of particles are independent, so that the scatter between replicates includes the sampler's error.
    private const int SmallestIsland = 250;

    // How often a particle looks for a start with any density, as under an opinion with hard limits.
    private const int MostAttempts = 50;

    // Each rise of β keeps this share of the particles effective.
    private const double EffectiveShare = 0.5;
    private const int Bisections = 20;
    private const int MostRises = 100;

    // After each rise, particles move until they have had this many moves accepted on average.
    private const double AcceptedPerRise = 1.2;
    private const int MostMoves = 12;
    private const double WantedAcceptance = 0.35;

    // Up to this dimension, the differences between particles give moves that suit the density's shape.
    private const int FewDimensions = 12;

    /// <summary>The log density of a part of the mixture and a point together, up to a constant; −∞ if none.</summary>
    public delegate double Density(int part, ReadOnlySpan<double> point);

    /// <summary>Equally weighted draws, with a chain for each island.</summary>
    /// <exception cref="FitException">No particle of some island has any density.</exception>
    public Chains Sample(int count, RandomSource random, Execution execution)
    {
        int islands = Math.Clamp(count / SmallestIsland, 1, Replicates.Count);
        var points = new Matrix(count, approximation.Dimension);
        var isAlive = new bool[islands];
        execution.For(null, islands, index =>
        {
            int start = Chains.Start(index, islands, count);
            int size = Chains.Start(index + 1, islands, count) - start;
            var island = new Island(approximation, newDensity(), size, random.Fork(index));
            isAlive[index] = island.Run(execution.Cancellation);
            for (int i = 0; i < size; i++)
                island.PointOf(i).CopyTo(points.Row(start + i));
        });
        if (Array.IndexOf(isAlive, false) >= 0)
            throw new FitException(FitException.NoStart);
        return new(points, islands, Divergences: 0, Saturated: 0, Gradients: 0);
    }

    /// <summary>
    /// A point as z, its standard errors from the mode of its part, with log(p/q) there. It never changes.
    /// </summary>
    private sealed record Particle(int Part, double[] Z, double LogRatio);

    private sealed class Island(NormalMixturePosterior mixture, Density density, int size, RandomSource random)
    {
        private readonly double[] point = new double[mixture.Dimension];
        private readonly double[] weights = new double[size];
        private readonly double[] logHeights = [.. mixture.Parts.Select((part, k) =>
            Math.Log(mixture.Weights[k]) - part.Spread.LogDiagonal())];

        private Particle[] particles = new Particle[size];
        private double[] proposal = new double[mixture.Dimension];
        private double stride = 1;

        /// <summary>Says whether the particles reached the density.</summary>
        public bool Run(CancellationToken cancellation)
        {
            for (int i = 0; i < size; i++)
                particles[i] = Start();
            if (!Array.Exists(particles, static particle => double.IsFinite(particle.LogRatio)))
                return false;

            double beta = 0;
            for (int rises = 0; beta < 1 && rises < MostRises; rises++)
            {
                cancellation.ThrowIfCancellationRequested();
                double rise = LongestRise(1 - beta);
                beta = rise == 1 - beta ? 1 : beta + rise;
                Resample(rise);
                double accepted = 0;
                for (int move = 0; move < MostMoves && accepted < AcceptedPerRise; move++)
                    accepted += MoveAll(beta);
            }
            return beta == 1;
        }

        public ReadOnlySpan<double> PointOf(int index)
        {
            mixture.Parts[particles[index].Part].Place(particles[index].Z, point, check: null);
            return point;
        }

        // A draw from q. One with no density would get no weight, so drawing again in its place changes nothing.
        private Particle Start()
        {
            for (int attempt = 1; ; attempt++)
            {
                int part = random.Choose(mixture.Weights);
                for (int d = 0; d < proposal.Length; d++)
                    proposal[d] = random.Normal();
                double logRatio = LogRatio(part, proposal);
                if (double.IsFinite(logRatio) || attempt == MostAttempts)
                    return new(part, [.. proposal], logRatio);
            }
        }

        private double LogRatio(int part, double[] z)
        {
            mixture.Parts[part].Place(z, point, check: null);
            double logApproximation = logHeights[part] - Simd.Dot(z, z) / 2;
            return density(part, point) - logApproximation;
        }

        // Sets the weights (p/q)^rise, and gives their effective number, (Σw)²/Σw².
        private double Weigh(double rise)
        {
            for (int i = 0; i < size; i++)
                weights[i] = rise * particles[i].LogRatio;
            Special.Normalise(weights);
            return 1 / Simd.Dot(weights, weights);
        }

        // Particles with no density are lost however small the rise, so they do not count.
        private double LongestRise(double most)
        {
            double wanted = EffectiveShare * particles.Count(static particle => double.IsFinite(particle.LogRatio));
            if (Weigh(most) >= wanted)
                return most;
            double logLow = Math.Log(most) - 30;
            double logHigh = Math.Log(most);
            for (int i = 0; i < Bisections; i++)
            {
                double logMiddle = (logLow + logHigh) / 2;
                if (Weigh(Math.Exp(logMiddle)) >= wanted)
                    logLow = logMiddle;
                else
                    logHigh = logMiddle;
            }
            return Math.Exp(logLow);
        }

        // Systematic resampling, which leaves a particle's offspring side by side.
        private void Resample(double rise)
        {
            Weigh(rise);
            var offspring = new Particle[size];
            double offset = random.Uniform();
            int lastParent = Array.FindLastIndex(weights, static weight => weight > 0);
            int parent = 0;
            double reach = weights[0];
            for (int i = 0; i < size; i++)
            {
                while (reach < (i + offset) / size && parent < lastParent)
                {
                    parent++;
                    reach += weights[parent];
                }
                offspring[i] = particles[parent];
            }
            particles = offspring;
        }

        // One Metropolis move of each particle. Gives the share accepted, and tunes the stride by it.
        private double MoveAll(double beta)
        {
            bool byDifferences = mixture.Parts.Length == 1 && mixture.Dimension <= FewDimensions;
            Particle[] before = [.. particles];
            int accepted = 0;
            for (int i = 0; i < size; i++)
            {
                Particle old = particles[i];
                double logOdds = byDifferences ? ProposeByDifference(old.Z, before) : ProposeWithinNormal(old.Z);
                double logRatio = LogRatio(old.Part, proposal);
                logOdds += beta * (logRatio - old.LogRatio);
                if (logOdds >= 0 || -random.Exponential() < logOdds)
                {
                    particles[i] = new(old.Part, proposal, logRatio);
                    proposal = new double[proposal.Length];
                    accepted++;
                }
            }
            double acceptance = accepted / (double)size;
            stride = Math.Min(1, stride * Math.Exp(2 * (acceptance - WantedAcceptance)));
            return acceptance;
        }

        // z′ = z + stride·(one particle − another) (ter Braak 2006). Gives log q(z′) − log q(z).
        private double ProposeByDifference(double[] z, Particle[] others)
        {
            z.CopyTo(proposal, 0);
            Simd.AddScaled(proposal, stride, others[random.Index(size)].Z);
            Simd.AddScaled(proposal, -stride, others[random.Index(size)].Z);
            return (Simd.Dot(z, z) - Simd.Dot(proposal, proposal)) / 2;
        }

        // z′ = √(1 − stride²)·z + stride·noise (Cotter and others 2013). It leaves q unchanged, so q cancels.
        private double ProposeWithinNormal(double[] z)
        {
            double kept = Math.Sqrt(1 - stride * stride);
            for (int d = 0; d < z.Length; d++)
                proposal[d] = kept * z[d] + stride * random.Normal();
            return 0;
        }
    }
}
