using Ripen.Economics;

namespace Ripen.Value;

/// <summary>An expected value of information, per patient, in the units of net benefit.</summary>
public class InformationValue
{
    internal InformationValue(double value, double standardError)
    {
        Value = value;
        StandardError = standardError;
    }

    /// <summary>The estimate.</summary>
    public double Value { get; }

    /// <summary>How far the estimate would move with a fresh set of draws.</summary>
    public double StandardError { get; }

    /// <summary>Repairs made on the way, and reasons to doubt the estimate.</summary>
    public IReadOnlyList<Note> Notes { get; internal init; } = [];

    /// <summary>The mean of the best minus the best of the means, from independent draws.</summary>
    /// <param name="expected">
    /// For each option, draws of its expected net benefit given the information. For the EVPI they are the net benefits.
    /// </param>
    /// <param name="observed">
    /// Where <paramref name="expected"/> was fitted by regression, the responses. The estimate's influence function is
    /// the observed gain from acting on the fitted values, so its spread carries the error of the regression as well
    /// as that of the draws.
    /// </param>
    internal static InformationValue Of(IReadOnlyList<double[]> expected, IReadOnlyList<double[]>? observed = null) =>
        Of(expected, observed, out _);

    /// <summary>As above, and also gives the mean of that observed gain.</summary>
    internal static InformationValue Of(
        IReadOnlyList<double[]> expected, IReadOnlyList<double[]>? observed, out double observedGain)
    {
        double[][] fitted = [.. expected];
        double[][] seen = [.. observed ?? expected];
        int today = Decision.BestOf(Outcomes.Means(fitted));
        int draws = fitted[0].Length;
        double gain = 0;
        double sum = 0;
        double squares = 0;
        for (int i = 0; i < draws; i++)
        {
            int chosen = today;
            for (int option = 0; option < fitted.Length; option++)
                chosen = fitted[option][i] > fitted[chosen][i] ? option : chosen;
            double realised = seen[chosen][i] - seen[today][i];
            gain += fitted[chosen][i] - fitted[today][i];
            sum += realised;
            squares += realised * realised;
        }
        observedGain = sum / draws;
        double variance = Math.Max(squares - sum * sum / draws, 0) / (draws - 1);
        return new(gain / draws, Math.Sqrt(variance / draws));
    }

    /// <summary>The value for so many patients.</summary>
    internal InformationValue Times(double patients) => new(Value * patients, StandardError * patients);

    /// <inheritdoc/>
    public override string ToString() => $"{Words.Number(Value)} (standard error {Words.Number(StandardError, 2)})";
}
