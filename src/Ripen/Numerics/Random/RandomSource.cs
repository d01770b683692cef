using System.Numerics;

namespace Ripen.Numerics;

/// <summary>A repeatable stream of random numbers (xoshiro256++). One thread at a time may use it.</summary>
public sealed class RandomSource
{
    // Up to these sizes, counting one event at a time is the quickest way.
    private const int FewTrials = 24;
    private const double SmallMean = 30;

    // Beyond this, a Poisson count is normal for every purpose.
    private const double VastMean = 1e9;

    private readonly ulong key;
    private ulong s0;
    private ulong s1;
    private ulong s2;
    private ulong s3;
    private double spareNormal = double.NaN;

    /// <summary>Starts the stream that belongs to this seed.</summary>
    public RandomSource(long seed)
    {
        key = Mix((ulong)seed);
        s0 = Mix(key);
        s1 = Mix(s0);
        s2 = Mix(s1);
        s3 = Mix(s2);
    }

    /// <summary>Sources with the same number here give the same forks.</summary>
    internal ulong Stream => key;

    /// <summary>
    /// An independent stream that depends on the seed and the index alone, not on what has been drawn.
    /// </summary>
    internal RandomSource Fork(long index) => new((long)(key ^ Mix(~(ulong)index)));

    /// <summary>An independent stream for a named purpose.</summary>
    internal RandomSource Fork(string purpose)
    {
        ulong hash = 0;
        foreach (char letter in purpose)
            hash = Mix(hash + letter);
        return Fork((long)hash);
    }

    /// <summary>A uniform number strictly between 0 and 1.</summary>
    public double Uniform() => ((long)(Bits() >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>A standard normal number.</summary>
    public double Normal()
    {
        double spare = spareNormal;
        spareNormal = double.NaN;
        if (!double.IsNaN(spare))
            return spare;

        // Marsaglia's polar method, which gives two at a time.
        double x;
        double y;
        double square;
        do
        {
            x = 2 * Uniform() - 1;
            y = 2 * Uniform() - 1;
            square = x * x + y * y;
        }
        while (square >= 1);
        double factor = Math.Sqrt(-2 * Math.Log(square) / square);
        spareNormal = y * factor;
        return x * factor;
    }

    /// <summary>The number of successes in independent trials.</summary>
    public int Binomial(int trials, double probability)
    {
        // The median order statistic of the trials' uniforms halves the problem.
        int successes = 0;
        while (trials > FewTrials)
        {
            int rank = (trials + 1) / 2;
            double cut = Beta(rank, trials + 1 - rank);
            if (cut <= probability)
            {
                successes = successes + rank;
                trials = trials - rank;
                probability = (probability - cut) / (1 - cut);
            }
            else
            {
                trials = rank - 1;
                probability = probability / cut;
            }
        }
        for (int i = 0; i < trials; i++)
            successes += Uniform() < probability ? 1 : 0;
        return successes;
    }

    /// <summary>A Poisson count, as a double because it may be vast.</summary>
    internal double Poisson(double mean)
    {
        // Jumps to a late event of a process of rate 1; if that overshoots, the earlier events are uniform before it.
        double count = 0;
        while (mean > SmallMean)
        {
            if (mean > VastMean)
                return Math.Round(mean + Math.Sqrt(mean) * Normal());
            int events = (int)(0.875 * mean);
            double time = Gamma(events);
            if (time > mean)
                return count + Binomial(events - 1, mean / time);
            count = count + events;
            mean = mean - time;
        }
        double limit = Math.Exp(-mean);
        for (double product = Uniform(); product > limit; product *= Uniform())
            count++;
        return count;
    }

    /// <summary>A whole number from 0 up to, but not including, the count.</summary>
    internal int Index(int count) => (int)((Bits() >> 32) * (ulong)count >> 32);

    /// <summary>An index, with probability in proportion to its weight.</summary>
    internal int Choose(ReadOnlySpan<double> weights)
    {
        double target = Uniform() * Statistics.Sum(weights);
        double sum = 0;
        int index = 0;
        for (; index < weights.Length - 1; index++)
        {
            sum += weights[index];
            if (!(sum < target))
                break;
        }
        return index;
    }

    internal double Exponential() => -Math.Log(Uniform());

    /// <summary>Gamma with rate 1, by Marsaglia and Tsang's method.</summary>
    internal double Gamma(double shape)
    {
        if (shape < 1)
            return Gamma(shape + 1) * Math.Pow(Uniform(), 1 / shape);
        double d = shape - 1.0 / 3;
        double c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            double z = Normal();
            double root = 1 + c * z;
            double v = root * root * root;
            double u = Uniform();

            // The first test is a cheap bound on the second, and settles nearly every case.
            bool isSurelyAccepted = u < 1 - 0.0331 * z * z * z * z;
            if (v > 0 && (isSurelyAccepted || Math.Log(u) < 0.5 * z * z + d * (1 - v + Math.Log(v))))
                return d * v;
        }
    }

    internal double Beta(double a, double b)
    {
        double x = Gamma(a);
        double y = Gamma(b);
        if (x + y > 0)
            return x / (x + y);

        // Both gammas underflow only for tiny shapes, whose beta lies at one end or the other.
        return Uniform() < a / (a + b) ? 1 : 0;
    }

    internal void Shuffle(Span<int> values)
    {
        for (int i = values.Length - 1; i > 0; i--)
        {
            int j = Index(i + 1);
            (values[i], values[j]) = (values[j], values[i]);
        }
    }

    internal ulong Bits()
    {
        ulong result = BitOperations.RotateLeft(s0 + s3, 23) + s0;
        ulong shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    // One step of SplitMix64.
    private static ulong Mix(ulong x)
    {
        x += 0x9e3779b97f4a7c15;
        x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
        x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
        return x ^ (x >> 31);
    }
}
