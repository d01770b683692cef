using System.Runtime.CompilerServices;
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

    // Tails are worked out for so many vectors at a time.
    private const int Batch = 16;

    [ThreadStatic]
    private static LogGammaLaw latest;

    private readonly double q;
    private readonly double shape;
    private readonly Dual logConstant;

    // The value of G above which the continued fraction converges sooner than the series.
    private readonly double upperStart;

    public LogGammaLaw(double q)
    {
        this.q = q;
        shape = 1 / (q * q);
        logConstant = -StirlingError(q, shape) - Special.LogSqrt2Pi;
        upperStart = shape + 3 + Math.Min(Math.Sqrt(shape), 8);
    }

    /// <summary>The law at q. A gradient asks for the same one several times, so each thread keeps its latest.</summary>
    public static LogGammaLaw At(double q)
    {
        ref LogGammaLaw kept = ref latest;
        bool isMade = kept.shape > 0;
        if (!isMade || kept.q != q)
            kept = new(q);
        return kept;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes LogDensity(Lanes w) => All(logConstant.Value) - w * w * ExpM2OverX2(w * q);

    /// <summary>The derivative of the log density in w, and that in q.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes LogDensitySlopes(Lanes w, out Lanes byQ)
    {
        Lanes y = w * q;
        Lanes remainder = ExpM2OverX2(y);
        byQ = All(logConstant.First) - w * w * w * ExpM2OverX2Slope(y, remainder);
        return -w * MulAdd(y, remainder, All(1));
    }

    /// <summary>log Pr[W > w].</summary>
    public Lanes LogTail(Lanes w)
    {
        Lanes tail = default;
        LogTails(new(in w), new(ref tail));
        return tail;
    }

    /// <summary>log Pr[W > w] at many values.</summary>
    public void LogTails(ReadOnlySpan<Lanes> w, Span<Lanes> tails)
    {
        // Each step is a loop of its own, so that the processor can work on several vectors at once.
        Span<Lanes> x = stackalloc Lanes[Math.Min(Batch, w.Length)];
        Span<Lanes> factors = stackalloc Lanes[x.Length];
        for (int start = 0; start < w.Length; start += Batch)
        {
            ReadOnlySpan<Lanes> some = w.Slice(start, Math.Min(Batch, w.Length - start));
            Span<Lanes> logs = tails.Slice(start, some.Length);
            NearerTails(some, x, logs, factors);
            for (int i = 0; i < some.Length; i++)
                logs[i] = LogRightTail(logs[i], factors[i], NearerIsRight(some[i], x[i]));
        }
    }

    /// <summary>The derivative in q of log Pr[W > w], given that log.</summary>
    public Lanes LogTailByQ(Lanes w, Lanes logTail)
    {
        Lanes x = GammaValue(Exp(w * q));
        Lanes central = IsCentral(w);
        Lanes nearer = Lanes.Zero;
        if (!IsAll(central))
        {
            TailMultiplier sum = Multiplier(x, central, withSlope: true);
            Lanes ofSum = sum.LogByLogX * (w - All(2 / q)) - sum.LogByShape * (2 * shape / q);
            LogDensitySlopes(w, out Lanes ofDensity);
            nearer = ofDensity - All(1 / q) + ofSum;
        }
        if (IsAny(central))
        {
            TemmeExpansion.LogNearerTail(w, q, out Lanes byQ);
            nearer = Where(central, byQ, nearer);
        }

        // The two tails add up to 1, so the slopes of their logs are in the inverse ratio of their sizes.
        Lanes farther = (-nearer * ExpM1(-logTail)) & Vector256.LessThan(logTail, Lanes.Zero);
        return Where(NearerIsRight(w, x), nearer, farther);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsAny(Lanes mask) => mask.ExtractMostSignificantBits() != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsAll(Lanes mask) => mask.ExtractMostSignificantBits() == (1 << Width) - 1;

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
        Lanes logs = Log(Vector256.Create(a, b, product, 1));
        double logA = logs[0];
        double logB = logs[1];
        double value = atB + (b - 0.5) * logB - (a - 0.5) * logA - (b - a) - logs[2];
        double byA = -byInverseB / (b * b) + logB - logA + 0.5 / a - 0.5 / b - productSlope / product;
        return new(value, -2 * a / q * byA, 0);
    }

    // δ(1/r) = r/12 − r³/360 + r⁵/1260 − r⁷/1680 + r⁹/1188, and its derivative in r.
    private static (double Value, double Slope) StirlingSeries(double r)
    {
        double s = r * r;
        double value = r * (1.0 / 12 - s * (1.0 / 360 - s * (1.0 / 1260 - s * (1.0 / 1680 - s * (1.0 / 1188)))));
        double slope = 1.0 / 12 - s * (3.0 / 360 - s * (5.0 / 1260 - s * (7.0 / 1680 - s * (9.0 / 1188))));
        return (value, slope);
    }

    // The value of G, from exp(q·w).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes GammaValue(Lanes growth) => Min(All(1e260), growth) * shape;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes IsCentral(Lanes w) =>
        Math.Abs(q) < NearNormal ? Vector256.LessThan(Vector256.Abs(w * q), All(1)) : Lanes.Zero;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes IsUpper(Lanes x) => Vector256.GreaterThan(x, All(upperStart));

    // For negative q, large W means small G.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes NearerIsRight(Lanes w, Lanes x) =>
        Where(IsCentral(w), Vector256.GreaterThanOrEqual(w, Lanes.Zero), q > 0 ? IsUpper(x) : ~IsUpper(x));

    // The log of the right tail, where the nearer tail is p = exp(log)·factor. If that is the left one, the right is
    // 1 − p, and what rounding takes from it is added back to its log.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes LogRightTail(Lanes log, Lanes factor, Lanes nearerIsRight)
    {
        if (IsAll(nearerIsRight))
            return Min(Lanes.Zero, log + Log(factor));
        Lanes p = Min(All(1), Exp(log) * factor);
        Lanes rest = All(1) - p;
        Lanes added = Where(nearerIsRight, log, All(1) - rest - p);
        return Min(Lanes.Zero, Log(Where(nearerIsRight, factor, rest)) + added);
    }

    // The gamma's nearer tail is the density of W, whose logs are given, times a factor: a multiplier over |q|. The
    // values of G are left in x.
    private void NearerTails(ReadOnlySpan<Lanes> w, Span<Lanes> x, Span<Lanes> logs, Span<Lanes> factors)
    {
        for (int i = 0; i < w.Length; i++)
        {
            Lanes y = w[i] * q;
            Lanes growth = Exp(y);
            x[i] = GammaValue(growth);
            logs[i] = All(logConstant.Value) - w[i] * w[i] * ExpM2OverX2(y, growth);
        }
        double scale = 1 / Math.Abs(q);
        for (int i = 0; i < w.Length; i++)
        {
            Lanes central = IsCentral(w[i]);
            factors[i] = Multiplier(x[i], central, withSlope: false).Value * scale;
            if (!IsAny(central))
                continue;
            logs[i] = Where(central, TemmeExpansion.LogNearerTail(w[i], q, out _), logs[i]);
            factors[i] = Where(central, All(1), factors[i]);
        }
    }

    // A series for the lower tail, and a continued fraction for the upper.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TailMultiplier Multiplier(Lanes x, Lanes skipped, bool withSlope)
    {
        Lanes upper = IsUpper(x);
        TailMultiplier sum = Series(Vector256.AndNot(x, upper | skipped), withSlope);
        Lanes needsFraction = Vector256.AndNot(upper, skipped);
        if (!IsAny(needsFraction))
            return sum;
        TailMultiplier fraction = Fraction(Where(needsFraction, x, All(1e30)), withSlope);
        return new(
            Where(upper, fraction.Value, sum.Value),
            Where(upper, fraction.LogByShape, sum.LogByShape),
            Where(upper, fraction.LogByLogX, sum.LogByLogX));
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
            Lanes firstRatio = x * inverse[0];
            Lanes thirdRatio = x * inverse[2];
            Lanes twoRatios = firstRatio * (x * inverse[1]);
            Lanes first = term * firstRatio;
            Lanes second = term * twoRatios;
            Lanes third = second * thirdRatio;
            term *= twoRatios * (thirdRatio * (x * inverse[3]));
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

    private readonly record struct TailMultiplier(Lanes Value, Lanes LogByShape, Lanes LogByLogX);
}
