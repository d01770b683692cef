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

    private readonly int count;
    private readonly double[] steps;
    private readonly double[] shifts;

    public QuasiRandom(int count, int dimension, RandomSource random)
    {
        this.count = count;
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

    /// <summary>The points, a row each, as standard normal values.</summary>
    public Matrix Normal()
    {
        var points = new Matrix(count, steps.Length);
        double[] values = points.Values;
        for (int d = 0; d < steps.Length; d++)
        {
            for (int first = 0; first < count; first += Simd.Width)
            {
                Lanes coordinates = Simd.All(shifts[d]) + (Simd.All(first) + Lanes.Indices) * steps[d];
                Lanes fractions = coordinates - Vector256.Floor(coordinates);
                Lanes inside = Simd.Min(Simd.Max(fractions, Simd.All(Margin)), Simd.All(1 - Margin));
                Lanes normal = Simd.NormalQuantile(inside);
                for (int lane = 0; lane < Math.Min(Simd.Width, count - first); lane++)
                    values[(first + lane) * steps.Length + d] = normal[lane];
            }
        }
        return points;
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
