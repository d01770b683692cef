using static Ripen.Numerics.Simd;

namespace Ripen.Numerics;

/// <summary>
/// The beta distribution on the log scale, with derivatives in its shapes. x comes as its logit, so that neither tail
/// underflows.
/// </summary>
internal readonly struct IncompleteBeta(double a, double b)
{
    private readonly double logBeta = Special.LogBeta(a, b);
    private readonly double logBetaByA = Special.Digamma(a) - Special.Digamma(a + b);
    private readonly double logBetaByB = Special.Digamma(b) - Special.Digamma(a + b);

    /// <summary>The log density of the logit.</summary>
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
        Lanes lower = Vector256.LessThan(logit, All(Math.Log((a + 1) / (b + 1))));
        Lanes near = Min(Lanes.Zero, LogDensity(logit) - Log(Where(
            lower,
            Fraction(a, b, Exp(LogLogistic(logit)) & lower, withSlopes, out Lanes lowerByA, out Lanes lowerByB),
            Fraction(b, a, Vector256.AndNot(Exp(LogLogistic(-logit)), lower), withSlopes, out Lanes upperByB, out Lanes upperByA))));
        Lanes nearShare = Exp(near);
        Lanes farShare = -ExpM1(near, nearShare);
        byA = byB = Lanes.Zero;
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
        for (int term = 2; term < 100_000; term++)
        {
            Lanes size = withSlopes ? Vector256.Abs(step) + Vector256.Abs(stepByP) + Vector256.Abs(stepByQ) : Vector256.Abs(step);
            if (term % 2 == 0 && !Vector256.GreaterThanAny(size, Vector256.Abs(sum) * 1e-15))
                break;
            int m = term / 2;
            coefficient = (term % 2 == 0 ? m * (second - m) : -(first + m) * (first + second + m)) / ((first + (term - 1)) * (first + term));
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
