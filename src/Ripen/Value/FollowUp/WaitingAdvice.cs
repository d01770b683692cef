using Ripen.Numerics;

namespace Ripen.Value;

/// <summary>The best length of further follow-up under one policy.</summary>
public sealed class WaitingAdvice
{
    // The search takes round steps, and at least this many.
    private const int FewestSteps = 40;

    // A rung of the ladder is left out where a listed follow-up is within this ratio of it.
    private const double NearRatio = 1.3;

    // Where the search computes the EVSI, as shares of the time that is left for the decision to matter.
    private static readonly double[] Ladder = [0.02, 0.05, 0.1, 0.18, 0.3, 0.5, 0.8];

    private readonly EvsiCurve curve;
    private readonly double[] netBenefit;
    private readonly Research research;
    private readonly double interimSaving;

    internal WaitingAdvice(
        ResearchPolicy policy, EvsiCurve curve, double[] netBenefit, Research research, double interimSaving = 0)
    {
        Policy = policy;
        this.curve = curve;
        this.netBenefit = netBenefit;
        this.research = research;
        this.interimSaving = interimSaving;
        double peakFollowUp = curve.Listed[0];
        Peak = WorthOf(peakFollowUp);
        bool gainsClearly = false;
        foreach (double followUp in Candidates())
        {
            ResearchWorth worth = WorthOf(followUp);
            gainsClearly |= worth.IsClearGain;
            MostPlausibleGain = Math.Max(MostPlausibleGain, worth.Enbs + 2 * worth.StandardError);
            if (worth.Enbs > Peak.Enbs)
            {
                peakFollowUp = followUp;
                Peak = worth;
            }
        }
        IsWithinNoise = Peak.Enbs > 0 && !gainsClearly;
        FollowUp = gainsClearly ? peakFollowUp : 0;
        Best = WorthOf(FollowUp);
    }

    /// <summary>What patients are given meanwhile.</summary>
    public ResearchPolicy Policy { get; }

    /// <summary>
    /// The follow-up with the greatest expected net benefit, among all lengths. 0 means decide now: none gains more
    /// than twice its standard error.
    /// </summary>
    public double FollowUp { get; }

    /// <summary>The expected net benefit of that follow-up.</summary>
    public ResearchWorth Best { get; }

    /// <summary>The best of the follow-ups above zero, even if it loses.</summary>
    internal ResearchWorth Peak { get; }

    /// <summary>Whether some follow-up seemed to gain, but by too little to tell from simulation error.</summary>
    internal bool IsWithinNoise { get; }

    /// <summary>The most that any follow-up could gain, were its estimate two standard errors too low.</summary>
    internal double MostPlausibleGain { get; }

    /// <summary>The expected net benefit of any follow-up. Past the longest simulated, the EVSI rises no further.</summary>
    public ResearchWorth WorthOf(double followUp)
    {
        InformationValue evsi = curve.At(Require.NotNegative(followUp, "The follow-up"));
        if (followUp == 0)
            return ResearchWorth.Of(evsi, netBenefit, Policy, research.Population!, delay: 0, researchCost: 0);
        double delay = followUp + research.LagUnder(Policy);
        double cost = research.Cost.Total(followUp, research.RecruitedBy(followUp));
        var worth = ResearchWorth.Of(evsi, netBenefit, Policy, research.Population!, delay, cost);
        return Policy == ResearchPolicy.ApprovalWithResearch ? worth.Under(research.Reversal, interimSaving) : worth;
    }

    /// <summary>The shortest and longest follow-ups that lose no more than this share of the best one's gain.</summary>
    internal (double Shortest, double Longest) NearlyAsGood(double share)
    {
        double[] near = [.. Candidates().Where(time => WorthOf(time).Enbs >= (1 - share) * Best.Enbs)];
        return (near.Min(), near.Max());
    }

    /// <summary>The listed follow-ups, with as many more as the search needs, up to a limit.</summary>
    internal static double[] Grid(double[] listed, Research research, double limit)
    {
        double shorterLag = Math.Min(research.Lag, research.LagUnder(ResearchPolicy.OnlyInResearch));
        double room = (research.Population?.Horizon ?? 0) - shorterLag;
        IEnumerable<double> rungs = Ladder.Select(share => Math.Min(share * room, limit)).Where(IsNeeded);
        return Sorting.Distinct([.. listed, .. rungs]);

        bool IsNeeded(double time) =>
            time > 0 && !Array.Exists(listed, near => near > time / NearRatio && near < time * NearRatio);
    }

    // Round lengths, and those that the tables list, so that no row of theirs can beat the advice.
    private List<double> Candidates()
    {
        double longest = Math.Min(research.Population!.Horizon - research.LagUnder(Policy), curve.Longest);
        if (longest <= 0)
            return [.. curve.Listed];
        double step = Math.Pow(10, Math.Floor(Math.Log10(longest / FewestSteps)));
        List<double> lengths = [.. curve.Listed];
        for (int i = 1; i * step <= longest; i++)
            lengths.Add(Math.Round(i * step, 10));
        return lengths;
    }
}
