namespace Ripen.Inference;

/// <summary>
/// A log density over unconstrained parameters, up to a constant. One thread at a time may use an instance.
/// </summary>
internal interface ILogDensity
{
    int Dimension { get; }

    /// <summary>
    /// The log density at a point: −∞, never NaN, where the density is zero. Its gradient is written too, unless that
    /// span is empty. It allocates nothing.
    /// </summary>
    double Evaluate(ReadOnlySpan<double> point, Span<double> gradient);

    /// <summary>The same density with its own scratch space, for another thread.</summary>
    ILogDensity Copy();
}
