using Ripen.Economics;

namespace Ripen.Value;

/// <summary>An expected value of information, a patient, in the units of net benefit.</summary>
public class InformationValue
{
    internal InformationValue(double value, double standardError) => (Value, StandardError) = (value, standardError);

    /// <summary>The estimate.</summary>
    public double Value { get; }

    /// <summary>How far the estimate would move with a fresh set of draws.</summary>
    public double StandardError { get; }

    /// <summary>Repairs made on the way, and reasons to doubt the estimate.</summary>
    public IReadOnlyList<Note> Notes { get; internal init; } = [];

    /// <summary>The mean of the best minus the best of the means, from independent draws of each option's expected net benefit given the information.</summary>
    /// <param name="expected">For each option, those draws. For the EVPI they are the net benefits themselves.</param>
    /// <param name="observed">
    /// Where <paramref name="expected"/> was fitted by regression, the responses. The estimate's influence function is the observed gain from
    /// acting on the fitted values, so its spread carries the error of the regression as well as that of the draws.
    /// </param>
    internal static InformationValue Of(IReadOnlyList<double[]> expected, IReadOnlyList<double[]>? observed = null) => Of(expected, observed, out _);

    /// <summary>As above, and also gives the mean of that observed gain.</summary>
    internal static InformationValue Of(IReadOnlyList<double[]> expected, IReadOnlyList<double[]>? observed, out double observedGain)
    {
        double[][] fitted = [.. expected], seen = [.. observed ?? expected];
        int today = Decision.BestOf(Outcomes.Means(fitted)), draws = fitted[0].Length;
        double gain = 0, sum = 0, squares = 0;
        for (int i = 0; i < draws; i++)
        {
            int chosen = today;
            for (int d = 0; d < fitted.Length; d++)
                chosen = fitted[d][i] > fitted[chosen][i] ? d : chosen;
            double realised = seen[chosen][i] - seen[today][i];
            gain += fitted[chosen][i] - fitted[today][i];
            sum += realised;
            squares += realised * realised;
        }
        observedGain = sum / draws;
        return new(gain / draws, Math.Sqrt(Math.Max(squares - sum * sum / draws, 0) / (draws - 1) / draws));
    }

    /// <inheritdoc/>
    public override string ToString() => $"{Words.Number(Value)} (standard error {Words.Number(StandardError, 2)})";
}
