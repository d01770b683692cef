using Ripen.Evidence;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>
/// What a model makes of an opinion before it has seen any patient. An opinion multiplies the model's prior, so the
/// quantity's density is the experts' times the one that the prior implies, and may differ from what they said
/// (Cooney 2024, section 6.7). Every figure is NaN if there is a <see cref="Failure"/>.
/// </summary>
public sealed class OpinionAlone
{
    private OpinionAlone(double? time) => Time = time;

    /// <summary>The time that the opinion is about; null for a median or an unrestricted mean.</summary>
    public double? Time { get; }

    /// <summary>Why there are no figures; null if there are.</summary>
    public string? Failure { get; private init; }

    /// <summary>The quantity's mean.</summary>
    public double Mean { get; private init; } = double.NaN;

    /// <summary>The Monte Carlo error of <see cref="Mean"/>.</summary>
    public double StandardError { get; private init; } = double.NaN;

    /// <summary>Its median.</summary>
    public double Median { get; private init; } = double.NaN;

    /// <summary>Its 2.5% point.</summary>
    public double Lower { get; private init; } = double.NaN;

    /// <summary>Its 97.5% point.</summary>
    public double Upper { get; private init; } = double.NaN;

    /// <summary>
    /// Weights draws from the model's prior by the opinion. There is one result for each of its times.
    /// </summary>
    /// <param name="opinion">The opinion.</param>
    /// <param name="model">The model.</param>
    /// <param name="trial">It gives the arms and the scale of the default priors; its likelihood is left out.</param>
    /// <param name="options">
    /// Background mortality, waning and the seed. The prior is that of Bayesian inference.
    /// </param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public static IReadOnlyList<OpinionAlone> Of(
        Opinion opinion, Model model, Trial trial, FitOptions? options = null, Execution? execution = null)
    {
        options = (options ?? new()) with { Inference = InferenceMethod.Bayes };
        var context = new FitContext(trial, [opinion], options, execution ?? Execution.Default);
        int count = Math.Max(1, opinion.At.Count);
        double? TimeOf(int index) => opinion.At.Count == 0 ? null : opinion.At[index];
        try
        {
            WeightedPriorDraws draws = WeightedPriorDraws.Of(opinion, model, context);
            return [.. Enumerable.Range(0, count).Select(i => Summary(TimeOf(i), draws.ValuesAt(i), draws.Weights))];
        }
        catch (FitException failure)
        {
            OpinionAlone Failed(int index) => new(TimeOf(index)) { Failure = failure.Message };
            return [.. Enumerable.Range(0, count).Select(Failed)];
        }
    }

    // With weights w that add up to 1, the mean Σ w·x has the variance Σ w²·(x − mean)².
    private static OpinionAlone Summary(double? time, double[] values, double[] weights)
    {
        double mean = Simd.Dot(weights, values);
        double variance = 0;
        for (int i = 0; i < values.Length; i++)
            variance += Math.Pow(weights[i] * (values[i] - mean), 2);

        int[] order = Sorting.Order(values);
        var below = new double[order.Length];
        for (int i = 1; i < order.Length; i++)
            below[i] = below[i - 1] + weights[order[i - 1]];
        double Quantile(double probability) => values[order[Sorting.CountBelow(below, probability) - 1]];
        return new(time)
        {
            Mean = mean,
            StandardError = Math.Sqrt(variance),
            Median = Quantile(0.5),
            Lower = Quantile(0.025),
            Upper = Quantile(0.975),
        };
    }
}
