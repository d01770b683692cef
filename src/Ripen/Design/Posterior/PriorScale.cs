using Ripen.Numerics;

namespace Ripen.Design;

/// <summary>
/// The sizes of time and money in a design or a trial, to which default priors are scaled. Each is the greater of the
/// two arms', so that both arms get the same priors and these say nothing of which arm is the better.
/// </summary>
/// <param name="Time">A typical survival time.</param>
/// <param name="Cost">The total cost of a typical patient, which cost-start cannot much exceed.</param>
/// <param name="Rate">That patient's cost per unit of time, which cost-rate cannot much exceed.</param>
internal sealed record PriorScale(double Time, double Cost, double Rate)
{
    public static PriorScale Of(TrialDesign design) => Greater(Of(design.Control), Of(design.Treatment));

    public static PriorScale Of(ArmData control, ArmData treatment)
    {
        PriorScale scale = Greater(Of(control), Of(treatment));

        // The normal model allows every cost to be zero, and then any unit of money will do.
        return scale.Cost > 0 ? scale : new(scale.Time, 1, 1 / scale.Time);
    }

    // A patient who lives for the Weibull's scale or the normal's mean, with each parameter at its median.
    private static PriorScale Of(ArmDesign arm)
    {
        double[] typical = arm.Medians();
        double time = typical[Parameters.Location];
        double cost = typical[Parameters.Start] + typical[Parameters.Rate] * time;
        return new(time, cost, cost / time);
    }

    // The time at risk per death, and the mean cost of those who died.
    private static PriorScale Of(ArmData arm)
    {
        double cost = 0;
        foreach (double total in arm.Cost.AsSpan(0, arm.Deaths))
            cost += Math.Abs(total) / arm.Deaths;
        double timePerDeath = Statistics.Sum(arm.Time) / arm.Deaths;
        double meanTimeOfDeath = Statistics.Mean(arm.Time.AsSpan(0, arm.Deaths));
        return new(timePerDeath, cost, cost / meanTimeOfDeath);
    }

    private static PriorScale Greater(PriorScale a, PriorScale b) =>
        new(Math.Max(a.Time, b.Time), Math.Max(a.Cost, b.Cost), Math.Max(a.Rate, b.Rate));
}
