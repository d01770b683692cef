using Ripen.Inference;
using Ripen.Numerics;

namespace Ripen.Evidence;

/// <summary>A weighted term of a custom model: a log density itself, or a quantity with an opinion on it.</summary>
internal sealed record CustomTerm(Func<ParameterValues, double> Function, Pool? Opinion, double Weight)
{
    public double At(ParameterValues values)
    {
        if (Weight == 0)
            return 0;
        double value = Function(values);
        return Weight * (Opinion is null ? value : Opinion.LogDensity(value, out _));
    }
}

/// <summary>
/// A custom model's posterior on an unconstrained scale, where each prior's centre is 0. Its gradient is a finite
/// difference: that steers the sampler's trajectories, while the draws are weighed by the density itself and stay
/// exact.
/// </summary>
internal sealed class CustomDensity(string[] names, Distribution[] priors, CustomTerm[] terms) : ILogDensity
{
    private const double Nudge = 1e-6;

    private readonly ParameterValues values = new(names);
    private readonly Transform[] transforms = Array.ConvertAll(priors, prior => new Transform(prior));
    private readonly double[] logPriors = new double[names.Length];

    public int Dimension => names.Length;

    /// <summary>Whether to take central differences, at twice the cost, as a search for the maximum needs.</summary>
    public bool Precise { get; init; }

    public ILogDensity Copy() => new CustomDensity(names, priors, terms) { Precise = Precise };

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        for (int i = 0; i < point.Length; i++)
            Set(i, point[i]);
        double here = Total();
        if (!double.IsFinite(here))
            return here;
        for (int i = 0; i < gradient.Length; i++)
            gradient[i] = Slope(i, point[i], here);
        return here;
    }

    /// <summary>The priors' centres, or failing that the first point around them that has any density.</summary>
    public double[] Start(RandomSource random)
    {
        const int MostAttempts = 10_000;
        var point = new double[Dimension];
        for (int attempt = 0; !double.IsFinite(Evaluate(point, [])); attempt++)
        {
            if (attempt == MostAttempts)
            {
                throw new InputException("The model's density is zero or undefined at every value tried. "
                    + "Check its functions, and centre the priors on values that are possible.");
            }

            // From e⁻⁵ to e³.
            double reach = Math.Exp(3 - 8 * random.Uniform());
            for (int i = 0; i < point.Length; i++)
                point[i] = reach * random.Normal();
        }
        return point;
    }

    /// <summary>Turns a point into the parameters' own values.</summary>
    public void ToNatural(Span<double> point)
    {
        for (int i = 0; i < point.Length; i++)
            point[i] = transforms[i].Natural(point[i], out _);
    }

    private void Set(int i, double free)
    {
        values.Values[i] = transforms[i].Natural(free, out double logJacobian);
        logPriors[i] = priors[i].LogDensity(values.Values[i]) + logJacobian;
    }

    // Against a wall, the difference on the other side serves.
    private double Slope(int i, double free, double here)
    {
        double ahead = (Moved(i, free + Nudge) - here) / Nudge;
        double behind = Precise || !double.IsFinite(ahead) ? (here - Moved(i, free - Nudge)) / Nudge : ahead;
        Set(i, free);
        if (double.IsFinite(ahead + behind))
            return (ahead + behind) / 2;
        if (double.IsFinite(ahead))
            return ahead;
        return double.IsFinite(behind) ? behind : 0;
    }

    private double Moved(int i, double free)
    {
        Set(i, free);
        return Total();
    }

    private double Total()
    {
        double total = Statistics.Sum(logPriors);
        for (int k = 0; k < terms.Length && double.IsFinite(total); k++)
            total += terms[k].At(values);
        return double.IsFinite(total) ? total : double.NegativeInfinity;
    }

    /// <summary>Linear on the whole line, logarithmic above a floor, and logistic between two ends.</summary>
    private sealed class Transform(Distribution prior)
    {
        private readonly double low = prior.Support.Low;
        private readonly double high = prior.Support.High;
        private readonly double centre = Centre(prior);
        private readonly double width = double.IsInfinity(prior.Support.Low) ? Interquartile(prior) : 1;

        // The Jacobian is given up to a constant.
        public double Natural(double free, out double logJacobian)
        {
            if (double.IsInfinity(high))
            {
                logJacobian = double.IsInfinity(low) ? 0 : free;
                return double.IsInfinity(low) ? centre + width * free : low + (centre - low) * Math.Exp(free);
            }

            // The logistic's slope is e^−|x|/(1 + e^−|x|)².
            double logit = free + Special.Logit((centre - low) / (high - low));
            logJacobian = -Math.Abs(logit) - 2 * Math.Log(1 + Math.Exp(-Math.Abs(logit)));
            return low + (high - low) * Special.Logistic(logit);
        }

        private static double Interquartile(Distribution prior) => prior.Quantile(0.75) - prior.Quantile(0.25);

        // The median of a vague gamma or inverse gamma is absurdly small or large, and no place to start.
        private static double Centre(Distribution prior) => prior switch
        {
            GammaDistribution or BetaDistribution => prior.Mean,
            InverseGammaDistribution => prior.Parameters[1] / prior.Parameters[0],
            _ => prior.Quantile(0.5),
        };
    }
}
