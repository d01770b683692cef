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

/// <summary>
/// The expected net benefit of sampling (ENBS) for a whole population, against deciding now on today's evidence:
/// EVSI × the patients after the new decision − the loss per patient × the patients before it − the research's cost.
/// </summary>
public sealed class ResearchWorth
{
    private ResearchWorth(ResearchPolicy policy, InformationValue evsi)
    {
        Policy = policy;
        Evsi = evsi;
    }

    /// <summary>What patients are given meanwhile.</summary>
    public ResearchPolicy Policy { get; }

    /// <summary>
    /// The EVSI times the patients who arrive once the result is in. Where an approval can be withdrawn only with
    /// probability p, each of them gains p·EVSI − (1 − p)·the loss per patient.
    /// </summary>
    public double Benefit => (Reversal * Evsi.Value - (1 - Reversal) * LossMeanwhile) * PatientsAfter;

    /// <summary>
    /// The cost of the research, plus what patients lose meanwhile by not getting today's best option, less what any
    /// interim rebate saves.
    /// </summary>
    public double Cost => ResearchCost + (LossMeanwhile - InterimSaving) * PatientsMeanwhile;

    /// <summary>The benefit minus the cost.</summary>
    public double Enbs => Benefit - Cost;

    /// <summary>The error that the EVSI's own standard error brings.</summary>
    public double StandardError => Reversal * Evsi.StandardError * PatientsAfter;

    /// <summary>The research's value per patient.</summary>
    internal InformationValue Evsi { get; }

    /// <summary>The discounted number of patients who arrive after the new decision.</summary>
    internal double PatientsAfter { get; private init; }

    /// <summary>The discounted number who arrive before it.</summary>
    internal double PatientsMeanwhile { get; private init; }

    /// <summary>Today's best expected net benefit, less that of the option given meanwhile.</summary>
    internal double LossMeanwhile { get; private init; }

    /// <summary>The cost of the research itself.</summary>
    internal double ResearchCost { get; private init; }

    /// <summary>The probability that the new decision can take effect.</summary>
    internal double Reversal { get; private init; } = 1;

    /// <summary>What an interim rebate saves for each patient who arrives before the new decision.</summary>
    internal double InterimSaving { get; private init; }

    /// <summary>Whether it gains more than twice its standard error.</summary>
    internal bool IsClearGain => Enbs > 0 && Enbs >= 2 * StandardError;

    /// <summary>Weighs one piece of research.</summary>
    /// <param name="evsi">Its value per patient.</param>
    /// <param name="netBenefit">Each option's expected net benefit today, the control's first.</param>
    /// <param name="policy">What patients are given meanwhile.</param>
    /// <param name="population">The patients whom the decision affects.</param>
    /// <param name="delay">The time until the new decision: the length of the research and any lag.</param>
    /// <param name="researchCost">The cost of the research itself; see <see cref="Value.ResearchCost.Total"/>.</param>
    public static ResearchWorth Of(
        InformationValue evsi,
        IReadOnlyList<double> netBenefit,
        ResearchPolicy policy,
        Population population,
        double delay,
        double researchCost)
    {
        double[] today = [.. netBenefit];
        if (today.Length < 2)
            throw new InputException("Research can only inform a choice between at least two options.");
        Require.NotNegative(delay, "The delay");
        return new(policy, evsi)
        {
            PatientsAfter = population.Arriving(from: delay),
            PatientsMeanwhile = population.Arriving(until: delay),
            LossMeanwhile = today[Decision.BestOf(today)] - today[Meanwhile(today, policy)],
            ResearchCost = Require.NotNegative(researchCost, "The cost"),
        };
    }

    /// <summary>The same research under the terms of an agreement.</summary>
    internal ResearchWorth Under(double reversal, double interimSaving) => new(Policy, Evsi)
    {
        PatientsAfter = PatientsAfter,
        PatientsMeanwhile = PatientsMeanwhile,
        LossMeanwhile = LossMeanwhile,
        ResearchCost = ResearchCost,
        Reversal = reversal,
        InterimSaving = interimSaving,
    };

    /// <summary>The index of the option that a policy gives while the research runs.</summary>
    internal static int Meanwhile(ReadOnlySpan<double> netBenefit, ResearchPolicy policy) =>
        policy == ResearchPolicy.OnlyInResearch ? 0 : 1 + Decision.BestOf(netBenefit[1..]);
}
