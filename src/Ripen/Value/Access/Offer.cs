using Ripen.Economics;
using Ripen.Numerics;

namespace Ripen.Value;

/// <summary>What today's evidence says at one price: each option's expected net benefit, and any interim saving.</summary>
internal sealed class Offer
{
    private readonly double[] savingWeights;

    /// <param name="outcomes">The outcomes at the ordinary price.</param>
    /// <param name="wtp">The threshold.</param>
    /// <param name="interimRebate">The rebate for patients who start before the new decision, if there is one.</param>
    public Offer(Outcomes outcomes, double wtp, double? interimRebate)
    {
        Outcomes means = outcomes.AtMeans();
        NetBenefit = Outcomes.Means(means.NetBenefit(wtp));
        Approved = ResearchWorth.Meanwhile(NetBenefit, ResearchPolicy.ApprovalWithResearch);
        InterimRebate = interimRebate;
        savingWeights = SavingWeights(means.Arms[Approved], interimRebate);
        InterimSaving = Simd.Dot(savingWeights, Outcomes.Means(means.Arms[Approved].Columns));
    }

    /// <summary>Each option's expected net benefit at the ordinary price, the control's first.</summary>
    public double[] NetBenefit { get; }

    /// <summary>The option that approval with research gives: the best but the control, at the ordinary price.</summary>
    public int Approved { get; }

    public double? InterimRebate { get; }

    /// <summary>What the interim rebate is expected to save for each patient who gets the approved option.</summary>
    public double InterimSaving { get; }

    /// <summary>What it would be expected to save at a look, in each future.</summary>
    public double[] Savings(Expectations expected, int look, SpareArrays spare) =>
        expected.Combination(look, Approved, savingWeights, spare);

    /// <summary>The best single review under approval with research, and then under only in research.</summary>
    public WaitingAdvice[] Advise(EvsiCurve curve, Research research) =>
    [
        new(ResearchPolicy.ApprovalWithResearch, curve, NetBenefit, research, InterimSaving),
        new(ResearchPolicy.OnlyInResearch, curve, NetBenefit, research),
    ];

    // saving = the cost of the priced items at the ordinary price − (1 − interim rebate)·their list cost, which is
    // what the rebate adds to net benefit at any threshold.
    private static double[] SavingWeights(ArmOutcomes arm, double? interimRebate) =>
        ArmOutcomes.Difference(arm.NetBenefitWeights(0, interimRebate), arm.NetBenefitWeights(0, rebate: null));
}
