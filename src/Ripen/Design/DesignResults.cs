namespace Ripen.Design;

/// <summary>
/// The chance that a trial of one size succeeds at one willingness to pay: its power, or under an uncertain design its
/// assurance.
/// </summary>
public sealed class PowerEstimate
{
    internal PowerEstimate(SimulatedTrials trials, double wtp, int threshold)
    {
        Patients = trials.Patients;
        Wtp = wtp;
        Probability = trials.Probability(threshold);
        Events = trials.Events;
        Unreliable = trials.Unreliable;
        StandardError = ErrorOf(Probability, trials.Reliable.Length);
    }

    /// <summary>The patients in both arms together.</summary>
    public int Patients { get; }

    /// <summary>The willingness to pay for a unit of time alive.</summary>
    public double Wtp { get; }

    /// <summary>The share of simulated trials that succeeded.</summary>
    public double Probability { get; }

    /// <summary>Its Monte Carlo error.</summary>
    public double StandardError { get; }

    /// <summary>The expected number of deaths in both arms together.</summary>
    public double Events { get; }

    /// <summary>
    /// How many simulated trials had too few deaths, or too irregular a posterior, to be analysed. They count as
    /// failures.
    /// </summary>
    public int Unreliable { get; }

    /// <summary>The binomial error, which stays above zero when every draw falls on one side.</summary>
    internal static double ErrorOf(double share, double draws)
    {
        double inside = Math.Clamp(share, 0.5 / draws, 1 - 0.5 / draws);
        return Math.Sqrt(inside * (1 - inside) / draws);
    }
}

/// <summary>The size that a trial needs at one willingness to pay.</summary>
public sealed class RequiredSize
{
    internal RequiredSize(double wtp, double ceiling, double ceilingStandardError)
    {
        Wtp = wtp;
        Ceiling = ceiling;
        CeilingStandardError = ceilingStandardError;
    }

    /// <summary>The willingness to pay for a unit of time alive.</summary>
    public double Wtp { get; }

    /// <summary>
    /// The smallest number of patients that reaches the target; null without a target, or if it is out of reach.
    /// </summary>
    public int? Patients { get; internal init; }

    /// <summary>The Monte Carlo error of <see cref="Patients"/>; NaN where it is unknown.</summary>
    public double StandardError { get; internal init; } = double.NaN;

    /// <summary>
    /// What the probability of success tends to in an endless trial: the design's probability that the treatment truly
    /// is the better.
    /// </summary>
    public double Ceiling { get; }

    /// <summary>The Monte Carlo error of <see cref="Ceiling"/>.</summary>
    public double CeilingStandardError { get; }
}
