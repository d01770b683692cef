namespace Ripen.Value;

/// <summary>The best length of further follow-up under one policy.</summary>
public sealed class WaitingAdvice
{
    // Where the search computes the EVSI, as shares of the time that is left for the decision to matter.
    private static readonly double[] Ladder = [0.02, 0.05, 0.1, 0.18, 0.3, 0.5, 0.8];

    private readonly EvsiCurve curve;
    private readonly double[] netBenefit;
    private readonly Research research;

    internal WaitingAdvice(ResearchPolicy policy, EvsiCurve curve, double[] netBenefit, Research research)
    {
        (Policy, this.curve, this.netBenefit, this.research) = (policy, curve, netBenefit, research);
        double room = research.Population!.Horizon - research.Lag, step = Math.Pow(10, Math.Floor(Math.Log10(Math.Min(room, curve.Longest) / 40)));
        Best = WorthOf(0);
        for (int i = 1; room > 0 && i * step <= Math.Min(room, curve.Longest); i++)
        {
            if (WorthOf(i * step) is var worth && worth.Enbs > Best.Enbs)
                (FollowUp, Best) = (Math.Round(i * step, 10), worth);
        }
        if (Best.Enbs < 2 * Best.StandardError)
            (FollowUp, Best, IsWithinNoise) = (0, WorthOf(0), true);
    }

    /// <summary>What patients are given meanwhile.</summary>
    public ResearchPolicy Policy { get; }

    /// <summary>The follow-up with the greatest expected net benefit, among all lengths. 0 means decide now: none gains more than twice its standard error.</summary>
    public double FollowUp { get; }

    /// <summary>The expected net benefit of that follow-up.</summary>
    public ResearchWorth Best { get; }

    /// <summary>Whether some follow-up seemed to gain, but by too little to tell from simulation error.</summary>
    internal bool IsWithinNoise { get; }

    /// <summary>The expected net benefit of any follow-up. Beyond the longest that was simulated, the EVSI is taken to rise no further.</summary>
    public ResearchWorth WorthOf(double followUp) => ResearchWorth.Of(
        curve.At(Require.NotNegative(followUp, "The follow-up")),
        netBenefit,
        Policy,
        research.Population!,
        followUp == 0 ? 0 : followUp + research.Lag,
        followUp == 0 ? 0 : research.Cost.Total(followUp, research.RecruitedBy(followUp)));

    /// <summary>The listed follow-ups, with as many more as the search needs, up to a limit.</summary>
    internal static double[] Grid(double[] listed, Research research, double limit)
    {
        double room = (research.Population?.Horizon ?? 0) - research.Lag;
        return Numerics.Sorting.Distinct([.. listed, .. Ladder.Select(share => Math.Min(share * room, limit))
            .Where(time => time > 0 && !Array.Exists(listed, near => near > time / 1.3 && near < time * 1.3))]);
    }
}
