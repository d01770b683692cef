namespace Ripen.Numerics;

/// <summary>Four xoshiro256+ generators side by side, for filling whole arrays.</summary>
internal sealed class RandomLanes
{
    private Vector256<ulong> s0, s1, s2, s3;

    /// <summary>Starts again from another source.</summary>
    public void Seed(RandomSource random) => (s0, s1, s2, s3) = (Next(random), Next(random), Next(random), Next(random));

    /// <summary>Fills whole vectors with exponential numbers of mean 1, all above zero.</summary>
    public void Exponential(float[] values)
    {
        (Vector256<ulong> a, Vector256<ulong> b, Vector256<ulong> c, Vector256<ulong> d) = (s0, s1, s2, s3);
        foreach (ref Vector256<float> value in Singles.AsLanes(values))
        {
            // The top 23 bits of each half word, under the exponent of 1, give a number from 1 up to 2.
            value = -Singles.Log((((a + d).AsUInt32() >>> 9) | Vector256.Create(1f).AsUInt32()).AsSingle() - Vector256.Create(1 - 1f / (1 << 24)));
            Vector256<ulong> shifted = b << 17;
            c ^= a;
            d ^= b;
            b ^= c;
            a ^= d;
            c ^= shifted;
            d = (d << 45) | (d >>> 19);
        }
        (s0, s1, s2, s3) = (a, b, c, d);
    }

    private static Vector256<ulong> Next(RandomSource random) => Vector256.Create(random.Bits(), random.Bits(), random.Bits(), random.Bits());
}
