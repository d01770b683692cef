using static Ripen.Numerics.Simd;

namespace Ripen.Numerics;

/// <summary>
/// The beta distribution on the log scale, with derivatives in its shapes. x comes as its logit, so that neither tail
/// underflows.
/// </summary>
internal readonly struct IncompleteBeta(double a, double b)
{
    private const int MostTerms = 100_000;
    private const double Tolerance = 1e-15;

    private readonly double logBeta = Special.LogBeta(a, b);
    private readonly double logBetaByA = Special.Digamma(a) - Special.Digamma(a + b);
    private readonly double logBetaByB = Special.Digamma(b) - Special.Digamma(a + b);

    /// <summary>The log density of the logit: a·log x + b·log(1 − x) − log B(a, b).</summary>
    public Lanes LogDensity(Lanes logit) => LogLogistic(logit) * a + LogLogistic(-logit) * b - All(logBeta);

    /// <summary>The derivatives of <see cref="LogDensity"/>.</summary>
    public Lanes LogDensitySlope(Lanes logit, out Lanes byA, out Lanes byB)
    {
        Lanes logX = LogLogistic(logit);
        Lanes logRest = LogLogistic(-logit);
        byA = logX - All(logBetaByA);
        byB = logRest - All(logBetaByB);
        return Exp(logRest) * a - Exp(logX) * b;
    }

    public double LogCdf(double logit) => LogCdf(All(logit), withSlopes: false, out _, out _).ToScalar();

    /// <summary>log Pr[Beta(a, b) ≤ x] and, if asked, its derivatives in a and b.</summary>
    public Lanes LogCdf(Lanes logit, bool withSlopes, out Lanes byA, out Lanes byB)
    {
        // The fraction converges quickly for the nearer tail, and the upper tail is I₁₋ₓ(b, a).
        Lanes lower = Vector256.LessThan(logit, All(Math.Log((a + 1) / (b + 1))));
        Lanes x = Exp(LogLogistic(logit)) & lower;
        Lanes rest = Vector256.AndNot(Exp(LogLogistic(-logit)), lower);
        Lanes lowerFraction = Fraction(a, b, x, withSlopes, out Lanes lowerByA, out Lanes lowerByB);
        Lanes upperFraction = Fraction(b, a, rest, withSlopes, out Lanes upperByB, out Lanes upperByA);
        Lanes near = Min(Lanes.Zero, LogDensity(logit) - Log(Where(lower, lowerFraction, upperFraction)));
        Lanes nearShare = Exp(near);
        Lanes farShare = -ExpM1(near, nearShare);
        byA = Lanes.Zero;
        byB = Lanes.Zero;
        if (withSlopes)
        {
            LogDensitySlope(logit, out byA, out byB);
            byA = Where(lower, byA - lowerByA, (upperByA - byA) * nearShare / farShare);
            byB = Where(lower, byB - lowerByB, (upperByB - byB) * nearShare / farShare);
        }
        return Where(lower, near, LogOneMinus(nearShare, farShare));
    }

    private static Lanes LogLogistic(Lanes x) => Min(Lanes.Zero, x) - Log1P(Exp(-Vector256.Abs(x)));

    // p·(1 + d₁/(1 + d₂/(1 + …))) of DLMF 8.17.22 by Steed's method, with the derivatives of its logarithm.
    private static Lanes Fraction(double p, double q, Lanes x, bool withSlopes, out Lanes byP, out Lanes byQ)
    {
        Dual first = new(p, 1, 0);
        Dual second = new(q, 0, 1);
        Dual coefficient = -(first + second) / (first + 1);
        Lanes d = All(1);
        Lanes dByP = Lanes.Zero;
        Lanes dByQ = Lanes.Zero;
        Lanes step = x * coefficient.Value;
        Lanes stepByP = x * coefficient.First;
        Lanes stepByQ = x * coefficient.Second;
        Lanes sum = All(1) + step;
        byP = stepByP;
        byQ = stepByQ;
        for (int term = 2; term < MostTerms; term++)
        {
            bool isEven = term % 2 == 0;
            Lanes size = Vector256.Abs(step);
            if (withSlopes)
                size = size + Vector256.Abs(stepByP) + Vector256.Abs(stepByQ);
            if (isEven && !Vector256.GreaterThanAny(size, Vector256.Abs(sum) * Tolerance))
                break;

            // d₂ₘ = m(q − m)·x and d₂ₘ₊₁ = −(p + m)(p + q + m)·x, each over (p + n − 1)(p + n) for term n.
            int m = term / 2;
            Dual numerator = isEven ? m * (second - m) : -(first + m) * (first + second + m);
            coefficient = numerator / ((first + (term - 1)) * (first + term));
            Lanes carried = d * x * coefficient.Value;
            Lanes next = All(1) / (All(1) + carried);
            Lanes ratio = -carried * next;
            if (withSlopes)
            {
                dByP = -next * next * x * (dByP * coefficient.Value + d * coefficient.First);
                dByQ = -next * next * x * (dByQ * coefficient.Value + d * coefficient.Second);
                stepByP = MulAdd(stepByP, ratio, step * dByP);
                stepByQ = MulAdd(stepByQ, ratio, step * dByQ);
                byP += stepByP;
                byQ += stepByQ;
            }
            d = next;
            step *= ratio;
            sum += step;
        }
        byP = byP / sum + All(1 / p);
        byQ /= sum;
        return sum * p;
    }
}
