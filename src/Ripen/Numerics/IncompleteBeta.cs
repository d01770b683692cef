namespace Ripen.Numerics;

/// <summary>The beta distribution function on the log scale, with its derivatives in the two shapes.</summary>
internal static class IncompleteBeta
{
    /// <summary>log Pr[Beta(a, b) ≤ x]. x comes as its logit, so that neither tail underflows.</summary>
    public static Dual LogCdf(Dual a, Dual b, double logit) => LogCdf(a, b, LogBeta(a, b), logit);

    public static Dual LogBeta(Dual a, Dual b) => a.LogGamma() + b.LogGamma() - (a + b).LogGamma();

    public static Dual LogCdf(Dual a, Dual b, Dual logBeta, double logit)
    {
        double logX = -Special.LogSumExp(0, -logit), logRest = -Special.LogSumExp(0, logit);
        Dual logKernel = a * logX + b * logRest - logBeta;
        return logit < Math.Log((a.Value + 1) / (b.Value + 1))
            ? logKernel - (a * Fraction(a, b, Math.Exp(logX))).Log()
            : (logKernel - (b * Fraction(b, a, Math.Exp(logRest))).Log()).Log1MinusExp();
    }

    // 1 + d₁/(1 + d₂/(1 + …)) of DLMF 8.17.22, by Lentz's method.
    private static Dual Fraction(Dual a, Dual b, double x)
    {
        Dual value = 1, upper = 1, lower = 0;
        for (int term = 1; term < 100_000; term++)
        {
            int m = term / 2;
            Dual d = (term % 2 == 0 ? m * (b - m) : -(a + m) * (a + b + m)) * x / ((a + (term - 1)) * (a + term));
            lower = 1 / (1 + d * lower);
            upper = 1 + d / upper;
            Dual step = upper * lower;
            value *= step;
            if (!(Math.Abs(step.Value - 1) + 1e-3 * (Math.Abs(step.First) + Math.Abs(step.Second)) > 2e-15))
                break;
        }
        return value;
    }
}
