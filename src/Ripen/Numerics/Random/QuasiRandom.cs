namespace Ripen.Numerics;

/// <summary>
/// A randomly shifted lattice of points in the unit cube: even steps in the first coordinate, and multiples of an
/// irrational number in each of the others. Each point is uniform, so means are unbiased, and together they cover the
/// cube far more evenly than independent ones.
/// </summary>
internal sealed class QuasiRandom
{
    private readonly double[] steps;
    private readonly double[] shifts;

    public QuasiRandom(int count, int dimension, RandomSource random)
    {
        steps = new double[dimension];
        shifts = new double[dimension];
        for (int d = 0, prime = 1; d < dimension; d++)
        {
            steps[d] = d == 0 ? 1.0 / count : d == 1 ? (Math.Sqrt(5) - 1) / 2 : Math.Sqrt(prime = NextPrime(prime));
            shifts[d] = random.Uniform();
        }
    }

    /// <summary>The point of this index, as standard normal values.</summary>
    public void Normal(int index, Span<double> point)
    {
        for (int d = 0; d < steps.Length; d++)
        {
            double place = shifts[d] + index * steps[d];
            point[d] = Special.NormalQuantile(Math.Clamp(place - Math.Floor(place), 1e-12, 1 - 1e-12));
        }
    }

    // 5 is passed over, since its root is already in the golden ratio.
    private static int NextPrime(int after)
    {
        for (int candidate = after + 1; ; candidate++)
        {
            int divisor = 2;
            while (candidate % divisor != 0)
                divisor++;
            if (divisor == candidate && candidate != 5)
                return candidate;
        }
    }
}
