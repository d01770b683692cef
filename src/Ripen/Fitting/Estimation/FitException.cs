namespace Ripen.Fitting;

/// <summary>
/// One fit cannot be made. Its row says why, and the other fits stand. The message is a sentence with its remedy.
/// </summary>
internal sealed class FitException(string message, double logLikelihood = double.NaN) : Exception(message)
{
    public const string NoStart =
        "No parameters were found at which the data, the evidence and the priors are all possible under this model.";

    /// <summary>The value at which the likelihood levelled off, where it did so without a proper maximum.</summary>
    public double LogLikelihood { get; } = logLikelihood;
}
