using Ripen.Numerics;

namespace Ripen.Evidence;

/// <summary>
/// Fits a distribution to an expert's quantiles (Cooney 2024, section 7.2.1), by minimising
///   Σ [F(value) − probability]² + (mode − stated mode)², the last term only where a mode is stated.
/// F is that of the distribution as it will be used: truncated to the quantity's range, wherever that cuts off much.
/// </summary>
/// <param name="probabilities">The probabilities of the quantiles, in rising order.</param>
/// <param name="values">The quantiles.</param>
/// <param name="mode">The stated mode, if any.</param>
/// <param name="low">The least value that the quantity can take.</param>
/// <param name="high">The greatest.</param>
internal sealed class QuantileFit(
    double[] probabilities, double[] values, double? mode,
    double low = double.NegativeInfinity, double high = double.PositiveInfinity)
{
    /// <summary>
    /// A fit with no more than this outside the range is kept as it is, and so equals other software's.
    /// </summary>
    public const double NegligibleCutOff = 0.01;

    // A truncated fit must keep this much, or it could run off to fit the judgements with a far tail.
    private const double LeastMassInside = 0.25;

    private const double Freedom = 3;

    // The step of the finite differences.
    private const double Nudge = 1e-6;

    /// <summary>Whether the family allows every stated value.</summary>
    public bool Allows(ExpertFit family) => family switch
    {
        ExpertFit.Beta => values[0] > 0 && values[^1] < 1,
        ExpertFit.Gamma or ExpertFit.Lognormal => values[0] > 0,
        _ => true,
    };

    /// <summary>
    /// The closest fit among the families that suit the range. Two quantiles fit any family exactly, so ties go to the
    /// most natural.
    /// </summary>
    public Distribution Best()
    {
        const double Tie = 1e-14;
        Fitted? best = null;
        foreach (ExpertFit family in FamiliesForRange())
        {
            if (!Allows(family))
                continue;
            Fitted fitted = Fit(family);
            if (best is null || fitted.Loss < best.Loss - Tie)
                best = fitted;
        }
        return best!.Distribution;
    }

    /// <summary>The closest member of one family, before truncation.</summary>
    public Distribution Of(ExpertFit family) => Fit(family).Distribution;

    // The scale on which the family is roughly normal.
    private static double Straightened(ExpertFit family, double value) => family switch
    {
        ExpertFit.Beta => Special.Logit(value),
        ExpertFit.Gamma or ExpertFit.Lognormal => Math.Log(value),
        _ => value,
    };

    // The member with roughly this centre and width on that scale. Making the centre its mode exactly straightens the
    // narrow valley that the mode's error makes in the loss when the values are large.
    private static Distribution Member(ExpertFit family, double centre, double width, bool centreIsMode)
    {
        double variance = width * width;
        double odds = Math.Exp(centre);
        double inverse = Math.Exp(-centre);
        int extra = centreIsMode ? 1 : 0;
        return family switch
        {
            ExpertFit.Normal => new NormalDistribution(centre, width),
            ExpertFit.T => new StudentTDistribution(centre, width, Freedom),
            ExpertFit.Lognormal => new LogNormalDistribution(centre + extra * variance, width),
            ExpertFit.Gamma => new GammaDistribution(extra + 1 / variance, inverse / variance),
            _ => new BetaDistribution(extra + (1 + odds) / variance, extra + (1 + inverse) / variance),
        };
    }

    private ExpertFit[] FamiliesForRange()
    {
        if (low < 0)
            return [ExpertFit.Normal, ExpertFit.T];
        if (high > 1)
            return [ExpertFit.Lognormal, ExpertFit.Gamma, ExpertFit.Normal, ExpertFit.T];
        return [ExpertFit.Beta, ExpertFit.Normal, ExpertFit.T, ExpertFit.Gamma, ExpertFit.Lognormal];
    }

    private Fitted Fit(ExpertFit family)
    {
        Fitted whole = Search(family, truncated: false);
        double massInside = whole.Distribution.Cdf(high) - whole.Distribution.Cdf(low);
        if (1 - massInside <= NegligibleCutOff)
            return whole;
        Fitted truncated = Search(family, truncated: true);
        return double.IsFinite(truncated.Loss) ? truncated : whole with { Loss = double.PositiveInfinity };
    }

    // The loss is flat wherever a limit has been given up, so the search has several starts.
    private Fitted Search(ExpertFit family, bool truncated)
    {
        const double Exact = 1e-22;

        // The normal through the outer quantiles, on the straightened scale.
        double firstZ = Special.NormalQuantile(probabilities[0]);
        double lastZ = Special.NormalQuantile(probabilities[^1]);
        double width = (Straightened(family, values[^1]) - Straightened(family, values[0])) / (lastZ - firstZ);
        double middle = Straightened(family, values[0]) - firstZ * width;
        double peak = Straightened(family, mode ?? double.NaN);

        Fitted? best = null;
        bool[] centrings = double.IsFinite(peak) ? [true, false] : [false];
        foreach (bool atMode in centrings)
        {
            double centre = atMode ? peak : middle;
            foreach (double share in (ReadOnlySpan<double>)[1, 0.5, 0.2])
            {
                Distribution Moved(double shift, double logStretch) =>
                    Member(family, centre + shift * width, share * width * Math.Exp(logStretch), atMode);
                Fitted found = Descend(Moved, truncated);
                if (best is null || found.Loss < best.Loss)
                    best = found;
                if (best.Loss < Exact)
                    return best;
            }
        }
        return best!;
    }

    // Levenberg and Marquardt's method in two variables, from the origin.
    private Fitted Descend(Func<double, double, Distribution> member, bool truncated)
    {
        const int MostRounds = 200;
        const double LongestStep = 0.5;
        const double ShortestStep = 1e-12;
        const double LargestLogStretch = 5;
        const double LeastDamping = 1e-9;
        const double MostDamping = 1e8;
        const double NoLoss = 1e-28;
        double x = 0;
        double y = 0;
        double damping = 1e-3;
        double[] errors = Errors(member(x, y), truncated);
        for (int round = 0; round < MostRounds && damping < MostDamping && Loss(errors) > NoLoss; round++)
        {
            double[] byX = Errors(member(x + Nudge, y), truncated);
            double[] byY = Errors(member(x, y + Nudge), truncated);
            (double stepX, double stepY) = DampedStep(errors, byX, byY, damping);
            double length = Math.Abs(stepX) + Math.Abs(stepY);
            if (!(length > ShortestStep && double.IsFinite(length)))
                break;

            double shrink = Math.Min(1, LongestStep / length);
            double nextX = x + shrink * stepX;
            double nextY = Math.Clamp(y + shrink * stepY, -LargestLogStretch, LargestLogStretch);
            double[] nextErrors = Errors(member(nextX, nextY), truncated);
            if (Loss(nextErrors) < Loss(errors))
            {
                x = nextX;
                y = nextY;
                errors = nextErrors;
                damping /= 10;
            }
            else
            {
                damping = Math.Max(LeastDamping, damping) * 10;
            }
        }
        return new(member(x, y), Loss(errors));

        static double Loss(double[] errors) => Simd.Dot(errors, errors);
    }

    // Solves (J′J + damping·diag J′J)·step = −J′·errors, given the errors after a nudge in each variable.
    private static (double X, double Y) DampedStep(double[] errors, double[] byX, double[] byY, double damping)
    {
        Simd.AddScaled(byX, -1, errors);
        Simd.AddScaled(byY, -1, errors);
        double xx = Simd.Dot(byX, byX) * (1 + damping);
        double yy = Simd.Dot(byY, byY) * (1 + damping);
        double xy = Simd.Dot(byX, byY);
        double slopeX = Simd.Dot(byX, errors);
        double slopeY = Simd.Dot(byY, errors);
        double scale = Nudge / (xx * yy - xy * xy);
        return (scale * (xy * slopeY - yy * slopeX), scale * (xy * slopeX - xx * slopeY));
    }

    // Truncated, F(x) becomes [F(x) − F(low)] / [F(high) − F(low)].
    private double[] Errors(Distribution distribution, bool truncated)
    {
        double below = truncated ? distribution.Cdf(low) : 0;
        double inside = truncated ? distribution.Cdf(high) - below : 1;
        var errors = new double[values.Length + 1];
        for (int i = 0; i < values.Length; i++)
        {
            double probability = (distribution.Cdf(values[i]) - below) / inside;
            errors[i] = inside < LeastMassInside ? double.PositiveInfinity : probability - probabilities[i];
        }
        if (mode is { } stated)
            errors[^1] = distribution.Mode - stated;
        return errors;
    }

    private sealed record Fitted(Distribution Distribution, double Loss);
}
