using Ripen.Economics;
using Ripen.Numerics;
using Ripen.Smoothing;

namespace Ripen.Value;

/// <summary>A regression of every option's increments on some inputs (Strong et al. 2015). Costs and effects are fitted once, and every threshold follows.</summary>
internal sealed class ValueRegression
{
    private readonly IncrementalDraws observed;
    private readonly Smooth smooth;
    private readonly string subject;
    private readonly List<Note> notes = [];

    /// <summary>Fits. The subject names the estimate in notes, as in "the partial EVPI of p".</summary>
    public ValueRegression(IncrementalDraws observed, IReadOnlyList<double[]> inputs, IReadOnlyList<string>? names, string subject, Execution execution)
    {
        (this.observed, this.subject) = (observed, subject);
        smooth = Smoother.FitClosely(inputs, observed.Responses, execution);
        foreach (int dropped in names is null ? [] : smooth.Dropped)
        {
            notes.Add(Note.Repair(UsableInputs.IsConstant(inputs[dropped])
                ? $"{names![dropped]} is constant, so it is worth nothing and is left out of regressions."
                : $"{names![dropped]} is left out of the regression for {subject}, because it is a linear function of the columns before it and adds nothing."));
        }
    }

    /// <summary>Each option's fitted net benefit minus the first option's.</summary>
    public double[][] FittedAt(double wtp) => observed.NetBenefit(smooth.Fitted, wtp);

    public RegressionValue[] At(IReadOnlyList<double> thresholds)
    {
        var values = new RegressionValue[thresholds.Count];
        for (int k = 0; k < values.Length; k++)
            values[k] = At(thresholds[k]);
        return values;
    }

    public RegressionValue At(double wtp)
    {
        double[][] fitted = FittedAt(wtp), seen = observed.NetBenefit(observed.Responses, wtp);
        InformationValue estimate = InformationValue.Of(fitted, seen, out double realised);
        double[] means = Outcomes.Means(seen);
        int draws = seen[0].Length, today = Decision.BestOf(means);
        double freedom = smooth.DegreesOfFreedom[Decision.BestOf(smooth.DegreesOfFreedom)], residual = 0, total = 0, chance = 0;
        for (int d = 0; d < seen.Length; d++)
        {
            double squares = Spread(seen[d], seen[today], fitted[d], fitted[today], means[d] - means[today], ref total);
            residual += squares;
            chance += NormalGain(means[d] - means[today], Math.Sqrt(squares / draws * Math.Max(freedom - 1, 0) / draws));
        }
        // No information is worth more than all of it; a fit that is nearly perfect can pass that by a hair.
        double value = Math.Min(estimate.Value, InformationValue.Of(seen).Value), misfit = realised - estimate.Value;
        double residualSd = Math.Sqrt(residual / (seen.Length - 1) / Math.Max(draws - freedom, 1));
        string at = observed.HasCosts ? $" at {Words.Number(wtp)}" : "";
        List<Note> all = [.. notes];
        if (freedom > draws / 10.0)
            all.Add(Note.Warning($"The regression for {subject} takes {Words.Number(freedom)} degrees of freedom from only {Words.Number(draws)} draws, which inflates the value. Use more draws."));
        if (Math.Abs(misfit) > Math.Max(estimate.StandardError, Math.Max(0.02 * value, 3 * residualSd / Math.Sqrt(draws))))
            all.Add(Note.Warning($"The regression for {subject}{at} fits badly where the decision changes: the draws show a gain of {Words.Number(realised)}, against {Words.Number(estimate.Value)} fitted."));
        return new(value, estimate.StandardError)
        {
            Wtp = observed.HasCosts ? wtp : double.NaN,
            Method = smooth.Method,
            DegreesOfFreedom = freedom,
            Explained = total > 0 ? Math.Max(1 - residual / total, 0) : 0,
            ResidualSd = residualSd,
            Misfit = misfit,
            Chance = chance,
            Notes = all,
        };
    }

    // For one option against today's best: gives the residual sum of squares, and adds the sum of squares about the mean to the total.
    private static double Spread(double[] seen, double[] seenBest, double[] fitted, double[] fittedBest, double mean, ref double total)
    {
        double residual = 0, about = 0;
        for (int i = 0; i < seen.Length; i++)
        {
            double gain = seen[i] - seenBest[i], error = gain - (fitted[i] - fittedBest[i]);
            residual += error * error;
            about += (gain - mean) * (gain - mean);
        }
        total += about;
        return residual;
    }

    // E max(X, 0) for a normal X; next to nothing counts as nothing.
    private static double NormalGain(double mean, double sd) =>
        mean > -4 * sd && sd > 0 ? mean * Special.NormalCdf(mean / sd) + sd * Math.Exp(-0.5 * mean * mean / (sd * sd) - Special.LogSqrt2Pi) : 0;
}
