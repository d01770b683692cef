namespace Ripen.Numerics;

/// <summary>Four xoshiro256+ generators side by side, for filling whole arrays.</summary>
internal sealed class RandomLanes
{
    private Vector256<ulong> s0;
    private Vector256<ulong> s1;
    private Vector256<ulong> s2;
    private Vector256<ulong> s3;

    /// <summary>Starts again from another source.</summary>
    public void Seed(RandomSource random)
    {
        s0 = Next(random);
        s1 = Next(random);
        s2 = Next(random);
        s3 = Next(random);
    }

    /// <summary>Fills whole vectors with exponential numbers of mean 1, all above zero.</summary>
    public void Exponential(float[] values)
    {
        Vector256<ulong> a = s0;
        Vector256<ulong> b = s1;
        Vector256<ulong> c = s2;
        Vector256<ulong> d = s3;
        foreach (ref Vector256<float> value in Singles.AsLanes(values))
        {
            // The top 23 bits of each half word, under the exponent of 1, give a number from 1 up to 2.
            Vector256<uint> mantissa = (a + d).AsUInt32() >>> 9;
            Vector256<float> fromOne = (mantissa | Vector256.Create(1f).AsUInt32()).AsSingle();
            value = fromOne - Vector256.Create(1 - 1f / (1 << 24));
            Vector256<ulong> shifted = b << 17;
            c ^= a;
            d ^= b;
            b ^= c;
            a ^= d;
            c ^= shifted;
            d = (d << 45) | (d >>> 19);
        }
        s0 = a;
        s1 = b;
        s2 = c;
        s3 = d;
        foreach (ref Vector256<float> value in Singles.AsLanes(values))
            value = -Singles.Log(value);
    }

    private static Vector256<ulong> Next(RandomSource random) =>
        Vector256.Create(random.Bits(), random.Bits(), random.Bits(), random.Bits());
}
