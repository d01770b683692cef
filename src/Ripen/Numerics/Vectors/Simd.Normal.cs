using System.Runtime.CompilerServices;

namespace Ripen.Numerics;

// The standard normal distribution.
internal static partial class Simd
{
    /// <summary>The normal upper tail over the normal density, for z of 0 or more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes MillsRatio(Lanes z)
    {
        Lanes inverse = All(1) / (z + All(5));
        Lanes u = MulAdd(All(-10), inverse, All(1));
        Lanes u2 = u * u;
        Lanes u4 = u2 * u2;

        // Estrin's scheme, whose short chains the processor runs side by side.
        Lanes high = MulAdd(MillsPair(20, u), u4, MillsFour(16, u, u2));
        Lanes middle = MulAdd(MillsFour(12, u, u2), u4, MillsFour(8, u, u2));
        Lanes low = MulAdd(MillsFour(4, u, u2), u4, MillsFour(0, u, u2));
        Lanes u8 = u4 * u4;
        return MulAdd(MulAdd(high, u8, middle), u8, low) * inverse;
    }

    /// <summary>log Pr[Z > z] for a standard normal Z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes LogNormalTail(Lanes z)
    {
        // The tail beyond |z| is the density times Mills's ratio. Below zero the other tail, 1 − p, is wanted, and
        // what rounding takes from that is added back to its log.
        Lanes mills = MillsRatio(Vector256.Abs(z));
        Lanes logDensity = MulAdd(z * -0.5, z, All(-Special.LogSqrt2Pi));
        if (Vector256.GreaterThanOrEqualAll(z, Lanes.Zero))
            return Log(mills) + logDensity;
        Lanes isNegative = Vector256.LessThan(z, Lanes.Zero);
        Lanes p = mills * Exp(logDensity);
        Lanes rest = All(1) - p;
        return Log(Where(isNegative, rest, mills)) + Where(isNegative, All(1) - rest - p, logDensity);
    }

    /// <summary>The standard normal quantile, for p strictly between 0 and 1, good to about 1e-14.</summary>
    public static Lanes NormalQuantile(Lanes p)
    {
        // Hastings's approximation to the upper quantile is within 4.5e-4 (Abramowitz and Stegun 1964, 26.2.23).
        Lanes logTail = Log(Min(p, All(1) - p));
        Lanes t = Vector256.Sqrt(logTail * -2);
        Lanes above = MulAdd(MulAdd(All(0.010328), t, All(0.802853)), t, All(2.515517));
        Lanes below = MulAdd(MulAdd(MulAdd(All(0.001308), t, All(0.189269)), t, All(1.432788)), t, All(1));
        Lanes z = Max(t - above / below, Lanes.Zero);

        // With Q the upper tail and M Mills's ratio, z as a function of u = −log Q has the derivatives M, M·g and
        // M·(g² + M·(M + z·g)), where g = z·M − 1. Three terms of its Taylor series go from log Q(z) to log p.
        Lanes mills = MillsRatio(z);
        Lanes u = Log(mills) + MulAdd(z * -0.5, z, All(-Special.LogSqrt2Pi)) - logTail;
        Lanes g = MulAdd(z, mills, All(-1));
        Lanes third = MulAdd(g, g, mills * MulAdd(z, g, mills));
        z += mills * u * MulAdd(u, MulAdd(u * (1.0 / 6), third, g * 0.5), All(1));
        return Where(Vector256.LessThan(p, All(0.5)), -z, z);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes MillsPair(int first, Lanes u) => MulAdd(All(MillsTerms[first + 1]), u, All(MillsTerms[first]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes MillsFour(int first, Lanes u, Lanes u2) =>
        MulAdd(MillsPair(first + 2, u), u2, MillsPair(first, u));

    // (z + 5)·Mills(z) as a polynomial in (z − 5)/(z + 5): a Chebyshev fit made in 50-digit arithmetic.
    private static ReadOnlySpan<double> MillsTerms =>
    [
        1.9280810471531566, -1.6678665951889602, 1.241547061574112, -0.785911075546513,
        0.41364471572283257, -0.17325473408858127, 0.052125502566804774, -0.00750328279751953,
        -0.001999963221976319, 0.001365858972460602, -0.00014882715858108018, -0.0001247347706242904,
        4.1797125108612746e-05, 9.972185047784481e-06, -6.911540871716396e-06, -8.312058543802341e-07,
        1.0518405364537404e-06, 9.084093631967981e-08, -1.4317350442869585e-07, -1.3040741682711164e-08,
        1.2401133980442927e-08, 1.3515990755087705e-09,
    ];
}
