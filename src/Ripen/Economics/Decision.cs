namespace Ripen.Economics;

/// <summary>
/// How the options stand at one threshold. Over thresholds, these give the acceptability curves and, by
/// <see cref="Best"/>, their frontier.
/// </summary>
public sealed class Decision
{
    internal Decision(double wtp, double[] netBenefit, double[] probabilityBest)
    {
        Wtp = wtp;
        NetBenefit = netBenefit;
        ProbabilityBest = probabilityBest;
        Best = BestOf(netBenefit);
    }

    /// <summary>The willingness to pay for a unit of effect; NaN where there is net benefit alone.</summary>
    public double Wtp { get; }

    /// <summary>Each option's expected net benefit.</summary>
    public IReadOnlyList<double> NetBenefit { get; }

    /// <summary>The share of draws in which each option has the greatest net benefit; ties share a draw.</summary>
    public IReadOnlyList<double> ProbabilityBest { get; }

    /// <summary>
    /// The index of the option with the greatest expected net benefit; it need not be best most often.
    /// </summary>
    public int Best { get; }

    /// <summary>The index of the greatest value, or of the first among equals.</summary>
    internal static int BestOf(ReadOnlySpan<double> values)
    {
        int best = 0;
        for (int d = 1; d < values.Length; d++)
            best = values[d] > values[best] ? d : best;
        return best;
    }
}
