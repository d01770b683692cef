namespace Ripen.Numerics;

/// <summary>Four xoshiro256+ generators side by side, for filling whole arrays.</summary>
internal sealed class RandomLanes
{
    private Vector256<ulong> s0, s1, s2, s3;

    /// <summary>Starts again from another source.</summary>
    public void Seed(RandomSource random) => (s0, s1, s2, s3) = (Next(random), Next(random), Next(random), Next(random));

    /// <summary>Fills the span with exponential numbers of mean 1, all above zero.</summary>
    public void Exponential(Span<Lanes> values)
    {
        (Vector256<ulong> a, Vector256<ulong> b, Vector256<ulong> c, Vector256<ulong> d) = (s0, s1, s2, s3);
        foreach (ref Lanes value in values)
        {
            // 52 random bits under the exponent of 1 give a number from 1 up to 2.
            value = (((a + d) >>> 12) | Simd.All(1).AsUInt64()).AsDouble() - Simd.All(1 - 1.0 / (1L << 53));
            Vector256<ulong> shifted = b << 17;
            c ^= a;
            d ^= b;
            b ^= c;
            a ^= d;
            c ^= shifted;
            d = (d << 45) | (d >>> 19);
        }
        (s0, s1, s2, s3) = (a, b, c, d);
        foreach (ref Lanes value in values)
            value = -Simd.Log(value);
    }

    private static Vector256<ulong> Next(RandomSource random) => Vector256.Create(random.Bits(), random.Bits(), random.Bits(), random.Bits());
}
