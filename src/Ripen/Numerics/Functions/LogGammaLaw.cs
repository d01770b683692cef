using static Ripen.Numerics.Simd;

namespace Ripen.Numerics;

/// <summary>
/// The law of W = log(q²·G)/q with G ~ Gamma(1/q²): Prentice's standardised log-gamma, normal at q = 0 and smooth
/// through it. It is the incomplete gamma function in the one form that the gamma and generalized gamma families both
/// need.
/// </summary>
internal readonly struct LogGammaLaw
{
    // Below this |q| the series converge slowly near the centre, and Temme's uniform expansion is exact to rounding.
    private const double NearNormal = 0.12;
    private const double Tolerance = 1e-15;

    // Above this shape, five terms of Stirling's series are exact to rounding.
    private const double StirlingShape = 15;
    private const int EveryLane = 0b1111;

    // Temme's c₀ to c₄ (DLMF 8.12) as power series in q·w.
    private static readonly double[][] TemmeTerms =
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

    private readonly double q;
    private readonly double shape;
    private readonly Dual logConstant;

    public LogGammaLaw(double q)
    {
        this.q = q;
        shape = 1 / (q * q);
        logConstant = -StirlingError(q, shape) - Special.LogSqrt2Pi;
    }

    public Lanes LogDensity(Lanes w) => All(logConstant.Value) - w * w * ExpM2OverX2(w * q);

    /// <summary>The derivative of the log density in w.</summary>
    public Lanes LogDensityByW(Lanes w) => -w * MulAdd(w * q, ExpM2OverX2(w * q), All(1));

    /// <summary>The derivative of the log density in q.</summary>
    public Lanes LogDensityByQ(Lanes w) => All(logConstant.First) - w * w * w * RemainderSlope(w * q);

    /// <summary>log Pr[W > w].</summary>
    public Lanes LogTail(Lanes w) => LogTail(w, withSlope: false, out _);

    /// <summary>log Pr[W > w] and, if asked, its derivative in q.</summary>
    public Lanes LogTail(Lanes w, bool withSlope, out Lanes byQ)
    {
        Lanes central = Math.Abs(q) < NearNormal ? Vector256.LessThan(Vector256.Abs(w * q), All(1)) : Lanes.Zero;
        int centralLanes = (int)central.ExtractMostSignificantBits();
        byQ = Lanes.Zero;
        Lanes tail = centralLanes == EveryLane ? w : BySeries(w, central, withSlope, out byQ);
        for (int lane = 0; centralLanes >> lane != 0; lane++)
        {
            if ((centralLanes >> lane & 1) == 0)
                continue;
            Dual value = ByExpansion(w[lane]);
            tail = tail.WithElement(lane, value.Value);
            byQ = byQ.WithElement(lane, value.First);
        }
        return tail;
    }

    // δ(a) = log Γ(a) − (a − ½)·log a + a − log √(2π) at a = 1/q², with its derivative in q.
    private static Dual StirlingError(double q, double a)
    {
        if (a > StirlingShape)
        {
            (double error, double byInverse) = StirlingSeries(q * q);
            return new(error, 2 * q * byInverse, 0);
        }

        // Γ(a) = Γ(b)/(a·(a + 1)…(b − 1)), where b is large enough for the series.
        double b = a;
        double product = 1;
        double productSlope = 0;
        while (b <= StirlingShape)
        {
            productSlope = productSlope * b + product;
            product *= b;
            b++;
        }
        (double atB, double byInverseB) = StirlingSeries(1 / b);
        double logA = Math.Log(a);
        double logB = Math.Log(b);
        double value = atB + (b - 0.5) * logB - (a - 0.5) * logA - (b - a) - Math.Log(product);
        double byA = -byInverseB / (b * b) + logB - logA + 0.5 / a - 0.5 / b - productSlope / product;
        return new(value, -2 * a / q * byA, 0);
    }

    // δ(1/r) = r/12 − r³/360 + r⁵/1260 − r⁷/1680 + r⁹/1188, and its derivative in r.
    private static (double Value, double Slope) StirlingSeries(double r)
    {
        double s = r * r;
        double value = r * (1.0 / 12 - s * (1.0 / 360 - s * (1.0 / 1260 - s * (1.0 / 1680 - s / 1188))));
        double slope = 1.0 / 12 - s * (3.0 / 360 - s * (5.0 / 1260 - s * (7.0 / 1680 - s * 9 / 1188)));
        return (value, slope);
    }

    // The derivative of (eʸ − 1 − y)/y².
    private static Lanes RemainderSlope(Lanes y)
    {
        Lanes series = MulAdd(MulAdd(MulAdd(All(1.0 / 180), y, All(1.0 / 40)), y, All(1.0 / 12)), y, All(1.0 / 6));
        Lanes direct = MulAdd(y - All(2), ExpM2OverX2(y), All(1)) / y;
        return Where(Vector256.LessThan(Vector256.Abs(y), All(0.01)), series, direct);
    }

    // The gamma's nearer tail is the density of W, over |q|, times a series (lower) or a continued fraction (upper).
    private Lanes BySeries(Lanes w, Lanes skipped, bool withSlope, out Lanes byQ)
    {
        Lanes y = w * q;
        Lanes growth = Exp(y);
        Lanes x = Min(All(1e260), growth) * shape;
        Lanes upper = Vector256.GreaterThan(x, All(shape + 3 + Math.Min(Math.Sqrt(shape), 8)));
        TailMultiplier sum = Series(Vector256.AndNot(x, upper | skipped), withSlope);
        Lanes needsFraction = Vector256.AndNot(upper, skipped);
        if (needsFraction.ExtractMostSignificantBits() != 0)
        {
            TailMultiplier fraction = Fraction(Where(needsFraction, x, All(1e30)), withSlope);
            sum = new(
                Where(upper, fraction.Value, sum.Value),
                Where(upper, fraction.LogByShape, sum.LogByShape),
                Where(upper, fraction.LogByLogX, sum.LogByLogX));
        }
        Lanes logDensity = All(logConstant.Value) - w * w * ExpM2OverX2(y, growth);
        Lanes near = Min(Lanes.Zero, logDensity + Log(sum.Value / Math.Abs(q)));

        // For negative q, large W means small G.
        Lanes wanted = q > 0 ? upper : ~upper;
        Lanes nearShare = Exp(near);
        Lanes farShare = -ExpM1(near, nearShare);
        byQ = Lanes.Zero;
        if (withSlope)
        {
            byQ = LogDensityByQ(w) - All(1 / q) - sum.LogByShape * (2 * shape / q) + sum.LogByLogX * (w - All(2 / q));
            byQ = Where(wanted, byQ, (-byQ * nearShare / farShare) & Vector256.GreaterThan(nearShare, Lanes.Zero));
        }
        return Where(wanted, near, LogOneMinus(nearShare, farShare));
    }

    // Σ xⁿ/(a(a + 1)…(a + n)).
    private TailMultiplier Series(Lanes x, bool withSlope)
    {
        Lanes term = All(1 / shape);
        Lanes sum = term;
        Lanes byShape = -term / shape;
        Lanes byLogX = Lanes.Zero;
        double harmonic = 1 / shape;
        // Four terms a turn share one division and one test.
        Lanes n = Vector256.Create(1.0, 2, 3, 4);
        for (; Vector256.GreaterThanAny(term, sum * Tolerance); n += All(4))
        {
            Lanes inverse = All(1) / (n + All(shape));
            Lanes first = term * (x * inverse[0]);
            Lanes second = first * (x * inverse[1]);
            Lanes third = second * (x * inverse[2]);
            term = third * (x * inverse[3]);
            Lanes four = first + second + (third + term);
            sum += four;
            if (withSlope)
            {
                Lanes lastTwo = third + term;
                Lanes lastThree = second + lastTwo;
                Lanes earlyPart = four * (harmonic + inverse[0]) + lastThree * inverse[1];
                byShape -= earlyPart + lastTwo * inverse[2] + term * inverse[3];
                byLogX += four * n[0] + lastThree + lastTwo + term;
                harmonic += Vector256.Sum(inverse);
            }
        }
        return withSlope ? new(sum, byShape / sum, byLogX / sum) : new(sum, default, default);
    }

    // Legendre's fraction 1/(x + 1 − a + 1(a − 1)/(x + 3 − a + …)), summed as the differences of its convergents
    // (Steed's method).
    private TailMultiplier Fraction(Lanes x, bool withSlope)
    {
        Lanes b = x + All(1 - shape);
        Lanes d = All(1) / b;
        Lanes step = d;
        Lanes sum = d;
        Lanes dByShape = d * d;
        Lanes stepByShape = dByShape;
        Lanes byShape = dByShape;
        for (int n = 1; ; n++)
        {
            if (!Vector256.GreaterThanAny(Vector256.Abs(step) + Vector256.Abs(stepByShape), sum * Tolerance))
                break;
            double a = n * (shape - n);
            b += All(2);
            Lanes carried = d * a;
            Lanes next = All(1) / (b + carried);
            Lanes ratio = -carried * next;
            if (withSlope)
            {
                Lanes carriedByShape = MulAdd(dByShape, All(a), d * n);
                dByShape = (All(1) - carriedByShape) * next * next;
                stepByShape = stepByShape * ratio - step * MulAdd(carriedByShape, next, carried * dByShape);
                byShape += stepByShape;
            }
            else
            {
                stepByShape = Lanes.Zero;
            }
            d = next;
            step *= ratio;
            sum += step;
        }
        // Far out, x − a − 1/sum cancels; its limit is −1.
        Lanes isFar = Vector256.GreaterThan(x, All(1e7 * (1 + shape)));
        Lanes byLogX = Where(isFar, All(-1), x - All(shape) - All(1) / sum);
        return new(sum, byShape / sum, byLogX);
    }

    // Pr[W > w] = Φ(−z) + q·φ(z)·Σ cₖ q²ᵏ, where z is the signed root of twice the deviance.
    private Dual ByExpansion(double w)
    {
        Dual x = new(q, 1, 0);
        Dual y = x * w;
        Dual correction = 0;
        double remainder = ExpM2OverX2(All(y.Value)).ToScalar();
        Dual z = w * (2 * y.Through(remainder, RemainderSlope(All(y.Value)).ToScalar())).Sqrt();
        for (int k = TemmeTerms.Length - 1; k >= 0; k--)
            correction = correction * x * x + y.Polynomial(TemmeTerms[k]);
        int side = w >= 0 ? 1 : -1;
        Dual size = side * z;
        double mills = MillsRatio(All(size.Value)).ToScalar();
        Dual tailOverDensity = size.Through(mills, size.Value * mills - 1) + side * x * correction;
        Dual near = tailOverDensity.Log() - 0.5 * z * z - Special.LogSqrt2Pi;
        return side > 0 ? near : near.Log1MinusExp();
    }

    private readonly record struct TailMultiplier(Lanes Value, Lanes LogByShape, Lanes LogByLogX);
}
