namespace Ripen.Value;

/// <summary>What research costs, in the units of net benefit. It is not discounted.</summary>
/// <param name="fixedCost">Paid once.</param>
/// <param name="running">Paid for each unit of time that the research lasts.</param>
/// <param name="patient">Paid for each patient recruited.</param>
public sealed class ResearchCost(double fixedCost = 0, double running = 0, double patient = 0)
{
    /// <summary>Paid once.</summary>
    public double Fixed { get; } = Require.NotNegative(fixedCost, "The fixed cost");

    /// <summary>Paid for each unit of time that the research lasts.</summary>
    public double Running { get; } = Require.NotNegative(running, "The running cost");

    /// <summary>Paid for each patient recruited.</summary>
    public double Patient { get; } = Require.NotNegative(patient, "The cost of a patient");

    /// <summary>The cost of research that lasts so long and recruits so many.</summary>
    public double Total(double duration, double patients) => Fixed + Running * duration + Patient * patients;
}
