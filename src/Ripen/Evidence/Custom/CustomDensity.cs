using Ripen.Inference;
using Ripen.Numerics;

namespace Ripen.Evidence;

/// <summary>A weighted term of a custom model: a log density itself, or a quantity with an opinion on it.</summary>
internal sealed record CustomTerm(Func<ParameterValues, double> Function, Pool? Opinion, double Weight)
{
    public double At(ParameterValues values) => Weight == 0 ? 0 : Weight * (Opinion is null ? Function(values) : Opinion.LogDensity(Function(values), out _));
}

/// <summary>
/// A custom model's posterior on an unconstrained scale, where each prior's centre is 0. Its gradient is a finite difference: that steers the
/// sampler's trajectories, while the draws are weighed by the density itself and so stay exact.
/// </summary>
internal sealed class CustomDensity(string[] names, Distribution[] priors, CustomTerm[] terms) : ILogDensity
{
    private const double Nudge = 1e-6;

    private readonly ParameterValues values = new(names);
    private readonly Scale[] scales = Array.ConvertAll(priors, prior => new Scale(prior));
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
        for (int i = 0; i < gradient.Length && double.IsFinite(here); i++)
        {
            double ahead = (Moved(i, point[i] + Nudge) - here) / Nudge;
            double behind = Precise || !double.IsFinite(ahead) ? (here - Moved(i, point[i] - Nudge)) / Nudge : ahead;
            gradient[i] = double.IsFinite(ahead + behind) ? (ahead + behind) / 2 : double.IsFinite(ahead) ? ahead : double.IsFinite(behind) ? behind : 0;
            Set(i, point[i]);
        }
        return here;
    }

    /// <summary>The priors' centres, or failing that the first point around them at which the density is above zero.</summary>
    public double[] Start(RandomSource random)
    {
        var point = new double[Dimension];
        for (int attempt = 0; !double.IsFinite(Evaluate(point, [])); attempt++)
        {
            if (attempt == 10_000)
                throw new InputException("The model's density is zero or undefined at every value tried. Check its functions, and centre the priors on values that are possible.");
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
            point[i] = scales[i].Natural(point[i], out _);
    }

    private void Set(int i, double free)
    {
        values.Values[i] = scales[i].Natural(free, out double logJacobian);
        logPriors[i] = priors[i].LogDensity(values.Values[i]) + logJacobian;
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

    /// <summary>Linear for a prior on the whole line, logarithmic for one with a floor, and logistic for one with two ends.</summary>
    private sealed class Scale(Distribution prior)
    {
        private readonly double low = prior.Support.Low, high = prior.Support.High;
        private readonly double centre = Centre(prior), width = double.IsInfinity(prior.Support.Low) ? prior.Quantile(0.75) - prior.Quantile(0.25) : 1;

        // The Jacobian is given up to a constant.
        public double Natural(double free, out double logJacobian)
        {
            if (double.IsInfinity(high))
            {
                logJacobian = double.IsInfinity(low) ? 0 : free;
                return double.IsInfinity(low) ? centre + width * free : low + (centre - low) * Math.Exp(free);
            }
            double logit = free + Special.Logit((centre - low) / (high - low));
            logJacobian = -Math.Abs(logit) - 2 * Math.Log(1 + Math.Exp(-Math.Abs(logit)));
            return low + (high - low) * Special.Logistic(logit);
        }

        // The median of a vague gamma or inverse gamma is absurdly small or large, and no place to start.
        private static double Centre(Distribution prior) => prior switch
        {
            GammaDistribution or BetaDistribution => prior.Mean,
            InverseGammaDistribution => prior.Parameters[1] / prior.Parameters[0],
            _ => prior.Quantile(0.5),
        };
    }
}
