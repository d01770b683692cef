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
internal sealed record PolicyValue(Policy Policy, int Option, double FollowUp, double Enbs, double StandardError)
{
    /// <summary>The plan, where it beats every single review; the follow-up is then its mean.</summary>
    public ReviewPlan? Plan { get; init; }
}

/// <summary>The best policy. Research is advised only where it gains more than twice its standard error.</summary>
public sealed class Verdict
{
    // Simulation error that could cost less than this share of the population's EVPI is not worth more draws.
    private const double MaterialShare = 0.01;

    // Nor is any, if the EVPI is below this share of today's lead: the choice is then all but certain.
    private const double AllButCertain = 0.002;

    private readonly PolicyValue best;

    private Verdict(PolicyValue best, PolicyValue[] policies, WaitingAdvice? advice)
    {
        this.best = best;
        Policies = policies;
        Advice = advice;
    }

    /// <summary>The policy with the greatest expected net benefit.</summary>
    public Policy Policy => best.Policy;

    /// <summary>The option that patients get from today, by its place in <see cref="Outcomes.Options"/>.</summary>
    public int Option => best.Option;

    /// <summary>The further follow-up before the new decision, or its mean under a plan; 0 without research.</summary>
    public double FollowUp => best.FollowUp;

    /// <summary>What the policy gains over deciding now, for the whole population; 0 where there is no research.</summary>
    public double Enbs => best.Enbs;

    /// <summary>The standard error of that gain.</summary>
    public double StandardError => Advice is null ? 0 : best.StandardError;

    /// <summary>The plan to follow, where one that can stop early beats every single review; otherwise null.</summary>
    public ReviewPlan? Plan => best.Plan;

    /// <summary>False where research may yet gain something that matters, but simulation error hides whether it does.</summary>
    public bool IsSettled { get; private init; } = true;

    /// <summary>The best single review under the policy, where it is one of research.</summary>
    internal WaitingAdvice? Advice { get; }

    /// <summary>All four policies, side by side.</summary>
    internal IReadOnlyList<PolicyValue> Policies { get; }

    /// <param name="advice">The best follow-up under each policy of research.</param>
    /// <param name="netBenefit">Each option's expected net benefit today, the control's first.</param>
    /// <param name="evpi">The most that follow-up could be worth per patient.</param>
    /// <param name="population">The patients whom the decision affects.</param>
    /// <param name="plans">The best plan under each policy of research, if there are looks.</param>
    internal static Verdict Of(
        IReadOnlyList<WaitingAdvice> advice,
        double[] netBenefit,
        double evpi,
        Population population,
        params ReviewPlan[] plans)
    {
        int today = Decision.BestOf(netBenefit);
        int treatment = ResearchWorth.Meanwhile(netBenefit, ResearchPolicy.ApprovalWithResearch);
        PolicyValue adopt = Final(Policy.Adopt, treatment);
        PolicyValue reject = Final(Policy.Reject, option: 0);
        PolicyValue[] withResearch = [.. advice.Select(each => WithResearch(each, plans, netBenefit))];
        PolicyValue[] policies = [adopt, reject, .. withResearch];
        if (withResearch.Where(each => each.Enbs > 0).MaxBy(each => each.Enbs) is { } best)
            return new(best, policies, advice[Array.IndexOf(withResearch, best)]);

        double lead = netBenefit[today] - netBenefit.Where((_, option) => option != today).Max();
        double material = MaterialShare * evpi * population.Arriving();
        bool couldGain = advice.Any(each => each.MostPlausibleGain > material)
            || Array.Exists(plans, plan => plan.Enbs + 2 * plan.StandardError > material);
        return new(today == 0 ? reject : adopt, policies, advice: null)
        {
            IsSettled = !couldGain || evpi < AllButCertain * lead,
        };

        PolicyValue Final(Policy policy, int option)
        {
            double shortOfBest = netBenefit[option] - netBenefit[today];
            return new(policy, option, FollowUp: 0, shortOfBest * population.Arriving(), StandardError: double.NaN);
        }
    }

    internal static Policy PolicyOf(ResearchPolicy policy) =>
        policy == ResearchPolicy.OnlyInResearch ? Policy.OnlyInResearch : Policy.ApprovalWithResearch;

    private static PolicyValue WithResearch(WaitingAdvice advice, ReviewPlan[] plans, double[] netBenefit)
    {
        Policy policy = PolicyOf(advice.Policy);
        int option = ResearchWorth.Meanwhile(netBenefit, advice.Policy);
        ReviewPlan? plan = Array.Find(plans, each => each.Policy == advice.Policy);
        if (plan is { IsClearGain: true } && plan.Enbs > advice.Best.Enbs)
            return new(policy, option, plan.MeanFollowUp, plan.Enbs, plan.StandardError) { Plan = plan };
        if (advice.FollowUp > 0)
            return new(policy, option, advice.FollowUp, advice.Best.Enbs, advice.Best.StandardError);
        return new(policy, option, double.NaN, double.NaN, double.NaN);
    }
}
