namespace Ripen.Fitting.ChangePoints;

/// <summary>A rule for integrating over β, the rate of the hazards' prior.</summary>
/// <param name="Nodes">Values of β.</param>
/// <param name="LogWeights">The log of each one's weight × its prior density.</param>
internal sealed record BetaQuadrature(double[] Nodes, double[] LogWeights)
{
    // The trapezoid rule in x, with β = start·exp(x − e⁻ˣ). Given the hazards, β is gamma with their sum in its rate,
    // so below the inverse of the steepest hazard the integrand is a mere power, which the double exponential cuts
    // short.
    public static BetaQuadrature For(params EventSteps[] arms)
    {
        const double FirstX = -2.4;
        const double SpacingForOneArm = 0.3;
        const double LargestOverMean = 40;
        double mean = arms[0].MeanPriorExposure;
        double steepest = 0;
        foreach (EventSteps arm in arms)
            steepest = Math.Max(steepest, arm.SteepestHazard());

        // More arms have more hazards, which know β better.
        double spacing = SpacingForOneArm / Math.Sqrt(arms.Length);
        double start = 0.5 / (1 / mean + steepest);
        int count = (int)((Math.Log(LargestOverMean * mean / start) - FirstX) / spacing) + 1;
        var nodes = new double[count];
        var logWeights = new double[count];
        for (int node = 0; node < count; node++)
        {
            // The weight is spacing × dβ/dx, and the prior density is exp(−β/mean)/mean.
            double x = FirstX + node * spacing;
            double beta = start * Math.Exp(x - Math.Exp(-x));
            nodes[node] = beta;
            logWeights[node] = Math.Log(spacing * (1 + Math.Exp(-x)) * beta / mean) - beta / mean;
        }
        return new(nodes, logWeights);
    }
}
