namespace Ripen.Numerics;

/// <summary>
/// A randomly shifted lattice of points in the unit cube: even steps in the first coordinate, and multiples of an
/// irrational number in each of the others. Each point is uniform, so means are unbiased, and together they cover the
/// cube far more evenly than independent ones.
/// </summary>
internal sealed class QuasiRandom
{
    // Keeps a coordinate off 0 and 1, whose normal quantiles are infinite.
    private const double Margin = 1e-12;

    private readonly double[] steps;
    private readonly double[] shifts;

    public QuasiRandom(int count, int dimension, RandomSource random)
    {
        steps = new double[dimension];
        shifts = new double[dimension];
        int prime = 1;
        for (int d = 0; d < dimension; d++)
        {
            if (d > 1)
                prime = NextPrime(prime);
            steps[d] = d switch
            {
                0 => 1.0 / count,
                1 => (Math.Sqrt(5) - 1) / 2,
                _ => Math.Sqrt(prime),
            };
            shifts[d] = random.Uniform();
        }
    }

    /// <summary>The point of this index, as standard normal values.</summary>
    public void Normal(int index, Span<double> point)
    {
        for (int d = 0; d < steps.Length; d++)
        {
            double coordinate = shifts[d] + index * steps[d];
            point[d] = Special.NormalQuantile(Math.Clamp(coordinate - Math.Floor(coordinate), Margin, 1 - Margin));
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
