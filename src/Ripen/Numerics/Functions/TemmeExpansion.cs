using static Ripen.Numerics.Simd;

namespace Ripen.Numerics;

/// <summary>
/// Temme's uniform expansion of the tails of <see cref="LogGammaLaw"/>, for small q and |q·w| below 1:
/// Pr[W > w] = Φ(−z) + q·φ(z)·Σ cₖ q²ᵏ, where z is the signed root of twice the deviance.
/// </summary>
internal static class TemmeExpansion
{
    // Temme's c₀ to c₄ (DLMF 8.12) as power series in q·w.
    private static readonly double[][] Terms =
    [
        [
            -0.3333333333333333, 0.08333333333333333, -0.000925925925925926, -0.001466049382716049,
            5.511463844797179e-06, 3.453850676072898e-05, 3.061924358220655e-08, -8.458566039584558e-07,
            -1.810607627651523e-09, 2.103630892251965e-08, 3.848718376324686e-11, -5.281891203534404e-10,
            -5.752036500126616e-13, 1.333941852073132e-11, 5.970059877257727e-15, -3.378858524240604e-13,
            -1.927134887385128e-17, 8.567734972166959e-15, -9.525798332395183e-19, -2.172624438485298e-16,
        ],
        [
            -0.001851851851851852, -0.003472222222222222, 0.002066798941798942, -0.0002048427395649618,
            -8.175338036449148e-05, 1.448672961983147e-05, 2.869465143877867e-06, -6.821392899052487e-07,
            -9.34807586404482e-08, 2.734508843434223e-08, 2.899517079235624e-09, -1.000651067525409e-09,
            -8.692446561614548e-11, 3.449564942189166e-11, 2.542492969264054e-12, -1.139778299955421e-12,
        ],
        [
            0.004133597883597883, -0.002681327160493827, 0.0003247170781893004, 0.0001847297239368999,
            -5.199226814613903e-05, -6.493721704519887e-06, 3.665252515659394e-06, 1.011902553125368e-07,
            -1.945217079491074e-07, 4.539314054480021e-09, 8.841409533438074e-09, -5.197011323974352e-10,
        ],
        [
            0.0006494341563786008, 0.0002294720936213992, -0.0004309441454583559, 0.0001176983587539036,
            1.999307142268391e-05, -1.376285031974413e-05, 2.326086320229178e-07, 9.41389958335461e-07,
            -9.965191158452916e-08, -4.903492514089502e-08,
        ],
        [
            -0.0008618882909167117, 0.0007840392217200666, -0.0001683992766831791, -7.937580475561255e-05,
            4.366420180311012e-05, -3.330269824218441e-07, -4.115350046775647e-06, 6.136892363546352e-07,
        ],
    ];

    /// <summary>The log of the tail that lies beyond w as seen from 0, and its derivative in q.</summary>
    public static Lanes LogNearerTail(Lanes w, double q, out Lanes byQ)
    {
        Lanes y = w * q;
        Lanes remainder = ExpM2OverX2(y);
        Lanes root = Vector256.Sqrt(remainder * 2);
        Lanes z = w * root;
        Lanes zByQ = w * w * ExpM2OverX2Slope(y, remainder) / root;

        // Σ cₖ q²ᵏ by Horner's rule, with its derivative in q.
        Lanes sum = Lanes.Zero;
        Lanes sumByQ = Lanes.Zero;
        for (int k = Terms.Length - 1; k >= 0; k--)
        {
            Lanes term = Polynomial(Terms[k], y, out Lanes termByY);
            sumByQ = sumByQ * (q * q) + sum * (2 * q) + termByY * w;
            sum = sum * (q * q) + term;
        }

        // The tail over the normal density is Mills's ratio M(|z|) ± q·Σ, and M′(x) = x·M(x) − 1.
        Lanes side = Where(Vector256.GreaterThanOrEqual(w, Lanes.Zero), All(1), All(-1));
        Lanes mills = MillsRatio(side * z);
        Lanes ratio = mills + side * sum * q;
        Lanes ratioByQ = side * ((side * z * mills - All(1)) * zByQ + sum + sumByQ * q);
        byQ = ratioByQ / ratio - z * zByQ;
        return Log(ratio) - z * z * 0.5 - All(Special.LogSqrt2Pi);
    }

    // The coefficients run from the lowest power.
    private static Lanes Polynomial(double[] coefficients, Lanes y, out Lanes slope)
    {
        Lanes value = Lanes.Zero;
        Lanes byY = Lanes.Zero;
        for (int i = coefficients.Length - 1; i >= 0; i--)
        {
            byY = MulAdd(byY, y, value);
            value = MulAdd(value, y, All(coefficients[i]));
        }
        slope = byY;
        return value;
    }
}
