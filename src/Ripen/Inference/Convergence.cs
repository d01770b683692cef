using Ripen.Numerics;

namespace Ripen.Inference;

/// <summary>
/// Whether chains agree and how much they are worth: the split, rank-normalised diagnostics of Vehtari and others
/// (2021).
/// </summary>
/// <param name="Rhat">The greater of the R-hats for location and for spread.</param>
/// <param name="BulkEss">Effective draws for the centre of the distribution.</param>
/// <param name="TailEss">Effective draws for the 5% or the 95% point, whichever has fewer.</param>
internal readonly record struct Convergence(double Rhat, double BulkEss, double TailEss)
{
    private const int LeastHalf = 4;

    private static double[] knownScores = [];

    /// <summary>
    /// The diagnostics of one quantity's draws, chain after chain. They are NaN if it never varies or the chains are
    /// too short.
    /// </summary>
    public static Convergence Of(ReadOnlySpan<double> values, int chains)
    {
        double[] split = Split(values, chains);
        int[] order = Sorting.Order(split);
        int count = split.Length;
        int halves = 2 * chains;
        var sorted = new double[count];
        for (int i = 0; i < count; i++)
            sorted[i] = split[order[i]];
        if (count < LeastHalf * halves || sorted[0] == sorted[^1])
            return new(double.NaN, double.NaN, double.NaN);

        var work = new double[count];
        Score(sorted, order, work);
        var bulk = new Halves(work, halves);
        double rhat = bulk.Rhat;
        double bulkEss = bulk.EffectiveSize();
        double tailEss = double.NaN;
        foreach (double probability in (ReadOnlySpan<double>)[0.05, 0.95])
        {
            double limit = Statistics.Quantile(sorted, probability);
            for (int i = 0; i < count; i++)
                work[i] = split[i] <= limit ? 1 : 0;
            if (limit < sorted[^1])
                tailEss = double.MinNumber(tailEss, new Halves(work, halves).EffectiveSize());
        }
        Score(split, Fold(sorted, order, split), work);
        return new(double.MaxNumber(rhat, new Halves(work, halves).Rhat), bulkEss, tailEss);
    }

    /// <summary>The greatest R-hat and the least effective sizes; NaN if any is.</summary>
    public static Convergence Worst(ReadOnlySpan<Convergence> all)
    {
        Convergence worst = all[0];
        foreach (Convergence each in all)
        {
            worst = new(
                Math.Max(worst.Rhat, each.Rhat),
                Math.Min(worst.BulkEss, each.BulkEss),
                Math.Min(worst.TailEss, each.TailEss));
        }
        return worst;
    }

    /// <summary>The standard error of the mean of draws, allowing for their autocorrelation.</summary>
    public static double StandardError(ReadOnlySpan<double> values, int chains)
    {
        double variance = Statistics.Variance(values);
        bool showsCorrelation = variance > 0 && values.Length >= 2 * LeastHalf * chains;
        double effective = showsCorrelation ? EffectiveSize(values, chains) : values.Length;
        return Math.Sqrt(variance / effective);
    }

    /// <summary>The effective draws for the mean.</summary>
    public static double EffectiveSize(ReadOnlySpan<double> values, int chains) =>
        new Halves(Split(values, chains), 2 * chains).EffectiveSize();

    private static double[] Split(ReadOnlySpan<double> values, int chains)
    {
        int half = values.Length / chains / 2;
        var split = new double[2 * chains * half];
        for (int chain = 0; chain < chains; chain++)
        {
            int start = Chains.Start(chain, chains, values.Length);
            int end = Chains.Start(chain + 1, chains, values.Length);
            values.Slice(start, half).CopyTo(split.AsSpan(2 * chain * half));
            values.Slice(end - half, half).CopyTo(split.AsSpan((2 * chain + 1) * half));
        }
        return split;
    }

    // Distances from the median in rising order, and whose they are, by merging outwards.
    private static int[] Fold(double[] sorted, int[] order, double[] distances)
    {
        double median = Statistics.Quantile(sorted, 0.5);
        var folded = new int[order.Length];
        int above = sorted.Length / 2;
        int below = above - 1;
        for (int i = 0; i < folded.Length; i++)
        {
            bool belowIsNearer =
                above == sorted.Length || (below >= 0 && median - sorted[below] <= sorted[above] - median);
            int next = belowIsNearer ? below-- : above++;
            folded[i] = order[next];
            distances[i] = Math.Abs(sorted[next] - median);
        }
        return folded;
    }

    // Blom's normal scores, Φ⁻¹((rank − 3/8)/(n + 1/4)) with ranks from 1. Tied values share their mean rank.
    private static void Score(double[] sorted, int[] order, double[] scores)
    {
        int count = sorted.Length;
        double[] known = knownScores;
        if (known.Length != count)
        {
            known = new double[count];
            for (int i = 0; i < count / 2; i++)
            {
                known[i] = ScoreAt(i);
                known[count - 1 - i] = -known[i];
            }
            Volatile.Write(ref knownScores, known);
        }
        int end;
        for (int start = 0; start < count; start = end)
        {
            end = start + 1;
            while (end < count && sorted[end] == sorted[start])
                end++;
            double score = (end - start) % 2 == 1 ? known[(start + end) / 2] : ScoreAt((start + end - 1) / 2.0);
            for (int i = start; i < end; i++)
                scores[order[i]] = score;
        }

        double ScoreAt(double index) => Special.NormalQuantile((index + 0.625) / (count + 0.25));
    }

    /// <summary>Half-chains of equal length, which it centres in place.</summary>
    private readonly struct Halves
    {
        private readonly double[] centred;
        private readonly int count;
        private readonly int length;
        private readonly double within;
        private readonly double pooled;

        public Halves(double[] values, int count)
        {
            centred = values;
            this.count = count;
            length = values.Length / count;
            var means = new double[count];
            for (int half = 0; half < count; half++)
            {
                Span<double> own = values.AsSpan(half * length, length);
                double mean = Statistics.Mean(own);
                means[half] = mean;
                foreach (ref double value in own)
                    value -= mean;
            }

            // W is the mean variance within half-chains, and the pooled variance is W·(n − 1)/n + B/n.
            within = Simd.Dot(values, values) / (count * (length - 1.0));
            pooled = within * (length - 1) / length + Statistics.Variance(means);
        }

        public double Rhat => Math.Sqrt(pooled / within);

        /// <summary>
        /// By Geyer's initial monotone sequence. Far lags are sampled more thinly, so a chain that is stuck costs
        /// little more than one that is not.
        /// </summary>
        public double EffectiveSize()
        {
            // The autocorrelation time is τ = −1 + 2·Σ (ρ₂ₖ + ρ₂ₖ₊₁), while those pairs stay positive and falling.
            const int LagsPerThinning = 256;
            double time = -1;
            double ceiling = double.PositiveInfinity;
            int lag = 0;
            while (lag + 1 < length)
            {
                double even = lag == 0 ? 1 : Correlation(lag);
                double pair = even + Correlation(lag + 1);
                if (!(pair > 0))
                {
                    time += Math.Max(0, even);
                    break;
                }
                int pairsStoodFor = 1 + lag / LagsPerThinning;
                ceiling = Math.Min(ceiling, pair);
                time += 2 * pairsStoodFor * ceiling;
                lag += 2 * pairsStoodFor;
            }
            double leastTime = 1 / Math.Log10(centred.Length);
            return pooled > 0 ? centred.Length / Math.Max(time, leastTime) : 0;
        }

        // ρ = 1 − (W − mean autocovariance)/pooled variance.
        private double Correlation(int lag)
        {
            double sum = 0;
            for (int half = 0; half < count; half++)
                sum += Simd.Dot(centred.AsSpan(half * length, length - lag), centred.AsSpan(half * length + lag));
            return 1 - (within - sum / centred.Length) / pooled;
        }
    }
}
