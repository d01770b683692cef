using Ripen.Economics;

namespace Ripen.Value;

/// <summary>What patients are given while research is under way.</summary>
public enum ResearchPolicy
{
    /// <summary>The best of the options other than the control.</summary>
    ApprovalWithResearch,

    /// <summary>The control.</summary>
    OnlyInResearch,
}

/// <summary>The expected net benefit of sampling (ENBS) for a whole population, against deciding now on today's evidence.</summary>
public sealed class ResearchWorth
{
    private ResearchWorth(ResearchPolicy policy, double benefit, double cost, double standardError) =>
        (Policy, Benefit, Cost, StandardError) = (policy, benefit, cost, standardError);

    /// <summary>What patients are given meanwhile.</summary>
    public ResearchPolicy Policy { get; }

    /// <summary>The EVSI times the patients who arrive once the result is in.</summary>
    public double Benefit { get; }

    /// <summary>The cost of the research, plus what patients lose meanwhile by not getting today's best option.</summary>
    public double Cost { get; }

    /// <summary>The benefit minus the cost.</summary>
    public double Enbs => Benefit - Cost;

    /// <summary>The error that the EVSI's own standard error brings.</summary>
    public double StandardError { get; }

    /// <summary>Weighs one piece of research.</summary>
    /// <param name="evsi">Its value a patient.</param>
    /// <param name="netBenefit">Each option's expected net benefit today, the control's first.</param>
    /// <param name="policy">What patients are given meanwhile.</param>
    /// <param name="population">The patients whom the decision affects.</param>
    /// <param name="delay">The time until the new decision: the length of the research and any lag.</param>
    /// <param name="researchCost">The cost of the research itself; see <see cref="ResearchCost.Total"/>.</param>
    public static ResearchWorth Of(InformationValue evsi, IReadOnlyList<double> netBenefit, ResearchPolicy policy, Population population, double delay, double researchCost)
    {
        double[] today = [.. netBenefit];
        if (today.Length < 2)
            throw new InputException("Research can only inform a choice between at least two options.");
        double lost = today[Decision.BestOf(today)] - today[Meanwhile(today, policy)], later = population.Arriving(Require.NotNegative(delay, "The delay"));
        return new(policy, evsi.Value * later, Require.NotNegative(researchCost, "The cost") + lost * population.Arriving(0, delay), evsi.StandardError * later);
    }

    /// <summary>The index of the option that a policy gives while the research runs.</summary>
    internal static int Meanwhile(ReadOnlySpan<double> netBenefit, ResearchPolicy policy) => policy == ResearchPolicy.OnlyInResearch ? 0 : 1 + Decision.BestOf(netBenefit[1..]);
}
