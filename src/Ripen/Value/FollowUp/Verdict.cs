using Ripen.Economics;

namespace Ripen.Value;

/// <summary>What a committee can do today.</summary>
public enum Policy
{
    /// <summary>Adopt the best new option, with no further research.</summary>
    Adopt,

    /// <summary>Keep the control, with no further research.</summary>
    Reject,

    /// <summary>Approve the best new option while research goes on, and then decide again.</summary>
    ApprovalWithResearch,

    /// <summary>Keep the control while research goes on, and then decide again.</summary>
    OnlyInResearch,
}

/// <summary>What one policy gains over the best choice without research, for the whole population.</summary>
/// <param name="Policy">The policy.</param>
/// <param name="Option">The option that patients get from today.</param>
/// <param name="FollowUp">Its best further follow-up; NaN, like its gain, for research that gains nothing clear.</param>
/// <param name="Enbs">The gain.</param>
/// <param name="StandardError">The error that the EVSI brings to it.</param>
internal sealed record PolicyValue(Policy Policy, int Option, double FollowUp, double Enbs, double StandardError);

/// <summary>The best policy. Research is advised only where it gains more than twice its standard error.</summary>
public sealed class Verdict
{
    // Simulation error that could cost less than this share of the population's EVPI is not worth more draws.
    private const double MaterialShare = 0.01;

    // Nor is any, if the EVPI is below this share of today's lead: the choice is then all but certain.
    private const double AllButCertain = 0.002;

    private Verdict(Policy policy, int option, WaitingAdvice? advice, PolicyValue[] policies)
    {
        Policies = policies;
        Policy = policy;
        Option = option;
        Advice = advice;
    }

    /// <summary>The policy with the greatest expected net benefit.</summary>
    public Policy Policy { get; }

    /// <summary>The option that patients get from today, by its place in <see cref="Outcomes.Options"/>.</summary>
    public int Option { get; }

    /// <summary>The further follow-up before the new decision; 0 where there is no research.</summary>
    public double FollowUp => Advice?.FollowUp ?? 0;

    /// <summary>What the policy gains over deciding now, for the whole population; 0 where there is no research.</summary>
    public double Enbs => Advice?.Best.Enbs ?? 0;

    /// <summary>The standard error of that gain.</summary>
    public double StandardError => Advice?.Best.StandardError ?? 0;

    /// <summary>False where research may yet gain something that matters, but simulation error hides whether it does.</summary>
    public bool IsSettled { get; private init; } = true;

    /// <summary>The advice of the policy, where it is one of research.</summary>
    internal WaitingAdvice? Advice { get; }

    /// <summary>All four policies, side by side.</summary>
    internal IReadOnlyList<PolicyValue> Policies { get; }

    /// <param name="advice">The best follow-up under each policy of research.</param>
    /// <param name="netBenefit">Each option's expected net benefit today, the control's first.</param>
    /// <param name="evpi">The most that follow-up could be worth per patient.</param>
    /// <param name="population">The patients whom the decision affects.</param>
    internal static Verdict Of(
        IReadOnlyList<WaitingAdvice> advice, double[] netBenefit, double evpi, Population population)
    {
        PolicyValue[] policies = Compare(advice, netBenefit, population);
        WaitingAdvice? best = null;
        foreach (WaitingAdvice each in advice)
        {
            if (each.FollowUp > 0 && (best is null || each.Best.Enbs > best.Best.Enbs))
                best = each;
        }
        if (best is not null)
            return new(PolicyOf(best.Policy), ResearchWorth.Meanwhile(netBenefit, best.Policy), best, policies);

        int today = Decision.BestOf(netBenefit);
        double lead = netBenefit[today] - netBenefit.Where((_, option) => option != today).Max();
        bool couldGain = advice.Any(each => each.MostPlausibleGain > MaterialShare * evpi * population.Arriving());
        return new(today == 0 ? Policy.Reject : Policy.Adopt, today, null, policies)
        {
            IsSettled = !couldGain || evpi < AllButCertain * lead,
        };
    }

    internal static Policy PolicyOf(ResearchPolicy policy) =>
        policy == ResearchPolicy.OnlyInResearch ? Policy.OnlyInResearch : Policy.ApprovalWithResearch;

    private static PolicyValue[] Compare(
        IReadOnlyList<WaitingAdvice> advice, double[] netBenefit, Population population)
    {
        int treatment = ResearchWorth.Meanwhile(netBenefit, ResearchPolicy.ApprovalWithResearch);
        return [Final(Policy.Adopt, treatment), Final(Policy.Reject, 0), .. advice.Select(WithResearch)];

        PolicyValue Final(Policy policy, int option)
        {
            double shortOfBest = netBenefit[option] - netBenefit[Decision.BestOf(netBenefit)];
            return new(policy, option, FollowUp: 0, shortOfBest * population.Arriving(), StandardError: double.NaN);
        }

        PolicyValue WithResearch(WaitingAdvice each)
        {
            int option = ResearchWorth.Meanwhile(netBenefit, each.Policy);
            return each.FollowUp > 0
                ? new(PolicyOf(each.Policy), option, each.FollowUp, each.Best.Enbs, each.Best.StandardError)
                : new(PolicyOf(each.Policy), option, double.NaN, double.NaN, double.NaN);
        }
    }
}
