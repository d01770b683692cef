using Ripen.Numerics;

namespace Ripen.Evidence;

/// <summary>Fits a distribution to quantiles: least squares on the probability scale, plus the squared error of the mode where one is stated.</summary>
internal sealed class QuantileFit(double[] probabilities, double[] values, double? mode)
{
    private const double Freedom = 3;

    /// <summary>Whether the family allows every stated value.</summary>
    public bool Allows(ExpertFit family) => family switch
    {
        ExpertFit.Beta => values[0] > 0 && values[^1] < 1,
        ExpertFit.Gamma or ExpertFit.Lognormal => values[0] > 0,
        _ => true,
    };

    /// <summary>The closest fit among the families that suit the range. Two quantiles fit any family exactly, so ties go to the most natural.</summary>
    public Distribution Best(double low, double high)
    {
        ExpertFit[] families = low < 0 ? [ExpertFit.Normal, ExpertFit.T]
            : high > 1 ? [ExpertFit.Lognormal, ExpertFit.Gamma, ExpertFit.Normal, ExpertFit.T]
            : [ExpertFit.Beta, ExpertFit.Normal, ExpertFit.T, ExpertFit.Gamma, ExpertFit.Lognormal];
        Distribution? best = null;
        foreach (ExpertFit family in families)
        {
            if (Allows(family) && Of(family) is var fitted && (best is null || Loss(fitted) < Loss(best) - 1e-14))
                best = fitted;
        }
        return best!;
    }

    /// <summary>The closest member of one family. The loss is flat wherever a limit has been given up, so the search has several starts.</summary>
    public Distribution Of(ExpertFit family)
    {
        double first = Special.NormalQuantile(probabilities[0]), last = Special.NormalQuantile(probabilities[^1]);
        double width = (Straightened(family, values[^1]) - Straightened(family, values[0])) / (last - first);
        double middle = Straightened(family, values[0]) - first * width, peak = Straightened(family, mode ?? double.NaN);
        Distribution? best = null;
        for (int peaked = double.IsFinite(peak) ? 1 : 0; peaked >= 0; peaked--)
        {
            double centre = peaked == 1 ? peak : middle;
            foreach (double share in (ReadOnlySpan<double>)[1, 0.5, 0.2])
            {
                Distribution found = Descend((shift, stretch) => Member(family, centre + shift * width, share * width * Math.Exp(stretch), peaked));
                if (best is null || Loss(found) < Loss(best))
                    best = found;
                if (Loss(best) < 1e-22)
                    return best;
            }
        }
        return best!;
    }

    // The scale on which the family is roughly normal.
    private static double Straightened(ExpertFit family, double value) => family switch
    {
        ExpertFit.Beta => Special.Logit(value),
        ExpertFit.Gamma or ExpertFit.Lognormal => Math.Log(value),
        _ => value,
    };

    // The member with roughly this centre and width on that scale. With peaked 1 the centre is its mode exactly, which straightens the
    // narrow valley that the mode's error makes in the loss when the values are large.
    private static Distribution Member(ExpertFit family, double centre, double width, int peaked) => family switch
    {
        ExpertFit.Normal => new NormalDistribution(centre, width),
        ExpertFit.T => new StudentTDistribution(centre, width, Freedom),
        ExpertFit.Lognormal => new LogNormalDistribution(centre + peaked * width * width, width),
        ExpertFit.Gamma => new GammaDistribution(peaked + 1 / (width * width), Math.Exp(-centre) / (width * width)),
        _ => new BetaDistribution(peaked + (1 + Math.Exp(centre)) / (width * width), peaked + (1 + Math.Exp(-centre)) / (width * width)),
    };

    // Levenberg and Marquardt's method in two variables, from the origin.
    private Distribution Descend(Func<double, double, Distribution> member)
    {
        const double Nudge = 1e-6;
        double x = 0, y = 0, damping = 1e-3, loss = Loss(member(x, y));
        for (int round = 0; round < 200 && damping < 1e8 && loss > 1e-28; round++)
        {
            double[] errors = Errors(member(x, y)), byX = Errors(member(x + Nudge, y)), byY = Errors(member(x, y + Nudge));
            Simd.AddScaled(byX, -1, errors);
            Simd.AddScaled(byY, -1, errors);
            double xx = Simd.Dot(byX, byX) * (1 + damping), yy = Simd.Dot(byY, byY) * (1 + damping), xy = Simd.Dot(byX, byY);
            double towardsX = Simd.Dot(byX, errors), towardsY = Simd.Dot(byY, errors), scale = Nudge / (xx * yy - xy * xy);
            double stepX = scale * (xy * towardsY - yy * towardsX), stepY = scale * (xy * towardsX - xx * towardsY);
            double length = Math.Abs(stepX) + Math.Abs(stepY), shrink = Math.Min(1, 0.5 / length);
            if (!(length > 1e-12 && double.IsFinite(length)))
                break;
            (double nextX, double nextY) = (x + shrink * stepX, Math.Clamp(y + shrink * stepY, -5, 5));
            double next = Loss(member(nextX, nextY));
            (x, y, loss, damping) = next < loss ? (nextX, nextY, next, damping / 10) : (x, y, loss, Math.Max(1e-9, damping) * 10);
        }
        return member(x, y);
    }

    private double Loss(Distribution distribution)
    {
        double[] errors = Errors(distribution);
        return Simd.Dot(errors, errors);
    }

    private double[] Errors(Distribution distribution)
    {
        var errors = new double[values.Length + 1];
        for (int i = 0; i < values.Length; i++)
            errors[i] = distribution.Cdf(values[i]) - probabilities[i];
        errors[^1] = mode is { } stated ? distribution.Mode - stated : 0;
        return errors;
    }
}
