using Ripen.Economics;
using Ripen.Numerics;
using Ripen.Smoothing;

namespace Ripen.Value;

/// <summary>
/// A regression of every option's increments on some inputs (Strong et al. 2015). Costs and effects are fitted once,
/// and every threshold follows.
/// </summary>
internal sealed class ValueRegression
{
    // With fewer draws than this for each degree of freedom, a fit follows the noise.
    private const double DrawsPerDegree = 10;

    // A misfit is reported only if it passes both this share of the value and so many errors of the mean residual.
    private const double NotableMisfit = 0.02;
    private const double MisfitErrors = 3;

    // A gain whose mean is so many standard deviations below zero counts as none.
    private const double NegligibleDeviate = 4;

    private readonly IncrementalDraws observed;
    private readonly Smooth smooth;
    private readonly string subject;
    private readonly List<Note> notes = [];

    /// <summary>Fits. The subject names the estimate in notes, as in "the partial EVPI of p".</summary>
    public ValueRegression(
        IncrementalDraws observed,
        IReadOnlyList<double[]> inputs,
        IReadOnlyList<string>? names,
        string subject,
        Execution execution)
    {
        this.observed = observed;
        this.subject = subject;
        smooth = Smoother.FitClosely(inputs, observed.Responses, execution);
        if (names is null)
            return;
        foreach (int dropped in smooth.Dropped)
        {
            string reason = UsableInputs.IsConstant(inputs[dropped])
                ? "is constant, so it is worth nothing and is left out of regressions."
                : $"is left out of the regression for {subject}, "
                    + "because it is a linear function of the columns before it and adds nothing.";
            notes.Add(Note.Repair($"{names[dropped]} {reason}"));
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

    /// <summary>The mean over draws of the greatest fitted net benefit, minus the greatest mean net benefit.</summary>
    public RegressionValue At(double wtp)
    {
        double[][] fitted = FittedAt(wtp);
        double[][] actual = observed.NetBenefit(observed.Responses, wtp);
        InformationValue estimate = InformationValue.Of(fitted, actual, out double realisedGain);
        int draws = actual[0].Length;
        double freedom = smooth.DegreesOfFreedom[Decision.BestOf(smooth.DegreesOfFreedom)];
        FitQuality quality = Judge(actual, fitted, freedom);

        // No information is worth more than all of it; a fit that is nearly perfect can pass that by a hair.
        double value = Math.Min(estimate.Value, InformationValue.Of(actual).Value);
        double misfit = realisedGain - estimate.Value;

        List<Note> all = [.. notes];
        if (freedom > draws / DrawsPerDegree)
        {
            all.Add(Note.Warning($"The regression for {subject} takes {Words.Number(freedom)} degrees of freedom "
                + $"from only {Words.Number(draws)} draws, which inflates the value. Use more draws."));
        }
        double notable = Math.Max(NotableMisfit * value, MisfitErrors * quality.ResidualSd / Math.Sqrt(draws));
        if (Math.Abs(misfit) > Math.Max(estimate.StandardError, notable))
        {
            string at = observed.HasCosts ? $" at {Words.Number(wtp)}" : "";
            all.Add(Note.Warning($"The regression for {subject}{at} fits badly where the decision changes: the draws "
                + $"show a gain of {Words.Number(realisedGain)}, against {Words.Number(estimate.Value)} fitted."));
        }
        return new(value, estimate.StandardError)
        {
            Wtp = observed.HasCosts ? wtp : double.NaN,
            Method = smooth.Method,
            DegreesOfFreedom = freedom,
            Explained = quality.Explained,
            ResidualSd = quality.ResidualSd,
            Misfit = misfit,
            Chance = quality.Chance,
            Notes = all,
        };
    }

    // Pools every option's gain over today's best. A fit to pure noise of variance σ² would spread about the mean gain
    // with variance σ²·(degrees of freedom − 1)/draws, and what that alone seems worth is the value by chance.
    private static FitQuality Judge(double[][] actual, double[][] fitted, double freedom)
    {
        double[] means = Outcomes.Means(actual);
        int today = Decision.BestOf(means);
        int draws = actual[0].Length;
        double residualSquares = 0;
        double totalSquares = 0;
        double chance = 0;
        for (int option = 0; option < actual.Length; option++)
        {
            double meanGain = means[option] - means[today];
            (double residual, double total) =
                SumsOfSquares(actual[option], actual[today], fitted[option], fitted[today], meanGain);
            residualSquares += residual;
            totalSquares += total;
            chance += NormalGain(meanGain, Math.Sqrt(residual / draws * Math.Max(freedom - 1, 0) / draws));
        }
        double explained = totalSquares > 0 ? Math.Max(1 - residualSquares / totalSquares, 0) : 0;
        double residualSd = Math.Sqrt(residualSquares / (actual.Length - 1) / Math.Max(draws - freedom, 1));
        return new(explained, residualSd, chance);
    }

    // Of one option's gain over today's best: about its fitted values, and about its mean.
    private static (double Residual, double Total) SumsOfSquares(
        double[] actual, double[] actualBest, double[] fitted, double[] fittedBest, double meanGain)
    {
        double residual = 0;
        double total = 0;
        for (int draw = 0; draw < actual.Length; draw++)
        {
            double gain = actual[draw] - actualBest[draw];
            double error = gain - (fitted[draw] - fittedBest[draw]);
            residual += error * error;
            total += (gain - meanGain) * (gain - meanGain);
        }
        return (residual, total);
    }

    // For a normal X, E max(X, 0) = mean·Φ(mean/sd) + sd·φ(mean/sd).
    private static double NormalGain(double mean, double sd)
    {
        if (!(sd > 0 && mean > -NegligibleDeviate * sd))
            return 0;
        double density = Math.Exp(-0.5 * mean * mean / (sd * sd) - Special.LogSqrt2Pi);
        return mean * Special.NormalCdf(mean / sd) + sd * density;
    }

    private sealed record FitQuality(double Explained, double ResidualSd, double Chance);
}
